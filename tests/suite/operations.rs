//! Operations and questions against brute force, on random automata.

use crate::oracle::{
    ALPHABET, DECLARATION, Language, Nfta, Tree, all_trees, automata, expressions, seeded,
};
use crate::support::{array, json, last, size, strings, text};
use eqta::{Limits, Session};
use proptest::prelude::*;
use serde_json::Value;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::LazyLock;

type Rule = (String, Vec<usize>, usize);

const BOUND: usize = 5;
static TREES: LazyLock<Language> = LazyLock::new(|| all_trees(&ALPHABET, BOUND));

/// The small trees that a language accepts.
fn accepted(language: &str) -> Language {
    let mut session = Session::new();
    assert_eq!(session.run(&format!("build A = {language}")).status, 0, "{language}");
    let automaton = session.automaton("A").unwrap();
    let accepts = |tree: &&Tree| {
        automaton.accepts(&tree.to_string().parse().unwrap(), &Limits::default()).unwrap()
    };
    TREES.iter().filter(accepts).cloned().collect()
}

fn holds(question: &str) -> bool {
    last(&format!("check {question}"))["holds"] == true
}

/// The witness of an answer as the oracle's tree, read from the syntax view.
fn witness(answer: &Value) -> Option<Language> {
    let shown = last(&format!("show syntax {}", answer["witness"].as_str()?));
    let mut stack: Vec<(u64, Tree)> = Vec::new();
    for node in array(&shown["parts"][0]["nodes"]).iter().rev() {
        let depth = node["depth"].as_u64().unwrap();
        let children = std::iter::from_fn(|| stack.pop_if(|(below, _)| *below > depth))
            .map(|(_, child)| child)
            .collect();
        stack.push((depth, Tree(strings(&node["label"]).remove(0), children)));
    }
    Some(stack.into_iter().map(|(_, tree)| tree).collect())
}

/// The rules of a trimmed deterministic automaton, with its states numbered by a fixed search.
fn canonical(automaton: &Value) -> (BTreeSet<Rule>, BTreeSet<usize>) {
    let mut numbers: BTreeMap<String, usize> = BTreeMap::new();
    let mut rules = BTreeSet::new();
    loop {
        let side = |rule: &Value| {
            let children: Option<Vec<usize>> = strings(&rule["children"])
                .iter()
                .map(|child| numbers.get(child).copied())
                .collect();
            Some(((rule["symbol"].to_string(), children?), rule["target"].as_str()?.to_owned()))
        };
        let ready: BTreeMap<_, _> = array(&automaton["rules"]).iter().filter_map(side).collect();
        if ready.len() == rules.len() {
            assert_eq!(rules.len(), array(&automaton["rules"]).len());
            return (
                rules,
                strings(&automaton["final"]).iter().map(|state| numbers[state]).collect(),
            );
        }
        for ((symbol, children), target) in ready {
            let fresh = numbers.len();
            rules.insert((symbol, children, *numbers.entry(target).or_insert(fresh)));
        }
    }
}

fn same_language(a: &Nfta, operation: &str) -> bool {
    accepted(&format!("{operation}({a})")) == a.language(&TREES)
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn boolean_operations(a in automata(), b in automata()) {
        let (left, right) = (a.language(&TREES), b.language(&TREES));
        prop_assert_eq!(accepted(&format!("union({a}, {b})")), &left | &right);
        prop_assert_eq!(accepted(&format!("intersect({a}, {b})")), &left & &right);
        prop_assert_eq!(accepted(&format!("difference({a}, {b})")), &left - &right);
        prop_assert_eq!(accepted(&format!("complement({a})")), &all_trees(&a.alphabet(), BOUND) - &left);
    }

    #[test]
    fn de_morgan(a in automata(), b in automata()) {
        let output = text(&format!(
            "{DECLARATION}; build A = {a}; build B = {b}
             assert complement(union(A, B)) == intersect(complement(A), complement(B))
             assert complement(intersect(A, B)) == union(complement(A), complement(B))
             assert difference(A, B) == intersect(A, complement(B))"
        ));
        prop_assert_eq!(output.matches("yes").count(), 3);
    }

    #[test]
    fn transformations_keep_the_language_and_give_their_form(a in automata()) {
        for operation in ["trim", "determinize", "complete", "minimize", "reduce", "expression"] {
            prop_assert!(same_language(&a, operation), "{}", operation);
        }
        for question in ["determinize(A) is deterministic", "minimize(A) is deterministic", "complete(A) is complete"] {
            prop_assert!(holds(&question.replace('A', &a.to_string())), "{}", question);
        }
        let (reduced, trimmed) = (size(&format!("reduce({a})")), size(&format!("trim({a})")));
        prop_assert!(reduced.0 <= trimmed.0 && reduced.1 <= trimmed.1);
    }

    #[test]
    fn inclusion_and_equivalence_with_their_witnesses(a in automata(), b in automata()) {
        let (left, right) = (a.language(&TREES), b.language(&TREES));
        let answers = json(&format!("check {a} <= {b}; check {a} == {b}; check difference({a}, {b}) is empty"));
        prop_assert_eq!(&answers[0]["holds"], &answers[2]["holds"]);
        match witness(&answers[0]) {
            Some(tree) => {
                prop_assert!(a.language(&tree) == tree && b.language(&tree).is_empty());
                let smallest = (&left - &right).iter().map(Tree::size).min();
                prop_assert!(smallest.is_none() || smallest == tree.first().map(Tree::size));
            }
            None => prop_assert!(left.is_subset(&right)),
        }
        match witness(&answers[1]) {
            Some(tree) => {
                let is_left = answers[1]["witness_in"] == "left";
                prop_assert_eq!((a.language(&tree) == tree, b.language(&tree) == tree), (is_left, !is_left));
            }
            None => prop_assert_eq!(left, right),
        }
    }

    #[test]
    fn emptiness_universality_and_finiteness(a in automata()) {
        let answers = json(&format!("check {a} is empty; check {a} is universal; check complement({a}) is empty"));
        match witness(&answers[0]) {
            Some(tree) => prop_assert_eq!(a.language(&tree), tree),
            None => prop_assert!(a.language(&TREES).is_empty()),
        }
        match witness(&answers[1]) {
            Some(tree) => prop_assert!(a.language(&tree).is_empty()),
            None => prop_assert_eq!(a.language(&TREES), all_trees(&a.alphabet(), BOUND)),
        }
        prop_assert_eq!(&answers[1]["holds"], &answers[2]["holds"]);
        // Without a cycle, three states and rank 2 allow no tree of more than 7 nodes.
        static SMALL: LazyLock<Language> = LazyLock::new(|| all_trees(&ALPHABET, 7));
        let small = a.language(&SMALL).len();
        let listed = array(&last(&format!("enumerate {} of {a}", small + 1))["trees"]).len();
        prop_assert_eq!(holds(&format!("{a} is finite")), listed == small);
        prop_assert_eq!(&last(&format!("count {a}"))["count"], &if listed == small { small.to_string() } else { "infinite".into() });
    }

    #[test]
    fn counting_enumeration_and_sampling(a in automata()) {
        let language = a.language(&TREES);
        let printed = |size| language.iter().filter(|tree| tree.size() == size).map(ToString::to_string).collect::<BTreeSet<_>>();
        let mut listed = strings(&last(&format!("enumerate {} of {a}", language.len()))["trees"]);
        for size in 1..=BOUND {
            let expected = printed(size);
            prop_assert_eq!(&last(&format!("count {a} size {size}"))["count"], &expected.len().to_string());
            prop_assert_eq!(&listed.drain(..expected.len()).collect::<BTreeSet<_>>(), &expected);
            if !expected.is_empty() {
                let drawn = strings(&last(&format!("sample 5 of {a} size {size}"))["trees"]);
                prop_assert!(drawn.iter().all(|tree| expected.contains(tree)));
            }
        }
    }

    #[test]
    fn equal_languages_have_one_minimal_automaton(a in automata(), b in automata()) {
        let shown = json(&format!("show minimize({a}); show minimize(union(intersect({a}, {b}), difference({a}, {b})))"));
        prop_assert_eq!(canonical(&shown[0]), canonical(&shown[1]));
    }

    #[test]
    fn an_expression_for_an_automaton_reads_back(e in expressions(4, true)) {
        let printed = last(&format!("let F = expression(position({e})); show F"));
        prop_assert_eq!(accepted(printed["expression"].as_str().unwrap()), e.language(BOUND));
        prop_assert!(holds(&format!("{} == {e}", printed["expression"].as_str().unwrap())), "{}", e);
    }

    #[test]
    fn exports_read_back_whole(a in automata()) {
        let shown = json(&format!("build A = {a}; show A; show A as tre; show A as timbuk"));
        let mut loaded = last(&format!("alphabet z; {}; show A", shown[2]["text"].as_str().unwrap()));
        loaded["line"] = 1.into();
        prop_assert_eq!(&loaded, &shown[1]);
        let folder = crate::support::Folder::new().with("a.tmb", shown[3]["text"].as_str().unwrap());
        prop_assert_eq!(&last(&format!("show import(\"{}\")", folder.path().join("a.tmb").display())), &shown[1]);
    }
}

#[test]
fn a_difference_names_its_tree_and_its_side() {
    let answer = last("check g(a)*a == g(g(a))*a");
    assert_eq!(
        answer,
        serde_json::json!({ "kind": "check", "holds": false, "witness": "g(a)", "witness_in": "left", "line": 1, "warnings": [] })
    );
    assert_eq!(last("check g(g(a))*a != g(a)*a")["witness_in"], "right");
}

#[test]
fn counts_are_of_trees_and_are_exact() {
    assert_eq!(last("count f(a) + f(a) .b a")["count"], "1");
    // The 50th Catalan number.
    assert_eq!(last("count f(a, a)*a size 101")["count"], "1978261657756160653623774456");
    assert_eq!(last("count g(a) size 99999999999999999999999")["count"], "0");
}

#[test]
fn samples_are_uniform_and_follow_their_seed() {
    // The five binary trees of seven nodes, one of them with two runs.
    let script = "sample 5000 of f(a, a)*a + f(f(a, a), f(a, a)) size 7 seed 3";
    let trees = strings(&last(script)["trees"]);
    let mut counts: BTreeMap<&str, u32> = BTreeMap::new();
    trees.iter().for_each(|tree| *counts.entry(tree).or_default() += 1);
    assert_eq!(counts.len(), 5);
    // Four standard deviations.
    assert!(counts.values().all(|count| count.abs_diff(1000) < 114), "{counts:?}");
    assert_eq!(strings(&last(script)["trees"]), trees);
    assert_ne!(strings(&last(&script.replace("seed 3", "seed 4"))["trees"]), trees);
}

#[test]
fn an_exponential_witness_is_a_script() {
    let rules: String =
        (0..18).map(|level| format!("f(q{level}, q{level}) -> q{}, ", level + 1)).collect();
    let build = format!("build A = automaton {{ a -> q0, {rules} final q18 }}");
    let answer = last(&format!("{build}; check A is empty"));
    let script = answer["witness_script"].as_str().unwrap();
    let name = script.lines().last().unwrap().split(' ').nth(1).unwrap();
    assert!(answer["witness"].is_null());
    assert_eq!(last(script)["nodes"], (1 << 19) - 1);
    assert_eq!(last(&format!("{build}; {script}; check {name} in A"))["holds"], true);
}

#[test]
fn a_high_rank_is_never_completed() {
    let wide = format!("t({})", ["a + b"; 11].join(", "));
    let others: Vec<String> = (0..30).map(|index| format!("c{index}")).collect();
    text(&format!(
        "let W = {wide}; let V = W + {}; assert W <= V; assert V is not universal; assert difference(W, V) is empty",
        others.join(" + ")
    ));
}

#[test]
fn a_redundant_operand_does_not_explode() {
    let all = "(g(a) + h(a))*a";
    let redundant = format!("{} + {all}", crate::bad_input::exploding(40));
    assert_eq!(size(&format!("minimize({redundant})")), (1, 3));
    assert!(holds(&format!("complement({redundant}) is empty")));
    assert!(holds(&format!("difference({all} + b, {redundant}) == b")));
}
