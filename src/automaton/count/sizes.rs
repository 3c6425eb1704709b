//! How small and how large the trees of each state can be, and how small a context around them.
//!
//! These are shortest paths, where a side costs one node more than all its children together. The
//! smallest tree and the smallest context of a state add up to the smallest accepted tree that uses
//! it. So work on trees of one size can ignore the states for which that sum is too large.

use crate::automaton::{Automaton, Side, State};
use crate::base::limits::{Budget, Stop};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The size of what does not exist, or has no bound.
pub const UNBOUNDED: u64 = u64::MAX;

/// The fewest nodes below and above each state.
pub struct LeastSizes {
    /// The size of the smallest tree that reaches each state.
    pub tree: Vec<u64>,
    /// The size of the smallest context that takes each state to a final one, not counting the
    /// hole.
    pub context: Vec<u64>,
    /// The states that trees reach, smallest first, each with the side at the root of its tree.
    pub roots: Vec<(State, Side)>,
    /// The rule just above the hole in that context: its side, the place of the hole, and its
    /// target. A final state has none.
    pub steps: Vec<Option<(Side, usize, State)>>,
}

impl Automaton {
    /// The size of a tree with this side at its root, given a size for each state.
    pub(in crate::automaton) fn side_size(&self, side: Side, sizes: &[u64]) -> u64 {
        self.children(side)
            .iter()
            .fold(1, |size, child| sizes[child.0 as usize].saturating_add(size))
    }

    /// Knuth's generalisation of Dijkstra's algorithm upwards, and then Dijkstra's downwards.
    pub(in crate::automaton) fn least_sizes(&self, budget: &Budget) -> Result<LeastSizes, Stop> {
        self.index_uses(budget)?;
        let mut tree = vec![UNBOUNDED; self.state_count()];
        let mut missing: Vec<usize> = self.sides().map(|side| self.children(side).len()).collect();
        let mut sides: BinaryHeap<_> =
            self.constant_sides().map(|side| Reverse((1, side))).collect();
        let mut roots = Vec::new();
        while let Some(Reverse((size, side))) = sides.pop() {
            budget.spend(8 + self.targets(side).len())?;
            for &state in self.targets(side) {
                if tree[state] == UNBOUNDED {
                    tree[state] = size.min(UNBOUNDED - 1);
                    roots.push((state, side));
                    for found in self.uses(state) {
                        missing[found.side] -= 1;
                        if missing[found.side] == 0 {
                            sides.push(Reverse((self.side_size(found.side, &tree), found.side)));
                        }
                    }
                }
            }
        }
        let mut context = vec![UNBOUNDED; self.state_count()];
        let mut states: BinaryHeap<_> =
            self.finals().map(|state| Reverse((0, state, None))).collect();
        let mut steps = vec![None; self.state_count()];
        let mut is_done = vec![false; self.side_count()];
        while let Some(Reverse((size, state, step))) = states.pop() {
            if size >= context[state] {
                continue;
            }
            (context[state], steps[state]) = (size, step);
            budget.spend(8 * self.sides_into(state).len())?;
            for &side in self.sides_into(state) {
                let whole = self.side_size(side, &tree).saturating_add(size);
                if whole < UNBOUNDED && !std::mem::replace(&mut is_done[side], true) {
                    states.extend(self.children(side).iter().zip(0..).map(|(&child, place)| {
                        Reverse((whole - tree[child], child, Some((side, place, state))))
                    }));
                }
            }
        }
        Ok(LeastSizes { tree, context, roots, steps })
    }

    /// The most nodes of a tree that reaches each state of a trimmed automaton.
    pub(super) fn largest_sizes(&self, budget: &Budget) -> Result<Vec<u64>, Stop> {
        let mut largest = vec![UNBOUNDED; self.state_count()];
        for state in self.acyclic_states(budget)? {
            largest[state] = self
                .sides_into(state)
                .iter()
                .map(|&side| self.side_size(side, &largest))
                .max()
                .unwrap_or(0);
        }
        Ok(largest)
    }
}
