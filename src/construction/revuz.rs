//! Revuz's minimisation of acyclic deterministic word automata, in linear time.
//!
//! Two states are equivalent if they accept the same words. Then they also have the same *height*,
//! the length of their longest path. So the states are taken level by level from the bottom. When a
//! level is reached, all that its edges lead to has its class already, and two of its states are
//! equivalent exactly when their edges carry the same letters to the same classes.
//!
//! ```text
//! height 0   z                       class 0
//! height 1   x -a-> z    y -a-> z    both are (a, 0): class 1
//! height 2   p -b-> x    q -b-> y    both are (b, 1): class 2
//! ```
//!
//! The construction minimises twice: `psi` to find equal subexpressions, and `paths` to find equal
//! continuations. Both present their automaton through [`Acyclic`].

use crate::base::limits::{Budget, Stop};
use crate::base::store::{Id, Lists, id};
use rustc_hash::FxHashMap;

/// An acyclic deterministic automaton, as [`minimize`] needs to see it.
///
/// Every edge must lead to a state with a higher number, so that one backward pass finds the
/// heights. The last state is final, and is the only one without edges.
pub trait Acyclic {
    fn state_count(&self) -> usize;

    /// The greatest of the `heights` of the states that a state's edges lead to.
    fn tallest_successor(&self, state: usize, heights: &[u32]) -> u32;

    /// Packs the letters on a state's edges with the classes that they lead to. Two states must get
    /// the same value exactly when they agree on both.
    fn edges(&self, state: usize, class: &[Class]) -> Edges;

    /// Derives a small array index from packed edges. Any function is correct. A good one seldom
    /// gives two different states of a level the same index, which spares them the hash table.
    fn bucket(edges: Edges) -> usize;
}

/// The edges of a state, packed into two words that are cheap to compare and to hash.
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

/// Groups the states of `automaton` into classes of equivalent ones.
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

    // The heights are no longer needed, so their allocation is reused. Class 0 is the final state.
    let mut class: Vec<Class> = heights.into_iter().map(|_| Class(0)).collect();
    let mut representative = Vec::with_capacity(class.len());
    representative.push(levels[0][0]);
    let mut known: FxHashMap<Edges, Class> = FxHashMap::default();
    // For each bucket: the first class that fell into it, and whether `known` has that class yet. A
    // state that finds its bucket empty is new, and needs no hashing. An entry from a lower level
    // counts as empty, so the buckets are never cleared.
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
        // Clearing a table costs its capacity. To keep the time linear, a table that a large level
        // left behind is dropped instead.
        if known.capacity() > 16 * level.len() {
            known = FxHashMap::default()
        } else {
            known.clear()
        }
        // The states of a level lie far apart in memory. Fetching a batch of them before any is
        // looked up lets the cache misses overlap.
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
