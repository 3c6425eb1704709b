//! Questions that the shape of the rules answers.
//!
//! An automaton is deterministic if no side has two targets. A trimmed one has a finite language
//! exactly if its rules form no cycle, since a cycle could be repeated in an accepted tree at will.

use crate::automaton::{Automaton, Side, State};
use crate::base::limits::{Budget, Stop};

impl Automaton {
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
    pub(in crate::automaton) fn acyclic_states(&self, budget: &Budget) -> Result<Vec<State>, Stop> {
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
