//! Real rewriting systems, against the recorded answers of Maude and Timbuk.

use crate::support::{data, json, last, text};
use eqta::{Limits, RewritingSystem, Tree};
use std::collections::BTreeMap;
use std::fs::read_to_string;
use std::path::{Path, PathBuf};

fn files(folder: &str, ending: &str) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(data(&format!("rewriting/{folder}"))).unwrap();
    entries
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.to_str().unwrap().ends_with(ending))
        .collect()
}

fn system(path: impl AsRef<Path>) -> Result<RewritingSystem, eqta::Error> {
    RewritingSystem::import(&read_to_string(path).unwrap(), None, &Limits::default())
}

#[test]
#[ignore = "needs EQTA_DATA"]
fn every_system_is_read_and_prints_as_one_that_reads_back() {
    let paths = files("tpdb", ".ari");
    assert_eq!(paths.len(), 300);
    for path in paths {
        let (read, written) = (system(&path).unwrap(), read_to_string(&path).unwrap());
        assert_eq!(
            read.rules().len(),
            written.lines().filter(|line| line.starts_with("(rule ")).count(),
            "{path:?}"
        );
        assert_eq!(
            read.to_string().parse::<RewritingSystem>().unwrap().rules(),
            read.rules(),
            "{path:?}"
        );
        let has_constant =
            written.lines().any(|line| line.starts_with("(fun ") && line.ends_with(" 0)"));
        match read.reducible(&Limits::default()) {
            Ok(_) => assert!(has_constant, "{path:?}"),
            Err(error) => {
                assert!(!has_constant && error.message().contains("no ground terms"), "{path:?}")
            }
        }
    }
}

#[test]
#[ignore = "needs EQTA_DATA"]
fn the_older_format_gives_the_same_systems() {
    let mut compared = 0;
    for path in files("trs", ".trs") {
        let name = path.file_stem().unwrap().to_str().unwrap();
        if name == "AC08" {
            assert_eq!(system(&path).unwrap_err().message(), "theories are not supported");
            continue;
        }
        let (older, twin) = (system(&path).unwrap(), data(&format!("rewriting/tpdb/{name}.ari")));
        if Path::new(&twin).exists() {
            assert_eq!(older.rules(), system(twin).unwrap().rules(), "{name}");
            compared += 1;
        }
    }
    assert!(compared >= 20);
}

/// The table's names are bare, whatever their characters.
fn quoted(term: &str) -> Tree {
    let pieces = term.split_inclusive(['(', ',', ')']).map(|piece| {
        let name = piece.trim_end_matches(['(', ',', ')']);
        if name.is_empty() {
            piece.to_owned()
        } else {
            format!("\"{name}\"{}", &piece[name.len()..])
        }
    });
    pieces.collect::<String>().parse().unwrap()
}

#[test]
#[ignore = "needs EQTA_DATA"]
fn normal_forms_agree_with_maude() {
    let table = read_to_string(data("rewriting/normal_forms.tsv")).unwrap();
    let mut verdicts: BTreeMap<&str, Vec<(Tree, bool)>> = BTreeMap::new();
    for line in table.lines().skip(1) {
        let [name, term, verdict] = line.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{line}")
        };
        verdicts.entry(name).or_default().push((quoted(term), verdict == "1"));
    }
    let (mut limits, mut with_normal_forms) = (Limits::default(), 0);
    (limits.max_rules, limits.max_steps) = (1_000_000, 1);
    for (name, verdicts) in &verdicts {
        let system = system(data(&format!("rewriting/tpdb/{name}.ari"))).unwrap();
        let (reducible, irreducible) =
            (system.reducible(&limits).unwrap(), system.irreducible(&limits));
        with_normal_forms += usize::from(irreducible.is_ok());
        for (term, is_normal) in verdicts {
            assert_ne!(reducible.accepts(term, &limits).unwrap(), *is_normal, "{name}: {term}");
            assert_eq!(
                system.steps(term, &limits).is_ok_and(|steps| steps.len() == 0),
                *is_normal,
                "{name}: {term}"
            );
            match &irreducible {
                Ok(automaton) => {
                    assert_eq!(
                        automaton.accepts(term, &limits).unwrap(),
                        *is_normal,
                        "{name}: {term}"
                    )
                }
                Err(error) => assert!(error.help().unwrap().contains("`reducible(R)`"), "{name}"),
            }
        }
    }
    assert!(verdicts.values().flatten().count() > 2000 && 2 * with_normal_forms > verdicts.len());
}

#[test]
#[ignore = "needs EQTA_DATA"]
fn completion_gives_timbuks_fixpoints() {
    let (problems, mut compared) = (files("exact", ".txt"), 0);
    for path in &problems {
        let (file, fixpoint) = (path.display(), path.with_extension("fixpoint.tmb"));
        let mut script = format!(
            "let R = import(\"{file}\", \"R\"); build Start = import(\"{file}\", \"A0\"); build A = reachable(R, Start)
             assert Start <= A; assert A is closed under R\n"
        );
        if fixpoint.exists() {
            script += &format!("assert A == import(\"{}\")", fixpoint.display());
            compared += 1;
        }
        text(&script);
        assert_eq!(json(&script)[2]["exact"], true, "{file}");
    }
    assert_eq!((problems.len(), compared), (70, 35));
}

#[test]
#[ignore = "needs EQTA_DATA"]
fn timbuks_examples_have_their_known_answers() {
    let script = |file: &str, statements: &str| {
        let path = data(&format!("rewriting/timbuk/{file}"));
        // `<Name>` is that part of the file.
        statements.replace('<', &format!("import(\"{path}\", \"")).replace('>', "\")")
    };
    text(&script(
        "basic.txt",
        "build A = reachable(<R>, <init>); assert A & <check1> is empty
         assert <check2> is not empty; assert <check2> - A is empty",
    ));
    assert_eq!(last(&script("basic.txt", "build A = reachable(<R>, <init>)"))["exact"], true);
    text(&script(
        "example.txt",
        "build A = reachable(<R>, <A0>); assert A & <Problem1> is empty; assert A & <Problem2> is empty
         assert cons(a, cons(b, nil)) in A",
    ));
    text(&script(
        "processes_eq.txt",
        "build A = reachable(<R1>, <A1>, <E>); assert A & S(Proc(busy, _), Proc(busy, _), _, _) is empty
         assert A & S(Proc(busy, _), _, _, _) is not empty; assert A & S(_, Proc(busy, _), _, _) is not empty",
    ));
    let refusal = json(&script("example_nspk.txt", "let Q = <Secret>")).remove(0);
    assert_eq!(refusal["message"], "Timbuk's approximation rules are not supported");
}
