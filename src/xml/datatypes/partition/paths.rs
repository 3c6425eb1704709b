//! Finds, for each output of a machine, the plainest string that leads to it, and how many do.
//!
//! A string is a path from the start state, so these are two problems on graphs: shortest paths,
//! and counting paths.

use crate::base::limits::{Budget, Stop};
use crate::xml::datatypes::regular::{Machine, oddness};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// How many strings a cell has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Size {
    One,
    /// Finitely many, or a number that is not known.
    Many,
    Infinite,
}

impl Size {
    /// Returns the size of the union of these strings with a disjoint set found `so_far`.
    pub(super) fn added_to(self, so_far: Option<Size>) -> Size {
        so_far.map_or(self, |so_far| so_far.max(self).max(Size::Many))
    }
}

/// Finds the plainest string for each output, by Dijkstra's algorithm with `oddness` as the cost of
/// a character. The outputs must be the numbers below `count`.
pub fn plainest(
    machine: &Machine<usize>,
    count: usize,
    budget: &Budget,
) -> Result<Vec<String>, Stop> {
    let mut strings = vec![None; count];
    // For each state: the cost of the best path to it, and that path's last state and character.
    let mut best = vec![(u64::MAX, 0, ' '); machine.outputs.len()];
    best[0].0 = 0;
    let mut queue = BinaryHeap::from([Reverse((0, 0))]);
    while let Some(Reverse((cost, state))) = queue.pop() {
        if cost > best[state].0 {
            continue;
        }
        if let slot @ None = &mut strings[machine.outputs[state]] {
            let path = std::iter::successors(Some(state), |&state| Some(best[state].1));
            let reversed =
                Vec::from_iter(path.take_while(|&state| state != 0).map(|state| best[state].2));
            budget.spend(reversed.len())?;
            *slot = Some(String::from_iter(reversed.iter().rev()));
        }
        budget.spend(machine.alphabet.classes.len())?;
        for (class, &target) in machine.alphabet.classes.iter().zip(machine.row(state)) {
            let (cost, target) = (cost + oddness(class.plainest), target as usize);
            if cost < best[target].0 {
                best[target] = (cost, state, class.plainest);
                queue.push(Reverse((cost, target)));
            }
        }
    }
    Ok(strings.into_iter().map(Option::unwrap_or_default).collect())
}

/// Tells how many strings lead to each output.
pub fn sizes(machine: &Machine<usize>, count: usize) -> Vec<Size> {
    let states = machine.outputs.len();
    let mut waiting = vec![0_u32; states];
    for &target in (0..states).flat_map(|state| machine.row(state)) {
        waiting[target as usize] += 1;
    }
    // Paths are counted in topological order. That order never reaches a state on or after a cycle,
    // and those are exactly the states that infinitely many strings lead to.
    let mut paths = vec![None; states];
    let mut ready = Vec::from_iter((waiting[0] == 0).then_some((0, Size::One)));
    paths[0] = Some(Size::One);
    while let Some((state, size)) = ready.pop() {
        for (class, &target) in machine.alphabet.classes.iter().zip(machine.row(state)) {
            let target = target as usize;
            let sum = if class.several { Size::Many } else { size }.added_to(paths[target]);
            paths[target] = Some(sum);
            waiting[target] -= 1;
            ready.extend((waiting[target] == 0).then_some((target, sum)));
        }
    }
    let mut sizes = vec![None; count];
    for (state, &output) in machine.outputs.iter().enumerate() {
        let size = paths[state].filter(|_| waiting[state] == 0).unwrap_or(Size::Infinite);
        sizes[output] = Some(size.added_to(sizes[output]));
    }
    sizes.into_iter().map(|size| size.unwrap_or(Size::Many)).collect()
}
