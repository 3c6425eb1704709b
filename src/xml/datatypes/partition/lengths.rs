//! Finds the lengths at which a machine can give each output, without a state for each length.
//!
//! Call the states that the strings of one length lead to a layer. A layer follows from those just
//! before it, and there are finitely many sets of states, so the layers soon repeat:
//!
//! ```text
//! a(bc)*    length   0     1     2     3     4    …    2048
//!           layer    {0}   {1}   {2}   {1}   {2}  …    {2}
//! ```
//!
//! Only the layers up to the first repeat are built. They tell the layer of any length, and a
//! string of that length is found by walking back through them.

use super::paths::Size;
use crate::base::limits::{Budget, Stop};
use crate::xml::datatypes::regular::{Machine, allow_work, oddness};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

/// A transition, for all the characters that lead to its target and add the same to the length.
#[derive(Clone, Copy)]
struct Edge {
    source: u32,
    target: u32,
    weight: u8,
    plainest: char,
    several: bool,
}

/// How the strings of one length reach a state.
#[derive(Clone, Copy)]
struct Visit {
    size: Size,
    /// The cost of the plainest of them, and its last step unless it is empty.
    cost: u64,
    last: Option<Edge>,
}

type Layer = BTreeMap<u32, Visit>;

/// The strings with one output and a length in some range.
pub struct Found {
    pub size: Size,
    /// The plainest of them has this cost and length, and ends in this state.
    cost: u64,
    pub length: u64,
    state: u32,
}

pub struct Lengths<'a> {
    machine: &'a Machine<usize>,
    layers: Vec<Layer>,
    /// The last `period` layers repeat for ever.
    period: usize,
}

impl<'a> Lengths<'a> {
    /// `weight` tells what a character adds to the length in a state: 0, 1 or 2.
    pub fn new(
        machine: &'a Machine<usize>,
        weight: impl Fn(usize, char) -> u8,
        budget: &Budget,
    ) -> Result<Lengths<'a>, Stop> {
        let edges =
            Vec::from_iter((0..machine.outputs.len()).map(|at| edges(machine, at, &weight)));
        let (mut layers, mut work) = (Vec::<Layer>::new(), 0);
        let (mut shapes, mut pairs, mut previous) =
            (FxHashMap::default(), FxHashMap::default(), None);
        loop {
            let mut layer = Layer::new();
            if layers.is_empty() {
                layer.insert(0, Visit { size: Size::One, cost: 0, last: None });
            }
            for (weight, earlier) in (1..=2).zip(layers.iter().rev()) {
                for (&state, visit) in earlier {
                    for edge in edges[state as usize].iter().filter(|edge| edge.weight == weight) {
                        follow(&mut layer, edge, visit.cost, visit.size);
                    }
                }
            }
            add_weightless(&mut layer, &edges);
            let steps: usize = layer.keys().map(|&state| 16 + edges[state as usize].len()).sum();
            work += steps;
            budget.spend(steps)?;
            allow_work(budget, work, "the lengths of the datatypes")?;

            // Two layers in a row decide all later ones.
            let shape = Vec::from_iter(layer.iter().map(|(&state, visit)| (state, visit.size)));
            let shape = *shapes.entry(shape).or_insert(layers.len());
            layers.push(layer);
            if let Some(first) = pairs.insert((previous.replace(shape), shape), layers.len()) {
                return Ok(Lengths { machine, period: layers.len() - first, layers });
            }
        }
    }

    /// The index of the layer for a length.
    fn index(&self, length: u64) -> usize {
        let start = self.layers.len() - self.period;
        match length.checked_sub(start as u64) {
            Some(beyond) => start + (beyond % self.period as u64) as usize,
            None => length as usize,
        }
    }

    /// Returns the outputs of the strings whose length is from `least` to `most`. `None` sets no
    /// upper bound.
    pub fn outputs(
        &self,
        least: u64,
        most: Option<u64>,
        budget: &Budget,
    ) -> Result<BTreeMap<usize, Found>, Stop> {
        let start = self.layers.len() - self.period;
        // Two periods show every output, and whether it has more than one string.
        let enough = least.max(start as u64).saturating_add(2 * self.period as u64);
        let mut outputs = BTreeMap::<usize, Found>::new();
        for length in least..=enough.min(most.unwrap_or(u64::MAX)) {
            let index = self.index(length);
            budget.spend(self.layers[index].len())?;
            for (&state, visit) in &self.layers[index] {
                let size =
                    if most.is_none() && index >= start { Size::Infinite } else { visit.size };
                let skipped = (length - index as u64).saturating_mul(oddness('a'));
                let mut own =
                    Found { size, cost: skipped.saturating_add(visit.cost), length, state };
                let output = *self.machine.output(state);
                if let Some(known) = outputs.remove(&output) {
                    let size = size.added_to(Some(known.size));
                    own = Found { size, ..if known.cost <= own.cost { known } else { own } };
                }
                outputs.insert(output, own);
            }
        }
        Ok(outputs)
    }

    /// Spells out the plainest of some strings.
    pub fn example(&self, found: &Found) -> String {
        let (mut length, mut state, mut reversed) = (found.length, found.state, Vec::new());
        while let Some(edge) = self.layers[self.index(length)][&state].last {
            reversed.push(edge.plainest);
            (length, state) = (length - u64::from(edge.weight), edge.source);
        }
        reversed.iter().rev().collect()
    }
}

fn edges(machine: &Machine<usize>, state: usize, weight: impl Fn(usize, char) -> u8) -> Vec<Edge> {
    let mut edges = Vec::<Edge>::new();
    for (class, &target) in machine.alphabet.classes.iter().zip(machine.row(state)) {
        let (plainest, several) = (class.plainest, class.several);
        let weight = weight(state, plainest);
        match edges.iter_mut().find(|edge| edge.target == target && edge.weight == weight) {
            Some(edge) => {
                edge.several = true;
                edge.plainest = std::cmp::min_by_key(edge.plainest, plainest, |&c| oddness(c));
            }
            None => edges.push(Edge { source: state as u32, target, weight, plainest, several }),
        }
    }
    edges
}

/// Adds to `layer` the strings that take `edge` last. `cost` and `size` are those before it.
fn follow(layer: &mut Layer, edge: &Edge, cost: u64, size: Size) {
    let size = if edge.several { size.max(Size::Many) } else { size };
    let own = Visit { size, cost: cost + oddness(edge.plainest), last: Some(*edge) };
    let merge = |known: &mut Visit| {
        let plainer = if own.cost < known.cost { own } else { *known };
        *known = Visit { size: size.added_to(Some(known.size)), ..plainer };
    };
    layer.entry(edge.target).and_modify(merge).or_insert(own);
}

/// Follows the edges that add nothing to the length, such as those of collapsed white space.
fn add_weightless(layer: &mut Layer, edges: &[Vec<Edge>]) {
    let weightless = |state: u32| edges[state as usize].iter().filter(|edge| edge.weight == 0);
    // Each state that is reached waits for the edges into it.
    let mut waiting = FxHashMap::<u32, u32>::default();
    let mut pending = Vec::from_iter(layer.keys().copied());
    while let Some(state) = pending.pop() {
        for edge in weightless(state) {
            let count = waiting.entry(edge.target).or_default();
            *count += 1;
            if *count == 1 && !layer.contains_key(&edge.target) {
                pending.push(edge.target);
            }
        }
    }
    pending.extend(layer.keys().filter(|state| !waiting.contains_key(state)));
    while let Some(state) = pending.pop() {
        let Visit { cost, size, .. } = layer[&state];
        for edge in weightless(state) {
            follow(layer, edge, cost, size);
            let count = waiting.entry(edge.target).or_default();
            *count -= 1;
            if *count == 0 {
                pending.push(edge.target);
            }
        }
    }
    // A state that still waits lies on or after a cycle, so infinitely many strings reach it.
    pending.extend(layer.keys().filter(|state| waiting.get(state).is_some_and(|&count| count > 0)));
    let mut next = 0;
    while let Some(&state) = pending.get(next) {
        next += 1;
        for edge in weightless(state) {
            if !layer.contains_key(&edge.target) {
                pending.push(edge.target);
            }
            follow(layer, edge, layer[&state].cost, Size::Infinite);
        }
    }
}
