//! Limits and faults: each ends in a clear error, and the session goes on.

use crate::support::{Folder, objects, run};

/// Runs under a cap of 4 GB where the system has one, and requires the session to answer
/// afterwards.
#[track_caller]
fn refused(script: &str, message: &str) {
    let folder = Folder::new().with("script.tre", script);
    #[cfg(target_os = "linux")]
    let ran =
        folder.shell("ulimit -v 4000000; $EQTA --json --keep-going script.tre -e 'reset; count a'");
    #[cfg(not(target_os = "linux"))]
    let ran = folder.run(&["--json", "--keep-going", "script.tre", "-e", "reset; count a"]);
    let objects = objects(&ran.out);
    let error = objects
        .iter()
        .find(|object| object["kind"] == "error")
        .unwrap_or_else(|| panic!("{:.500}", ran.err));
    assert!(error["message"].as_str().unwrap().contains(message), "{error}");
    assert_eq!((ran.status, &objects.last().unwrap()["count"]), (2, &"1".into()));
}

/// The 40th symbol from the root is g.
pub fn exploding(depth: usize) -> String {
    format!(
        "{}g((g(a) + h(a))*a){}",
        "(g(@1) + h(@1)) .@1 (".repeat(depth - 1),
        ")".repeat(depth - 1)
    )
}

#[test]
fn a_binding_doubled_sixty_times() {
    refused(&format!("let E = a\n{}", "let E = f(E, E)\n".repeat(60)), "max_nodes");
}

#[test]
fn a_determinisation_of_two_to_the_forty() {
    refused(&format!("build D = determinize({})", exploding(40)), "max_subsets");
}

#[test]
fn completing_at_rank_forty() {
    refused("alphabet a, f/40; build C = complete(a)", "max_rules");
    refused("alphabet a, f/65535; build C = complement(a)", "max_rules");
}

#[test]
fn a_rank_of_twenty_digits() {
    refused("alphabet f/99999999999999999999", "65,535");
    refused(&format!("show f({})", ["a"; 65_536].join(",")), "65,535");
}

#[test]
fn two_million_open_brackets() {
    refused(&format!("show {}", "(".repeat(2_000_000)), "never closed");
}

#[test]
fn operations_nested_a_hundred_thousand_deep() {
    let nested =
        |operation: &str| format!("count {}a{}", operation.repeat(100_000), ")".repeat(100_000));
    assert_eq!(Folder::new().pipe(&[], nested("trim(")).out, "1\n");
    refused(&nested("union(a, "), "max_rules");
}

#[test]
fn counting_and_sampling_past_all_reason() {
    for statement in [
        "count L size 1000000000000",
        "count L size 9000000",
        "sample 1 of L size 9000001",
        "sample 99999999999999999999999 of L size 3",
        "enumerate 99999999999 of L",
    ] {
        refused(&statement.replace('L', "f(a, a)*a"), "max_nodes");
    }
}

#[test]
fn a_binary_file_and_a_directory() {
    let folder = Folder::new()
        .with("program", (0..=255u8).cycle().step_by(7).take(5000).collect::<Vec<_>>());
    for statement in ["load \"X\"", "count import(\"X\")", "scan \"X\" in a"] {
        for (path, cause) in [("program", "binary"), (".", "directory")] {
            let ran = folder.run(&["-e", &statement.replace('X', path)]);
            assert!(ran.status == 2 && ran.err.contains(cause), "{}", ran.err);
        }
    }
}

#[cfg(target_os = "linux")]
#[test]
fn an_endless_line_on_standard_input() {
    for arguments in ["", "-e 'scan \"-\" in a'"] {
        let ran = Folder::new()
            .shell(&format!("ulimit -v 4000000; yes 'g(' | tr -d '\\n' | $EQTA {arguments}"));
        assert!(ran.status == 2 && ran.err.contains("max_nodes"), "{}", ran.err);
    }
}

#[test]
fn every_limit_is_a_flag_and_a_setting() {
    let slow = format!("set max_subsets 900000000; count minimize({})", exploding(40));
    for (name, value, script) in [
        ("max_nodes", "2", "let E = f(a, a)"),
        ("max_rules", "1", "build A = g(a)"),
        ("max_subsets", "1", "build A = determinize(g(a))"),
        ("timeout", "0.01", &slow),
    ] {
        let flag = format!("--{}", name.replace('_', "-"));
        for ran in [
            run(&[&flag, value, "-e", script]),
            run(&["-e", &format!("set {name} {value}; {script}")]),
        ] {
            assert!(
                ran.status == 2
                    && ran.err.contains(&format!("set {name}"))
                    && ran.err.contains(&flag),
                "{}",
                ran.err
            );
        }
    }
    assert_eq!(
        run(&[
            "--max-nodes",
            "3",
            "--max-rules",
            "2",
            "--max-subsets",
            "2",
            "-e",
            "count minimize(f(a, a))"
        ])
        .status,
        0
    );
    assert_eq!(run(&["--max-rows", "1", "-e", "enumerate 3 of g(a)*a"]).out.lines().count(), 3);
}

#[test]
fn max_rules_holds_for_every_operation() {
    let setup = "build A = position((f(a, a) + f(a, g(a)) + g(a))*a); build B = (f(a, g(a)) + g(g(a)))*a; set max_rules 3";
    for operation in [
        "union(A, B)",
        "intersect(A, B)",
        "difference(A, B)",
        "complement(B)",
        "determinize(A)",
        "complete(B)",
        "minimize(B)",
    ] {
        assert!(
            run(&["-e", &format!("{setup}; build C = {operation}")]).err.contains("max_rules"),
            "{operation}"
        );
    }
}

#[cfg(unix)]
#[test]
fn a_write_that_fails_or_is_interrupted_leaves_the_old_file() {
    let endless =
        format!("let E = {}; show continuations E to \"out.txt\"", ["g(a)"; 100_000].join(" .a "));
    let folder = Folder::new().with("out.txt", "old").with("endless.tre", endless);
    let interrupt = "(until ls .eqta-* 2>/dev/null; do sleep 0.02; done; kill -INT $$) & exec $EQTA endless.tre";
    for (line, status) in [
        ("trap '' XFSZ; ulimit -f 64; $EQTA endless.tre", 2),
        ("$EQTA --timeout 1 endless.tre", 2),
        (interrupt, 130),
    ] {
        assert_eq!(folder.shell(line).status, status, "{line}");
        assert_eq!(folder.read("out.txt"), "old");
        assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 2);
    }
    assert!(
        folder.run(&["-e", "show a to \"nowhere/out.txt\""]).err.contains("folder does not exist")
    );
}
