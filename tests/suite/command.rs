//! The command line: what runs, in which order, what goes where, and the exit status.

use crate::support::{Folder, binary, objects, run};

#[test]
fn files_then_statements_in_one_session() {
    let folder = Folder::new().with("one.tre", "let E = g(a)").with("two.tre", "let F = f(E, E)");
    let ran =
        folder.pipe(&["-e", "show F", "--quiet", "one.tre", "two.tre", "-e", "count F", "-i"], "E");
    assert_eq!((ran.status, &*ran.out, &*ran.err), (0, "f(g(a), g(a))\n1\ng(a)\n", ""));
}

#[test]
fn exit_statuses() {
    assert_eq!(run(&["-e", "check a in b"]).status, 0);
    let failed = run(&["-e", "assert a in b; count a"]);
    assert!(
        failed.status == 1
            && failed.out.ends_with("1\n")
            && failed.err.contains("assertion failed")
    );
    assert_eq!(run(&["-e", "assert a in b; quit; use S"]).status, 1);
    for arguments in [
        &["-e", "assert a in b; use S"][..],
        &["missing.tre"],
        &["--nonsense"],
        &["--max-rules", "0"],
    ] {
        assert_eq!(run(arguments).status, 2, "{arguments:?}");
    }
}

#[test]
fn syntax_errors_are_all_reported_before_anything_runs() {
    let ran = Folder::new().pipe(&["--json"], "count a\nlet = a\ncount a\nshow f(\ncount a\n");
    assert_eq!(
        objects(&ran.out).iter().map(|error| error["line"].as_u64().unwrap()).collect::<Vec<_>>(),
        [2, 4]
    );
}

#[test]
fn a_script_stops_at_its_first_error_unless_it_keeps_going() {
    let arguments = ["-e", "count a; use S; count a + b", "-e", "count ∅"];
    assert_eq!(run(&arguments).out, "1\n");
    let ran = run(&[&arguments[..], &["--keep-going"]].concat());
    assert_eq!((ran.status, &*ran.out), (2, "1\n2\n0\n"));
}

#[test]
fn paths_are_relative_to_the_script_that_names_them() {
    let folder = Folder::new()
        .with("my cours/é.tre", "load lib/inner.tre # bare\nshow E to “out.txt”")
        .with("my cours/lib/inner.tre", "let E = a");
    let ran = folder.run(&["--json", "-e", ":load \"my cours/é.tre\""]);
    assert_eq!(
        objects(&ran.out).iter().map(|object| object["kind"].clone()).collect::<Vec<_>>(),
        ["let", "load", "show", "load"]
    );
    assert_eq!(folder.read("my cours/out.txt"), "a\n");
}

#[test]
fn a_failed_load_is_undone() {
    let folder = Folder::new().with("half.tre", "let E = b; use S");
    assert_eq!(folder.pipe(&["-q", "-e", "let E = a; load half.tre", "-i"], "E").out, "a\n");
}

#[test]
fn a_load_that_keeps_going_counts_its_errors() {
    let folder = Folder::new().with("half.tre", "let = a\nuse S\nlet E = b");
    let arguments = ["--keep-going", "-e", "use S; load half.tre"];
    assert!(folder.run(&arguments).out.ends_with("loaded half.tre, with 2 errors\n"));
    let found = objects(&folder.run(&[&arguments[..], &["--json"]].concat()).out);
    assert_eq!(found.last().unwrap()["errors"], 2);
}

#[test]
fn colour_is_for_terminals_unless_asked_for() {
    let script = "check a in a; use S";
    let (plain, coloured) = (run(&["-e", script]), run(&["--color", "always", "-e", script]));
    assert!(!plain.out.contains('\u{1b}') && !plain.err.contains('\u{1b}'));
    assert!(coloured.out.contains('\u{1b}') && coloured.err.contains('\u{1b}'));
    assert!(!run(&["--color", "always", "--json", "-e", "show a as text"]).out.contains("001b"));
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    use std::process::Stdio;
    let mut child = binary()
        .args(["-e", "enumerate 100000 of f(a, a)*a; assert b in a"])
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(141), &b""[..]));
}

#[test]
fn completions_and_the_man_page_come_from_the_flags() {
    assert!(run(&["--completions", "bash"]).out.contains("--keep-going"));
    assert!(run(&["--man"]).out.contains(r"max\-subsets"));
    assert!(run(&["--help"]).out.contains("--max-subsets"));
    assert_eq!(run(&["--version"]).out, concat!("eqta-repl ", env!("CARGO_PKG_VERSION"), "\n"));
}
