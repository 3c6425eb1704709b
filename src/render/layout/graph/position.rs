//! Gives each item its coordinates: x along the layers, and y across them.

use super::layers::Layers;
use super::network::Network;
use crate::limits::{Budget, Stop};
use crate::render::layout::geometry::{Point, point};

/// How far a loop stands out from its node, and how long an entry is.
pub const LOOP_HEIGHT: f64 = 22.0;
pub const ENTRY_LENGTH: f64 = 22.0;

const LAYER_GAP: f64 = 13.0;
/// The least advance of a strand for each pixel that it goes across.
const LEAST_ADVANCE: f64 = 0.5;
const ROUNDS: usize = 80;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    Rightwards,
    Downwards,
}

impl Direction {
    /// From the page's coordinates to those of the layers, or back.
    pub fn turn(self, at: Point) -> Point {
        if self == Direction::Downwards { at.transposed() } else { at }
    }
}

/// The room that an item keeps for itself.
#[derive(Clone, Copy)]
pub struct Extent {
    pub along: f64,
    /// Towards the item before it in its layer, and towards the one after.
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
    // A label goes on the outside of a bend, which is known only once the strands have settled.
    relax(layers, &extents, &mut ys, ROUNDS / 4, budget)?;
    for (index, strand) in network.strands.iter().enumerate() {
        let item = layers.label_item(network, index);
        let middle =
            layers.items[item].neighbours.iter().flatten().map(|&other| ys[other]).sum::<f64>() / 2.0;
        let size = direction.turn(strand.label.size);
        let side = usize::from(ys[item] > middle + 2.0);
        extents[item].across = [6.0; 2];
        extents[item].across[side] = size.y + 7.0;
    }
    relax(layers, &extents, &mut ys, ROUNDS, budget)?;

    let mut points = vec![Point::default(); ys.len()];
    let (mut x, mut thickness_before) = (0.0, 0.0);
    for row in &layers.rows {
        let thickness = row.iter().map(|&item| extents[item].along).fold(0.0, f64::max);
        let ys = &ys;
        let steps = |&item: &usize| {
            layers.items[item].neighbours[0].iter().map(move |&other| (ys[item] - ys[other]).abs())
        };
        let steepest = row.iter().flat_map(steps).fold(0.0, f64::max);
        x += ((thickness_before + thickness) / 2.0 + LAYER_GAP).max(LEAST_ADVANCE * steepest);
        row.iter().for_each(|&item| points[item] = point(x, ys[item]));
        thickness_before = thickness;
    }
    Ok(Positions { points, extents })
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
            Extent { along: size.x.max(16.0), across: [size.y / 2.0 + 6.0; 2] };
    }
    for (node, label) in &network.loops {
        let (size, extent) = (direction.turn(label.size), &mut extents[*node]);
        extent.along = extent.along.max(size.x);
        extent.across[0] += LOOP_HEIGHT + size.y;
    }
    for (node, label) in &network.entries {
        let (size, extent, item) = (direction.turn(label.size), &mut extents[*node], &layers.items[*node]);
        if item.layer > 0 || !item.neighbours[0].is_empty() {
            extent.along = extent.along.max(size.x);
            extent.across[1] += ENTRY_LENGTH + size.y - 6.0;
        } else {
            extent.across = extent.across.map(|reach| reach.max(size.y / 2.0 + 4.0));
        }
    }
    extents
}

/// Moves each layer in turn as near to its neighbours as its order and its extents allow.
fn relax(
    layers: &Layers,
    extents: &[Extent],
    ys: &mut [f64],
    rounds: usize,
    budget: &Budget,
) -> Result<(), Stop> {
    let mut offsets = vec![0.0; ys.len()];
    for pair in layers.rows.iter().flat_map(|row| row.windows(2)) {
        offsets[pair[1]] = offsets[pair[0]] + extents[pair[0]].across[1] + extents[pair[1]].across[0];
    }
    let mut pools = Vec::new();
    for round in 0..rounds {
        budget.spend(4 * ys.len())?;
        for step in 0..layers.rows.len() {
            let row = &layers.rows[if round % 2 == 0 { step } else { layers.rows.len() - 1 - step }];
            // Less their offsets, the ys need only increase: isotonic regression, by pooling.
            for &item in row {
                let mut pool = Pool { weight: 1e-9, sum: 0.0, length: 1 };
                for &other in layers.items[item].neighbours.iter().flatten() {
                    // A strand that is nearly level pulls harder, so that it becomes level.
                    let weight = 1.0 / (20.0 + (ys[other] - ys[item]).abs());
                    pool.weight += weight;
                    pool.sum += weight * (ys[other] - offsets[item]);
                }
                while let Some(last) = pools.pop_if(|last: &mut Pool| last.mean() > pool.mean()) {
                    pool = Pool {
                        weight: pool.weight + last.weight,
                        sum: pool.sum + last.sum,
                        length: pool.length + last.length,
                    };
                }
                pools.push(pool);
            }
            let means = pools.drain(..).flat_map(|pool| std::iter::repeat_n(pool.mean(), pool.length));
            row.iter().zip(means).for_each(|(&item, mean)| ys[item] = mean + offsets[item]);
        }
    }
    Ok(())
}

/// Adjacent items that touch, and so move as one.
struct Pool {
    weight: f64,
    /// The weighted sum of where they would like it to be.
    sum: f64,
    length: usize,
}

impl Pool {
    fn mean(&self) -> f64 {
        self.sum / self.weight
    }
}
