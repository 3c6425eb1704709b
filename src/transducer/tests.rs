//! Holds the image of a finite language to its definition, on seeded cases.

use crate::automaton::{Automaton, Draft, State};
use crate::base::limits::{Budget, Limits, Stop};
use crate::term::{Alphabet, Expression, Op, Signature, Symbol};
use crate::transducer::{Direction, Homomorphism, ImageFailure};
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};
use std::collections::BTreeSet;
use std::sync::Arc;

const SYMBOLS: [(&str, usize); 4] = [("a", 0), ("b", 0), ("g", 1), ("f", 2)];

fn rank(name: &str) -> usize {
    SYMBOLS.iter().find(|symbol| symbol.0 == name).unwrap().1
}

/// Each right side is in preorder, a letter for each node: `fxx` is `f(x, x)`.
fn homomorphism(rules: &[(&str, &str)]) -> Homomorphism {
    let (mut sources, mut targets) = (Alphabet::default(), Alphabet::default());
    for (name, rank) in SYMBOLS {
        targets.add(name, rank);
    }
    let (targets, mut images) = (Arc::new(targets), Vec::new());
    for &(name, right) in rules {
        sources.add(name, rank(name));
        let mut signature = Signature::of(&targets);
        for variable in &["x", "y"][..rank(name)] {
            signature.placeholders.intern(variable);
        }
        let symbol = |letter: &str| match letter {
            "x" => Symbol::placeholder(0),
            "y" => Symbol::placeholder(1),
            _ => targets.find(letter, rank(letter)).unwrap(),
        };
        let ops = right.split_inclusive(|_| true).map(symbol).map(Op::Symbol).collect();
        images.push(Arc::new(Expression::from_preorder(signature, ops)));
    }
    Homomorphism { sources, targets, images }
}

/// Takes one tree off the front of a preorder, and returns its image by the definition.
fn replaced(rules: &[(&str, &str)], preorder: &mut std::str::Chars) -> String {
    let name = preorder.next().unwrap().to_string();
    let children: Vec<String> = (0..rank(&name)).map(|_| replaced(rules, preorder)).collect();
    let Some(&(_, right)) = rules.iter().find(|rule| rule.0 == name) else {
        return name + &children.concat();
    };
    let variables = ["x", "y"].into_iter().zip(&children);
    variables.fold(right.to_owned(), |image, (variable, child)| image.replace(variable, child))
}

/// Each rule is a symbol, its children and its target.
fn automaton(rules: &[(&str, Vec<u32>, u32)], finals: &[u32], budget: &Budget) -> Automaton {
    let mut draft = Draft::default();
    for (name, children, target) in rules {
        let symbol = draft.alphabet.add(name, children.len());
        let children: Vec<State> = children.iter().map(|&child| State(child)).collect();
        draft.rule(symbol, &children, State(*target));
        while draft.state_count() <= *target as usize {
            draft.fresh_state();
        }
    }
    for &state in finals {
        draft.set_final(State(state));
    }
    draft.finish(budget).unwrap()
}

fn image_of(
    map: &Homomorphism,
    language: &Automaton,
    budget: &Budget,
) -> Result<Automaton, ImageFailure> {
    map.over(language.alphabet(), Direction::BottomUp).image(language, budget)
}

fn trees(language: &Automaton, budget: &Budget) -> Vec<Expression> {
    let all = language.enumerate(u64::MAX, budget).unwrap();
    all.roots.iter().map(|&root| all.dag.expand(root, all.signature.clone())).collect()
}

fn spelling(tree: &Expression) -> String {
    tree.nodes().map(|node| tree.label(node)).collect()
}

#[test]
fn the_image_of_a_finite_language_is_that_of_each_of_its_trees() {
    let budget = Budget::new(&Limits::default());
    let mut random = ChaCha8Rng::seed_from_u64(1);
    let mut below = |bound: u32| random.next_u32() % bound;
    for _ in 0..400 {
        let mut rules = vec![("a", vec![], 0), ("b", vec![], below(2))];
        for target in [1, 2, 2, 3, 3] {
            let (name, rank) = SYMBOLS[below(4) as usize];
            rules.push((name, (0..rank).map(|_| below(target)).collect(), target));
        }
        let language = automaton(&rules, &[3, below(4)], &budget);
        let all = [
            ("g", ["fxx", "fxgx", "x", "a", "ggx"][below(5) as usize]),
            ("f", ["fyx", "fxx", "fxfyy", "y", "ffxyfyx"][below(5) as usize]),
            ("a", ["b", "gb"][below(2) as usize]),
        ];
        let some: Vec<_> = all.into_iter().filter(|_| below(4) > 0).collect();
        let map = homomorphism(&some);
        let apply = |tree| replaced(&some, &mut spelling(tree).chars());
        let expected: BTreeSet<String> = trees(&language, &budget).iter().map(apply).collect();
        let image = image_of(&map, &language, &budget).unwrap();
        let found: BTreeSet<String> = trees(&image, &budget).iter().map(spelling).collect();
        assert_eq!(found, expected, "{rules:?} under {some:?}");
        let alphabet = map.over(language.alphabet(), Direction::BottomUp).outputs;
        assert!(alphabet.includes(image.alphabet()) && image.alphabet().includes(&alphabet));
    }
}

/// The state `n` takes the full binary trees of height `n`, whose leaves are `a` or `b`.
fn full_trees(height: u32) -> Vec<(&'static str, Vec<u32>, u32)> {
    let levels = (0..height).map(|level| ("f", vec![level, level], level + 1));
    [("a", vec![], 0), ("b", vec![], 0)].into_iter().chain(levels).collect()
}

#[test]
fn only_what_is_copied_is_listed_and_equal_subtrees_are_shared() {
    let budget = Budget::new(&Limits::default());
    // Each of the two images is a full tree of height 100, with a state for each level.
    let doubled = homomorphism(&[("f", "fxx")]);
    let image = image_of(&doubled, &automaton(&full_trees(100), &[100], &budget), &budget);
    assert_eq!(image.unwrap().count(&budget).unwrap(), Some(2u8.into()));

    // A tree of height 6 has 64 leaves, and the copied `g(a)` beside it adds no choice.
    let mut rules = full_trees(6);
    rules.extend([("a", vec![], 7), ("g", vec![7], 8), ("f", vec![6, 8], 9)]);
    let twice = homomorphism(&[("g", "fxx")]);
    let image = image_of(&twice, &automaton(&rules, &[9], &budget), &budget);
    assert_eq!(image.unwrap().count(&budget).unwrap(), Some((1u128 << 64).into()));

    rules.push(("g", vec![6], 9));
    let image = image_of(&twice, &automaton(&rules, &[9], &budget), &budget);
    assert!(matches!(image, Err(ImageFailure::Stopped(Stop::Exceeded { .. }))));
}

#[test]
fn an_infinite_language_is_refused_only_if_it_needs_a_rule_that_copies() {
    let budget = Budget::new(&Limits::default());
    let rules = [("a", vec![], 0), ("g", vec![0], 0), ("f", vec![0, 0], 1)];
    let language = automaton(&rules, &[0], &budget);
    assert!(image_of(&homomorphism(&[("f", "fyy")]), &language, &budget).is_ok());
    let failure = image_of(&homomorphism(&[("g", "fxx")]), &language, &budget);
    let copies = ImageFailure::Copies { rule: 1, argument: 0 };
    assert_eq!(failure.err(), Some(copies));
}
