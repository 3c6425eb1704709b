//! Trimming, which drops the states that no accepting run uses.
//!
//! A state is *productive* if some tree reaches it, which a pass up from the constants finds. It is
//! *useful* if it also leads to a final state, by rules whose children are all productive. A pass
//! down from the final states finds those.
//!
//! [`Automaton::image`] then writes the smaller automaton. Minimisation and reduction use it too,
//! since it can merge states as well as drop them.

use crate::automaton::{Automaton, Builder, Draft, Origin, Side, State};
use crate::base::limits::{Budget, Stop};
use crate::base::store::{Id, Lists, Names};
use std::borrow::Cow;

impl Automaton {
    /// Keeps the useful states, under their old names.
    pub fn trim(&self, budget: &Budget) -> Result<Cow<'_, Automaton>, Stop> {
        let (useful, productive) = self.useful(budget)?;
        if useful.iter().all(|&is_useful| is_useful)
            && productive.iter().all(|&is_productive| is_productive)
        {
            return Ok(Cow::Borrowed(self));
        }
        let mut names = Names::default();
        let mut image = vec![None; self.state_count()];
        for state in self.states().filter(|&state| useful[state]) {
            image[state] = Some(State::new(names.intern(&self.names.get(state))));
        }
        Ok(Cow::Owned(self.image(&image, |side, _| productive[side], budget)?.named(names)))
    }

    /// Like [`Automaton::trim`], but takes the automaton, so that it is not copied if all is
    /// useful.
    pub fn trimmed(self, budget: &Budget) -> Result<Automaton, Stop> {
        Ok(match self.trim(budget)? {
            Cow::Borrowed(_) => self,
            Cow::Owned(trimmed) => trimmed,
        })
    }

    /// Drops the states that are not to be kept, with their rules. The others keep their order.
    pub fn restricted(
        &self,
        keep: impl Fn(State) -> bool,
        budget: &Budget,
    ) -> Result<Automaton, Stop> {
        let image = number_classes(self.states().map(|state| keep(state).then_some(state.index())));
        self.image(&image, |_, _| true, budget)
    }

    /// Returns which states are useful, and which sides have only productive children.
    pub fn useful(&self, budget: &Budget) -> Result<(Vec<bool>, Vec<bool>), Stop> {
        let productive = self.productive_sides(budget)?;
        let mut useful = self.reaching_final(|side| productive[side], budget)?;
        for state in self.finals() {
            useful[state] = self.sides_into(state).iter().any(|&side| productive[side]);
        }
        Ok((useful, productive))
    }

    /// Whether some tree reaches each state.
    pub fn productive(&self, budget: &Budget) -> Result<Vec<bool>, Stop> {
        // Rules often come in bottom-up order. Then one sweep finds all states, without an index.
        let mut states = vec![false; self.state_count()];
        budget.spend(self.rules.len())?;
        for &(side, target) in &self.rules {
            states[target] =
                states[target] || self.children(side).iter().all(|&child| states[child]);
        }
        if states.iter().all(|&is_productive| is_productive) {
            return Ok(states);
        }
        let sides = self.productive_sides(budget)?;
        for &(side, target) in &self.rules {
            states[target] |= sides[side];
        }
        Ok(states)
    }

    /// Whether a chain of rules leads from each state to a final one. As in the paper, the other
    /// children of those rules need not be productive.
    pub fn coaccessible(&self, budget: &Budget) -> Result<Vec<bool>, Stop> {
        self.reaching_final(|_| true, budget)
    }

    fn reaching_final(
        &self,
        is_usable: impl Fn(Side) -> bool,
        budget: &Budget,
    ) -> Result<Vec<bool>, Stop> {
        let mut reached = self.finals.clone();
        let mut visited = vec![false; self.side_count()];
        let mut pending: Vec<State> = self.finals().collect();
        while let Some(state) = pending.pop() {
            budget.spend(self.sides_into(state).len())?;
            for &side in self.sides_into(state) {
                if is_usable(side) && !std::mem::replace(&mut visited[side], true) {
                    for &child in self.children(side) {
                        if !std::mem::replace(&mut reached[child], true) {
                            pending.push(child);
                        }
                    }
                }
            }
        }
        Ok(reached)
    }

    /// Whether each child of each side is reached by some tree.
    fn productive_sides(&self, budget: &Budget) -> Result<Vec<bool>, Stop> {
        self.index_uses(budget)?;
        let mut missing: Vec<u32> =
            self.sides().map(|side| self.children(side).len() as u32).collect();
        let mut reached = vec![false; self.state_count()];
        let mut ready: Vec<Side> = self.constant_sides().collect();
        while let Some(side) = ready.pop() {
            budget.spend(self.targets(side).len())?;
            for &state in self.targets(side) {
                if std::mem::replace(&mut reached[state], true) {
                    continue;
                }
                for found in self.uses(state) {
                    missing[found.side] -= 1;
                    if missing[found.side] == 0 {
                        ready.push(found.side);
                    }
                }
            }
        }
        Ok(missing.into_iter().map(|count| count == 0).collect())
    }

    /// Replaces each state by its `image`. A state without one is dropped with its rules, and so is
    /// each rule that `keep` refuses.
    pub(in crate::automaton) fn image(
        &self,
        image: &[Option<State>],
        keep: impl Fn(Side, State) -> bool,
        budget: &Budget,
    ) -> Result<Automaton, Stop> {
        let mut builder = Builder::new(&self.alphabet, budget);
        let state_count = image.iter().flatten().max().map_or(0, |last| last.index() + 1);
        for _ in 0..state_count {
            builder.state();
        }
        for state in self.finals().filter_map(|state| image[state.index()]) {
            builder.set_final(state);
        }
        let mut sides: Vec<Option<Side>> = vec![None; self.side_count()];
        let mut rules = Vec::new();
        let mut children = Vec::new();
        for &(side, target) in &self.rules {
            budget.spend(2)?;
            let Some(new_target) = image[target.index()].filter(|_| keep(side, target)) else {
                continue;
            };
            if sides[side].is_none() {
                children.clear();
                children
                    .extend(self.children(side).iter().filter_map(|child| image[child.index()]));
                if children.len() == self.children(side).len() {
                    sides[side] = Some(builder.side(self.symbol(side), &children));
                }
            }
            if let Some(new_side) = sides[side] {
                rules.push((new_side, new_target));
            }
        }
        builder.distinct_rules(&rules)?;
        Ok(builder.finish())
    }

    /// Records that the states of `merged` are classes of this automaton's.
    pub(in crate::automaton) fn with_members(
        &self,
        merged: Automaton,
        image: &[Option<State>],
    ) -> Automaton {
        let members = self.states().filter_map(|state| Some((image[state.index()]?, state)));
        let origin =
            Origin::Sets(self.names.clone(), Lists::grouped(merged.state_count(), members));
        merged.made_from(origin)
    }
}

impl Draft {
    /// The useful part of a draft whose states have no names.
    pub fn finish_trimmed(self, budget: &Budget) -> Result<Automaton, Stop> {
        Ok(self.finish(budget)?.trimmed(budget)?.without_names())
    }
}

/// Numbers the classes of the states in order of appearance. A state without a class gets no
/// number.
pub(in crate::automaton) fn number_classes(
    classes: impl Iterator<Item = Option<usize>>,
) -> Vec<Option<State>> {
    let mut numbers: Vec<Option<State>> = Vec::new();
    let mut fresh = (0..).map(State);
    let mut number = |class: usize| {
        numbers.resize(numbers.len().max(class + 1), None);
        numbers[class] = numbers[class].or_else(|| fresh.next());
        numbers[class]
    };
    classes.map(|class| number(class?)).collect()
}
