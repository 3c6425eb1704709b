//! Inclusion, decided without building a complement.
//!
//! The search builds trees from the leaves up. Of each tree it keeps only a pair (p, S): one state
//! that the tree reaches on the left, and the set of all that it reaches on the right. The tree is
//! a counterexample if p is final and nothing in S is.
//!
//! Most pairs can be dropped. If (p, {q}) is known, then (p, {q, r}) is needless, because any
//! context that makes a counterexample of the second makes one of the first. The sets that remain
//! for a state do not contain each other, and so are called an *antichain*.
//!
//! Such a search refutes fast and proves slowly. A simulation proves fast, but never refutes. So
//! there are three attempts:
//!
//! 1. a short search by size, which finds a smallest witness;
//! 2. the simulation;
//! 3. a full search on both automata shrunk, which takes the smallest sets first.

use crate::automaton::simplify::simulation::Simulation;
use crate::automaton::storage::Argument;
use crate::automaton::{Automaton, Fit, Powerset, Side, State, StateNames, Subset};
use crate::base::limits::{Budget, Limit, Stop};
use crate::base::store::{Id, Lists, id, is_sorted_subset};
use crate::term::{Dag, Node, Op, Signature, Symbol, Witness};
use rustc_hash::FxHashMap;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The record of an inclusion that holds.
#[derive(Default)]
pub struct Proof {
    /// How many of its pairs are wanted, and how many it has.
    pub most_pairs: usize,
    pub pair_count: usize,
    /// Each is a state on the left and a set on the right. In a simulation, the set has the state's
    /// simulators. Otherwise it is what the given tree reaches.
    pub pairs: Vec<(State, Vec<State>, Option<Witness>)>,
    pub is_simulation: bool,
    /// The states are those of the shrunk automata.
    pub is_of_shrunk: bool,
    pub names: [StateNames; 2],
}

/// The search by size may take this many steps, and a few more for each rule.
const SHORT_SEARCH: usize = 100_000;

impl Automaton {
    /// A tree of this language that `other` rejects, if there is one.
    pub fn outside(&self, other: &Automaton, budget: &Budget) -> Result<Option<Witness>, Stop> {
        self.outside_recording(other, None, budget)
    }

    /// Like [`Automaton::outside`]. If the inclusion holds, `proof` records why.
    pub fn outside_recording(
        &self,
        other: &Automaton,
        mut proof: Option<&mut Proof>,
        budget: &Budget,
    ) -> Result<Option<Witness>, Stop> {
        let left = &*self.trim(budget)?;
        let allowance = SHORT_SEARCH + 8 * left.rules.len();
        match Search::new(left, other, Order::SmallestTree, budget)?
            .run(allowance, proof.as_deref_mut())
        {
            Ok(Conclusion::Refuted(witness)) => return Ok(Some(*witness)),
            Ok(Conclusion::Proved) => return Ok(None),
            Ok(Conclusion::Undecided) | Err(Stop::Exceeded { .. }) => {}
            Err(stop) => return Err(stop),
        }
        match Simulation::new(left, other, budget) {
            Ok(simulation) if left.finals().all(|state| simulation.is_covered(state)) => {
                if let Some(proof) = proof {
                    let finals_first =
                        left.finals().chain(left.states().filter(|&state| !left.is_final(state)));
                    proof.pairs = finals_first
                        .take(proof.most_pairs)
                        .map(|state| (state, simulation.simulators(state).to_vec(), None))
                        .collect();
                    (proof.is_simulation, proof.pair_count) = (true, left.state_count());
                    proof.names = [left.names.clone(), other.names.clone()];
                }
                return Ok(None);
            }
            Ok(_) | Err(Stop::Exceeded { .. }) => {}
            Err(stop) => return Err(stop),
        }
        let (left, other) = (left.shrunk(budget)?, other.shrunk(budget)?);
        Ok(
            match Search::new(&left, &other, Order::SmallestSet, budget)?.run(usize::MAX, proof)? {
                Conclusion::Refuted(witness) => Some(*witness),
                Conclusion::Proved | Conclusion::Undecided => None,
            },
        )
    }

    /// A tree in exactly one of the languages, and whether that is this one.
    pub fn distinguish(
        &self,
        other: &Automaton,
        budget: &Budget,
    ) -> Result<Option<(Witness, bool)>, Stop> {
        let mut found: Option<(Witness, bool)> = None;
        let mut failure = None;
        for (from, to, is_left) in [(self, other, true), (other, self, false)] {
            match from.outside(to, budget) {
                Ok(Some(witness))
                    if found.as_ref().is_none_or(|(best, _)| witness.size() < best.size()) =>
                {
                    found = Some((witness, is_left))
                }
                Ok(_) => {}
                // One direction is enough to tell the languages apart.
                Err(stop @ Stop::Exceeded { .. }) => failure = Some(stop),
                Err(stop) => return Err(stop),
            }
        }
        match failure {
            Some(stop) if found.is_none() => Err(stop),
            _ => Ok(found),
        }
    }

    /// A tree over the alphabet that is rejected, if there is one.
    pub fn rejected_tree(&self, budget: &Budget) -> Result<Option<Witness>, Stop> {
        Automaton::universal(&self.alphabet, budget)?.outside(self, budget)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Order {
    /// A pair is kept even when a later one has a smaller set, since its tree is smaller.
    SmallestTree,
    SmallestSet,
}

enum Conclusion {
    Proved,
    Refuted(Box<Witness>),
    Undecided,
}

id! {
    /// A tree that the search has put together: a side, and earlier trees as its children.
    Found
}

#[derive(Clone, Copy)]
struct Candidate {
    side: Side,
    subset: Subset,
    size: u64,
}

/// A choice of children for the first few places of a side.
#[derive(Clone, Copy)]
struct Partial {
    fit: Fit,
    size: u64,
    child: Found,
    /// The index of the choice for the places before.
    before: usize,
}

struct Search<'a> {
    left: &'a Automaton,
    symbols: Vec<Option<Symbol>>,
    powerset: Powerset<'a>,
    order: Order,
    budget: &'a Budget,
    steps: usize,
    trees: Vec<Candidate>,
    children: Lists<Found, Found>,
    /// The size of the best tree offered for each pair.
    offered: FxHashMap<(State, Subset), u64>,
    queue: BinaryHeap<Reverse<(usize, u64, Found, State)>>,
    antichains: Vec<Vec<Found>>,
    partials: Vec<Partial>,
    options: Vec<(Fit, u64, Found)>,
}

impl<'a> Search<'a> {
    fn new(
        left: &'a Automaton,
        right: &'a Automaton,
        order: Order,
        budget: &'a Budget,
    ) -> Result<Search<'a>, Stop> {
        left.index_uses(budget)?;
        right.index_uses(budget)?;
        Ok(Search {
            left,
            symbols: left.alphabet.translate(&right.alphabet),
            powerset: Powerset::new(right),
            order,
            budget,
            steps: 0,
            trees: Vec::new(),
            children: Lists::default(),
            offered: FxHashMap::default(),
            queue: BinaryHeap::new(),
            antichains: vec![Vec::new(); left.state_count()],
            partials: Vec::new(),
            options: Vec::new(),
        })
    }

    fn run(mut self, allowance: usize, proof: Option<&mut Proof>) -> Result<Conclusion, Stop> {
        for side in self.left.constant_sides() {
            let subset =
                self.powerset.step(self.symbols[self.left.symbol(side)], std::iter::empty());
            self.offer(Candidate { side, subset, size: 1 }, 0);
        }
        while let Some(Reverse((_, _, found, state))) = self.queue.pop() {
            let subset = self.trees[found].subset;
            if self.left.is_final(state) && !self.powerset.is_accepting(subset) {
                return Ok(Conclusion::Refuted(Box::new(self.witness(found))));
            }
            if self.is_subsumed(state, subset) {
                continue;
            }
            if self.order == Order::SmallestSet {
                let members = |subset: Subset| self.powerset.members(subset);
                self.antichains[state].retain(|&old| {
                    !is_sorted_subset(members(subset), members(self.trees[old].subset))
                });
            }
            self.antichains[state].push(found);
            for usage in self.left.uses(state) {
                self.combine(usage.side, usage.argument.place as usize)?;
                if self.steps > allowance {
                    return Ok(Conclusion::Undecided);
                }
            }
        }
        if let Some(proof) = proof {
            let pairs = self
                .left
                .states()
                .flat_map(|state| self.antichains[state].iter().map(move |&found| (found, state)));
            let mut pairs: Vec<(Found, State)> = pairs.collect();
            pairs.sort_unstable();
            let described = |&(found, state): &(Found, State)| {
                (
                    state,
                    self.powerset.members(self.trees[found].subset).to_vec(),
                    Some(self.witness(found)),
                )
            };
            (proof.pairs, proof.pair_count) =
                (pairs.iter().take(proof.most_pairs).map(described).collect(), pairs.len());
            proof.is_of_shrunk = self.order == Order::SmallestSet;
            proof.names = [self.left.names.clone(), self.powerset.automaton().names.clone()];
        }
        Ok(Conclusion::Proved)
    }

    fn is_subsumed(&mut self, state: State, subset: Subset) -> bool {
        let members = self.powerset.members(subset);
        self.steps += self.antichains[state].len();
        self.antichains[state].iter().any(|&old| {
            let old = self.trees[old].subset;
            old == subset || is_sorted_subset(self.powerset.members(old), members)
        })
    }

    /// Offers the trees with `side` at the top in which the newest tree first stands at `given`.
    ///
    /// The children are chosen place by place. Of the choices that leave the same sides fitting on
    /// the right, only the smallest goes on. That keeps a high rank from being exponential.
    fn combine(&mut self, side: Side, given: usize) -> Result<(), Stop> {
        let children = self.left.children(side);
        let choices = |place: usize| {
            let known = &self.antichains[children[place]][..];
            if place > given || children[place] != children[given] {
                return known;
            }
            let (older, newest) = known.split_at(known.len() - 1);
            if place == given { newest } else { older }
        };
        if (0..children.len()).any(|place| choices(place).is_empty()) {
            return Ok(());
        }
        let symbol = self.symbols[self.left.symbol(side)];
        self.partials.clear();
        self.partials.push(Partial { fit: Fit::NONE, size: 1, child: Found::default(), before: 0 });
        let mut frontier = 0..1;
        for place in 0..children.len() {
            self.options.clear();
            for &found in choices(place) {
                let Candidate { subset, size, .. } = self.trees[found];
                let project = |symbol: Symbol| {
                    self.powerset.project(subset, Argument { symbol, place: place as u32 })
                };
                self.options.push((symbol.map_or(Fit::NONE, project), size, found));
            }
            let start = self.partials.len();
            for before in frontier {
                let partial = self.partials[before];
                for &(fit, size, child) in &self.options {
                    let fit = if place == 0 { fit } else { self.powerset.meet(partial.fit, fit) };
                    self.partials.push(Partial {
                        fit,
                        size: partial.size.saturating_add(size),
                        child,
                        before,
                    });
                }
                self.steps += self.options.len() + self.powerset.charge_and_limit(self.budget)? / 8;
                self.budget.spend(self.options.len())?;
                let words =
                    6 * self.partials.len() + 12 * self.offered.len() + self.children.total();
                self.budget.allow_words(
                    Limit::Subsets,
                    words as u64,
                    "the size of the antichains",
                )?;
            }
            if place + 1 < children.len() && self.partials.len() > start + 1 {
                self.partials[start..].sort_by_key(|partial| (partial.fit, partial.size));
                let mut level = self.partials.split_off(start);
                level.dedup_by_key(|partial| partial.fit);
                self.partials.append(&mut level);
            }
            frontier = start..self.partials.len();
        }
        for last in frontier {
            let Partial { fit, size, .. } = self.partials[last];
            let subset = self.powerset.target(fit);
            self.offer(Candidate { side, subset, size }, last);
        }
        Ok(())
    }

    /// Queues `tree` for each of its states that has no better one. Its children are found by
    /// following the partial choices back from `last`.
    fn offer(&mut self, tree: Candidate, last: usize) {
        let fresh = Found::new(self.trees.len());
        let mut is_wanted = false;
        for &state in self.left.targets(tree.side) {
            self.steps += 1;
            let best = self.offered.entry((state, tree.subset)).or_insert(0);
            if *best != 0 && *best <= tree.size {
                continue;
            }
            *best = tree.size;
            if !self.is_subsumed(state, tree.subset) {
                let rank = if self.order == Order::SmallestSet {
                    self.powerset.members(tree.subset).len()
                } else {
                    0
                };
                self.queue.push(Reverse((rank, tree.size, fresh, state)));
                is_wanted = true;
            }
        }
        if is_wanted {
            let chain =
                std::iter::successors(Some(last), |&index| Some(self.partials[index].before));
            let backwards = chain
                .take(self.left.children(tree.side).len())
                .map(|index| self.partials[index].child);
            self.children.push(backwards);
            self.trees.push(tree);
        }
    }

    fn witness(&self, root: Found) -> Witness {
        let mut needed = vec![false; root.index() + 1];
        needed[root] = true;
        for found in Found::range(needed.len()).rev() {
            if needed[found] {
                for &child in &self.children[found] {
                    needed[child] = true;
                }
            }
        }
        let mut dag = Dag::default();
        let mut nodes = vec![Node(0); needed.len()];
        for found in Found::range(needed.len()).filter(|&found| needed[found]) {
            let children: Vec<Node> =
                self.children[found].iter().rev().map(|&child| nodes[child]).collect();
            nodes[found] = dag.add(Op::Symbol(self.left.symbol(self.trees[found].side)), &children);
        }
        Witness { signature: Signature::of(&self.left.alphabet), dag, root: nodes[root] }
    }
}
