//! Gives each item its coordinates. Here x runs from layer to layer and y within a layer, whichever
//! way the picture will face.
//!
//! The ys come from relaxation: each item wishes to be level with its neighbours, and the layers
//! grant these wishes in turn, over many rounds. The xs then follow from the sizes of the layers. A
//! last relaxation smooths the strands.

use super::pooling::{Wish, settle};
use crate::base::limits::{Budget, Stop};
use crate::render::layout::geometry::{Point, point};
use crate::render::layout::graph::layering::Layers;
use crate::render::layout::graph::network::Network;

/// How far a loop stands out from its node, and how long an entry is.
pub const LOOP_HEIGHT: f64 = 22.0;
pub const ENTRY_LENGTH: f64 = 22.0;

const LAYER_GAP: f64 = 14.0;
/// The least that a strand advances in x for each pixel that it moves in y.
const LEAST_ADVANCE: f64 = 0.5;
const ROUNDS: usize = 32;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    Rightwards,
    Downwards,
}

impl Direction {
    /// Converts from the page's coordinates to those of the layers. It is its own inverse.
    pub fn turn(self, at: Point) -> Point {
        if self == Direction::Downwards { at.transposed() } else { at }
    }
}

/// The room that an item keeps for itself.
#[derive(Clone, Copy)]
pub struct Extent {
    pub along: f64,
    /// The room towards the item before it in its layer, and towards the one after.
    pub across: [f64; 2],
}

pub struct Positions {
    pub points: Vec<Point>,
    pub extents: Vec<Extent>,
}

pub fn positions(
    network: &Network,
    layers: &Layers,
    direction: Direction,
    budget: &Budget,
) -> Result<Positions, Stop> {
    let mut extents = extents(network, layers, direction);
    let mut ys = vec![0.0; layers.items.len()];
    let level = |item: usize, ys: &[f64]| level(layers, item, ys);
    // A label goes on the outside of a bend, which is known only once the strands have settled.
    relax(layers, &extents, &mut ys, ROUNDS / 4, level, budget)?;
    for (index, strand) in network.strands.iter().enumerate() {
        let item = layers.label_item(network, index);
        let middle =
            layers.items[item].neighbours.iter().flatten().map(|&other| ys[other]).sum::<f64>()
                / 2.0;
        let size = direction.turn(strand.label.size);
        let side = usize::from(ys[item] > middle + 2.0);
        extents[item].across = [6.0; 2];
        extents[item].across[side] = size.y + 7.0;
    }
    relax(layers, &extents, &mut ys, ROUNDS, level, budget)?;
    let xs = advances(layers, &extents, &ys);
    // While the strands are smoothed, nodes wish to stay put, but a junction gives way easily.
    let smooth = |item: usize, ys: &[f64]| match item < network.nodes.len() {
        true => Wish { y: ys[item], weight: if network.is_junction(item) { 1e-3 } else { 1.0 } },
        false => smooth(layers, network.nodes.len(), item, &xs, ys),
    };
    relax(layers, &extents, &mut ys, ROUNDS / 2, smooth, budget)?;
    let points = layers.items.iter().zip(ys).map(|(item, y)| point(xs[item.layer], y)).collect();
    Ok(Positions { points, extents })
}

/// Returns the x of each layer: clear of the one before, and far enough that no strand is too
/// steep.
fn advances(layers: &Layers, extents: &[Extent], ys: &[f64]) -> Vec<f64> {
    let (mut x, mut thickness_before) = (0.0, 0.0);
    let advance = |row: &Vec<usize>| {
        let thickness = row.iter().map(|&item| extents[item].along).fold(0.0, f64::max);
        let steps = |&item: &usize| {
            layers.items[item].neighbours[0].iter().map(move |&other| (ys[item] - ys[other]).abs())
        };
        let steepest = row.iter().flat_map(steps).fold(0.0, f64::max);
        let touching = (std::mem::replace(&mut thickness_before, thickness) + thickness) / 2.0;
        x += (touching + LAYER_GAP).max(touching / 2.0 + LEAST_ADVANCE * steepest);
        x
    };
    layers.rows.iter().map(advance).collect()
}

fn extents(network: &Network, layers: &Layers, direction: Direction) -> Vec<Extent> {
    let mut extents = vec![Extent { along: 0.0, across: [4.5; 2] }; layers.items.len()];
    for (index, node) in network.nodes.iter().enumerate() {
        let radii = direction.turn(node.outline.radii);
        extents[index] = Extent { along: (2.0 * radii.x).max(12.0), across: [radii.y + 11.0; 2] };
    }
    for (index, strand) in network.strands.iter().enumerate() {
        let size = direction.turn(strand.label.size);
        extents[layers.label_item(network, index)] =
            Extent { along: (1.15 * size.x).max(16.0), across: [size.y / 2.0 + 6.0; 2] };
    }
    for (node, label) in &network.loops {
        let (size, extent) = (direction.turn(label.size), &mut extents[*node]);
        extent.along = extent.along.max(size.x);
        extent.across[0] += LOOP_HEIGHT + size.y;
    }
    for (node, label) in &network.entries {
        let (size, extent, item) =
            (direction.turn(label.size), &mut extents[*node], &layers.items[*node]);
        if item.neighbours[0].is_empty() && (item.layer == 0 || size.x < LAYER_GAP) {
            // The entry can come from the side of the earlier layers, where there is room already.
            extent.across = extent.across.map(|reach| reach.max(size.y / 2.0 + 4.0));
        } else {
            let is_first = layers.rows[item.layer][0] == *node
                && network.loops.iter().all(|found| found.0 != *node);
            extent.along = extent.along.max(size.x);
            extent.across[usize::from(!is_first)] += ENTRY_LENGTH + size.y - 6.0;
        }
    }
    extents
}

/// Grants the wishes of each layer in turn, forwards and then backwards, `rounds` times.
fn relax(
    layers: &Layers,
    extents: &[Extent],
    ys: &mut [f64],
    rounds: usize,
    wish: impl Fn(usize, &[f64]) -> Wish,
    budget: &Budget,
) -> Result<(), Stop> {
    let mut offsets = vec![0.0; ys.len()];
    for pair in layers.rows.iter().flat_map(|row| row.windows(2)) {
        offsets[pair[1]] =
            offsets[pair[0]] + extents[pair[0]].across[1] + extents[pair[1]].across[0];
    }
    for _ in 0..rounds {
        budget.spend(8 * ys.len())?;
        layers
            .rows
            .iter()
            .chain(layers.rows.iter().rev())
            .for_each(|row| settle(row, &offsets, ys, &wish));
    }
    Ok(())
}

/// Returns an item's wish to be level with its neighbours. A neighbour that is nearly level pulls
/// harder, so that strands end up straight instead of all a little slanted.
fn level(layers: &Layers, item: usize, ys: &[f64]) -> Wish {
    let pull =
        |&other: &usize| Wish { y: ys[other], weight: 1.0 / (20.0 + (ys[other] - ys[item]).abs()) };
    layers.items[item].neighbours.iter().flatten().map(pull).fold(Wish::NONE, Wish::and)
}

/// Returns the wish of a strand's item to bend the strand least, as a thin rod would. Moving it
/// changes the bend at the item itself and at each neighbour that is not a node.
fn smooth(layers: &Layers, node_count: usize, item: usize, xs: &[f64], ys: &[f64]) -> Wish {
    let x = |item: usize| xs[layers.items[item].layer];
    let ends = |middle: usize| [0, 1].map(|side| layers.items[middle].neighbours[side][0]);
    let straighten = |middle: usize| {
        let [before, after] = ends(middle);
        let (back, forth) = (1.0 / (x(middle) - x(before)), 1.0 / (x(after) - x(middle)));
        let bend = (ys[after] - ys[middle]) * forth - (ys[middle] - ys[before]) * back;
        // How much the bend grows for each pixel that the item moves.
        let rate = if item == middle {
            -back - forth
        } else if item == before {
            back
        } else {
            forth
        };
        Wish { y: ys[item] - bend / rate, weight: rate * rate / (x(after) - x(before)) }
    };
    let middles = ends(item).into_iter().filter(|&other| other >= node_count);
    middles.map(straighten).fold(straighten(item), Wish::and)
}
