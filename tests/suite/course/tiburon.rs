//! Tiburon's transducers.

use crate::support::Folder;

fn run(file: &str, script: &str) -> (String, String) {
    let ran = Folder::new().with("t.xr", file).run(&[
        "-q",
        "--diagnostics",
        "short",
        "-e",
        &format!("let T = import(\"t.xr\")\n{script}"),
    ]);
    (ran.out, ran.err)
}

#[test]
fn rules_are_read_without_their_weights_and_saved() {
    let file = "% a comment\nq\nq.NP(x0: \"an x\":) -> N.P (r.\"an x\" q.x0 \".\") # .5 @ 2\r\n\
                q.N->NP\nr.\"a -> b\" -> @x(\"\"\") % more\nq.A(x0:) -> q.x0\n";
    let script = "save \"s.tre\"; reset; load \"s.tre\"; show image(T, A(NP(N, \"a -> b\")))";
    let (out, err) = run(file, script);
    assert_eq!(out, "\"N.P\"(\"@x\"(\"\"\"\"), NP, \".\")\n", "{err}");
    assert!(err.contains("1 weight dropped"));
    assert_eq!(run("q\nq.a -> b\n", "show image(T, a)").0, "b\n");
}

#[test]
fn a_grammar_whose_states_have_dots_is_still_a_grammar() {
    assert_eq!(run("q\nq.1 -> b\nq -> f(q.1)\n", "enumerate 2 of T").0, "f(b)\n");
    assert_eq!(run("q.0\nq.0 -> b\n", "enumerate 2 of T").0, "b\n");
}

#[test]
fn its_other_transducers_are_refused_by_name() {
    for (rule, name) in [
        ("q.A(x0: x1:) -> q.x0 q.x1", "tree-to-string"),
        ("q.A -> *e*", "tree-to-string"),
        ("q.A(B(x0:)) -> q.x0", "extended"),
        ("q.A(b x0:) -> q.x0", "extended"),
        ("q.A(x0:NP) -> q.x0", "look-ahead"),
        ("q.x0: -> A(q.x0)", "ε-rule"),
        ("q.A(x0:) -> B(q.x1)", "cannot be read"),
        ("q.A(x0: x0:) -> B", "cannot be read"),
        ("q.A -> B(C", "cannot be read"),
    ] {
        let (_, err) = run(&format!("q\nq.Z -> Z\n{rule}\n"), "");
        assert!(err.starts_with("t.xr:3:") && err.contains(name), "{rule}: {err}");
    }
}
