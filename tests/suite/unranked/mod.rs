//! Unranked trees: seeded properties against a brute-force matcher, and the extreme sizes.

pub mod matcher;
mod treebanks;

use crate::oracle::{Tree, seeded};
use crate::support::{Folder, array, json, last};
use eqta::{Automaton, Limits, Session};
use matcher::{Pattern, all_trees, ours, patterns, plain};
use proptest::prelude::*;
use std::sync::LazyLock;

const BOUND: usize = 4;

/// No pattern names `z`.
static TREES: LazyLock<Vec<Tree>> = LazyLock::new(|| all_trees(&["a", "b", "z"], BOUND));

fn automaton(language: impl ToString) -> Automaton {
    Automaton::parse(&language.to_string(), &Limits::default()).unwrap()
}

#[track_caller]
fn assert_language(automaton: &Automaton, holds: impl Fn(&Tree) -> bool) {
    for tree in TREES.iter() {
        assert_eq!(
            automaton.accepts(&ours(tree), &Limits::default()).unwrap(),
            holds(tree),
            "{tree}"
        );
    }
}

fn sexp(tree: &Tree) -> String {
    format!(
        "({}{})",
        tree.0,
        tree.1.iter().map(|child| format!(" {}", sexp(child))).collect::<String>()
    )
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn operations_have_the_trees_that_the_matcher_takes(p in patterns(), q in patterns()) {
        let (left, right, limits) = (automaton(&p), automaton(&q), &Limits::default());
        for same in [left.trim(limits), left.minimize(limits), left.reduce(limits), left.complete(limits)] {
            assert_language(&same.unwrap(), |tree| p.matches(tree));
        }
        assert_language(&left.complement(limits).unwrap(), |tree| !p.matches(tree));
        assert_language(&left.union(&right, limits).unwrap(), |tree| p.matches(tree) || q.matches(tree));
        assert_language(&left.intersect(&right, limits).unwrap(), |tree| p.matches(tree) && q.matches(tree));
        assert_language(&left.difference(&right, limits).unwrap(), |tree| p.matches(tree) && !q.matches(tree));
    }

    #[test]
    fn a_no_has_a_witness_and_a_yes_has_none(p in patterns(), q in patterns()) {
        let separates = |tree: &Tree| p.matches(tree) && !q.matches(tree);
        match automaton(&p).tree_not_in(&automaton(&q), &Limits::default()).unwrap() {
            Some(witness) => assert!(separates(&plain(&witness)), "{witness}"),
            None => assert!(!TREES.iter().any(separates)),
        }
        let smallest = automaton(&p).smallest_tree(&Limits::default()).unwrap().map(|tree| tree.size());
        assert_eq!(smallest.filter(|&size| size <= BOUND), TREES.iter().find(|tree| p.matches(tree)).map(Tree::size));
    }

    #[test]
    fn counts_lists_and_samples_go_by_unranked_nodes(p in patterns(), size in 1..=BOUND) {
        let (language, limits) = (automaton(&p), &Limits::default());
        let trees = Vec::from_iter(TREES.iter().filter(|tree| tree.size() == size && p.matches(tree)));
        let is_open = trees.iter().any(|tree| tree.to_string().contains('z'));
        let expected = if is_open { "infinite".into() } else { trees.len().to_string() };
        assert_eq!(last(&format!("count {p} size {size}"))["count"], expected);
        let listed = Vec::from_iter(language.enumerate(20, limits).unwrap().iter().map(plain));
        assert!(listed.iter().all(|tree| p.matches(tree)) && listed.is_sorted_by_key(Tree::size));
        assert_eq!(std::collections::BTreeSet::from_iter(&listed).len(), listed.len());
        if !trees.is_empty() {
            for drawn in array(&last(&format!("sample 5 of {p} size {size}"))["trees"]) {
                let drawn = plain(&drawn.as_str().unwrap().parse().unwrap());
                assert!(drawn.size() == size && p.matches(&drawn), "{drawn}");
            }
        }
    }

    #[test]
    fn what_is_shown_or_saved_reads_back(p in patterns()) {
        assert_language(&automaton(automaton(&p).to_grammar(&Limits::default()).unwrap()), |tree| p.matches(tree));
        let folder = Folder::new();
        let path = folder.path().join("saved.tre").display().to_string();
        last(&format!("build A = {p}; save \"{path}\""));
        let mut session = Session::new();
        session.run(&format!("load \"{path}\""));
        assert_language(&session.automaton("A").unwrap(), |tree| p.matches(tree));
    }

    #[test]
    fn an_explanation_has_the_verdict_and_the_nodes_of_its_tree(p in patterns(), tree in prop::sample::select(TREES.clone())) {
        let explained = last(&format!("explain {} in {p}", ours(&tree)));
        assert_eq!((&explained["holds"], explained["reason"].is_null()), (&p.matches(&tree).into(), p.matches(&tree)));
        assert_eq!(array(&explained["nodes"]).len(), tree.size());
    }

    #[test]
    fn a_scan_finds_every_matching_subtree_in_both_forms(p in patterns()) {
        let trees = Vec::from_iter(TREES.iter().rev().step_by(3));
        for is_sexp in [true, false] {
            let lines = Vec::from_iter(trees.iter().map(|tree| if is_sexp { sexp(tree) } else { ours(tree).to_string() }));
            let folder = Folder::new().with("trees", lines.join("\n"));
            let objects = json(&format!("scan matches \"{}\" in {p}", folder.path().join("trees").display()));
            let (totals, matches) = objects.split_last().unwrap();
            let found = Vec::from_iter(matches.iter().map(|own| ["line", "column"].map(|key| own[key].as_u64().unwrap() as usize)));
            assert_eq!(found, places(&p, &trees, &lines, is_sexp));
            assert_eq!(totals["accepted"], trees.iter().filter(|tree| p.matches(tree)).count());
        }
    }
}

/// Each label is one letter, and an S-expression starts at the bracket before it.
fn places(pattern: &Pattern, trees: &[&Tree], lines: &[String], is_sexp: bool) -> Vec<[usize; 2]> {
    let mut places = Vec::new();
    for (index, (tree, line)) in trees.iter().zip(lines).enumerate() {
        let nodes = tree.preorder().into_iter().zip(line.match_indices(char::is_alphabetic));
        let matching = nodes.filter(|(node, _)| pattern.matches(node));
        places.extend(matching.map(|(_, (at, _))| [index + 1, at + usize::from(!is_sexp)]));
    }
    places
}

#[test]
fn a_million_children_and_a_depth_of_a_million_work() {
    const NODES: usize = 1_000_000;
    let wide = format!("r[{}]", ["a"; NODES].join(", "));
    let deep = format!("{}a{}", "r[".repeat(NODES), "]".repeat(NODES));
    let lists = [
        format!("(r{})", " a".repeat(NODES)),
        format!("{}a{}", "(r ".repeat(NODES), ")".repeat(NODES)),
    ];
    for (file, verdict) in [
        (&wide, "rejected\n"),
        (&deep, "accepted\n"),
        (&lists[0], "rejected\n"),
        (&lists[1], "accepted\n"),
    ] {
        let ran = Folder::new()
            .with("t", file)
            .run(&["-e", "scan verdicts \"t\" in grammar { N -> r[N | a] }"]);
        assert_eq!(ran.out, verdict);
    }
    for (tree, is_wide) in [(wide, true), (deep, false)] {
        let objects = json(&format!(
            "let t = {tree}; check t in r[a*]; check t in grammar {{ N -> r[N | a] }}; show t as sexp"
        ));
        assert_eq!(
            (&objects[1]["holds"], &objects[2]["holds"]),
            (&is_wide.into(), &(!is_wide).into())
        );
        assert_eq!(objects[3]["text"].as_str().unwrap().matches(['r', 'a']).count(), NODES + 1);
    }
}

#[test]
fn a_repeated_choice_of_many_names_has_a_rule_or_two_for_each() {
    let names = Vec::from_iter((0..200).map(|number| format!("n{number}")));
    let language = automaton(format!("p[({})*]", names.join(" | ")));
    assert!(language.rule_count() <= 2 * names.len() + 2, "{}", language.rule_count());
}
