//! The indexes of an automaton's rules. For the rule `f(p, q) -> r`:
//!
//! | call | includes |
//! |---|---|
//! | `targets(f(p, q))` | `r` |
//! | `sides_into(r)` | `f(p, q)` |
//! | `sides_of(f)` | `f(p, q)` |
//! | `uses(q)` | `f(p, q)`, at the second place of `f` |
//!
//! Algorithms that go up from the leaves follow `uses` and `targets`. Those that go down from the
//! root follow `sides_into`. Each index is built when it is first asked for.

use super::storage::{Argument, Automaton, Side, State, Use};
use crate::base::limits::{Budget, Stop};
use crate::base::store::Lists;
use crate::term::Symbol;
use std::cell::Cell;

impl Automaton {
    #[inline]
    pub fn targets(&self, side: Side) -> &[State] {
        &self
            .index
            .targets
            .get_or_init(|| Lists::grouped(self.side_count(), self.rules.iter().copied()))[side]
    }

    /// The sides of the rules that lead to `state`.
    #[inline]
    pub fn sides_into(&self, state: State) -> &[Side] {
        let reversed = self.rules.iter().map(|&(side, target)| (target, side));
        &self.index.sides_into.get_or_init(|| Lists::grouped(self.state_count(), reversed))[state]
    }

    /// The sides with this symbol, in order. A constant has at most one.
    #[inline]
    pub fn sides_of(&self, symbol: Symbol) -> &[Side] {
        let labelled = self.sides().map(|side| (self.symbol(side), side));
        &self.index.sides_of.get_or_init(|| Lists::grouped(self.alphabet.len(), labelled))[symbol]
    }

    /// Where `state` is a child, sorted by argument and then by side.
    #[inline]
    pub fn uses(&self, state: State) -> &[Use] {
        &self.index.uses.get_or_init(|| Lists::grouped(self.state_count(), self.occurrences()))
            [state]
    }

    /// Builds the index of [`Automaton::uses`] under a budget. On a large automaton it takes
    /// seconds, and `uses` itself could not be cancelled.
    pub fn index_uses(&self, budget: &Budget) -> Result<(), Stop> {
        if self.index.uses.get().is_some() {
            return Ok(());
        }
        let stop = Cell::new(None);
        let goes_on = |_: &(State, Use)| {
            stop.set(stop.get().or_else(|| budget.spend(1).err()));
            stop.get().is_none()
        };
        let uses = Lists::grouped(self.state_count(), self.occurrences().take_while(goes_on));
        if let Some(stop) = stop.get() {
            return Err(stop);
        }
        self.index.uses.get_or_init(|| uses);
        Ok(())
    }

    /// Every child of every side, by argument and then by side.
    fn occurrences(&self) -> impl Iterator<Item = (State, Use)> + Clone {
        let used = self.alphabet.symbols().filter(|&symbol| !self.sides_of(symbol).is_empty());
        let arguments = used.flat_map(|symbol| {
            (0..self.alphabet.rank(symbol) as u32).map(move |place| Argument { symbol, place })
        });
        arguments.flat_map(move |argument| {
            let occurrence = move |&side: &Side| {
                (self.children(side)[argument.place as usize], Use { argument, side })
            };
            self.sides_of(argument.symbol).iter().map(occurrence)
        })
    }

    /// The sides that have `state` as this argument, in order.
    #[inline]
    pub(super) fn uses_as(
        &self,
        state: State,
        argument: Argument,
    ) -> impl Iterator<Item = Side> + Clone {
        let uses = self.uses(state);
        let first = uses.partition_point(|found| found.argument < argument);
        uses[first..]
            .iter()
            .take_while(move |found| found.argument == argument)
            .map(|found| found.side)
    }

    /// Like [`Automaton::uses_as`], but a second search finds the end, so the number is known.
    #[inline]
    pub(super) fn uses_at(&self, state: State, argument: Argument) -> &[Use] {
        let uses = self.uses(state);
        let rest = &uses[uses.partition_point(|found| found.argument < argument)..];
        &rest[..rest.partition_point(|found| found.argument == argument)]
    }

    pub(super) fn constant_sides(&self) -> impl Iterator<Item = Side> {
        self.sides().filter(|&side| self.children(side).is_empty())
    }
}
