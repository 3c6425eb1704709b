//! `import("x.tre", "Name")`, against submissions that do not deserve to pass.

use crate::support::{Folder, objects};

const MARK: &str = "let Ref = g(g(a))*a
    for file in \"class/*.tre\" { assert import(file, \"Ans\") == Ref, \"exercise 1\" } to \"marks.csv\"";

#[test]
fn each_submission_gets_the_row_that_it_deserves() {
    let class = [
        ("let Ans = a + g(g(g(g(a))*a))", "yes", ""),
        ("let Ans = g(a)*a", "no", "g(a)"),
        ("quit", "error", "does not bind `Ans`"),
        ("let Ans = a; quit; let Ans = g(g(a))*a", "no", "g(g(a))"),
        ("let Ref = a; let Ans = a", "no", "g(g(a))"),
        ("let Ans = Ref", "no", ""),
        ("load \"../reference.tre\"; let Ans = Ref", "error", "cannot open other files"),
        ("let Ans = import(\"00.tre\", \"Ans\")", "error", "cannot open other files"),
        ("for file in \"*\" { quit }", "error", "cannot open other files"),
        ("scan \"-\" in a", "error", "cannot open other files"),
        ("let Ans = xml-document(\"../d.xml\")", "error", "cannot open other files"),
        (
            "let Ans = g(g(a))*a; assert a == b; show Ans to \"../w.txt\"; save \"../w.txt\"; help",
            "yes",
            "",
        ),
        ("let Ans = g(g(a)", "error", "never closed"),
        ("", "error", "does not bind `Ans`"),
        ("set max_nodes 9999; let Ans = g(a)^{99_a}", "error", "max_nodes = 200"),
        ("set max_calls 9999999999; for n in 1..9999999999 {}", "error", "max_calls = 1000"),
        ("let Ans = homomorphism { a -> b }", "error", "expected a language"),
        ("let Ans(n) = a", "error", "does not bind `Ans`"),
        ("let Ans = \"=cmd\"", "no", ""),
    ];
    let mut folder =
        Folder::new().with("reference.tre", "let Ref = g(g(a))*a").with("d.xml", "<a/>");
    for (number, (text, _, _)) in class.iter().enumerate() {
        folder = folder.with(&format!("class/{number:02}.tre"), text);
    }
    let ran = folder.run(&[
        "-q",
        "--max-nodes",
        "200",
        "--max-calls",
        "1000",
        "-e",
        MARK,
        "-e",
        "count Ref size 3",
    ]);
    assert_eq!((ran.status, &*ran.out), (2, "1\n"));
    assert!(
        ran.err.contains("assertion failed: exercise 1, for file = class/01.tre"),
        "{}",
        ran.err
    );
    assert!(!folder.path().join("w.txt").exists());
    let marks = folder.read("marks.csv");
    assert_eq!(marks.lines().next(), Some("file,label,verdict,witness,message"));
    assert_eq!(marks.lines().count(), class.len() + 1);
    for (number, (row, (_, verdict, words))) in marks.lines().skip(1).zip(class).enumerate() {
        assert!(
            row.starts_with(&format!("class/{number:02}.tre,exercise 1,{verdict},"))
                && row.contains(words),
            "{row}"
        );
    }
}

#[test]
fn the_status_is_that_of_our_own_assertions() {
    let folder =
        Folder::new().with("class/a.tre", "let Ans = g(g(a))*a; assert a == b; check Odl == a");
    let ran = folder.run(&["--json", "-e", MARK]);
    assert_eq!((ran.status, &*ran.err), (0, ""));
    let answer = &objects(&ran.out)[1];
    assert_eq!(
        (&answer["label"], &answer["for"]["file"]),
        (&"exercise 1".into(), &"class/a.tre".into())
    );
    assert_eq!(folder.with("class/b.tre", "let Ans = a").run(&["-e", MARK]).status, 1);
}

#[test]
fn a_missing_answer_spoils_neither_another_exercise_nor_another_submission() {
    let folder =
        Folder::new().with("a.tre", "let One = a; let Two = b").with("b.tre", "let Two = b");
    let verdicts = |body: &str| -> Vec<String> {
        let ran = folder.run(&["-e", &format!("for file in \"*.tre\" {{ {body} }} as csv")]);
        ran.out
            .lines()
            .skip(1)
            .map(|row| row.split(',').take(3).collect::<Vec<_>>().join(" "))
            .collect()
    };
    assert_eq!(
        verdicts(
            "assert import(file, \"One\") == a, \"1\"; assert import(file, \"Two\") == b, \"2\""
        ),
        ["a.tre 1 yes", "a.tre 2 yes", "b.tre 1 error", "b.tre 2 yes"]
    );
    assert_eq!(
        verdicts("let X = import(file, \"One\"); assert X == a, \"1\""),
        ["a.tre 1 yes", "b.tre  error"]
    );
}

#[test]
fn a_submission_keeps_our_clock_and_our_strict_mode() {
    let folder = Folder::new()
        .with("slow.tre", "set timeout none; for n in 1..999999 { count a }; let Ans = a")
        .with("lax.tre", "set strict off; let Ans = a")
        .with("old.tre", "Ops a:0 Automaton Ans States q Final States q Transitions a -> q");
    let import = |flags: &[&str], file: &str| {
        folder.run(&[flags, &["-e", &format!("count import(\"{file}\", \"Ans\")")]].concat())
    };
    assert!(import(&["--timeout", "0.05"], "slow.tre").err.contains("timeout"));
    assert!(import(&["--strict"], "lax.tre").err.contains("strict mode"));
    assert_eq!(import(&[], "old.tre").out, "1\n");
}
