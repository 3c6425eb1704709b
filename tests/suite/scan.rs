//! `scan`: its modes, its threads, and its agreement with `check`.

use crate::bad_input::exploding;
use crate::oracle::{ALPHABET, Tree, all_trees, automata, seeded};
use crate::support::{Folder, json, objects};
use eqta::{Limits, Session};
use proptest::prelude::*;
use serde_json::json;

const TREES: &str = "g(a)\n\n  # note\n f( g(a) , a() ) \nz\ng(a\ng(g(a))";

fn scanned(mode: &str, flags: &[&str]) -> crate::support::Ran {
    Folder::new()
        .with("t", TREES)
        .run(&[flags, &["-e", &format!("scan {mode} \"t\" in g(a)*a")]].concat())
}

#[test]
fn the_modes() {
    let totals = "2 accepted, 2 rejected, 1 malformed\n";
    for (mode, expected) in [
        ("", totals),
        ("accepted", "g(a)\ng(g(a))\n"),
        ("rejected", " f( g(a) , a() ) \nz\n"),
        ("verdicts", "accepted\nrejected\nrejected\nmalformed\naccepted\n"),
        ("matches", "1:1\n1:3\n4:5\n4:7\n4:12\n7:1\n7:3\n7:5\n"),
    ] {
        let ran = scanned(mode, &[]);
        assert_eq!((ran.status, &*ran.out), (2, expected));
        assert!(
            ran.err.contains("t:6:2") && ran.err.ends_with(totals) != mode.is_empty(),
            "{}",
            ran.err
        );
    }
}

#[test]
fn as_json() {
    let objects = objects(&scanned("accepted", &["--json"]).out);
    assert_eq!(
        objects[1],
        json!({ "kind": "tree", "line": 7, "verdict": "accepted", "tree": "g(g(a))", "warnings": [] })
    );
    assert_eq!((&objects[2]["kind"], &objects[2]["line"]), (&"error".into(), &6.into()));
    assert_eq!(
        objects[3],
        json!({ "kind": "scan", "accepted": 2, "rejected": 2, "malformed": 1, "line": 1, "warnings": [] })
    );
}

#[test]
fn the_object_has_the_totals_wherever_the_output_goes() {
    let (folder, totals) =
        (Folder::new().with("t", "a\nb\n"), "1 accepted, 1 rejected, 0 malformed\n");
    for (mode, output) in [("", totals), ("rejected", "b\n")] {
        for (clause, field, value) in
            [("as text", "text", output), ("to \"out.txt\"", "file", "out.txt")]
        {
            let found = objects(
                &folder.run(&["--json", "-e", &format!("scan {mode} \"t\" in a {clause}")]).out,
            );
            assert_eq!(found.len(), 1);
            assert_eq!((&found[0]["accepted"], &found[0][field]), (&1.into(), &value.into()));
        }
        assert_eq!(folder.read("out.txt"), output);
    }
}

#[test]
fn from_standard_input_to_a_file() {
    let folder = Folder::new();
    assert_eq!(
        folder.pipe(&["-e", "scan rejected \"-\" in a to \"out.txt\""], "a\r\nb\r\n").status,
        0
    );
    assert_eq!(folder.read("out.txt"), "b\n");
    let spent = folder.pipe(&[], "scan \"-\" in a\n");
    assert!(spent.status == 2 && spent.err.contains("read as a script"));
}

#[test]
fn any_number_of_threads_gives_the_lines_in_order() {
    let line = |index: usize| {
        format!(
            "{}a{}{}\r\n",
            "g(".repeat(index % 23),
            ")".repeat(index % 23),
            if index == 90_000 { ")" } else { "" }
        )
    };
    let folder = Folder::new().with("t", (1..=100_000).map(line).collect::<String>());
    let verdict = |index: usize| {
        if index == 90_000 { "malformed\n" } else { ["accepted\n", "rejected\n"][index % 23 % 2] }
    };
    for threads in ["1", "2", "5"] {
        let ran = folder.run(&["--threads", threads, "-e", "scan verdicts \"t\" in g(g(a))*a"]);
        assert!(
            ran.out == (1..=100_000).map(verdict).collect::<String>()
                && ran.err.contains("t:90000:")
        );
    }
}

fn totals(language: &str, trees: &str) -> [u64; 3] {
    let mut session = Session::new();
    session.run(&format!("build A = {language}"));
    let totals =
        session.automaton("A").unwrap().scan(trees.as_bytes(), &Limits::default()).unwrap();
    [totals.accepted, totals.rejected, totals.malformed]
}

#[test]
fn one_line_of_a_hundred_megabytes() {
    let depth = 33_333_334;
    assert_eq!(
        totals("g(g(a))*a", &format!("{}a{}", "g(".repeat(depth), ")".repeat(depth))),
        [1, 0, 0]
    );
}

#[test]
fn an_automaton_whose_determinisation_explodes_still_scans() {
    let mut random = crate::large::workload::Random::new(7);
    let words: Vec<Vec<&str>> =
        (0..3000).map(|_| (0..150).map(|_| ["g(", "h("][random.below(2)]).collect()).collect();
    let accepted = words.iter().filter(|word| word[39] == "g(").count() as u64;
    // Each is the second child, so that an open prefix must survive the emptying of the cache.
    let lines: String = words
        .iter()
        .enumerate()
        .map(|(index, word)| {
            let line = format!("f(a,{}a{})", word.concat(), ")".repeat(150));
            if index % 2 == 0 { format!("{line}\n") } else { format!("({line})\n") }
        })
        .collect();
    assert_eq!(totals(&format!("f(a, {})", exploding(40)), &lines), [accepted, 3000 - accepted, 0]);
}

/// A tree in one of many spellings, or now and then damaged.
fn spell(tree: &Tree, dice: &mut impl Iterator<Item = u8>) -> String {
    let name = &tree.0;
    let name = match dice.next().unwrap_or(0) {
        200..210 => format!(" {name}\t"),
        210..220 => format!("\"{name}\""),
        220 => "\"(,\"".to_owned(),
        221 => format!("\u{a0}{name}é"),
        222 => format!("{name}_and_a_name_longer_than_a_window"),
        _ => name.clone(),
    };
    let children: Vec<String> = tree.1.iter().map(|child| spell(child, dice)).collect();
    let whole =
        if children.is_empty() { name.clone() } else { format!("{name}({})", children.join(",")) };
    match dice.next().unwrap_or(0) {
        200..215 if children.is_empty() => format!("{name}()"),
        215..220 => format!("({whole}) "),
        220 => format!("{{{whole}}}"),
        die @ 221..228 => {
            format!("{whole}{}", [")", ",", ",a", " a", "(", "+a", " # )"][usize::from(die - 221)])
        }
        228 => String::new(),
        _ => whole,
    }
}

/// Writes a tree with spaces here and there, and gives the column of each subtree in preorder.
fn lay_out(
    tree: &Tree,
    dice: &mut impl Iterator<Item = usize>,
    line: &mut String,
    columns: &mut Vec<usize>,
) {
    *line += ["", "", "", " ", "\u{a0}\t"][dice.next().unwrap() % 5];
    columns.push(line.chars().count() + 1);
    *line += &tree.0;
    for (index, child) in tree.1.iter().enumerate() {
        *line += if index == 0 { "(" } else { "," };
        lay_out(child, dice, line, columns);
    }
    *line += if tree.1.is_empty() { ["", "", "()"] } else { [")", ")", " ) "] }
        [dice.next().unwrap() % 3];
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn matches_are_the_subtrees_that_the_definition_accepts(a in automata(), dice in prop::collection::vec(0..15usize, 997)) {
        let (mut dice, mut text, mut expected) = (dice.into_iter().cycle(), String::new(), Vec::new());
        for (index, tree) in all_trees(&ALPHABET, 5).iter().enumerate() {
            let (mut line, mut columns) = (String::new(), Vec::new());
            lay_out(tree, &mut dice, &mut line, &mut columns);
            // A comment sends the line through the lexer of scripts.
            text += &(line + ["\n", "\r\n", " # note\n"][dice.next().unwrap() % 3]);
            let accepted = tree.preorder().into_iter().zip(columns).filter(|(subtree, _)| !a.reached(subtree).is_disjoint(&a.finals));
            expected.extend(accepted.map(|(_, column)| json!({ "kind": "tree", "line": index + 1, "column": column })));
        }
        let folder = Folder::new().with("t", text);
        let mut found = json(&format!("scan matches \"{}\" in {a}", folder.path().join("t").display()));
        let summary = found.pop().unwrap();
        prop_assert_eq!(&summary["malformed"], 0);
        for object in &mut expected {
            object["warnings"] = summary["warnings"].clone();
        }
        prop_assert_eq!(found, expected);
    }


    #[test]
    fn scan_and_check_give_the_same_verdicts(a in automata(), dice in prop::collection::vec(any::<u8>(), 997)) {
        let mut dice = dice.into_iter().cycle();
        let lines: Vec<String> = all_trees(&ALPHABET, 5).iter().map(|tree| spell(tree, &mut dice)).filter(|line| !line.is_empty()).collect();
        let folder = Folder::new().with("t", lines.join("\n"));
        let scanned = json(&format!("scan verdicts \"{}\" in {a}", folder.path().join("t").display()));
        let mut session = Session::new();
        session.run(&format!("build A = {a}"));
        for (line, found) in lines.iter().zip(&scanned) {
            // On a line of its own, so that a comment hides nothing of the question.
            let checked = line.parse::<eqta::Tree>().map_or(2, |_| session.run(&format!("assert ({line}\n) in A")).status);
            prop_assert_eq!(&found["verdict"], ["accepted", "rejected", "malformed"][usize::from(checked)], "{}", line);
        }
        prop_assert!(scanned.len() > lines.len());
    }
}

#[test]
fn comments_long_names_and_many_sets_give_the_verdicts_of_the_plain_lines() {
    let inputs = crate::large::workload::other_trees(300_000);
    // Trees over all symbols but `sym0` are accepted, and of the short lines all but `b`, `c` and
    // `g(b)`.
    let rejects: [fn(&str) -> bool; 2] = [
        |line| ["b", "c", "g(b)"].contains(&line),
        |line| line.split(['(', ',', ')']).any(|name| name == "sym0"),
    ];
    for ((_, script, trees), is_rejected) in inputs.iter().zip(rejects) {
        let dress = |(line, number): (&str, usize)| {
            format!("{line}{}", ["\n", " # (a,\r\n", "//)\r", "  \n#\n"][number % 4])
        };
        let folder = Folder::new()
            .with("e.tre", script)
            .with("t", trees.lines().zip(0..).map(dress).collect::<String>());
        let expected: String = trees
            .lines()
            .map(|line| if is_rejected(line) { "rejected\n" } else { "accepted\n" })
            .collect();
        assert!(folder.run(&["-q", "e.tre", "-e", "scan verdicts \"t\" in E"]).out == expected);
    }
}
