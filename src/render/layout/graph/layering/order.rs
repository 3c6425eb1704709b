//! Orders each layer so that few strands cross. As a second aim, the strands into a junction should
//! arrive in the order of their numbers.
//!
//! The fewest crossings are NP-hard to find, so this follows the heuristic of Gansner, Koutsofios,
//! North and Vo's `dot`. A sweep sorts each layer by where its neighbours are in the layer before.
//! Then adjacent items are swapped while that helps. Sweeps run in both directions by turns.
//!
//! A `side` is 0 for the layer before and 1 for the layer after.

use super::layers::Layers;
use crate::base::limits::{Budget, Stop};
use std::cmp::Ordering;

const MOST_SWEEPS: usize = 32;
/// The search stops after this many sweeps without a gain.
const PATIENCE: usize = 6;
const MOST_SWAP_ROUNDS: usize = 12;

/// What is wrong with an order. The derived comparison looks at crossings first, so the order of
/// the fields matters.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Tangle {
    pub crossings: usize,
    /// Strands of consecutive numbers that reach their junction in the wrong order.
    pub inversions: usize,
}

/// Improves the order that the layers have, and returns what is still wrong with it.
pub fn untangle(layers: &mut Layers, budget: &Budget) -> Result<Tangle, Stop> {
    let mut order = Order { places: layers.places(), layers };
    let (mut best, mut rows, mut best_sweep) = (order.tangle(), order.layers.rows.clone(), 0);
    for sweep in 0..MOST_SWEEPS {
        if best.crossings + best.inversions == 0 || sweep > best_sweep + PATIENCE {
            break;
        }
        if sweep > 0 {
            order.sweep(sweep % 2);
        }
        for round in 0..MOST_SWAP_ROUNDS {
            budget.spend(4 * order.places.len())?;
            if !order.swap_neighbours(sweep % 4 >= 2, (sweep + round) % 2) {
                break;
            }
        }
        let tangle = order.tangle();
        if tangle < best {
            (best, rows, best_sweep) = (tangle, order.layers.rows.clone(), sweep);
        }
    }
    layers.rows = rows;
    Ok(best)
}

struct Order<'l> {
    layers: &'l mut Layers,
    /// Where each item is in its row.
    places: Vec<usize>,
}

impl Order<'_> {
    /// Yields the layers from one end, so that each comes after its neighbour on `side`.
    fn layers_from(&self, side: usize) -> impl Iterator<Item = usize> + use<> {
        let count = self.layers.rows.len();
        (0..count).map(move |step| if side == 0 { step } else { count - 1 - step })
    }

    /// Sorts each layer by the mean place of each item's neighbours on `side`. An item without any
    /// keeps its place.
    fn sweep(&mut self, side: usize) {
        for layer in self.layers_from(side) {
            let (mut free, mut keyed) = (Vec::new(), Vec::new());
            for (place, &item) in self.layers.rows[layer].iter().enumerate() {
                let neighbours = &self.layers.items[item].neighbours[side];
                if !neighbours.is_empty() {
                    let sum: usize = neighbours.iter().map(|&other| self.places[other]).sum();
                    keyed.push((sum as f64 / neighbours.len() as f64, item));
                    free.push(place);
                }
            }
            keyed.sort_by(|x, y| x.0.total_cmp(&y.0));
            let argument = |item: usize| self.layers.items[item].argument;
            let junction = |item: usize| argument(item).map(|(junction, _)| junction);
            for ties in keyed.chunk_by_mut(|x, y| x.0 == y.0 && junction(x.1) == junction(y.1)) {
                ties.sort_by_key(|&(_, item)| argument(item));
            }
            for (place, (_, item)) in free.into_iter().zip(keyed) {
                self.layers.rows[layer][place] = item;
                self.places[item] = place;
            }
        }
    }

    /// Swaps adjacent items where that helps, and says whether it did. With `on_ties`, it also
    /// makes swaps that leave as many crossings. That moves a crossing to the next layer, where it
    /// may cancel another.
    fn swap_neighbours(&mut self, on_ties: bool, side: usize) -> bool {
        let mut has_helped = false;
        for layer in self.layers_from(side) {
            for place in 1..self.layers.rows[layer].len() {
                let (left, right) =
                    (self.layers.rows[layer][place - 1], self.layers.rows[layer][place]);
                let [now, swapped] = self.between(left, right);
                has_helped |= swapped < now;
                if swapped < now || (on_ties && swapped == now && now.crossings > 0) {
                    self.layers.rows[layer].swap(place - 1, place);
                    self.places.swap(left, right);
                }
            }
        }
        has_helped
    }

    /// Returns the tangle between the strands of two adjacent items: as they stand, and if swapped.
    fn between(&self, left: usize, right: usize) -> [Tangle; 2] {
        let (left, right) = (&self.layers.items[left], &self.layers.items[right]);
        let mut tangles = [Tangle { crossings: 0, inversions: 0 }; 2];
        for (ours, theirs) in left.neighbours.iter().zip(&right.neighbours) {
            for &our in ours {
                for &their in theirs {
                    match self.places[our].cmp(&self.places[their]) {
                        Ordering::Greater => tangles[0].crossings += 1,
                        Ordering::Less => tangles[1].crossings += 1,
                        Ordering::Equal => {}
                    }
                }
            }
        }
        if let Some((ours, theirs)) = left.argument.zip(right.argument).filter(|(x, y)| x.0 == y.0)
        {
            tangles[usize::from(ours < theirs)].inversions = 1;
        }
        tangles
    }

    fn tangle(&self) -> Tangle {
        let Layers { items, rows, .. } = &*self.layers;
        let mut tangle = Tangle { crossings: 0, inversions: 0 };
        for row in rows {
            // The far ends of the strands so far, sorted. A new strand crosses those that end
            // beyond it.
            let mut ends: Vec<usize> = Vec::new();
            for &item in row {
                let places = items[item].neighbours[1].iter().map(|&other| self.places[other]);
                let beyond = |place: usize| ends.len() - ends.partition_point(|&end| end <= place);
                tangle.crossings += places.clone().map(beyond).sum::<usize>();
                places.for_each(|place| {
                    ends.insert(ends.partition_point(|&end| end <= place), place)
                });
            }
        }
        for (index, item) in items.iter().enumerate() {
            // This relies on a junction's neighbours being listed in the order of their numbers.
            for side in &item.neighbours {
                let arguments = side.iter().filter(|&&other| {
                    items[other].argument.is_some_and(|(junction, _)| junction == index)
                });
                let places = arguments.map(|&other| self.places[other]);
                tangle.inversions +=
                    places.clone().zip(places.skip(1)).filter(|(x, y)| x > y).count();
            }
        }
        tangle
    }
}
