//! A stepwise automaton read as a grammar again, so that it can be shown with content models.
//!
//! A state that is final, or is a child in some rule, stands for whole trees. Such states are the
//! nonterminals, and those that no parent can tell apart are merged into one. The other states are
//! steps on the way through a node's children. So a production is a set of labels and a word
//! automaton, which runs from the states of those labels to the states of the nonterminal.

use super::classes::EXTEND;
use crate::automaton::{Automaton, State};
use crate::base::limits::{Budget, Stop};
use crate::base::store::{Id, Interner, Lists};
use crate::term::Symbol;
use std::borrow::Cow;
use std::collections::BTreeMap;

pub struct Hedges<'a> {
    /// Trimmed.
    pub automaton: Cow<'a, Automaton>,
    /// The nonterminal of each state that stands for whole trees. Those of final states come first.
    pub nonterminal: Vec<Option<usize>>,
    pub members: Lists<usize, State>,
    /// By nonterminal.
    pub productions: Vec<Production>,
}

pub struct Production {
    pub nonterminal: usize,
    pub classes: Vec<Symbol>,
    /// The states at which its content starts.
    pub starts: Vec<State>,
}

impl<'a> Hedges<'a> {
    pub fn new(automaton: &'a Automaton, budget: &Budget) -> Result<Hedges<'a>, Stop> {
        let automaton = automaton.trim(budget)?;
        automaton.index_uses(budget)?;
        let mut nonterminal = vec![None; automaton.state_count()];
        let mut roles: Interner<usize, (State, State)> = Interner::default();
        for state in
            automaton.finals().chain(automaton.states().filter(|&state| !automaton.is_final(state)))
        {
            let sides = automaton.uses(state).iter().filter(|found| found.argument.place == 1);
            let mut role: Vec<(State, State)> = sides
                .flat_map(|found| {
                    automaton
                        .targets(found.side)
                        .iter()
                        .map(|&to| (automaton.children(found.side)[0], to))
                })
                .collect();
            budget.spend(1 + 4 * role.len())?;
            if role.is_empty() && !automaton.is_final(state) {
                continue;
            }
            role.sort_unstable();
            // One that has a name stays apart.
            let own = if given_name(&automaton, state).is_some() { state } else { State(u32::MAX) };
            role.push((own, State(automaton.is_final(state).into())));
            nonterminal[state] = Some(roles.intern(&role));
        }
        let members =
            automaton.states().filter_map(|state| Some((nonterminal[state.index()]?, state)));
        let members = Lists::grouped(roles.len(), members);
        let mut hedges = Hedges { automaton, nonterminal, members, productions: Vec::new() };
        for nonterminal in 0..roles.len() {
            hedges.find_productions(nonterminal, budget)?;
        }
        Ok(hedges)
    }

    fn find_productions(&mut self, nonterminal: usize, budget: &Budget) -> Result<(), Stop> {
        let automaton = &*self.automaton;
        let mut starts: BTreeMap<Symbol, Vec<State>> = BTreeMap::new();
        for state in sources(automaton, &self.members[nonterminal], budget)? {
            let classes = automaton.sides_into(state).iter().map(|&side| automaton.symbol(side));
            for class in classes.filter(|&class| class != EXTEND) {
                starts.entry(class).or_default().push(state);
            }
        }
        let (mut known, first) = (Interner::<usize, State>::default(), self.productions.len());
        for (class, starts) in starts {
            match self.productions.get_mut(first + known.intern(&starts)) {
                Some(production) => production.classes.push(class),
                None => {
                    self.productions.push(Production { nonterminal, classes: vec![class], starts })
                }
            }
        }
        Ok(())
    }

    pub fn transitions(&self) -> usize {
        self.automaton.sides_of(EXTEND).iter().map(|&side| self.automaton.targets(side).len()).sum()
    }

    pub fn is_start(&self, nonterminal: usize) -> bool {
        self.automaton.is_final(self.members[nonterminal][0])
    }

    /// The name that a grammar or a schema gave it.
    pub fn given_name(&self, nonterminal: usize) -> Option<Cow<'_, str>> {
        given_name(&self.automaton, self.members[nonterminal][0])
    }
}

fn given_name(automaton: &Automaton, state: State) -> Option<Cow<'_, str>> {
    let is_numbered =
        |name: &str| name.strip_prefix('q').is_some_and(|digits| digits.parse::<u32>().is_ok());
    Some(automaton.names().get(state)).filter(|name| !is_numbered(name))
}

/// The states from which more children lead to one of `ends`, those included, in order.
pub(super) fn sources(
    automaton: &Automaton,
    ends: &[State],
    budget: &Budget,
) -> Result<Vec<State>, Stop> {
    let mut found: rustc_hash::FxHashSet<State> = ends.iter().copied().collect();
    let mut pending = ends.to_vec();
    while let Some(state) = pending.pop() {
        budget.spend(4 + automaton.sides_into(state).len())?;
        let before =
            automaton.sides_into(state).iter().filter_map(|&side| automaton.children(side).first());
        pending.extend(before.filter(|&&before| found.insert(before)));
    }
    let mut found = Vec::from_iter(found);
    found.sort_unstable();
    Ok(found)
}

/// Whether a state stands for whole trees.
pub fn is_whole(automaton: &Automaton, state: State) -> bool {
    automaton.is_final(state)
        || automaton.uses(state).last().is_some_and(|found| found.argument.place == 1)
}

/// The states that a node with this label can come to by children of the states that pass `test`,
/// in order.
pub fn reached(automaton: &Automaton, class: Symbol, test: impl Fn(State) -> bool) -> Vec<State> {
    let mut pending: Vec<State> = automaton
        .sides_of(class)
        .iter()
        .flat_map(|&side| automaton.targets(side))
        .copied()
        .collect();
    let mut found: std::collections::BTreeSet<State> = pending.iter().copied().collect();
    while let Some(state) = pending.pop() {
        let sides = automaton
            .uses(state)
            .iter()
            .filter(|found| found.argument.place == 0)
            .map(|found| found.side);
        let targets = sides
            .filter(|&side| test(automaton.children(side)[1]))
            .flat_map(|side| automaton.targets(side));
        pending.extend(targets.filter(|&&target| found.insert(target)));
    }
    found.into_iter().collect()
}
