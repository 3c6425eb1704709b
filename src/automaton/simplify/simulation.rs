//! Downward simulation, a cheap proof that one state takes every tree that another takes.
//!
//! A state q *simulates* p if each rule into p has a matching rule into q: one with the same
//! symbol, whose children simulate its own. Here q simulates p, but p does not simulate q:
//!
//! ```text
//! a -> p     g(p) -> p     a -> q     b -> q     g(q) -> q
//! ```
//!
//! A rule `f(p₁, …, pₙ) -> p` allows as simulators of p only what `f` reaches from the simulators
//! of the pᵢ. The sets are narrowed in this way until none changes. Each narrowing is a step of the
//! subset automaton, so states with the same simulators share the work, and no matrix of all pairs
//! is needed.

use super::trim::number_classes;
use crate::automaton::{Automaton, Powerset, Side, State, Subset};
use crate::base::limits::{Budget, Limit, Stop};
use crate::base::store::{Gather, Id, Lists};
use rustc_hash::FxHashSet;

/// The greatest simulation of one automaton's states by another's.
pub(in crate::automaton) struct Simulation<'a> {
    powerset: Powerset<'a>,
    /// `None` for a state that no tree reaches.
    simulators: Vec<Option<Subset>>,
}

/// The record of one reduction. Its states are those of the trimmed operand.
#[derive(Default)]
pub struct Reduction {
    /// How many states' simulators are wanted.
    pub most_states: usize,
    pub simulators: Vec<Vec<State>>,
    /// The automaton after merging states, but before dropping rules.
    pub merged: Option<Automaton>,
    pub dropped: Vec<(Side, State)>,
}

/// The words that may be cached before the sets of earlier rounds are dropped.
const CACHE_WORDS: usize = 16 << 20;

/// A rule is compared with at most this many others, since comparing all pairs is quadratic.
const MOST_COMPARED: usize = 2_000;

impl<'a> Simulation<'a> {
    pub fn new(
        simulated: &Automaton,
        simulating: &'a Automaton,
        budget: &Budget,
    ) -> Result<Simulation<'a>, Stop> {
        simulated.index_uses(budget)?;
        let symbols = simulated.alphabet.translate(&simulating.alphabet);
        let mut powerset = Powerset::new(simulating);
        let mut simulators: Vec<Option<Subset>> = vec![None; simulated.state_count()];
        let mut dirty: Gather<Side> = Gather::new(simulated.side_count());
        for side in simulated.constant_sides() {
            dirty.add(side);
        }
        let mut capacity = CACHE_WORDS;
        let (mut bounds, mut sets) = (Vec::new(), Vec::new());
        loop {
            bounds.clear();
            for &side in dirty.take() {
                let children = simulated.children(side).iter().map(|&child| simulators[child]);
                if children.clone().all(|child| child.is_some()) {
                    let bound = powerset.step(symbols[simulated.symbol(side)], children.flatten());
                    bounds.extend(simulated.targets(side).iter().map(|&target| (target, bound)));
                    powerset.charge(budget)?;
                    budget.allow_words(
                        Limit::Subsets,
                        powerset.words() as u64,
                        "the simulation",
                    )?;
                }
            }
            if bounds.is_empty() {
                return Ok(Simulation { powerset, simulators });
            }
            bounds.sort_unstable();
            bounds.dedup();
            for group in bounds.chunk_by(|x, y| x.0 == y.0) {
                let state = group[0].0;
                sets.clear();
                sets.extend(group.iter().map(|&(_, bound)| bound).chain(simulators[state]));
                let narrowed = Some(powerset.intersection(&mut sets));
                powerset.charge(budget)?;
                if std::mem::replace(&mut simulators[state], narrowed) != narrowed {
                    for found in simulated.uses(state) {
                        dirty.add(found.side);
                    }
                }
            }
            if powerset.words() > capacity {
                powerset.retain(simulators.iter_mut().flatten());
                capacity = CACHE_WORDS + 2 * powerset.words();
            }
        }
    }

    /// Whether some final state simulates `state`.
    pub fn is_covered(&self, state: State) -> bool {
        self.simulators[state].is_none_or(|simulators| self.powerset.is_accepting(simulators))
    }

    pub fn simulators(&self, state: State) -> &[State] {
        self.powerset.members(self.simulators[state].unwrap_or(Subset::EMPTY))
    }

    fn is_below(&self, small: State, large: State) -> bool {
        small == large || self.simulators(small).binary_search(&large).is_ok()
    }
}

impl Automaton {
    /// Merges the states that simulate each other, and drops each rule whose children are all
    /// simulated by those of another rule with the same symbol and target.
    pub fn reduce(&self, budget: &Budget) -> Result<Automaton, Stop> {
        self.reduce_recording(None, budget)
    }

    pub fn reduce_recording(
        &self,
        record: Option<&mut Reduction>,
        budget: &Budget,
    ) -> Result<Automaton, Stop> {
        let automaton = &*self.trim(budget)?;
        let simulation = Simulation::new(automaton, automaton, budget)?;
        // In a preorder, two states are equivalent exactly when they have the same simulators.
        let classes = simulation.simulators.iter().map(|simulators| simulators.map(Subset::index));
        let image = number_classes(classes);
        let merged = automaton.with_members(automaton.image(&image, |_, _| true, budget)?, &image);
        let Some(crate::automaton::Origin::Sets(_, members)) = merged.origin() else {
            return Ok(merged);
        };
        let redundant = merged.redundant_rules(members, &simulation, budget)?;

        if let Some(record) = record {
            let states = automaton.states().take(record.most_states);
            record.simulators = states.map(|state| simulation.simulators(state).to_vec()).collect();
            record.dropped =
                merged.rules.iter().copied().filter(|rule| redundant.contains(rule)).collect();
            record.merged = Some(merged.clone());
        }
        let keep = |side: Side, target: State| !redundant.contains(&(side, target));
        let all: Vec<Option<State>> = merged.states().map(Some).collect();
        let pruned = merged.image(&all, keep, budget)?;
        let needed = pruned.coaccessible(budget)?;
        let survivors =
            number_classes(pruned.states().map(|state| needed[state].then_some(state.index())));
        let image: Vec<Option<State>> = image.iter().map(|&class| survivors[class?]).collect();
        Ok(automaton.with_members(pruned.image(&survivors, |_, _| true, budget)?, &image))
    }

    fn redundant_rules(
        &self,
        members: &Lists<State, State>,
        simulation: &Simulation,
        budget: &Budget,
    ) -> Result<FxHashSet<(Side, State)>, Stop> {
        let is_below = |small: Side, large: Side| {
            let mut pairs = self.children(small).iter().zip(self.children(large));
            small != large
                && pairs.all(|(&p, &q)| simulation.is_below(members[p][0], members[q][0]))
        };
        // Only a side with a child that some other state simulates can be below another side.
        let has_superior: Vec<bool> = (self.states())
            .map(|state| simulation.simulators(members[state][0]).len() > members[state].len())
            .collect();
        let mut redundant = FxHashSet::default();
        // These hold the sides that are kept so far. Those in `safe` can never be dropped.
        let (mut safe, mut maximal): (Vec<Side>, Vec<Side>) = Default::default();
        for target in self.states() {
            let mut sides = self.sides_into(target).to_vec();
            sides.sort_by_key(|&side| self.symbol(side));
            for group in sides.chunk_by(|&x, &y| self.symbol(x) == self.symbol(y)) {
                safe.clear();
                maximal.clear();
                for &side in group {
                    let is_safe = !self.children(side).iter().any(|&child| has_superior[child]);
                    budget.spend(1 + maximal.len() + if is_safe { 0 } else { safe.len() })?;
                    if !is_safe && safe.iter().chain(&maximal).any(|&large| is_below(side, large)) {
                        redundant.insert((side, target));
                        continue;
                    }
                    for small in maximal.extract_if(.., |small| is_below(*small, side)) {
                        redundant.insert((small, target));
                    }
                    if safe.len() + maximal.len() < MOST_COMPARED {
                        if is_safe { safe.push(side) } else { maximal.push(side) }
                    }
                }
            }
        }
        Ok(redundant)
    }
}
