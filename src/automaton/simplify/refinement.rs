//! The record of one minimisation, from which `explain` shows why two states stay apart.
//!
//! Each split has a reason: one part is final, or one side with a hole leads the parts to blocks
//! that were split earlier. Following those reasons back builds a context that tells the states
//! apart.

use super::refinable::Refinable;
use crate::automaton::storage::Argument;
use crate::automaton::{Automaton, Examples, Side, State};
use crate::base::limits::{Budget, Stop};
use crate::term::Node;

pub struct Refinement {
    pub minimal: Automaton,
    /// The automaton whose states were partitioned.
    pub deterministic: Automaton,
    /// Split n makes block n + 1. Its entry has the block that was split, and the side and the
    /// place of the hole that split it. The split into final and other states has no side.
    pub splits: Vec<(usize, Option<(Side, usize)>)>,
    blocks: Refinable,
}

impl Refinement {
    pub fn new(automaton: &Automaton, budget: &Budget) -> Result<Refinement, Stop> {
        let mut splits = Vec::new();
        let (minimal, deterministic, blocks) =
            automaton.minimize_observed(budget, |old, edge| splits.push((old, edge)))?;
        let places = |&(side, _): &(Side, State)| {
            (0..deterministic.children(side).len()).map(move |place| (side, place))
        };
        let edges: Vec<(Side, usize)> = deterministic.rules.iter().flat_map(places).collect();
        let splits = splits
            .into_iter()
            .map(|(old, edge)| (old, edge.map(|edge| edges[edge as usize])))
            .collect();
        Ok(Refinement { minimal, deterministic, splits, blocks })
    }

    /// The block that a state was in after so many splits.
    pub fn block_after(&self, state: State, splits: usize) -> usize {
        let mut block = self.blocks.block_of(state.0);
        while block > splits {
            block = self.splits[block - 1].0;
        }
        block
    }

    /// The split that parted two states, if one did.
    fn parting(&self, states: [State; 2]) -> Option<usize> {
        let (mut blocks, mut last) = (states.map(|state| self.blocks.block_of(state.0)), None);
        while blocks[0] != blocks[1] {
            let newer = usize::from(blocks[1] > blocks[0]);
            last = Some(blocks[newer] - 1);
            blocks[newer] = self.splits[blocks[newer] - 1].0;
        }
        last
    }

    /// Builds a context that accepts the trees of only one of two states, and says whether that is
    /// the first. Returns `None` if the states were merged.
    pub fn separating_context(
        &self,
        mut states: [State; 2],
        examples: &mut Examples,
    ) -> Option<(Node, bool)> {
        let (automaton, mut context) = (&self.deterministic, examples.hole());
        while let Some((side, place)) = self.splits[self.parting(states)?].1 {
            context = examples.around(automaton, side, Some((place, context)));
            let step = |state: State| {
                let is_alike = |other: &Side| {
                    let mut pairs =
                        automaton.children(side).iter().zip(automaton.children(*other)).enumerate();
                    pairs.all(|(at, (x, y))| at == place || x == y)
                };
                let argument = Argument { symbol: automaton.symbol(side), place: place as u32 };
                automaton
                    .uses_as(state, argument)
                    .find(is_alike)
                    .map(|found| automaton.targets(found)[0])
            };
            match states.map(step) {
                [Some(first), Some(second)] => states = [first, second],
                [first, second] => {
                    return Some((
                        examples.accepted(automaton, first.or(second)?, context),
                        first.is_some(),
                    ));
                }
            }
        }
        Some((context, automaton.is_final(states[0])))
    }
}
