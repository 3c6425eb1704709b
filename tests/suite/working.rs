//! Explanations say what is true, and the tools for experiments do what the manual says.

use crate::oracle::{ALPHABET, DECLARATION, Tree, all_trees, automata, seeded};
use crate::support::{Folder, array, json, last, lines, strings, text};
use proptest::prelude::*;
use serde_json::Value;
use std::collections::BTreeMap;

/// The rows of the table whose first column has this name.
fn table(document: &Value, first: &str) -> Vec<Vec<String>> {
    let found = array(&document["parts"]).iter().find(|part| part["columns"][0] == first);
    found.map_or(Vec::new(), |part| array(&part["rows"]).iter().map(strings).collect())
}

fn set(cell: &str) -> Vec<u8> {
    let mut members: Vec<u8> =
        cell.bytes().filter(u8::is_ascii_digit).map(|digit| digit - b'0').collect();
    members.sort();
    members
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn each_context_tells_its_two_classes_apart(a in automata()) {
        let document = last(&format!("explain minimize({a})"));
        let trees: BTreeMap<String, String> = table(&document, "class").into_iter().map(|row| (row[0].clone(), row[2].clone())).collect();
        let contexts = table(&document, "context");
        prop_assert_eq!(contexts.len(), (trees.len() * trees.len().saturating_sub(1) / 2).min(200));
        prop_assert_eq!(&document["states"], &last(&format!("build M = minimize({a})"))["states"]);
        let claim = |row: &Vec<String>| format!("assert {} in A; assert {} not in A\n", row[0].replace('□', &trees[&row[1]]), row[0].replace('□', &trees[&row[2]]));
        text(&format!("let A = {a}\n{}", contexts.iter().map(claim).collect::<String>()));
    }

    #[test]
    fn each_set_is_found_by_a_step_from_earlier_ones(a in automata()) {
        let document = last(&format!("explain determinize({a})"));
        let found = array(&document["parts"]).iter().find(|part| part["columns"][2] == "found by");
        let mut known = Vec::new();
        for row in found.iter().flat_map(|part| array(&part["rows"])).map(strings) {
            let children: Vec<Vec<u8>> = row[2].split('{').skip(1).map(set).collect();
            let fits = |rule: &&(&str, Vec<u8>, u8)| row[2].starts_with(rule.0) && rule.1.iter().zip(&children).all(|(state, set)| set.contains(state));
            let targets: std::collections::BTreeSet<u8> = a.rules.iter().filter(fits).map(|rule| rule.2).collect();
            prop_assert!(children.iter().all(|child| known.contains(child)));
            prop_assert_eq!(set(&row[1]), Vec::from_iter(targets));
            known.push(set(&row[1]));
        }
        prop_assert_eq!(&document["states"], known.len());
    }

    #[test]
    fn a_comparison_is_explained_with_its_own_answer_and_true_rows(a in automata(), b in automata()) {
        let answers = json(&format!("check {a} <= {b}; explain {a} <= {b}; check {a} == {b}; explain {a} == {b}"));
        for pair in answers.chunks(2) {
            prop_assert_eq!((&pair[0]["holds"], &pair[0]["witness"]), (&pair[1]["holds"], &pair[1]["witness"]));
        }
        let trees: BTreeMap<String, Tree> = all_trees(&ALPHABET, 5).into_iter().map(|tree| (tree.to_string(), tree)).collect();
        for row in table(&answers[1], "tree") {
            let Some(tree) = trees.get(&row[0]) else { continue };
            prop_assert!(a.reached(tree).contains(&set(&row[1])[0]));
            prop_assert_eq!(set(&row[2]), Vec::from_iter(b.reached(tree)));
        }
    }

    #[test]
    fn every_working_ends_in_the_operations_result(a in automata(), b in automata()) {
        let unary = ["complement", "complete", "reduce", "trim", "path-closure"].map(|name| format!("{name}({a})"));
        for language in unary.into_iter().chain([format!("{a} & {b}"), format!("union({a}, {b})"), format!("~{a}"), format!("{a} - {b}")]) {
            let answers = json(&format!("build A = {language}; explain {language}"));
            prop_assert_eq!((&answers[0]["states"], &answers[0]["rules"]), (&answers[1]["states"], &answers[1]["rules"]), "{}", language);
        }
        let answers = json(&format!("show expression({a}); show elimination {a}"));
        prop_assert_eq!(&answers[0]["expression"], &answers[1]["expression"]);
    }

    #[test]
    fn a_random_expression_has_its_size(size in 1..200u64, seed in 0..1000u64) {
        prop_assert_eq!(&last(&format!("{DECLARATION}, t/3; let E = random-expression({size}, {seed})"))["nodes"], size);
    }
}

#[test]
fn random_expressions_have_the_distribution_of_the_manual() {
    // With three nodes the root is one of five, and under a root of rank 1 there is one of two.
    let script: String =
        (0..3000).map(|seed| format!("show random-expression(3, {seed})\n")).collect();
    let drawn = lines(&format!("alphabet a, g/1, f/2\n{script}"));
    for (expression, tenths) in [
        ("f(a, a)", 2),
        ("a + a", 2),
        ("a .a a", 2),
        ("g(g(a))", 1),
        ("g(a*a)", 1),
        ("g(a)*a", 1),
        ("a*a*a", 1),
    ] {
        let count = drawn.iter().filter(|line| *line == expression).count();
        assert!(count.abs_diff(300 * tenths) < 75, "{expression}: {count}");
    }
}

#[test]
fn the_sizes_are_those_that_the_definitions_give() {
    let rows = last("let E = (f(a, a) + f(a, a))*a .a h(b); show sizes E")["rows"].clone();
    for (name, states, rules) in
        [("position", 6, 16), ("follow", 2, 3), ("equation", 3, 5), ("derivative", 3, 5)]
    {
        assert!(array(&rows).contains(
            &serde_json::json!({ "construction": name, "states": states, "rules": rules, "trimmed": true })
        ));
    }
}

#[test]
fn the_sizes_say_which_rows_are_trimmed() {
    // No `b` is there to be replaced, so only an untrimmed automaton has a state for g's argument.
    assert_eq!(
        last("show sizes a .b g(c) as csv")["text"].as_str().unwrap().lines().collect::<Vec<_>>(),
        [
            "construction,states,rules,trimmed",
            "continuation,2,2,no",
            "position,1,1,yes",
            "follow,1,1,yes",
            "quotient,2,2,no",
            "equation,1,1,yes",
            "derivative,1,1,yes",
        ]
    );
    // No tree reaches the state for `∅`, and every construction keeps it.
    let rows = last("show sizes a + g(∅)")["rows"].clone();
    assert!(array(&rows).iter().all(|row| row["states"] == 2 && row["trimmed"] == false), "{rows}");
}

#[test]
fn a_large_explanation_says_what_it_leaves_out() {
    let explained = text(&format!("explain minimize({})", crate::bad_input::exploding(10)));
    assert!(explained.contains("Left out: 824 sets more.") && explained.len() < 600_000);
}

#[test]
fn states_say_where_they_came_from() {
    let parity = "automaton { a -> p, g(p) -> q, g(q) -> r, g(r) -> q, final p r }";
    assert_eq!(
        last(&format!("show minimize({parity})"))["states"][0]["members"],
        serde_json::json!(["p", "r"])
    );
    let state = &last(&format!("show union(b, {parity})"))["states"][2];
    assert_eq!(
        (&state["name"], &state["operand"], &state["members"][0]),
        (&"q2".into(), &"right".into(), &"q".into())
    );
}

#[test]
fn a_cell_that_looks_like_a_formula_stays_text() {
    assert_eq!(
        text("show psi @x .@x \"a,b\" as csv"),
        "ψ,subexpression\n1,'@x\n2,\"\"\"a,b\"\"\"\n3,\"'@x .@x \"\"a,b\"\"\"\n"
    );
}

#[test]
fn timing_adds_seconds_until_it_is_turned_off() {
    let timed: Vec<bool> = json("count a; set timing on; count a; set timing off; count a")
        .iter()
        .map(|found| found["seconds"].is_number())
        .collect();
    assert_eq!(timed, [false, false, true, true, false]);
    assert!(crate::support::run(&["-e", "set timing on; count a"]).err.starts_with("time: "));
}

#[test]
fn a_saved_session_comes_back_whole() {
    let first = r#"let x = f("x", "Big"); let Open = f(□, _); let Hole = g(@1); let Two = expression(union(k(a), k(a, a)))
        let H = homomorphism { g(x) -> f(x, "y"); "final" -> "Z" }; build A = automaton { a -> "final", g("final") -> q, final q }
        let Small = smallest-tree(a + g(b))"#;
    let later = "alphabet S = a, b, g/1; let Old = g(a); alphabet Empty = {}; alphabet T = a, x, f/2, unused/3; let New = f(a, x); let Both = f(Old, a)";
    let values =
        "list; show \"x\"; x; show Open .□ a; Hole; Two; H; A; count complement(Small) size 2";
    for (script, look) in [
        (first.to_owned(), values.replace("show Open .□ a", "count Open .□ a size 5")),
        (format!("{first}; {later}"), "list; x; Two; count complement(Old) size 3; count complement(New) size 4; count complement(Both) size 3; H; A".into()),
    ] {
        let folder = Folder::new();
        let before = folder.run(&["-q", "-e", &format!("{script}; save \"all.tre\"; {look}")]);
        let after = folder.run(&["-q", "all.tre", "-e", &look]);
        assert_eq!((before.status, after.status, &before.out), (0, 0, &after.out), "{}{}", before.err, after.err);
    }
}
