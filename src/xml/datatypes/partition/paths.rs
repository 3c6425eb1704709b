//! The strings that lead a machine to each output: the plainest of them, and how many they are.

use crate::base::limits::{Budget, Stop};
use crate::xml::datatypes::regular::{Machine, oddness};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// How many strings a cell has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Size {
    One,
    /// Finitely many, or a number that is not known.
    Many,
    Infinite,
}

impl Size {
    /// Adds these strings to those found so far.
    pub(super) fn added_to(self, so_far: Option<Size>) -> Size {
        so_far.map_or(self, |so_far| so_far.max(self).max(Size::Many))
    }
}

/// For each of the outputs, which are the numbers below `count`, its plainest string, by
/// Dijkstra's algorithm.
pub fn plainest(
    machine: &Machine<usize>,
    count: usize,
    budget: &Budget,
) -> Result<Vec<String>, Stop> {
    let mut strings = vec![None; count];
    // The cost of each state, and the state and character before it.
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

/// For each output, how many strings have it.
pub fn sizes(machine: &Machine<usize>, count: usize) -> Vec<Size> {
    let states = machine.outputs.len();
    let mut waiting = vec![0_u32; states];
    for &target in (0..states).flat_map(|state| machine.row(state)) {
        waiting[target as usize] += 1;
    }
    // Paths are counted in topological order, which never reaches a cycle or what follows one.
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
