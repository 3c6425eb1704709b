//! An automaton as people write it: with named states, repeated rules and ε-rules.

use super::{Automaton, Builder, Side, State};
use crate::base::limits::{Budget, Limit, Stop};
use crate::base::store::{Id, Lists, Names};
use crate::term::{Alphabet, Symbol};
use rustc_hash::FxHashMap;
use std::sync::Arc;

#[derive(Clone, Default)]
pub struct Draft {
    pub alphabet: Alphabet,
    names: Names,
    /// The state that bears each name. Others get theirs at the end.
    named: Vec<State>,
    state_count: usize,
    nested: FxHashMap<(Symbol, Box<[State]>), State>,
    finals: Vec<State>,
    rules: Vec<(Symbol, State)>,
    /// The children of each rule.
    children: Lists<usize, State>,
    epsilon_rules: Vec<(State, State)>,
}

impl Draft {
    /// One whose first states have these names.
    pub fn with_states(names: Names) -> Draft {
        Draft {
            named: State::range(names.len()).collect(),
            state_count: names.len(),
            names,
            ..Draft::default()
        }
    }

    pub fn given_names(&self) -> &Names {
        &self.names
    }

    #[inline]
    pub fn state(&mut self, name: &str) -> State {
        let index = self.names.intern(name);
        if index == self.named.len() {
            let state = self.fresh_state();
            self.named.push(state);
        }
        self.named[index]
    }

    pub fn fresh_state(&mut self) -> State {
        self.state_count += 1;
        State::new(self.state_count - 1)
    }

    /// A state for `symbol(children)` and nothing else.
    pub fn nested(&mut self, symbol: Symbol, children: &[State]) -> State {
        let fresh = State::new(self.state_count);
        let state = *self.nested.entry((symbol, children.into())).or_insert(fresh);
        if state == fresh {
            self.fresh_state();
            self.rule(symbol, children, state);
        }
        state
    }

    /// Adds a copy of an automaton, whose trees then lead to `target`. A constant that
    /// `replacement` gives a state for stands for the trees of that state.
    pub fn embed(
        &mut self,
        automaton: &Automaton,
        target: State,
        replacement: impl Fn(Symbol) -> Option<State>,
        budget: &Budget,
    ) -> Result<(), Stop> {
        budget.spend(4 * automaton.rules.len() + automaton.alphabet.len())?;
        budget.allow(
            Limit::Rules,
            (self.rules.len() + self.epsilon_rules.len() + automaton.rules.len()) as u64,
            "the automaton",
        )?;
        budget.allow_words(
            Limit::Rules,
            (self.children.total() + automaton.children.total()) as u64,
            "the total rank of the rules",
        )?;
        let (symbols, first) = (self.alphabet.absorb(&automaton.alphabet), self.state_count as u32);
        self.state_count += automaton.state_count();
        let copy = |state: &State| State(first + state.0);
        for &(side, state) in &automaton.rules {
            if let Some(source) = replacement(automaton.symbol(side)) {
                self.epsilon_rule(source, copy(&state));
            } else {
                self.rules.push((symbols[automaton.symbol(side)], copy(&state)));
                self.children.push(automaton.children(side).iter().map(copy));
            }
        }
        automaton.finals().for_each(|state| self.epsilon_rule(copy(&state), target));
        Ok(())
    }

    pub fn rule_count(&self) -> usize {
        self.rules.len() + self.epsilon_rules.len()
    }

    pub fn find_state(&self, name: &str) -> Option<State> {
        self.names.find(name).map(|index| self.named[index])
    }

    pub fn state_names(&self) -> impl Iterator<Item = &str> {
        (0..self.names.len()).map(|index| self.names.get(index))
    }

    pub fn state_count(&self) -> usize {
        self.state_count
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
        let state_count = self.state_count;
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
        Ok(match self.named.len() {
            0 => builder.finish(),
            count if count == state_count => builder.finish().named(self.names),
            _ => builder.finish().named(name_all(&self.names, &self.named, state_count)),
        })
    }
}

impl Automaton {
    /// A draft over `alphabet` with the same states and final states, and no rules yet.
    pub fn draft_of_states(&self, alphabet: &Alphabet) -> Draft {
        let (state_count, finals) = (self.state_count(), self.finals().collect());
        Draft { alphabet: alphabet.clone(), state_count, finals, ..Draft::default() }
    }
}

/// The given names, and `q1`, `q2` and so on for the other states.
fn name_all(given: &Names, named: &[State], state_count: usize) -> Names {
    let mut unused =
        (1u64..).map(|number| format!("q{number}")).filter(|name| given.find(name).is_none());
    let (mut names, mut next) = (Names::default(), 0);
    for state in State::range(state_count) {
        if named.get(next) == Some(&state) {
            names.intern(given.get(next));
            next += 1;
        } else {
            names.intern(&unused.next().unwrap_or_default());
        }
    }
    names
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
                budget.allow(
                    Limit::Rules,
                    closed.len() as u64 + 1,
                    "the automaton without its ε-rules",
                )?;
                closed.push((side, state));
                pending.extend(&successors[state]);
            }
        }
    }
    Ok(closed)
}
