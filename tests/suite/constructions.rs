//! The constructions against the definitions and against each other, on random expressions.

use crate::oracle::{ALPHABET, DECLARATION, Expr, Tree, all_trees, expressions, seeded};
use crate::support::{array, json, last, text};
use eqta::{Automaton, Construction, Limits};
use proptest::prelude::*;
use serde_json::Value;
use std::collections::{BTreeMap, BTreeSet};

/// The coaccessible states and their rules, with each state named by its expression.
fn by_expression(automaton: &Value) -> (Vec<String>, Vec<String>, String) {
    let states = array(&automaton["states"]).iter().filter(|state| state["coaccessible"] != false);
    let names: BTreeMap<String, String> =
        states.map(|state| (state["name"].to_string(), state["expression"].to_string())).collect();
    let rule = |rule: &Value| {
        let target = names.get(&rule["target"].to_string())?;
        let children: Vec<_> =
            array(&rule["children"]).iter().map(|child| &names[&child.to_string()]).collect();
        Some(format!("{}{children:?} -> {target}", rule["symbol"]))
    };
    let mut rules: Vec<String> = array(&automaton["rules"]).iter().filter_map(rule).collect();
    let mut states: Vec<String> = names.values().cloned().collect();
    rules.sort();
    states.sort();
    (states, rules, names[&automaton["final"][0].to_string()].clone())
}

/// The labels and depths of a syntax tree in preorder, which settle it.
fn shape(expression: &Expr, depth: usize, nodes: &mut Vec<Value>) {
    let (label, children): (String, Vec<&Expr>) = match expression {
        Expr::Empty => ("∅".into(), vec![]),
        Expr::Apply(name, children) => (name.clone(), children.iter().collect()),
        Expr::Union(left, right) => ("+".into(), vec![left, right]),
        Expr::Product(left, c, right) => (format!("·{c}"), vec![left, right]),
        Expr::Closure(inner, c) => (format!("*{c}"), vec![inner]),
    };
    nodes.push(serde_json::json!({ "depth": depth, "label": [label] }));
    children.into_iter().for_each(|child| shape(child, depth + 1, nodes));
}

/// (position, k, what stands there), over all the trees.
fn follow_by_trees(marked: &Expr, bound: usize) -> (BTreeSet<(String, usize, String)>, usize) {
    let trees = marked.language(bound);
    let below = |tree: &Tree| {
        tree.1
            .iter()
            .zip(1..)
            .map(|(child, k)| (tree.0.clone(), k, child.0.clone()))
            .collect::<Vec<_>>()
    };
    (trees.iter().flat_map(Tree::preorder).flat_map(below).collect(), trees.len())
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn equation_is_the_automaton_of_the_derivatives(e in expressions(5, true)) {
        let shown = json(&format!("let E = {e}; show derivative(E); show equation(E); show quotient E"));
        let expected = by_expression(&shown[1]);
        prop_assert_eq!(&by_expression(&shown[2]), &expected);
        // The coaccessible part of the quotient.
        prop_assert_eq!(&by_expression(&shown[3]), &expected);
    }

    #[test]
    fn a_printed_expression_reads_back_as_the_same_tree(e in expressions(5, true)) {
        let printed = e.to_string().parse::<eqta::Expression>().unwrap().to_string();
        let mut expected = Vec::new();
        shape(&e, 0, &mut expected);
        let shown = last(&format!("show syntax {printed}"));
        prop_assert_eq!(array(&shown["parts"][0]["nodes"]), expected);
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn every_construction_accepts_the_language_by_substitution(e in expressions(4, true)) {
        use Construction::*;
        let (limits, language, expression) = (Limits::default(), e.language(5), e.to_string().parse().unwrap());
        let automata = [Equation, Derivative, Continuation, Quotient, Position, Follow]
            .map(|construction| Automaton::from_expression(&expression, construction, &limits).unwrap());
        for tree in all_trees(&ALPHABET, 5) {
            let parsed = tree.to_string().parse().unwrap();
            for automaton in &automata {
                prop_assert_eq!(automaton.accepts(&parsed, &limits).unwrap(), language.contains(&tree), "{}", tree);
            }
        }
    }

    #[test]
    fn the_constructions_have_one_language(e in expressions(5, true)) {
        let others = ["derivative", "continuation", "quotient", "position", "follow"].map(|name| format!("assert {name}(E) == E"));
        let output = text(&format!("{DECLARATION}; let E = {e}; {}", others.join("; ")));
        prop_assert_eq!(output.matches("yes").count(), 5);
    }

    #[test]
    fn follow_is_what_the_marked_trees_show(e in expressions(3, false)) {
        let mut claimed = BTreeSet::new();
        for row in array(&last(&format!("show follow {e}"))["rows"]) {
            for head in array(&row["positions"]).iter().chain(array(&row["constants"])) {
                claimed.insert((row["position"].to_string(), row["k"].as_u64().unwrap() as usize, head.to_string().replace('"', "")));
            }
        }
        // Larger and larger trees, until they show all that is claimed or are too many to list.
        for bound in 6..=40 {
            let (found, trees) = follow_by_trees(&e.marked(&mut 0), bound);
            prop_assert!(found.is_subset(&claimed));
            if found == claimed {
                return Ok(());
            }
            prop_assume!(trees < 300);
        }
        prop_assert!(false, "no tree shows all of {:?}", claimed);
    }
}
