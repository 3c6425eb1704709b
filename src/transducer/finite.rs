//! The image of a finite language under a homomorphism that copies.
//!
//! With `g(x) -> f(x, x)`, the image of `g(a + b)` is `f(a, a) + f(b, b)`. One state for `a + b` in
//! both places would also let `f(a, b)` in. So the images of a copied argument are listed, each
//! with a state that accepts it alone, and the rule is written once for each of them.
//!
//! Equal subtrees get the same state, so a tree of exponential size costs few states. An argument
//! that is not copied keeps its one state, however many trees it has.

use super::Homomorphism;
use crate::automaton::{Automaton, Draft, Side, State, next_tuple};
use crate::base::limits::{Budget, Limit, Stop};
use crate::term::{Expression, Symbol};
use rustc_hash::FxHashSet;

/// In which forms the image needs the trees of a state. A dropped argument needs neither.
#[derive(Clone, Copy, Default)]
struct Need {
    /// All together, under one state.
    together: bool,
    /// One by one, since they are copied or lie within something that is.
    listed: bool,
}

/// The image in the making. The first states of its draft stand for those of `language`.
struct FiniteImage<'a> {
    language: &'a Automaton,
    /// The right side for each symbol of `language`, unless the symbol stays as it is.
    right_sides: Vec<Option<&'a Expression>>,
    needs: Vec<Need>,
    /// For each listed state, the states of its single images.
    lists: Vec<Vec<State>>,
    /// The same as a set of pairs, which keeps a list from having an image twice.
    listed: FxHashSet<(State, State)>,
    /// At most how many symbols and children the rules of the draft hold.
    built: usize,
    draft: Draft,
    budget: &'a Budget,
}

/// `language` is trimmed, and `order` has each of its states after those that its rules use.
pub(super) fn image(
    homomorphism: &Homomorphism,
    language: &Automaton,
    order: &[State],
    budget: &Budget,
) -> Result<Automaton, Stop> {
    let sources = language.alphabet().translate(&homomorphism.sources);
    let right_side = |source: Option<Symbol>| Some(&homomorphism.images[source?]);
    let mut image = FiniteImage {
        language,
        right_sides: sources.into_iter().map(right_side).collect(),
        needs: vec![Need::default(); language.state_count()],
        lists: vec![Vec::new(); language.state_count()],
        listed: FxHashSet::default(),
        built: 0,
        draft: language.draft_of_states(homomorphism.image_alphabet(language.alphabet())),
        budget,
    };
    image.find_needs(order)?;
    for &state in order {
        for &side in language.sides_into(state) {
            if image.needs[state].listed {
                image.list(side, state)?;
            } else if image.needs[state].together {
                for top in image.instances(side, false)? {
                    image.draft.epsilon_rule(top, state);
                }
            }
        }
    }
    image.draft.finish_trimmed(budget)
}

impl FiniteImage<'_> {
    /// Passes the needs down from the final states.
    fn find_needs(&mut self, order: &[State]) -> Result<(), Stop> {
        let language = self.language;
        for &state in order.iter().rev() {
            self.needs[state].together |= language.is_final(state);
            let Need { together, listed } = self.needs[state];
            if !together && !listed {
                continue;
            }
            for &side in language.sides_into(state) {
                for (&child, copies) in language.children(side).iter().zip(self.copies(side)?) {
                    match copies {
                        0 => {}
                        1 if !listed => self.needs[child].together = true,
                        _ => self.needs[child].listed = true,
                    }
                }
            }
        }
        Ok(())
    }

    /// How often the image of a side holds each of its children.
    fn copies(&self, side: Side) -> Result<Vec<usize>, Stop> {
        let rank = self.language.children(side).len();
        self.budget.spend(1 + rank)?;
        let Some(right) = self.right_sides[self.language.symbol(side)] else {
            return Ok(vec![1; rank]);
        };
        self.budget.spend(right.size())?;
        let mut copies = vec![0; rank];
        for variable in right.variables() {
            copies[variable] += 1;
        }
        Ok(copies)
    }

    /// Adds the single images of the rule `side -> state` to the list of `state`.
    fn list(&mut self, side: Side, state: State) -> Result<(), Stop> {
        for top in self.instances(side, true)? {
            if self.listed.insert((state, top)) {
                self.lists[state].push(top);
                if self.needs[state].together {
                    self.draft.epsilon_rule(top, state);
                }
            }
        }
        Ok(())
    }

    /// States that together accept the images of a side. With `one_by_one`, each accepts one tree.
    fn instances(&mut self, side: Side, one_by_one: bool) -> Result<Vec<State>, Stop> {
        let (children, symbol) = (self.language.children(side), self.language.symbol(side));
        let mut choices: Vec<&[State]> = Vec::new();
        for (child, copies) in children.iter().zip(self.copies(side)?) {
            let is_listed = copies > 1 || (copies == 1 && one_by_one);
            choices.push(if is_listed { &self.lists[*child] } else { std::slice::from_ref(child) });
        }
        let count = choices.iter().fold(1usize, |count, some| count.saturating_mul(some.len()));
        self.allow(count)?;

        let right = self.right_sides[symbol];
        let name = self.language.alphabet().name(symbol);
        let kept = self.draft.alphabet.find(name, children.len()).unwrap_or_default();
        let size = right.map_or(1 + children.len(), Expression::size);
        let (mut digits, mut tops) = (vec![0; choices.len()], Vec::new());
        loop {
            self.budget.spend(16 * size + digits.len())?;
            let arguments: Vec<State> =
                choices.iter().zip(&digits).map(|(some, &digit)| some[digit]).collect();
            let known = self.draft.state_count();
            tops.push(match right {
                Some(right) => right.fold(
                    |variable| arguments[variable],
                    |symbol, below| self.draft.nested(symbol, below),
                ),
                None => self.draft.nested(kept, &arguments),
            });
            if self.draft.state_count() > known {
                self.built += size;
            }
            self.allow(count)?;
            if next_tuple(&mut digits, |place| choices[place].len()).is_none() {
                return Ok(tops);
            }
        }
    }

    /// Asks for room for all that is held, and for so many more trees.
    fn allow(&self, trees: usize) -> Result<(), Stop> {
        let entries = (self.draft.rule_count() + self.listed.len()).saturating_add(trees) as u64;
        let words = entries.saturating_mul(32).saturating_add(4 * self.built as u64);
        self.budget.allow_words(Limit::Rules, words, "the image")
    }
}

#[cfg(test)]
mod tests {
    use crate::automaton::{Automaton, Draft, State};
    use crate::base::limits::{Budget, Limits, Stop};
    use crate::term::{Alphabet, Expression, Op, Signature, Symbol};
    use crate::transducer::{Homomorphism, ImageFailure};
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
            images.push(Expression::from_preorder(signature, ops));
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
            let image = map.image_of_language(&language, &budget).unwrap();
            let found: BTreeSet<String> = trees(&image, &budget).iter().map(spelling).collect();
            assert_eq!(found, expected, "{rules:?} under {some:?}");
            let alphabet = map.image_alphabet(language.alphabet());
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
        let image =
            doubled.image_of_language(&automaton(&full_trees(100), &[100], &budget), &budget);
        assert_eq!(image.unwrap().count(&budget).unwrap(), Some(2u8.into()));

        // A tree of height 6 has 64 leaves, and the copied `g(a)` beside it adds no choice.
        let mut rules = full_trees(6);
        rules.extend([("a", vec![], 7), ("g", vec![7], 8), ("f", vec![6, 8], 9)]);
        let twice = homomorphism(&[("g", "fxx")]);
        let image = twice.image_of_language(&automaton(&rules, &[9], &budget), &budget);
        assert_eq!(image.unwrap().count(&budget).unwrap(), Some((1u128 << 64).into()));

        rules.push(("g", vec![6], 9));
        let image = twice.image_of_language(&automaton(&rules, &[9], &budget), &budget);
        assert!(matches!(image, Err(ImageFailure::Stopped(Stop::Exceeded { .. }))));
    }

    #[test]
    fn an_infinite_language_is_refused_only_if_it_needs_a_rule_that_copies() {
        let budget = Budget::new(&Limits::default());
        let rules = [("a", vec![], 0), ("g", vec![0], 0), ("f", vec![0, 0], 1)];
        let language = automaton(&rules, &[0], &budget);
        assert!(homomorphism(&[("f", "fyy")]).image_of_language(&language, &budget).is_ok());
        let failure = homomorphism(&[("g", "fxx")]).image_of_language(&language, &budget);
        let copies = ImageFailure::Copies { symbol: "g".into(), variable: "x".into() };
        assert_eq!(failure.err(), Some(copies));
    }
}
