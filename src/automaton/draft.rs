//! An automaton as people write it: with named states, repeated rules and ε-rules.

use super::{Automaton, Builder, Side, State};
use crate::limits::{Budget, Limit, Stop};
use crate::store::{Id, Lists, Names};
use crate::term::{Alphabet, Symbol};
use std::sync::Arc;

#[derive(Default)]
pub struct Draft {
    pub alphabet: Alphabet,
    names: Names,
    finals: Vec<State>,
    rules: Vec<(Symbol, State)>,
    /// The children of each rule.
    children: Lists<usize, State>,
    epsilon_rules: Vec<(State, State)>,
}

impl Draft {
    #[inline]
    pub fn state(&mut self, name: &str) -> State {
        State::new(self.names.intern(name))
    }

    pub fn find_state(&self, name: &str) -> Option<State> {
        self.names.find(name).map(State::new)
    }

    pub fn state_names(&self) -> impl Iterator<Item = &str> {
        (0..self.names.len()).map(|index| self.names.get(index))
    }

    pub fn state_count(&self) -> usize {
        self.names.len()
    }

    pub fn set_final(&mut self, state: State) {
        self.finals.push(state);
    }

    pub fn rule(&mut self, symbol: Symbol, children: &[State], target: State) {
        self.rules.push((symbol, target));
        self.children.push(children.iter().copied());
    }

    pub fn epsilon_rule(&mut self, source: State, target: State) {
        self.epsilon_rules.push((source, target));
    }

    /// Reads `x -> target` once all states are known. It is an ε-rule, and is added, if `x` is
    /// another state and no declared constant. Otherwise the caller adds the constant's rule.
    pub fn try_epsilon_rule(&mut self, x: &str, is_declared: bool, target: State) -> bool {
        let source = self.find_state(x).filter(|&source| source != target && !is_declared);
        self.epsilon_rules.extend(source.map(|source| (source, target)));
        source.is_some()
    }

    /// Puts the symbols of `declared` before those that the rules brought.
    pub fn declare_first(&mut self, mut declared: Alphabet) {
        let renamed = declared.absorb(&self.alphabet);
        self.rules.iter_mut().for_each(|(symbol, _)| *symbol = renamed[*symbol]);
        self.alphabet = declared;
    }

    /// The automaton, with its ε-rules eliminated.
    pub fn finish(self, budget: &Budget) -> Result<Automaton, Stop> {
        let mut builder = Builder::new(&Arc::new(self.alphabet), budget);
        let state_count = self.names.len();
        (0..state_count).for_each(|_| _ = builder.state());
        self.finals.iter().for_each(|&state| builder.set_final(state));
        let mut rules: Vec<(Side, State)> = (self.rules.iter().enumerate())
            .map(|(index, &(symbol, target))| (builder.side(symbol, &self.children[index]), target))
            .collect();
        if !self.epsilon_rules.is_empty() {
            let successors = Lists::grouped(state_count, self.epsilon_rules.iter().copied());
            rules = close(rules, &successors, budget)?;
        }
        builder.distinct_rules(&rules)?;
        Ok(builder.finish().named(self.names))
    }
}

/// Lets each side also lead to all that its targets reach by ε-rules.
fn close(
    mut rules: Vec<(Side, State)>,
    successors: &Lists<State, State>,
    budget: &Budget,
) -> Result<Vec<(Side, State)>, Stop> {
    rules.sort_by_key(|&(side, _)| side);
    let mut closed = Vec::new();
    let mut last_side = vec![None; successors.len()];
    for (side, target) in rules {
        let mut pending = vec![target];
        while let Some(state) = pending.pop() {
            budget.spend(1)?;
            if last_side[state].replace(side) != Some(side) {
                budget.allow(Limit::Rules, closed.len() as u64 + 1, "the automaton without its ε-rules")?;
                closed.push((side, state));
                pending.extend(&successors[state]);
            }
        }
    }
    Ok(closed)
}
