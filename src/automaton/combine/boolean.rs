//! Union, difference and complement.
//!
//! A union puts two automata side by side, so a tree may run in either. A complement needs each
//! tree to reach exactly one state, so it determinises and completes, and then swaps final and
//! other states.
//!
//! Completing is costly, since a symbol of rank k then has a rule for all nᵏ tuples of states. So a
//! difference avoids the complement. Its states are pairs of one state on the left and the set of
//! all states that the same tree reaches on the right. A pair is final if the state is, and no
//! member of the set is. Only the pairs that some tree reaches are built.

use crate::automaton::builder::next_tuple;
use crate::automaton::simplify::shrink::shrinking_if_large;
use crate::automaton::{Automaton, Builder, Fit, Origin, Powerset, Side, State, Subset};
use crate::base::limits::{Budget, Stop};
use crate::base::store::Id;
use crate::term::{Alphabet, Symbol};

use rustc_hash::FxHashMap;

/// The ways to make one language of two, tree by tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Boolean {
    Union,
    Intersection,
    Difference,
}

impl Automaton {
    /// Combines two languages. Large operands may be shrunk on the way.
    pub fn boolean(
        &self,
        operation: Boolean,
        other: &Automaton,
        budget: &Budget,
    ) -> Result<Automaton, Stop> {
        match operation {
            Boolean::Union => self.union(other, budget),
            Boolean::Intersection => self.intersect_shrinking(other, budget),
            Boolean::Difference => self.difference(other, budget),
        }
    }

    /// The two automata side by side.
    pub fn union(&self, other: &Automaton, budget: &Budget) -> Result<Automaton, Stop> {
        let alphabet = Alphabet::union(&self.alphabet, &other.alphabet);
        let mut builder = Builder::new(&alphabet, budget);
        builder.expect((self.rules.len() + other.rules.len()) as u64, 0)?;
        for operand in [self, other] {
            let symbols = operand.alphabet.translate(&alphabet);
            let states: Vec<State> =
                operand.finals.iter().map(|&is_final| builder.state_with(is_final)).collect();
            let mut children = Vec::new();
            let copy = |side: Side| {
                children.clear();
                children.extend(operand.children(side).iter().map(|&child| states[child]));
                let symbol = symbols[operand.symbol(side)].unwrap_or_default();
                // Only the sides of constants can be common to both.
                if children.is_empty() {
                    builder.side(symbol, &[])
                } else {
                    builder.fresh_side(symbol, &children)
                }
            };
            let sides: Vec<Side> = operand.sides().map(copy).collect();
            for &(side, target) in &operand.rules {
                builder.rule(sides[side], states[target])?;
            }
        }
        Ok(builder.finish().made_from(Origin::SideBySide(
            [self.names.clone(), other.names.clone()],
            self.state_count(),
        )))
    }

    pub fn difference(&self, other: &Automaton, budget: &Budget) -> Result<Automaton, Stop> {
        shrinking_if_large([self, other], budget, |[left, right], budget| {
            left.subtract(right, budget)
        })
    }

    /// Builds the difference of the two automata as they are.
    fn subtract(&self, other: &Automaton, budget: &Budget) -> Result<Automaton, Stop> {
        let left = &*self.trim(budget)?;
        left.index_uses(budget)?;
        other.index_uses(budget)?;
        let mut product = Difference {
            left,
            symbols: left.alphabet.translate(&other.alphabet),
            powerset: Powerset::new(other),
            builder: Builder::new(&Alphabet::union(&left.alphabet, &other.alphabet), budget),
            numbers: FxHashMap::default(),
            pairs: Vec::new(),
            budget,
        };
        for side in left.constant_sides() {
            product.rules(side, &[])?;
        }
        // The product states that have had their turn, by their left component.
        let mut done: Vec<Vec<State>> = vec![Vec::new(); left.state_count()];
        let mut newest = State(0);
        while let Some(&(state, _)) = product.pairs.get(newest.index()) {
            done[state].push(newest);
            for found in left.uses(state) {
                // The newest state stands at this place, and only older ones stand before it. So
                // each tuple is met once.
                let choices = left.children(found.side).iter().zip(0..).map(|(&child, place)| {
                    let (all, older) =
                        (&done[child][..], done[child].len() - usize::from(child == state));
                    match found.argument.place.cmp(&place) {
                        std::cmp::Ordering::Greater => &all[..older],
                        std::cmp::Ordering::Equal => &all[older..],
                        std::cmp::Ordering::Less => all,
                    }
                });
                product.rules(found.side, &choices.collect::<Vec<_>>())?;
            }
            newest.0 += 1;
        }
        Ok(product.builder.finish())
    }

    pub fn complement(&self, budget: &Budget) -> Result<Automaton, Stop> {
        self.trimmed_deterministic(budget)?.complete_and_flip(budget)
    }

    /// The complement of a deterministic automaton.
    pub fn complete_and_flip(&self, budget: &Budget) -> Result<Automaton, Stop> {
        let mut complement = self.complete(budget)?;
        for is_final in &mut complement.finals {
            *is_final = !*is_final;
        }
        Ok(complement)
    }
}

struct Difference<'a> {
    left: &'a Automaton,
    symbols: Vec<Option<Symbol>>,
    powerset: Powerset<'a>,
    builder: Builder<'a>,
    numbers: FxHashMap<(State, Subset), State>,
    pairs: Vec<(State, Subset)>,
    budget: &'a Budget,
}

impl Difference<'_> {
    /// Adds the rules of `side` for every tuple of product states from `choices`.
    fn rules(&mut self, side: Side, choices: &[&[State]]) -> Result<(), Stop> {
        let tuples =
            choices.iter().fold(1u64, |count, choice| count.saturating_mul(choice.len() as u64));
        self.builder.expect(tuples, tuples.saturating_mul(choices.len() as u64))?;
        self.budget.spend(choices.len())?;
        if tuples == 0 {
            return Ok(());
        }
        let symbol = self.symbols[self.left.symbol(side)];
        let mut digits = vec![0; choices.len()];
        let mut children = vec![State(0); choices.len()];
        // The fit after each argument is kept, since the next tuple mostly differs only at its end.
        let mut fits: Vec<Fit> = Vec::new();
        let mut changed = Some(0);
        while let Some(from) = changed {
            fits.truncate(from);
            for place in from..choices.len() {
                children[place] = choices[place][digits[place]];
                let (before, (_, child)) = (fits.last().copied(), self.pairs[children[place]]);
                fits.push(symbol.map_or(Fit::NONE, |symbol| {
                    self.powerset.narrow(before, symbol, place, child)
                }));
            }
            let subset = match fits.last() {
                Some(&fit) => self.powerset.target(fit),
                None => self.powerset.step(symbol, std::iter::empty()),
            };
            self.powerset.charge_and_limit(self.budget)?;
            let new_side = self.builder.fresh_side(self.left.symbol(side), &children);
            for &state in self.left.targets(side) {
                let target = *self.numbers.entry((state, subset)).or_insert_with(|| {
                    self.pairs.push((state, subset));
                    self.builder.state_with(
                        self.left.is_final(state) && !self.powerset.is_accepting(subset),
                    )
                });
                self.builder.rule(new_side, target)?;
            }
            changed = next_tuple(&mut digits, |place| choices[place].len());
        }
        Ok(())
    }
}
