//! Building and reading values from Rust.

use crate::oracle::{ALPHABET, all_trees, automata, seeded};
use eqta::{AutomatonBuilder, Limits, Tree};
use proptest::prelude::*;
use std::collections::BTreeSet;

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn an_automaton_from_parts_has_those_parts_and_their_trees(a in automata()) {
        let (limits, mut builder) = (Limits::default(), AutomatonBuilder::new());
        let name = |state: &u8| ["0", "1", "2"][usize::from(*state)];
        for (symbol, children, target) in &a.rules {
            builder.rule(symbol, children.iter().map(name), name(target));
        }
        a.finals.iter().for_each(|state| _ = builder.final_state(name(state)));
        let built = builder.build(&limits).unwrap();
        let number = |state: eqta::State| state.name().parse::<u8>().unwrap();
        let rules: BTreeSet<_> = built.rules().map(|rule| (rule.symbol(), rule.children().map(number).collect(), number(rule.target()))).collect();
        prop_assert_eq!(rules, a.rules.iter().cloned().collect());
        prop_assert_eq!(&built.states().filter(|state| state.is_final()).map(number).collect::<BTreeSet<_>>(), &a.finals);

        let expected = a.language(&all_trees(&ALPHABET, 4));
        let listed = built.enumerate(expected.len() as u64, &limits).unwrap();
        let texts: BTreeSet<String> = expected.iter().map(ToString::to_string).collect();
        prop_assert_eq!(&listed.iter().map(Tree::to_string).collect::<BTreeSet<_>>(), &texts);
        let of_four = expected.iter().filter(|tree| tree.size() == 4).count();
        prop_assert_eq!(built.count_of_size(4, &limits).unwrap().to_u128(), Some(of_four as u128));
        let drawn = built.sample(3, 4, 1, &limits).unwrap();
        prop_assert_eq!(drawn.is_some(), of_four > 0);
        prop_assert!(drawn.iter().flatten().all(|tree| texts.contains(&tree.to_string())));
    }

    /// With so few sets allowed, only those that small trees reach can be built.
    #[test]
    fn a_count_under_a_tight_limit_is_right_or_refused(a in automata(), most in 1..5u64, size in 1..6usize) {
        let counted = crate::support::json(&format!("set max_subsets {most}; count {a} size {size}")).pop().unwrap();
        let expected = a.language(&all_trees(&ALPHABET, size)).iter().filter(|tree| tree.size() == size).count();
        prop_assert!(counted["kind"] == "error" || counted["count"].as_str() == Some(&*expected.to_string()));
    }
}

#[test]
fn a_deep_tree_is_built_from_its_preorder() {
    let nodes = || std::iter::repeat_n(("s", 1), 200_000).chain([("z", 0)]);
    assert!(Tree::from_preorder(nodes()).unwrap().preorder().eq(nodes()));
    for nodes in [
        &[][..],
        &[("f", 2), ("a", 0)],
        &[("a", 0), ("a", 0)],
        &[("a\nb", 0)],
        &[("f", usize::MAX)],
    ] {
        assert!(Tree::from_preorder(nodes.iter().copied()).is_err(), "{nodes:?}");
    }
}
