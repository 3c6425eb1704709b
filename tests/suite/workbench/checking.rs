//! `--check` finds errors without running, and only those that running would meet.

use crate::support::{Folder, Ran, objects};
use std::collections::BTreeSet;
use std::path::Path;

fn check(folder: &Folder, script: &str) -> Ran {
    folder.run(&["--check", "--diagnostics", "short", "-e", script])
}

#[test]
fn every_error_is_reported_in_order_and_nothing_is_run() {
    let folder =
        Folder::new().with("lib.tre", "alphabet a, g/1\nlet Lib = g(a, a)\nlet D(n) = g(a)");
    let script = "load \"lib.tre\"
show Lib + Libb to \"out.txt\"
let Broken = g(
build M = minimize(Broken + D(1))
show first minimize(a)
for n in 1..2 { show D(n, n); count h(a) size n }
check b in g(a)*a
show a to \"x.unknown\"
use Other
load \"missing.tre\"";
    let ran = check(&folder, script);
    let places: Vec<&str> = ran.err.lines().map(|line| line.split(": ").next().unwrap()).collect();
    let expected = [
        "lib.tre:2:11",
        "<-e>:2:12",
        "<-e>:3:15",
        "<-e>:5:12",
        "<-e>:6:22",
        "<-e>:6:37",
        "<-e>:7:7",
        "<-e>:8:11",
        "<-e>:9:5",
        "<-e>:10:6",
    ];
    assert_eq!((ran.status, places, &*ran.out), (2, expected.into(), ""), "{}", ran.err);
    assert_eq!(check(&folder, &"show ?\n".repeat(50)).err.lines().count(), 50);
    assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn what_only_running_shows_is_not_reported() {
    let folder = Folder::new();
    for script in [
        "assert a == b; set max_nodes 1; show g(g(a)); let E(n) = E(n + 1); show E(0); quit",
        "let X = a; save \"s.tre\"; reset; alphabet b; load \"s.tre\"; show X",
        "alphabet a; let H = import(\"later.trs\"); let t = smallest-tree(a); check t in reducible(H)",
        "alphabet k_2, g/1; for n in 2..2 { let X_{n} = g(k_{n}) }; show X_2",
        "alphabet a; let Apply(H, L) = image(H, L); for file in \"*.none\" { scan file in _ }",
        "let E = expression(minimize(g(a)*a)); show first E",
        "set strict on; let A = import(\"a.tmb\"); check g(a) in A",
    ] {
        let ran = check(&folder, script);
        assert_eq!((ran.status, &*ran.err), (0, ""), "{script}");
    }
    assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 0);
    let warned = check(&folder, "let Old = a; assert Odl <= Old");
    assert!(warned.status == 0 && warned.err.starts_with("<-e>:1:21: warning: "), "{}", warned.err);
    assert_eq!(folder.run(&["--check", "--strict", "-e", "assert Odl <= a"]).status, 2);
}

/// The scripts of the other tests have hundreds of errors, and every kind of statement.
#[test]
fn each_error_of_a_check_is_one_that_running_has_on_that_line() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let folders =
        std::fs::read_dir(root.join("tests/scripts")).unwrap().map(|own| own.unwrap().path());
    let (mut found, mut all) = (0, 0);
    for source in folders.chain([root.join("examples")]) {
        let paths: Vec<_> =
            std::fs::read_dir(source).unwrap().map(|own| own.unwrap().path()).collect();
        let name = |path: &Path| path.file_name().unwrap().to_str().unwrap().to_owned();
        let copy = paths
            .iter()
            .fold(Folder::new(), |copy, path| copy.with(&name(path), std::fs::read(path).unwrap()));
        for script in paths.iter().map(|path| name(path)).filter(|name| name.ends_with(".tre")) {
            let [checked, ran] = ["--check", "-k"].map(|flag| -> BTreeSet<String> {
                let errors = objects(&copy.run(&["--json", flag, &script]).out).into_iter();
                errors
                    .filter(|own| own["kind"] == "error")
                    .map(|own| format!("{}:{}", own["file"], own["line"]))
                    .collect()
            });
            assert!(checked.is_subset(&ran), "{:?}", checked.difference(&ran));
            (found, all) = (found + checked.len(), all + ran.len());
        }
    }
    assert!(found > all / 3, "{found} of {all}");
}
