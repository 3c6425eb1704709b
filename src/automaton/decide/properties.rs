//! Questions that the shape of the rules answers.
//!
//! An automaton is deterministic if no side has two targets. A trimmed one has a finite language
//! exactly if its rules form no cycle, since a cycle could be repeated in an accepted tree at will.

use crate::automaton::{Automaton, Refinement, Side, State};
use crate::base::limits::{Budget, Stop};
use rustc_hash::FxHashMap;

/// Where an automaton has a choice when it is read from the root down.
pub enum Choice {
    /// Among its initial states, which are the final ones of the other direction.
    Initial,
    /// Between two rules of this state with the same symbol.
    Rules(State, [Side; 2]),
}

/// Why an automaton is not minimal.
pub enum Excess {
    Nondeterministic(Side),
    Unreached(State),
    /// Neither of these can lead to a final state, and one sink is enough.
    Sinks([State; 2]),
    /// No context tells these apart.
    Equivalent([State; 2]),
}

impl Automaton {
    /// The first choice of the top-down automaton with the same rules, if it has any.
    pub fn top_down_choice(&self) -> Option<Choice> {
        let mut first_sides = FxHashMap::default();
        for &(side, state) in &self.rules {
            if let Some(first) = first_sides.insert((state, self.symbol(side)), side) {
                return Some(Choice::Rules(state, [first, side]));
            }
        }
        self.finals().nth(1).map(|_| Choice::Initial)
    }

    pub fn excess(&self, budget: &Budget) -> Result<Option<Excess>, Stop> {
        if let Some(side) = self.ambiguous_side() {
            return Ok(Some(Excess::Nondeterministic(side)));
        }
        let is_reached = self.productive(budget)?;
        if let Some(state) = self.states().find(|&state| !is_reached[state]) {
            return Ok(Some(Excess::Unreached(state)));
        }
        let is_useful = self.coaccessible(budget)?;
        let (useful, sinks): (Vec<State>, Vec<State>) =
            self.states().partition(|&state| is_useful[state]);
        if let [first, second, ..] = sinks[..] {
            return Ok(Some(Excess::Sinks([first, second])));
        }
        // Trimming keeps the order of the states, so the refinement has the useful ones in theirs.
        let (refinement, mut members) = (Refinement::new(self, budget)?, FxHashMap::default());
        for (&state, number) in useful.iter().zip(0..) {
            let block = refinement.block_after(State(number), usize::MAX);
            if let Some(first) = members.insert(block, state) {
                return Ok(Some(Excess::Equivalent([first, state])));
            }
        }
        Ok(None)
    }

    /// The first side with more than one target, if there is one.
    pub fn ambiguous_side(&self) -> Option<Side> {
        if self.rules.len() == self.side_count() {
            return None;
        }
        self.sides().find(|&side| self.targets(side).len() > 1)
    }

    pub fn is_finite(&self, budget: &Budget) -> Result<bool, Stop> {
        Ok(self.trim(budget)?.bottom_up_order(budget)?.is_some())
    }

    /// The states, each after all that occur in its rules; or `None` if the rules form a cycle.
    pub fn bottom_up_order(&self, budget: &Budget) -> Result<Option<Vec<State>>, Stop> {
        let order = self.acyclic_states(budget)?;
        Ok((order.len() == self.state_count()).then_some(order))
    }

    /// The states that are above no cycle, each after all that occur in its rules.
    pub fn acyclic_states(&self, budget: &Budget) -> Result<Vec<State>, Stop> {
        self.index_uses(budget)?;
        let mut open_children: Vec<usize> =
            self.sides().map(|side| self.children(side).len()).collect();
        let mut open_rules: Vec<usize> =
            self.states().map(|state| self.sides_into(state).len()).collect();
        let mut ready: Vec<Side> = self.constant_sides().collect();
        let mut order = Vec::new();
        while let Some(side) = ready.pop() {
            budget.spend(self.targets(side).len())?;
            for &state in self.targets(side) {
                open_rules[state] -= 1;
                if open_rules[state] > 0 {
                    continue;
                }
                order.push(state);
                for found in self.uses(state) {
                    open_children[found.side] -= 1;
                    if open_children[found.side] == 0 {
                        ready.push(found.side);
                    }
                }
            }
        }
        Ok(order)
    }
}
