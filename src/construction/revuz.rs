//! Revuz's minimisation of acyclic deterministic word automata, in linear time.
//!
//! Equivalent states have the same height, the length of their longest path. So the states are
//! taken level by level from the bottom, and within a level two are equivalent exactly when their
//! edges carry the same letters to the same classes.

use crate::limits::{Budget, Stop};
use crate::store::{Id, IdTable, Lists, id};
use rustc_hash::FxHasher;
use std::hash::{Hash, Hasher};

/// An acyclic deterministic automaton in which every edge leads to a state with a higher number,
/// and whose final states are those without edges.
pub trait Acyclic {
    /// The letters on all the edges of one state.
    type Letters: Eq + Hash;

    fn state_count(&self) -> usize;
    fn letters(&self, state: usize) -> Self::Letters;
    /// Where the edges lead, in the order of their letters.
    fn successors(&self, state: usize) -> impl Iterator<Item = usize>;
    /// A small number that equivalent states share, given the classes of the lower levels.
    fn bucket(&self, state: usize, class: &[Class]) -> usize;
}

id! {
    /// A class of equivalent states. Lower levels have lower numbers.
    Class
}

pub struct Partition {
    /// The class of each state.
    pub class: Vec<Class>,
    /// The first state of each class.
    pub representative: Vec<u32>,
}

pub fn minimize(automaton: &impl Acyclic, budget: &Budget) -> Result<Partition, Stop> {
    let levels = levels(automaton);
    let mut class = vec![Class(0); automaton.state_count()];
    let mut representative: Vec<u32> = Vec::new();
    // The first class of a level in each bucket needs no hashing, and so no cache miss.
    let mut firsts: Vec<Class> = Vec::new();
    let mut others = IdTable::default();
    // The lowest level is the final states, which are class 0.
    representative.push(levels[0][0]);
    for height in 1..levels.len() {
        let lowest = Class::new(representative.len());
        others.clear();
        for &state in &levels[height] {
            budget.spend(4)?;
            let (fresh, letters) = (Class::new(representative.len()), automaton.letters(state as usize));
            let targets = |state: u32| automaton.successors(state as usize).map(|next| class[next]);
            let is_equivalent = |other: Class| {
                let other = representative[other];
                automaton.letters(other as usize) == letters && targets(other).eq(targets(state))
            };
            let bucket = automaton.bucket(state as usize, &class);
            firsts.resize(firsts.len().max(bucket + 1), Class(0));
            let found = if firsts[bucket] < lowest {
                firsts[bucket] = fresh;
                fresh
            } else if is_equivalent(firsts[bucket]) {
                firsts[bucket]
            } else {
                let mut hasher = FxHasher::default();
                letters.hash(&mut hasher);
                targets(state).for_each(|target| target.hash(&mut hasher));
                others.intern(hasher.finish(), fresh, is_equivalent)
            };
            if found == fresh {
                representative.push(state);
            }
            class[state as usize] = found;
        }
    }
    Ok(Partition { class, representative })
}

/// The states of each height.
fn levels(automaton: &impl Acyclic) -> Lists<usize, u32> {
    let mut heights = vec![0u32; automaton.state_count()];
    for state in (0..heights.len()).rev() {
        heights[state] = automaton.successors(state).map(|next| heights[next] + 1).max().unwrap_or(0);
    }
    let level_count = heights.iter().max().map_or(0, |&top| top as usize + 1);
    Lists::grouped(level_count, heights.iter().zip(0..).map(|(&height, state)| (height as usize, state)))
}
