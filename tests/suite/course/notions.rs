//! Minimality, ambiguity, isomorphism and yields, against their definitions.

use super::holds;
use crate::oracle::{Tree, all_trees};
use crate::support::{Dice, last, lines, share_of};
use std::collections::BTreeSet;

const SYMBOLS: [(&str, usize); 3] = [("a", 0), ("g", 1), ("f", 2)];
const STATES: usize = 4;

/// Each rule is a symbol, its children and its target.
#[derive(Clone, PartialEq)]
struct Small(BTreeSet<(&'static str, Vec<usize>, usize)>, BTreeSet<usize>);

impl Small {
    fn random(dice: &mut Dice, most: usize) -> Small {
        let mut rules = BTreeSet::from([("a", vec![], dice.below(STATES))]);
        for _ in 0..dice.below(most) {
            let (symbol, rank) = SYMBOLS[dice.below(3)];
            rules.insert((
                symbol,
                (0..rank).map(|_| dice.below(STATES)).collect(),
                dice.below(STATES),
            ));
        }
        Small(rules, (0..2).map(|_| dice.below(STATES)).collect())
    }

    fn text(&self) -> String {
        let list = |states: Vec<&usize>| {
            Vec::from_iter(states.iter().map(|own| format!("q{own}"))).join(", ")
        };
        let rules = self.0.iter().map(|(symbol, children, target)| {
            format!("{symbol}({}) -> q{target}\n", list(children.iter().collect()))
        });
        format!(
            "automaton {{ states q0, q1, q2, q3\n{} final {} }}",
            String::from_iter(rules),
            list(self.1.iter().collect())
        )
    }

    fn renamed(&self, names: &[usize]) -> Small {
        let rules = self.0.iter().map(|(symbol, children, target)| {
            (*symbol, children.iter().map(|&own| names[own]).collect(), names[*target])
        });
        Small(rules.collect(), self.1.iter().map(|&own| names[own]).collect())
    }

    fn runs(&self, tree: &Tree, state: usize) -> usize {
        let rules = self.0.iter().filter(|rule| rule.0 == tree.0 && rule.2 == state);
        rules
            .map(|rule| {
                tree.1
                    .iter()
                    .zip(&rule.1)
                    .map(|(below, &own)| self.runs(below, own))
                    .product::<usize>()
            })
            .sum()
    }
}

#[test]
fn the_witness_of_ambiguity_is_a_smallest_tree_with_two_runs() {
    let (trees, mut ambiguous) = (all_trees(&SYMBOLS, 7), 0);
    for seed in 0..share_of(600) {
        let automaton = Small::random(&mut Dice::new(seed as u64), 12);
        let has_two = |tree: &&Tree| {
            automaton.1.iter().map(|&own| automaton.runs(tree, own)).sum::<usize>() > 1
        };
        let answer = last(&format!("check {} is unambiguous", automaton.text()));
        let size = answer["witness"].as_str().map(|own| own.matches(char::is_alphabetic).count());
        let smallest = trees.iter().filter(has_two).map(Tree::size).min();
        assert_eq!(size.filter(|&size| size <= 7), smallest, "{}", automaton.text());
        assert!(
            smallest.is_none()
                || trees.iter().filter(has_two).any(|own| answer["witness"] == own.to_string())
        );
        ambiguous += usize::from(smallest.is_some());
    }
    assert!(ambiguous > 10);
}

#[test]
fn an_isomorphism_is_found_just_if_some_permutation_is_one() {
    let all = (0..256).map(|code| Vec::from_iter((0..STATES).map(|place| code >> (2 * place) & 3)));
    let permutations: Vec<Vec<usize>> =
        all.filter(|own| BTreeSet::from_iter(own).len() == STATES).collect();
    for seed in 0..share_of(1500) {
        let dice = &mut Dice::new(seed as u64);
        let left = Small::random(dice, 5);
        let mut right = left.renamed(&permutations[dice.below(24)]);
        if let Some((symbol, children, _)) = right.0.pop_last() {
            right.0.insert((symbol, children, dice.below(STATES)));
        }
        let answer = last(&format!("check {} is isomorphic to {}", left.text(), right.text()));
        assert_eq!(
            answer["holds"],
            permutations.iter().any(|own| left.renamed(own) == right),
            "{}",
            left.text()
        );
        if let Some(pairs) = answer["renaming"].as_array() {
            let names: Vec<usize> = pairs
                .iter()
                .map(|own| own["right"].as_str().unwrap()[1..].parse().unwrap())
                .collect();
            assert!(left.renamed(&names) == right);
        }
    }
}

#[test]
fn cycles_that_no_colouring_tells_apart_are_told_apart_by_guessing() {
    let cycles = |lengths: &[usize]| {
        let mut text = String::from("automaton { final {}\n");
        for (cycle, &length) in lengths.iter().enumerate() {
            text.extend(
                (0..length)
                    .map(|at| format!("g(c{cycle}_{at}) -> c{cycle}_{}\n", (at + 1) % length)),
            );
        }
        text + "}"
    };
    assert!(holds(&format!("{} is isomorphic to {}", cycles(&[3, 6, 3]), cycles(&[6, 3, 3]))));
    assert!(holds(&format!("{} is not isomorphic to {}", cycles(&[3, 3, 6]), cycles(&[6, 6]))));
    assert!(holds(
        "let G(0) = a; let G(n) = g(G(n - 1)); check G(20000) is isomorphic to minimize(G(20000))"
    ));
}

#[test]
fn a_minimal_automaton_is_the_minimisation_of_itself_with_at_most_one_sink() {
    for (rules, reason) in [
        ("a -> p, a -> q", "it is not deterministic: a leads to {p, q}"),
        ("a -> p, g(q) -> p", "no tree reaches q"),
        (
            "a -> p, g(p) -> q, g(q) -> r",
            "q and r both lead to no final state, and one sink is enough",
        ),
        (
            "b -> s, a -> q, c -> r, g(q) -> p, g(r) -> p",
            "q and r can be merged, since no context tells them apart",
        ),
    ] {
        assert_eq!(
            last(&format!("check automaton {{ {rules}, final p }} is minimal"))["reason"],
            reason
        );
    }
    for seed in 0..share_of(200) {
        let text = Small::random(&mut Dice::new(seed as u64), 12).text();
        assert!(holds(&format!("check minimize({text}) is minimal")), "{text}");
        assert!(holds(&format!("check complete(minimize({text})) is minimal")), "{text}");
        let is_same =
            holds(&format!("build D = trim(determinize({text})); D is isomorphic to minimize(D)"));
        assert_eq!(holds(&format!("trim(determinize({text})) is minimal")), is_same, "{text}");
    }
}

#[test]
fn the_yield_is_the_grammar_without_its_inner_symbols() {
    let shown =
        lines("show yield grammar { S -> f(A, S, B) | h(A, S, B) | g(S) | c; A -> a; B -> \"A\" }");
    assert_eq!(shown, ["start S", "", "S -> A S B | c", "A -> a", "B -> \"A\""]);
    assert_eq!(last("show yield a")["productions"][0]["right"][0]["terminal"], "a");
    assert_eq!(last("show yield(a)")["expression"], "yield(a)");
}
