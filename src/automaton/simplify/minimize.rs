//! Minimisation in O(m log n), by reading a deterministic tree automaton as a word automaton.
//!
//! Two states can be merged if no context tells them apart. A context is a chain of sides with one
//! hole each, so it is a word over such sides:
//!
//! ```text
//! f(p, q) -> r     gives     p ──f(□, q)──▶ r     and     q ──f(p, □)──▶ r
//! ```
//!
//! So Hopcroft's algorithm for words applies. It starts with the final and the other states as two
//! blocks, and splits a block whenever one label leads only some of its states into another block.
//! The form used here is Valmari and Lehtinen's, which needs no complete automaton.

use super::refinable::Refinable;
use super::trim::number_classes;
use crate::automaton::{Automaton, State};
use crate::base::limits::{Budget, Limit, Stop};
use crate::base::store::Lists;
use rustc_hash::FxHashMap;

impl Automaton {
    /// Merges the equivalent states of a deterministic automaton whose states are all useful.
    /// `observe` hears of each block that is split, and of the edge that split it, if one did.
    pub(super) fn merge_equivalent(
        &self,
        budget: &Budget,
        observe: impl FnMut(usize, Option<u32>),
    ) -> Result<(Automaton, Refinable), Stop> {
        let blocks = self.equivalent_states(budget, observe)?;
        let image = number_classes(self.states().map(|state| Some(blocks.block_of(state.0))));
        Ok((self.with_members(self.image(&image, |_, _| true, budget)?, &image), blocks))
    }

    fn equivalent_states(
        &self,
        budget: &Budget,
        mut observe: impl FnMut(usize, Option<u32>),
    ) -> Result<Refinable, Stop> {
        budget.allow_words(
            Limit::Rules,
            8 * self.children.total() as u64,
            "the work space of minimisation",
        )?;
        let edges = self.rules.iter().flat_map(|&(side, target)| {
            self.children(side).iter().map(move |&child| (child, target))
        });
        let sources: Vec<State> = edges.clone().map(|(source, _)| source).collect();
        let incoming: Lists<State, u32> =
            Lists::grouped(self.state_count(), edges.map(|(_, target)| target).zip(0..));

        let mut blocks = Refinable::new(vec![0; self.state_count()], 1);
        for state in self.finals() {
            blocks.mark(state.0);
        }
        blocks.split(|old| observe(old, None));
        // A cord is a set of edges with one label that lead into one block.
        let (labels, label_count) = self.contexts(budget)?;
        let mut cords = Refinable::new(labels, label_count);
        let (mut block, mut cord) = (1, 0);
        while cord < cords.block_count() {
            budget.spend(1 + cords.members(cord).len())?;
            for &edge in cords.members(cord) {
                blocks.mark(sources[edge as usize].0);
            }
            blocks.split(|old| observe(old, cords.members(cord).first().copied()));
            cord += 1;
            while block < blocks.block_count() {
                for &state in blocks.members(block) {
                    budget.spend(incoming[State(state)].len())?;
                    for &edge in &incoming[State(state)] {
                        cords.mark(edge);
                    }
                }
                cords.split(|_| {});
                block += 1;
            }
        }
        Ok(blocks)
    }

    /// The label of each edge, and their number. A label is a prefix and a suffix of a side, each
    /// numbered one child at a time, so that a rule costs its rank and not the square of it.
    fn contexts(&self, budget: &Budget) -> Result<(Vec<u32>, usize), Stop> {
        fn number(table: &mut FxHashMap<(u32, u32), u32>, pair: (u32, u32), first: usize) -> u32 {
            let fresh = (first + table.len()) as u32;
            *table.entry(pair).or_insert(fresh)
        }
        let (mut prefixes, mut suffixes, mut contexts) = Default::default();
        let mut labels = Vec::with_capacity(self.children.total());
        for &(side, _) in &self.rules {
            let children = self.children(side);
            budget.spend(4 * children.len())?;
            let start = labels.len();
            labels.extend(children.first().map(|_| self.symbol(side).0));
            for child in children.iter().rev().skip(1).rev() {
                labels.push(number(
                    &mut prefixes,
                    (labels[labels.len() - 1], child.0),
                    self.alphabet.len(),
                ));
            }
            let mut suffix = 0;
            for (place, child) in children.iter().enumerate().rev() {
                labels[start + place] = number(&mut contexts, (labels[start + place], suffix), 0);
                if place > 0 {
                    suffix = number(&mut suffixes, (suffix, child.0), 1);
                }
            }
        }
        Ok((labels, contexts.len()))
    }
}
