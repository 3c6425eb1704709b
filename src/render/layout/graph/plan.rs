//! Tries several ways to put a network in layers, and keeps the one that should read best.

use super::layers::Layers;
use super::network::Network;
use super::order::{Tangle, untangle};
use super::position::{Direction, Positions, positions};
use super::proportion::{NARROWEST, WIDEST};
use super::rank::ranks;
use super::sequence::{Search, sequence};
use super::shuffle::Shuffler;
use crate::limits::{Budget, Stop};
use crate::render::layout::geometry::{Point, point};

/// The items that the trials for one picture may have in all. Counting, unlike a clock, is repeatable.
pub const EFFORT: usize = 40_000;
const TRIALS_PER_STRAND: usize = 30;

// What each fault costs, in pixels of line.
const CROSSING: f64 = 400.0;
const INVERSION: f64 = 60.0;
const BACKWARD: f64 = 45.0;
/// The square pixels that cost as much as one of line.
const PAPER: f64 = 80.0;

/// The size of a picture that a printed page holds.
const PAGE: Point = point(860.0, 1150.0);

pub struct Plan {
    pub layers: Layers,
    pub placement: Placement,
    /// What its crossings, inversions and backward strands cost.
    faults: f64,
}

pub struct Placement {
    pub direction: Direction,
    pub positions: Positions,
    cost: f64,
    /// It had to be folded or stretched, or is larger than a page.
    is_awkward: bool,
}

/// The first half of the effort goes to fresh starts, and the second to small changes of the best.
pub fn best_plan(network: &Network, effort: usize, budget: &Budget) -> Result<Plan, Stop> {
    let mut shuffler = Shuffler::new(0);
    let first = sequence(network, Search::DepthFirst, &mut shuffler);
    let (layers, faults) = layered(network, &first, &mut shuffler, budget)?;
    let has_cycle = backward_strands(&layers) > 0;
    let trials = (effort / layers.items.len()).min(TRIALS_PER_STRAND * network.strands.len());
    let mut best = Plan { placement: best_placement(network, &layers, budget)?, layers, faults };
    for seed in 1..trials {
        let mut shuffler = Shuffler::new(seed);
        let next = match has_cycle {
            true if 2 * seed > trials => varied(network, &best.layers, &mut shuffler),
            true if seed % 2 == 1 => sequence(network, Search::BreadthFirst, &mut shuffler),
            _ => sequence(network, Search::DepthFirst, &mut shuffler),
        };
        let (layers, faults) = layered(network, &next, &mut shuffler, budget)?;
        // Positions take time, and seldom make up for so many more faults.
        if faults < best.faults + 0.2 * best.placement.cost {
            let placement = best_placement(network, &layers, budget)?;
            // A tie goes to the earlier trial, whatever the rounding.
            if faults + placement.cost < best.faults + best.placement.cost - 1.0 {
                best = Plan { layers, placement, faults };
            }
        }
    }
    Ok(best)
}

/// The sequence of the nodes in these layers, with one or two of them somewhere else.
fn varied(network: &Network, layers: &Layers, shuffler: &mut Shuffler) -> Vec<usize> {
    let mut sequence: Vec<usize> = (0..network.nodes.len()).collect();
    shuffler.shuffle(&mut sequence);
    sequence.sort_by_key(|&node| layers.items[node].layer);
    for _ in 0..=shuffler.pick(2) {
        let node = sequence.remove(shuffler.pick(sequence.len()));
        sequence.insert(shuffler.pick(sequence.len() + 1), node);
    }
    sequence
}

/// Ordered layers for a sequence, and what their faults cost.
fn layered(
    network: &Network,
    sequence: &[usize],
    shuffler: &mut Shuffler,
    budget: &Budget,
) -> Result<(Layers, f64), Stop> {
    let mut layers = Layers::new(network, &ranks(network, sequence, shuffler, budget)?);
    let Tangle { crossings, inversions } = untangle(&mut layers, shuffler, budget)?;
    let backward = backward_strands(&layers);
    Ok((layers, CROSSING * crossings as f64 + INVERSION * inversions as f64 + BACKWARD * backward as f64))
}

/// Automata are read from left to right, unless that is awkward and downwards is better.
fn best_placement(network: &Network, layers: &Layers, budget: &Budget) -> Result<Placement, Stop> {
    let rightwards = placed(network, layers, Direction::Rightwards, budget)?;
    if !rightwards.is_awkward {
        return Ok(rightwards);
    }
    let downwards = placed(network, layers, Direction::Downwards, budget)?;
    Ok(if downwards.cost < rightwards.cost { downwards } else { rightwards })
}

/// Positions in good proportion, and their cost in ink and paper.
fn placed(
    network: &Network,
    layers: &Layers,
    direction: Direction,
    budget: &Budget,
) -> Result<Placement, Stop> {
    let mut positions = positions(network, layers, direction, budget)?;
    let natural = direction.turn(positions.size());
    let is_folded =
        direction == Direction::Rightwards && natural.x > WIDEST * natural.y && natural.x > 0.7 * PAGE.x;
    if is_folded {
        positions.fold(layers);
    }
    let size = direction.turn(positions.size());
    let factors = point((NARROWEST * size.y / size.x).max(1.0), (size.x / WIDEST / size.y).max(1.0));
    positions.stretch(direction.turn(factors));
    let size = point(size.x * factors.x, size.y * factors.y);

    let pairs = layers.chains.iter().flat_map(|chain| chain.windows(2));
    let ink: f64 = pairs.map(|pair| (positions.points[pair[1]] - positions.points[pair[0]]).length()).sum();
    let drawbacks = [
        (is_folded, 1.15),
        (size.x > PAGE.x || size.y > PAGE.y, 1.25),
        (direction == Direction::Downwards, 1.25),
    ];
    let surcharge: f64 = drawbacks.iter().filter(|drawback| drawback.0).map(|drawback| drawback.1).product();
    let is_awkward = surcharge * factors.x * factors.y > 1.0;
    Ok(Placement { direction, positions, cost: surcharge * (ink + size.x * size.y / PAPER), is_awkward })
}

fn backward_strands(layers: &Layers) -> usize {
    layers.chains.iter().filter(|chain| layers.items[chain[0]].layer > layers.items[chain[1]].layer).count()
}
