//! Gives ordered layers their coordinates, in the direction and the proportions that suit a page.
//!
//! `position` finds the natural coordinates, with the help of `pooling`. `proportion` then folds or
//! stretches a picture that is too long or too narrow.

mod pooling;
mod position;
mod proportion;

pub use position::{Direction, ENTRY_LENGTH, LOOP_HEIGHT};
pub use proportion::packed;

use super::layering::Layers;
use super::network::Network;
use crate::base::limits::{Budget, Stop};
use crate::render::layout::geometry::{Point, point};
use position::{Positions, positions};
use proportion::{NARROWEST, WIDEST};

/// How many square pixels of area cost as much as one pixel of line.
const PAPER: f64 = 80.0;

/// The size of a picture that a printed page holds.
const PAGE: Point = point(860.0, 1150.0);

pub struct Placement {
    pub direction: Direction,
    pub positions: Positions,
    pub cost: f64,
    /// Whether it runs downwards, had to be folded or stretched, or is larger than a page.
    is_awkward: bool,
}

/// Places the layers from left to right, as automata are usually read. If that is awkward, it also
/// tries top to bottom, and takes the cheaper.
pub fn best_placement(
    network: &Network,
    layers: &Layers,
    budget: &Budget,
) -> Result<Placement, Stop> {
    if let Some(room) = network.room {
        return placed_within(room, network, layers, budget);
    }
    let rightwards = placed(network, layers, Direction::Rightwards, budget)?;
    if !rightwards.is_awkward {
        return Ok(rightwards);
    }
    let downwards = placed(network, layers, Direction::Downwards, budget)?;
    Ok(if downwards.cost < rightwards.cost { downwards } else { rightwards })
}

/// Tries a strip in each direction, and a folded one. Small type is worse than any of those, so the
/// cost grows quickly with how far the picture must shrink.
fn placed_within(
    room: Point,
    network: &Network,
    layers: &Layers,
    budget: &Budget,
) -> Result<Placement, Stop> {
    let candidate = |direction: Direction, is_folded: bool, surcharge: f64| {
        let mut positions = positions(network, layers, direction, budget)?;
        if is_folded {
            let strip = positions.size();
            positions.fold(
                layers,
                (room.x / room.y).max(room.x * room.x / (strip.x * strip.y)).min(WIDEST),
            );
        }
        let size = direction.turn(positions.size());
        let paper = ink(layers, &positions) + size.x * size.y / PAPER;
        let cost = surcharge * size.excess_over(room).powi(3) * paper;
        Ok::<_, Stop>(Placement { direction, positions, cost, is_awkward: surcharge > 1.0 })
    };
    let mut best = candidate(Direction::Rightwards, false, 1.0)?;
    let strip = best.positions.size();
    for (direction, is_folded) in [(Direction::Downwards, false), (Direction::Rightwards, true)] {
        if strip.excess_over(room) > 1.0 && (!is_folded || strip.x > 2.5 * strip.y) {
            let other = candidate(direction, is_folded, 1.25)?;
            best = if other.cost < best.cost { other } else { best };
        }
    }
    Ok(best)
}

fn ink(layers: &Layers, positions: &Positions) -> f64 {
    let pairs = layers.chains.iter().flat_map(|chain| chain.windows(2));
    pairs.map(|pair| (positions.points[pair[1]] - positions.points[pair[0]]).length()).sum()
}

/// Places the layers in one direction, corrects the proportions, and prices the ink and paper.
fn placed(
    network: &Network,
    layers: &Layers,
    direction: Direction,
    budget: &Budget,
) -> Result<Placement, Stop> {
    let mut positions = positions(network, layers, direction, budget)?;
    let natural = direction.turn(positions.size());
    let is_folded = direction == Direction::Rightwards
        && natural.x > WIDEST * natural.y
        && natural.x > 0.7 * PAGE.x;
    if is_folded {
        positions.fold(layers, 2.0);
    }
    let size = direction.turn(positions.size());
    let factors =
        point((NARROWEST * size.y / size.x).max(1.0), (size.x / WIDEST / size.y).max(1.0));
    positions.stretch(direction.turn(factors));
    let size = point(size.x * factors.x, size.y * factors.y);

    let ink = ink(layers, &positions);
    let drawbacks = [
        (is_folded, 1.15),
        (size.x > PAGE.x || size.y > PAGE.y, 1.25),
        (direction == Direction::Downwards, 1.25),
    ];
    let surcharge: f64 =
        drawbacks.iter().filter(|drawback| drawback.0).map(|drawback| drawback.1).product();
    let is_awkward = surcharge * factors.x * factors.y > 1.0;
    Ok(Placement {
        direction,
        positions,
        cost: surcharge * (ink + size.x * size.y / PAPER),
        is_awkward,
    })
}
