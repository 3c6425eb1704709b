//! Lays out a graph in layers, by the method of Sugiyama, Tagawa and Toda.
//!
//! The nodes are put in a row of layers so that most edges point forwards. That splits one hard
//! problem into three smaller ones: which layer each node is in, in what order each layer stands,
//! and where exactly each node goes. A curve between two nodes is called a strand.
//!
//! | module | step |
//! |---|---|
//! | `network` | measures the nodes and labels, and splits the graph into its connected parts |
//! | `layering` | breaks the cycles, puts each node in a layer, and orders the layers for few crossings |
//! | `placing` | gives the layers coordinates |
//! | `plan` | repeats those two steps, and keeps the best result |
//! | `painting` | draws the curves and the labels |

mod layering;
mod network;
mod painting;
mod placing;
mod plan;

use super::drawing::Drawing;
use super::geometry::Point;
use super::label::Measure;
use crate::base::limits::{Budget, Stop};
use crate::render::Graph;
use network::Network;
use painting::draw_part;
use placing::{Direction, packed};
use plan::{EFFORT, Plan, best_plan};
use rustc_hash::FxHashSet;

/// With a `room`, it prefers the layouts that must shrink least to fit that.
pub fn draw(
    graph: &Graph,
    measure: Measure,
    room: Option<Point>,
    budget: &Budget,
) -> Result<Drawing, Stop> {
    let parts = planned_parts(graph, measure, room, budget)?;
    let mut drawings = Vec::new();
    for (network, plan) in &parts {
        let drawing = draw_part(network, plan, budget)?;
        let is_downwards = plan.placement.direction == Direction::Downwards;
        drawings.push(if graph.is_reversed { drawing.reversed(is_downwards) } else { drawing });
    }
    Ok(packed(drawings, room))
}

/// The directions that this layout would choose, as a hint for another program that draws the
/// graph.
#[derive(Default)]
pub struct Flow {
    pub is_downwards: bool,
    /// The strands that run backwards. Each is the index of an arrow, with the number of one of its
    /// tails, or with `None` for the strand to its head.
    pub backward: FxHashSet<(usize, Option<usize>)>,
}

pub fn flow(graph: &Graph, measure: Measure, budget: &Budget) -> Result<Flow, Stop> {
    let parts = planned_parts(graph, measure, None, budget)?;
    let largest = parts.iter().max_by_key(|(network, _)| network.strands.len());
    let backward = parts.iter().flat_map(|(network, plan)| {
        let strands =
            network.strands.iter().enumerate().filter(|&(index, _)| plan.layers.is_backward(index));
        strands.map(|(_, strand)| (strand.arrow, strand.argument))
    });
    let is_downwards =
        largest.is_some_and(|(_, plan)| plan.placement.direction == Direction::Downwards);
    Ok(Flow { is_downwards, backward: backward.collect() })
}

/// Plans each connected part. They share the effort in proportion to their strands.
fn planned_parts(
    graph: &Graph,
    measure: Measure,
    room: Option<Point>,
    budget: &Budget,
) -> Result<Vec<(Network, Plan)>, Stop> {
    let parts = Network::parts(graph, measure, budget)?;
    let strands = parts.iter().map(|part| part.strands.len()).sum::<usize>().max(1);
    let planned = |part: Network| {
        let part = Network { room, ..part };
        best_plan(&part, EFFORT * part.strands.len() / strands, budget).map(|plan| (part, plan))
    };
    parts.into_iter().map(planned).collect()
}
