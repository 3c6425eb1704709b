//! Revuz's minimisation of acyclic deterministic word automata, in linear time.
//!
//! Equivalent states have the same height, the length of their longest path. So the states are
//! taken level by level from the bottom, and within a level two are equivalent exactly when their
//! edges carry the same letters to the same classes.

use crate::base::limits::{Budget, Stop};
use crate::base::store::{Id, Lists, id};
use rustc_hash::FxHashMap;

/// An acyclic deterministic automaton in which every edge leads to a state with a higher number,
/// and whose one state without edges is the last, and final.
pub trait Acyclic {
    fn state_count(&self) -> usize;

    /// The greatest of the `heights` of the states that a state's edges lead to.
    fn tallest_successor(&self, state: usize, heights: &[u32]) -> u32;

    /// The letters on a state's edges and the classes that they lead to, in a form that is equal
    /// exactly when they are.
    fn edges(&self, state: usize, class: &[Class]) -> Edges;

    /// A small number that such edges settle, and that often tells them from all others of a level.
    fn bucket(edges: Edges) -> usize;
}

pub type Edges = (u64, u64);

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

pub fn minimize<A: Acyclic>(automaton: &A, budget: &Budget) -> Result<Partition, Stop> {
    let mut heights = vec![0u32; automaton.state_count()];
    for state in (0..heights.len() - 1).rev() {
        heights[state] = automaton.tallest_successor(state, &heights) + 1;
    }
    let level_count = heights.iter().max().map_or(0, |&top| top as usize + 1);
    let levels: Lists<usize, u32> = Lists::grouped(
        level_count,
        heights.iter().zip(0..).map(|(&height, state)| (height as usize, state)),
    );

    // The heights have served, and lend their memory. The final state is class 0.
    let mut class: Vec<Class> = heights.into_iter().map(|_| Class(0)).collect();
    let mut representative = Vec::with_capacity(class.len());
    representative.push(levels[0][0]);
    let mut known: FxHashMap<Edges, Class> = FxHashMap::default();
    // The first class of a level in each bucket. It is hashed only if a second state comes.
    let mut firsts: Vec<(Class, bool)> = Vec::new();
    let mut batch: Vec<Edges> = Vec::new();
    for height in 1..levels.len() {
        let level = &levels[height];
        budget.spend(4 * level.len())?;
        if let &[only] = level {
            class[only as usize] = Class::new(representative.len());
            representative.push(only);
            continue;
        }
        let lowest = Class::new(representative.len());
        // A level may cost no more than its own states, however large an earlier one was.
        if known.capacity() > 16 * level.len() {
            known = FxHashMap::default()
        } else {
            known.clear()
        }
        // The states of a level lie far apart, so many are fetched before any is looked up.
        for states in level.chunks(256) {
            batch.clear();
            batch.extend(states.iter().map(|&state| automaton.edges(state as usize, &class)));
            for (&state, &edges) in states.iter().zip(&batch) {
                let (fresh, bucket) = (Class::new(representative.len()), A::bucket(edges));
                if bucket >= firsts.len() {
                    firsts.resize(bucket + 1024, (Class(0), false));
                }
                let (first, is_hashed) = &mut firsts[bucket];
                let found = if *first < lowest {
                    (*first, *is_hashed) = (fresh, false);
                    fresh
                } else {
                    if !std::mem::replace(is_hashed, true) {
                        known.insert(
                            automaton.edges(representative[*first] as usize, &class),
                            *first,
                        );
                    }
                    *known.entry(edges).or_insert(fresh)
                };
                representative.extend((found == fresh).then_some(state));
                class[state as usize] = found;
            }
        }
    }
    Ok(Partition { class, representative })
}
