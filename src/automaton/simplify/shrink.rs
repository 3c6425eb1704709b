//! Shrinking the operands of costly work.
//!
//! Determinisation, difference and intersection give the right language on any automata for their
//! operands, but are far cheaper on small ones. Real automata are often so redundant that shrinking
//! them settles what is otherwise out of reach.
//!
//! Shrinking takes time too, and loses the states that the user wrote. So the work is first tried
//! on the operands as they are, under a low limit on rules. Only if it passes that are they shrunk.

use super::refinable::Refinable;
use crate::automaton::Automaton;
use crate::base::limits::{Budget, Stop};
use std::borrow::Cow;

/// The first try may make this many rules, and a few more for each rule of the operands.
const MODEST: usize = 100_000;

impl Automaton {
    /// The minimal deterministic automaton, without a sink.
    pub fn minimize(&self, budget: &Budget) -> Result<Automaton, Stop> {
        Ok(self.minimize_observed(budget, |_, _| {})?.0)
    }

    /// Minimises, and also returns the deterministic automaton on the way and its blocks.
    pub(super) fn minimize_observed(
        &self,
        budget: &Budget,
        observe: impl FnMut(usize, Option<u32>),
    ) -> Result<(Automaton, Automaton, Refinable), Stop> {
        let (deterministic, is_of_sets) = self.deterministic_and_how(budget)?;
        let (minimal, blocks) = deterministic.merge_equivalent(budget, observe)?;
        Ok((
            if is_of_sets { minimal.traced_through(&deterministic) } else { minimal },
            deterministic,
            blocks,
        ))
    }

    /// A deterministic automaton for the language, whose states are all useful.
    pub fn trimmed_deterministic(&self, budget: &Budget) -> Result<Automaton, Stop> {
        Ok(self.deterministic_and_how(budget)?.0)
    }

    /// Like [`Automaton::trimmed_deterministic`], and says whether it had to make sets of states.
    pub fn deterministic_and_how(&self, budget: &Budget) -> Result<(Automaton, bool), Stop> {
        let trimmed = self.trim(budget)?;
        // A non-empty set of useful states is useful, so one trimming is enough.
        if trimmed.ambiguous_side().is_none() {
            return Ok((trimmed.into_owned(), false));
        }
        let determinize = |[automaton]: [&Automaton; 1], budget: &Budget| {
            let sets = automaton.determinize(budget)?;
            Ok(if std::ptr::eq(automaton, &*trimmed) {
                sets
            } else {
                sets.traced_through(automaton)
            })
        };
        Ok((shrinking_if_large([&trimmed], budget, determinize)?, true))
    }

    pub(in crate::automaton) fn modest_rules(&self) -> u64 {
        (MODEST + 4 * self.rules.len()) as u64
    }

    /// Returns a smaller automaton for the language, or this one if the search passes a limit.
    pub(in crate::automaton) fn shrunk(&self, budget: &Budget) -> Result<Cow<'_, Automaton>, Stop> {
        // No two states of a deterministic automaton share a tree, so simulation would merge none.
        let is_deterministic = self.ambiguous_side().is_none();
        let smaller = if is_deterministic { self.minimize(budget) } else { self.reduce(budget) };
        match smaller {
            Err(Stop::Exceeded { .. }) => Ok(Cow::Borrowed(self)),
            smaller => smaller.map(Cow::Owned),
        }
    }

    /// Like [`Automaton::shrunk`], but prefers the minimal automaton if that is cheap to find and
    /// has fewer rules. Simulation merges only states with the same trees, while minimisation also
    /// merges those that no context tells apart, such as "found at the root" and "found below".
    pub(in crate::automaton) fn with_few_rules(
        &self,
        budget: &Budget,
    ) -> Result<Cow<'_, Automaton>, Stop> {
        if self.ambiguous_side().is_none() {
            return self.shrunk(budget);
        }
        let modest = budget.with_most_rules(self.modest_rules());
        let minimal = self
            .trim(budget)?
            .determinize(&modest)
            .and_then(|sets| sets.merge_equivalent(budget, |_, _| {}));
        match minimal {
            Ok((minimal, _)) if minimal.rules.len() <= self.rules.len() => Ok(Cow::Owned(minimal)),
            Ok(_) | Err(Stop::Exceeded { .. }) => self.shrunk(budget),
            Err(stop) => Err(stop),
        }
    }
}

/// Does `work` on the operands as they are. If the result is not modest, it starts again with the
/// operands shrunk.
pub(in crate::automaton) fn shrinking_if_large<const N: usize>(
    operands: [&Automaton; N],
    budget: &Budget,
    work: impl Fn([&Automaton; N], &Budget) -> Result<Automaton, Stop>,
) -> Result<Automaton, Stop> {
    let rules: usize = operands.iter().map(|operand| operand.rules.len()).sum();
    match work(operands, &budget.with_most_rules((MODEST + 4 * rules) as u64)) {
        Err(Stop::Exceeded { .. }) => {}
        result => return result,
    }
    let shrunk: Vec<Cow<Automaton>> =
        operands.iter().map(|operand| operand.shrunk(budget)).collect::<Result<_, _>>()?;
    work(std::array::from_fn(|index| &*shrunk[index]), budget)
}
