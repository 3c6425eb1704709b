//! The smallest trees of a language, without determinising it.
//!
//! Each state collects its smallest trees in a list. A *candidate* is a side with an index into the
//! list of each child, so `f(p, q)` with `[0, 2]` is `f` over the first tree of `p` and the third
//! of `q`. Candidates leave a queue by size. Each one releases those with one index raised, which
//! cannot be smaller. One whose child is not listed yet waits for it.
//!
//! For a single tree, this is Knuth's generalisation of Dijkstra's algorithm.

use crate::automaton::{Automaton, Side};
use crate::base::limits::{Budget, Limit, Stop};
use crate::term::{Dag, Node, Op, Signature, Witness};
use rustc_hash::FxHashSet;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// A list of trees that share their subtrees.
pub struct Trees {
    pub signature: Signature,
    pub dag: Dag,
    pub roots: Vec<Node>,
}

impl Automaton {
    /// The `count` smallest trees, by size.
    pub fn enumerate(&self, count: u64, budget: &Budget) -> Result<Trees, Stop> {
        let mut nodes = 0u64;
        self.trim(budget)?.smallest(count, budget, |size| {
            nodes = nodes.saturating_add(size);
            budget.allow(Limit::Nodes, nodes, "the total size of the trees")
        })
    }

    /// A smallest tree of the language, if it is not empty.
    pub fn smallest_tree(&self, budget: &Budget) -> Result<Option<Witness>, Stop> {
        let Trees { signature, dag, roots } = self.smallest(1, budget, |_| Ok(()))?;
        Ok(roots.first().map(|&root| Witness { signature, dag, root }))
    }

    fn smallest(
        &self,
        count: u64,
        budget: &Budget,
        mut admit: impl FnMut(u64) -> Result<(), Stop>,
    ) -> Result<Trees, Stop> {
        let mut agenda = Agenda {
            automaton: self,
            dag: Dag::default(),
            lists: vec![Vec::new(); self.state_count()],
            waiting: vec![Vec::new(); self.state_count()],
            queue: BinaryHeap::new(),
            words: 0,
        };
        for side in self.sides() {
            budget.spend(4)?;
            agenda.schedule(side, Indexes::default());
        }
        let mut roots = Vec::new();
        // A tree can reach one state through several sides. `None` stands for the language itself.
        let mut listed = FxHashSet::default();
        while (roots.len() as u64) < count
            && let Some(Reverse((size, side, indexes))) = agenda.queue.pop()
        {
            let targets = self.targets(side);
            let rank = self.children(side).len();
            budget.spend(16 + rank + targets.len())?;
            let has_room = |list: &Vec<Node>| (list.len() as u64) < count;
            if !targets.iter().any(|&target| has_room(&agenda.lists[target])) {
                continue;
            }
            let children = self.children(side).iter().zip(padded(&indexes));
            let children: Vec<Node> =
                children.map(|(&child, index)| agenda.lists[child][index]).collect();
            let tree = agenda.dag.add(Op::Symbol(self.symbol(side)), &children);
            for &target in targets {
                if self.is_final(target) && listed.insert((None, tree)) {
                    admit(size)?;
                    roots.push(tree);
                }
                if has_room(&agenda.lists[target]) && listed.insert((Some(target), tree)) {
                    agenda.lists[target].push(tree);
                    for (side, indexes) in std::mem::take(&mut agenda.waiting[target]) {
                        agenda.schedule(side, indexes);
                    }
                }
            }
            // Raising only from the last raised index on gives each candidate one predecessor.
            for place in indexes.len().saturating_sub(1)..rank {
                if u64::from(indexes.get(place).copied().unwrap_or(0)) + 1 < count {
                    let mut raised = vec![0; place + 1].into_boxed_slice();
                    raised[..indexes.len()].copy_from_slice(&indexes);
                    raised[place] += 1;
                    agenda.words += 12 + raised.len();
                    agenda.schedule(side, raised);
                    let words = agenda.words + agenda.dag.words() + 6 * listed.len();
                    budget.allow_words(Limit::Nodes, words as u64, "the enumeration")?;
                }
            }
        }
        Ok(Trees { signature: Signature::of(&self.alphabet), dag: agenda.dag, roots })
    }
}

/// An index for each child of a side. The zeros at the end are left off, so the first candidate of
/// each side takes no allocation. That is half the memory of a search for one tree.
type Indexes = Box<[u32]>;

fn padded(indexes: &[u32]) -> impl Iterator<Item = usize> {
    indexes.iter().map(|&index| index as usize).chain(std::iter::repeat(0))
}

struct Agenda<'a> {
    automaton: &'a Automaton,
    dag: Dag,
    /// The trees of each state so far, by size.
    lists: Vec<Vec<Node>>,
    /// The candidates that need the next tree of each state.
    waiting: Vec<Vec<(Side, Indexes)>>,
    queue: BinaryHeap<Reverse<(u64, Side, Indexes)>>,
    words: usize,
}

impl Agenda<'_> {
    fn schedule(&mut self, side: Side, indexes: Indexes) {
        let mut size = 1u64;
        for (place, &child) in self.automaton.children(side).iter().enumerate() {
            match self.lists[child].get(indexes.get(place).map_or(0, |&index| index as usize)) {
                Some(&tree) => size = size.saturating_add(self.dag.size(tree)),
                None => return self.waiting[child].push((side, indexes)),
            }
        }
        self.queue.push(Reverse((size, side, indexes)));
    }
}
