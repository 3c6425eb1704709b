//! Completeness: a rule for every symbol and every tuple of states, so that no run gets stuck.
//!
//! The missing rules lead to a new state, the *sink*, which is not final. With n states, a symbol
//! of rank k needs nᵏ sides. So the size is known in advance, and is checked before anything is
//! built.

use crate::automaton::builder::next_tuple;
use crate::automaton::{Automaton, Builder, Origin, State};
use crate::base::limits::{Budget, Stop};
use crate::base::store::Id;
use crate::term::Symbol;
use std::sync::Arc;

impl Automaton {
    /// The first symbol and tuple of states without a rule, if there is one.
    pub fn missing_side(&self) -> Option<(Symbol, Vec<State>)> {
        let is_lacking = |&symbol: &Symbol| {
            (self.sides_of(symbol).len() as u64) < self.tuples(symbol, self.state_count())
        };
        let symbol = self.alphabet.symbols().find(is_lacking)?;
        let mut missing = None;
        let _ = self.for_each_gap(symbol, self.state_count(), |children| {
            missing = Some(children.to_vec());
            Err(())
        });
        Some((symbol, missing?))
    }

    /// The same language with a sink added, if the automaton is not complete as it is.
    pub fn complete(&self, budget: &Budget) -> Result<Automaton, Stop> {
        if self.missing_side().is_none() {
            return Ok(self.clone());
        }
        let mut builder = Builder::new(&self.alphabet, budget);
        let (mut rules, mut children) = ((self.rules.len() - self.side_count()) as u64, 0u64);
        for symbol in self.alphabet.symbols() {
            let tuples = self.tuples(symbol, self.state_count() + 1);
            rules = rules.saturating_add(tuples);
            children =
                children.saturating_add(tuples.saturating_mul(self.alphabet.rank(symbol) as u64));
        }
        builder.expect(rules, children)?;

        for &is_final in &self.finals {
            builder.state_with(is_final);
        }
        for side in self.sides() {
            builder.fresh_side(self.symbol(side), self.children(side));
        }
        for &(side, target) in &self.rules {
            builder.rule(side, target)?;
        }
        let sink = builder.state();
        for symbol in self.alphabet.symbols() {
            self.for_each_gap(symbol, self.state_count() + 1, |children| {
                let side = builder.fresh_side(symbol, children);
                builder.rule(side, sink)
            })?;
        }
        Ok(self.lend_labels(builder.finish()))
    }

    fn tuples(&self, symbol: Symbol, states: usize) -> u64 {
        (states as u64).saturating_pow(self.alphabet.rank(symbol) as u32)
    }

    /// Visits in order the tuples over `states` states that `symbol` has no rule for.
    fn for_each_gap<E>(
        &self,
        symbol: Symbol,
        states: usize,
        mut visit: impl FnMut(&[State]) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut present: Vec<&[State]> =
            self.sides_of(symbol).iter().map(|&side| self.children(side)).collect();
        present.sort_unstable_by(|x, y| y.cmp(x));
        let mut digits = vec![0; self.alphabet.rank(symbol)];
        let mut children = vec![State(0); digits.len()];
        let mut changed = Some(0);
        while let Some(from) = changed {
            for place in from..digits.len() {
                children[place] = State::new(digits[place]);
            }
            if present.pop_if(|next| **next == children).is_none() {
                visit(&children)?;
            }
            changed = next_tuple(&mut digits, |_| states);
        }
        Ok(())
    }

    /// Gives `completed` this automaton's names and sets. The sink is the empty set.
    fn lend_labels(&self, mut completed: Automaton) -> Automaton {
        if let Some(Origin::Sets(names, sets)) = self.origin() {
            let mut sets = sets.clone();
            sets.push([]);
            completed = completed.made_from(Origin::Sets(names.clone(), sets));
        }
        if let Some(mut names) = self.names.0.clone().map(Arc::unwrap_or_clone) {
            names.intern_fresh("sink");
            completed = completed.named(names);
        }
        completed
    }
}
