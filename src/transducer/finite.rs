//! The image of a finite language under bottom-up rules that copy.
//!
//! With `g(q(x)) -> q(f(x, x))`, the image of `g(a + b)` is `f(a, a) + f(b, b)`. One state for `a + b` in
//! both places would also let `f(a, b)` in. So the images of a copied argument are listed, each
//! with a state that accepts it alone, and the rule is written once for each of them.
//!
//! Equal subtrees get the same state, so a tree of exponential size costs few states. An argument
//! that is not copied keeps its one state, however many trees it has.

use super::rules::Transducer;
use crate::automaton::{Automaton, Draft, Side, State, next_tuple};
use crate::base::limits::{Budget, Limit, Stop};
use crate::base::store::Id;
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
    transducer: &'a Transducer,
    /// The runs, whose symbols are the numbers of the transducer's rules.
    language: &'a Automaton,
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
    transducer: &Transducer,
    language: &Automaton,
    order: &[State],
    budget: &Budget,
) -> Result<Automaton, Stop> {
    let mut image = FiniteImage {
        transducer,
        language,
        needs: vec![Need::default(); language.state_count()],
        lists: vec![Vec::new(); language.state_count()],
        listed: FxHashSet::default(),
        built: 0,
        draft: language.draft_of_states(&transducer.outputs),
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
        let rule = &self.transducer.rules()[self.language.symbol(side).index()];
        self.budget.spend(rule.calls.len() + rule.right.size())?;
        Ok(rule.uses())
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

        let right = &self.transducer.rules()[symbol.index()].right;
        let size = right.size();
        let (mut digits, mut tops) = (vec![0; choices.len()], Vec::new());
        loop {
            self.budget.spend(16 * size + digits.len())?;
            let arguments: Vec<State> =
                choices.iter().zip(&digits).map(|(some, &digit)| some[digit]).collect();
            let known = self.draft.state_count();
            tops.push(
                right.fold(|call| arguments[call], |own, below| self.draft.nested(own, below)),
            );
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
