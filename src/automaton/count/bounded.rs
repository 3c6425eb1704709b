//! Determinisation for the trees up to one size.
//!
//! To count the trees of 10 nodes, only the sets of states that such small trees reach are needed.
//! Those can be few even where all the sets are too many. So the sets are visited in the order of
//! their smallest trees, and a rule is left out if no accepted tree within the bound can use it.

use crate::automaton::storage::Argument;
use crate::automaton::{Automaton, Builder, Fit, Powerset, Side, State, Subset};
use crate::base::limits::{Budget, Limit, Stop};
use crate::term::Symbol;
use rustc_hash::FxHashMap;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

impl Automaton {
    /// A trimmed, deterministic automaton that has the same trees of at most `bound` nodes.
    pub(super) fn deterministic_up_to(
        &self,
        bound: u64,
        budget: &Budget,
    ) -> Result<Automaton, Stop> {
        let least = self.least_sizes(budget)?;
        let fits = |side: Side, target: State| {
            self.side_size(side, &least.tree).saturating_add(least.context[target]) <= bound
        };
        let all: Vec<Option<State>> = self.states().map(Some).collect();
        let pruned = self.image(&all, fits, budget)?;
        // All the sets at once are cheaper than one tuple at a time, as long as they are few.
        match pruned.trimmed_deterministic(&budget.with_most_rules(pruned.modest_rules())) {
            Err(Stop::Exceeded { .. }) => {}
            result => return result,
        }
        match pruned.shrunk(budget)?.sets_by_size(bound, budget) {
            Err(Stop::Exceeded { .. }) => pruned.trimmed_deterministic(budget),
            result => Ok(result?.trim(budget)?.into_owned()),
        }
    }

    /// Visits the sets in the order of their smallest trees. So each list of arguments is sorted by
    /// size, and a search through it can stop at the first that is too large.
    fn sets_by_size(&self, bound: u64, budget: &Budget) -> Result<Automaton, Stop> {
        let mut sets = BySize {
            automaton: self,
            context: self.least_sizes(budget)?.context,
            bound,
            budget,
            powerset: Powerset::new(self),
            builder: Builder::new(&self.alphabet, budget),
            states: FxHashMap::default(),
            queue: BinaryHeap::new(),
            arguments: FxHashMap::default(),
        };
        for side in self.constant_sides() {
            let subset = sets.powerset.constant(self.symbol(side));
            sets.rule(self.symbol(side), &[], subset, 1)?;
        }
        while let Some(Reverse((size, subset))) = sets.queue.pop() {
            if sets.states[&subset].1 == size {
                sets.visit(subset)?;
            }
        }
        Ok(sets.builder.finish())
    }
}

struct BySize<'a> {
    automaton: &'a Automaton,
    context: Vec<u64>,
    bound: u64,
    budget: &'a Budget,
    powerset: Powerset<'a>,
    builder: Builder<'a>,
    /// The state of each set, and the size of its smallest tree so far.
    states: FxHashMap<Subset, (State, u64)>,
    queue: BinaryHeap<Reverse<(u64, Subset)>>,
    /// The visited sets that can stand in each place.
    arguments: FxHashMap<Argument, Vec<(State, u64, Fit)>>,
}

impl BySize<'_> {
    fn rule(
        &mut self,
        symbol: Symbol,
        children: &[State],
        subset: Subset,
        size: u64,
    ) -> Result<(), Stop> {
        let around = self.powerset.members(subset).iter().map(|&member| self.context[member]).min();
        if around.is_none_or(|around| around.saturating_add(size) > self.bound) {
            return Ok(());
        }
        let fresh = || (self.builder.state_with(self.powerset.is_accepting(subset)), u64::MAX);
        let (state, least) = self.states.entry(subset).or_insert_with(fresh);
        if size < *least {
            *least = size;
            self.queue.push(Reverse((size, subset)));
        }
        let side = self.builder.fresh_side(symbol, children);
        self.builder.rule(side, *state)
    }

    /// Files a set at each place where it can stand. A tuple is made when the last of its sets is
    /// filed at the last of its places, so it is made only once.
    fn visit(&mut self, subset: Subset) -> Result<(), Stop> {
        let (state, size) = self.states[&subset];
        let uses =
            self.powerset.members(subset).iter().flat_map(|&member| self.automaton.uses(member));
        let mut places: Vec<Argument> = uses.map(|found| found.argument).collect();
        self.budget.spend(places.len())?;
        places.sort_unstable();
        places.dedup();
        for given in places {
            let newest = (state, size, self.powerset.project(subset, given));
            self.arguments.entry(given).or_default().push(newest);
            self.complete(given, newest)?;
        }
        Ok(())
    }

    /// Adds the rules within the bound that have the `newest` set as their `given` argument.
    fn complete(&mut self, given: Argument, newest: (State, u64, Fit)) -> Result<(), Stop> {
        let rank = self.automaton.alphabet.rank(given.symbol);
        let mut children = vec![newest.0; rank];
        // For each place so far: the next choice there, and the size and fit before it.
        let mut path: Vec<(usize, u64, Fit)> = vec![(0, 1 + newest.1, newest.2)];
        while let Some((next, size, fit)) = path.pop() {
            let place = path.len() + usize::from(path.len() >= given.place as usize);
            if place == rank {
                let subset = self.powerset.target(fit);
                self.rule(given.symbol, &children, subset, size)?;
                continue;
            }
            let choices = self.arguments.get(&Argument { place: place as u32, ..given });
            let choice = choices
                .and_then(|choices| choices.get(next))
                .filter(|choice| size + choice.1 <= self.bound);
            let Some(&(child, child_size, child_fit)) = choice else { continue };
            path.push((next + 1, size, fit));
            children[place] = child;
            let fit = self.powerset.meet(fit, child_fit);
            if fit != Fit::NONE {
                path.push((0, size + child_size, fit));
            }
            self.powerset.charge_and_limit(self.budget)?;
        }
        self.budget.allow(Limit::Subsets, self.states.len() as u64, "the number of sets of states")
    }
}
