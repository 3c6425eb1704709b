//! Tries several ways to put a network in layers, and keeps the one that should read best.
//!
//! The steps of the layout are heuristics, and their result depends on where they start. So they
//! are run many times from seeded random starts. Each result gets a cost, which adds its faults,
//! such as crossings, to the ink and paper that it takes.

use super::layering::{Layers, Search, Shuffler, Tangle, ranks, sequence, untangle};
use super::network::Network;
use super::placing::{Placement, best_placement};
use crate::base::limits::{Budget, Stop};
use crate::render::Shape;

/// How many items all trials for one picture may lay out together. A count gives the same picture
/// on every run, as a time limit would not.
pub const EFFORT: usize = 50_000;
const TRIALS_PER_STRAND: usize = 80;

// The cost of each fault, as the pixels of extra line that would be as bad.
const CROSSING: f64 = 400.0;
/// This is multiplied by the square root of the number of crossings, since the first few spoil a
/// picture most.
const FIRST_CROSSINGS: f64 = 900.0;
const INVERSION: f64 = 60.0;
const BACKWARD: f64 = 45.0;
/// The cost of a final node with a single strand outside the last layer, where readers expect it.
const EARLY_END: f64 = 120.0;
/// The cost of each layer that a strand passes through.
const PASSING: f64 = 20.0;

pub struct Plan {
    pub layers: Layers,
    pub placement: Placement,
    tangle: Tangle,
    /// The cost of all that can be judged without coordinates.
    faults: f64,
}

/// Searches for the cheapest plan. The first third of the trials start afresh. The rest are a local
/// search, each a small change to the layers in `walk`.
pub fn best_plan(network: &Network, effort: usize, budget: &Budget) -> Result<Plan, Stop> {
    let (mut layers, has_cycle) = first_layers(network, effort, budget)?;
    let tangle = untangle(&mut layers, budget)?;
    let trials = (effort / layers.items.len()).min(TRIALS_PER_STRAND * network.strands.len());
    let mut best = Plan {
        placement: best_placement(network, &layers, budget)?,
        faults: faults(network, &layers, tangle),
        layers,
        tangle,
    };
    let (mut walk, mut walk_faults) = (best.layers.clone(), best.faults);
    for seed in 1..trials {
        let mut shuffler = Shuffler::new(seed);
        let is_fresh = 3 * seed < trials;
        if !is_fresh && !has_cycle && best.tangle.crossings + best.tangle.inversions == 0 {
            break;
        }
        let next = match has_cycle {
            true if !is_fresh => varied(network, &walk, &mut shuffler),
            true if seed % 2 == 1 => sequence(network, Search::BreadthFirst, &mut shuffler),
            _ => sequence(network, Search::DepthFirst, &mut shuffler),
        };
        let pushes = if best.tangle.crossings > 0 { shuffler.pick(5).saturating_sub(1) } else { 0 };
        let mut layers =
            Layers::new(network, &ranks(network, &next, pushes, &mut shuffler, budget)?);
        if layers.items.len() > 3 * best.layers.items.len() {
            continue;
        }
        if is_fresh || seed % 3 == 0 {
            layers.order_by_search(&mut shuffler)
        } else {
            layers.order_like(&walk)
        }
        let tangle = untangle(&mut layers, budget)?;
        let faults = faults(network, &layers, tangle);
        // The walk may accept slightly worse layers, to escape a local minimum.
        if faults
            <= walk_faults.min(best.faults + CROSSING) + if is_fresh { 0.0 } else { 2.0 * BACKWARD }
        {
            (walk, walk_faults) = (layers.clone(), faults);
        }
        // Placing takes time, so it is skipped if the faults are too many for it to make up.
        if faults < best.faults + 0.2 * best.placement.cost {
            let placement = best_placement(network, &layers, budget)?;
            // The first trial keeps the user's order. Without a cycle to break, only a clear gain
            // may replace it.
            let share = if has_cycle { 0.999 } else { 0.98 };
            if faults + placement.cost < best.faults + share * best.placement.cost {
                best = Plan { layers, placement, tangle, faults };
            }
        }
    }
    Ok(best)
}

/// Makes the first layers, and says whether the network has a cycle.
///
/// They come from a depth-first search, which follows the strands. With many cycles, that can give
/// so many layers that one trial would use up the effort. Then a breadth-first search is used.
fn first_layers(network: &Network, effort: usize, budget: &Budget) -> Result<(Layers, bool), Stop> {
    let layered = |search: Search| -> Result<Layers, Stop> {
        let mut shuffler = Shuffler::new(0);
        let sequence = sequence(network, search, &mut shuffler);
        let mut layers =
            Layers::new(network, &ranks(network, &sequence, 0, &mut shuffler, budget)?);
        layers.order_by_search(&mut shuffler);
        Ok(layers)
    };
    let deep = layered(Search::DepthFirst)?;
    let has_cycle = backward_strands(network, &deep) > 0;
    let is_too_deep =
        has_cycle && deep.items.len() > effort / 2 && deep.items.len() > 20 * network.strands.len();
    Ok((if is_too_deep { layered(Search::BreadthFirst)? } else { deep }, has_cycle))
}

/// Lists the nodes layer by layer, and then moves one or two of them to random places.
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

fn faults(network: &Network, layers: &Layers, Tangle { crossings, inversions }: Tangle) -> f64 {
    let is_end = |&node: &usize| {
        network.nodes[node].shape == Shape::Double
            && layers.items[node].neighbours.iter().flatten().count() == 1
    };
    let early_ends = (0..network.nodes.len())
        .filter(is_end)
        .filter(|&node| layers.items[node].layer + 1 < layers.rows.len())
        .count();
    CROSSING * crossings as f64
        + FIRST_CROSSINGS * (crossings as f64).sqrt()
        + INVERSION * inversions as f64
        + BACKWARD * backward_strands(network, layers) as f64
        + EARLY_END * early_ends as f64
        + PASSING * (layers.items.len() - network.nodes.len()) as f64
}

/// Counts the strands that run backwards. One that leaves a junction counts twice, since it shows
/// which way the junction is read.
fn backward_strands(network: &Network, layers: &Layers) -> usize {
    let backward =
        network.strands.iter().enumerate().filter(|&(index, _)| layers.is_backward(index));
    backward.map(|(_, strand)| 1 + usize::from(network.is_junction(strand.from))).sum()
}
