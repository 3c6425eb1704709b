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

/// Trials end once they have had this many items in all. Counting, unlike a clock, is repeatable.
const MOST_ITEMS: usize = 50_000;
const MOST_TRIALS: usize = 120;

// What each fault costs, in pixels of line.
const CROSSING: f64 = 260.0;
const INVERSION: f64 = 60.0;
const BACKWARD: f64 = 20.0;

/// The size of a picture that a printed page holds.
const PAGE: Point = point(900.0, 1150.0);

pub struct Plan {
    pub layers: Layers,
    pub direction: Direction,
    pub positions: Positions,
}

pub fn best_plan(network: &Network, budget: &Budget) -> Result<Plan, Stop> {
    let (mut least, mut best) = trial(network, Search::DepthFirst, 0, budget)?;
    let has_cycle = backward_strands(&best.layers) > 0;
    let mut items = best.layers.items.len();
    for seed in 1..MOST_TRIALS.min(4 * network.strands.len()) {
        if items + best.layers.items.len() > MOST_ITEMS {
            break;
        }
        let search = if has_cycle && seed % 2 == 1 { Search::BreadthFirst } else { Search::DepthFirst };
        let (cost, plan) = trial(network, search, seed, budget)?;
        items += plan.layers.items.len();
        // A tie goes to the earlier trial, whatever the rounding.
        if cost < least - 1.0 {
            (least, best) = (cost, plan);
        }
    }
    Ok(best)
}

fn trial(network: &Network, search: Search, seed: usize, budget: &Budget) -> Result<(f64, Plan), Stop> {
    let mut shuffler = Shuffler::new(seed);
    let mut layers =
        Layers::new(network, &ranks(network, &sequence(network, search, &mut shuffler), budget)?);
    let Tangle { crossings, inversions } = untangle(&mut layers, &mut shuffler, budget)?;
    let faults = CROSSING * crossings as f64
        + INVERSION * inversions as f64
        + BACKWARD * backward_strands(&layers) as f64;
    let rightwards = shaped(network, &layers, Direction::Rightwards, budget)?;
    let downwards = shaped(network, &layers, Direction::Downwards, budget)?;
    // Automata are read from left to right, unless the other way is much better.
    let (cost, direction, positions) = match rightwards.0 < 1.3 * downwards.0 {
        true => (rightwards.0, Direction::Rightwards, rightwards.1),
        false => (1.3 * downwards.0, Direction::Downwards, downwards.1),
    };
    Ok((faults + cost, Plan { layers, direction, positions }))
}

/// Positions in good proportion, and their cost in ink and paper.
fn shaped(
    network: &Network,
    layers: &Layers,
    direction: Direction,
    budget: &Budget,
) -> Result<(f64, Positions), Stop> {
    let mut positions = positions(network, layers, direction, budget)?;
    let mut awkwardness = 1.0;
    let size = direction.turn(positions.size());
    if direction == Direction::Rightwards && size.x > WIDEST * size.y && size.x > 0.7 * PAGE.x {
        positions.fold(layers);
        awkwardness = 1.15;
    }
    let size = direction.turn(positions.size());
    let factors = point((NARROWEST * size.y / size.x).max(1.0), (size.x / WIDEST / size.y).max(1.0));
    positions.stretch(direction.turn(factors));
    let size = point(size.x * factors.x, size.y * factors.y);
    if size.x > PAGE.x || size.y > PAGE.y {
        awkwardness *= 1.25;
    }
    let pairs = layers.chains.iter().flat_map(|chain| chain.windows(2));
    let ink: f64 = pairs.map(|pair| (positions.points[pair[1]] - positions.points[pair[0]]).length()).sum();
    Ok((awkwardness * (ink + size.x * size.y / 100.0), positions))
}

fn backward_strands(layers: &Layers) -> usize {
    layers.chains.iter().filter(|chain| layers.items[chain[0]].layer > layers.items[chain[1]].layer).count()
}
