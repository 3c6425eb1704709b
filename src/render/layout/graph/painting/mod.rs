//! Draws a plan: first the curves, and then the loops, entries and labels, wherever there is room.
//!
//! The plan's room for labels is only an estimate. If they come out crowded, the picture is drawn
//! again with its nodes further apart, and the best attempt is kept.

mod canvas;
mod obstacles;
mod route;

use super::network::Network;
use super::placing::Placement;
use super::plan::Plan;
use crate::base::limits::{Budget, Stop};
use crate::render::layout::drawing::{Drawing, Style};
use crate::render::layout::geometry::{Point, point};
use canvas::Canvas;
use route::{Waypoint, route};

/// The factors by which the distances between nodes are multiplied, in the order tried.
const SPREADS: [f64; 9] = [1.08, 1.16, 1.25, 1.4, 1.6, 2.0, 3.0, 5.0, 10.0];
/// A wider spread is tried only while some label lies on a node or on another label.
const WIDEST_CHOSEN_SPREAD: f64 = 1.25;
/// A larger picture is redrawn only if labels overlap. It is slow to draw, and has wide gaps
/// anyway.
const MOST_ITEMS_REDRAWN: usize = 2500;
/// The cost of doubling the area, in the units of the mean crowding of a label.
const SPREADING: f64 = 16.0;
/// How far from its junction a number stands, if there is room.
const NUMBER_DISTANCE: f64 = 20.0;

pub fn draw_part(network: &Network, plan: &Plan, budget: &Budget) -> Result<Drawing, Stop> {
    let cost = |canvas: &Canvas, spread: f64| {
        canvas.crowding / canvas.drawing.captions.len().max(1) as f64
            + SPREADING * (spread * spread - 1.0)
    };
    let first = paint(network, plan, 1.0, budget)?;
    let mut best = (cost(&first, 1.0), first);
    let widest =
        if plan.layers.items.len() > MOST_ITEMS_REDRAWN { 1.0 } else { WIDEST_CHOSEN_SPREAD };
    for spread in SPREADS {
        let is_legible = best.1.overlaps == 0;
        if is_legible && (best.0 < SPREADING * (spread * spread - 1.0) || spread > widest) {
            break;
        }
        let canvas = paint(network, plan, spread, budget)?;
        if (canvas.overlaps, cost(&canvas, spread)) < (best.1.overlaps, best.0) {
            best = (cost(&canvas, spread), canvas);
        }
    }
    Ok(best.1.drawing.framed())
}

fn paint(network: &Network, plan: &Plan, spread: f64, budget: &Budget) -> Result<Canvas, Stop> {
    let Plan { layers, placement: Placement { direction, positions, .. }, .. } = plan;
    let points: Vec<Point> =
        positions.points.iter().map(|&at| direction.turn(at) * spread).collect();
    let mut nodes = network.nodes.clone();
    nodes.iter_mut().zip(&points).for_each(|(node, &at)| node.outline.centre = at);
    let mut canvas = Canvas::new(nodes, direction.turn(point(0.0, 1.0)));

    let slacks = slacks(plan);
    let mut curves = Vec::new();
    for (strand, chain) in network.strands.iter().zip(&layers.chains) {
        let waypoints: Vec<Waypoint> =
            chain.iter().map(|&item| Waypoint { at: points[item], slack: slacks[item] }).collect();
        let curve = route(&waypoints, [strand.from, strand.to], &canvas.obstacles, budget)?;
        curves.push(curve.between(
            canvas.drawing.nodes[strand.from].outline,
            canvas.drawing.nodes[strand.to].outline,
        ));
    }
    for (strand, curve) in network.strands.iter().zip(curves) {
        canvas
            .add_line(curve, if strand.argument.is_some() { Style::Branch } else { Style::Arrow });
    }
    for (node, label) in &network.loops {
        budget.spend(4096)?;
        canvas.add_loop(*node, label, direction.turn(point(0.0, -1.0)));
    }
    for (node, label) in &network.entries {
        budget.spend(4096)?;
        canvas.add_entry(*node, label, direction.turn(point(-1.0, 0.0)));
    }
    // The numbers are placed last, since they are small and fit where a name would not.
    let mut strands: Vec<_> = network.strands.iter().enumerate().collect();
    strands.sort_by_key(|(_, strand)| strand.argument.is_some());
    for (index, strand) in strands {
        budget.spend(4096)?;
        let (kept, curve) =
            (points[layers.label_item(network, index)], &canvas.drawing.lines[index].curve);
        let wanted = match strand.argument {
            // Where many curves meet, there is no room between them near the junction.
            Some(_) if layers.items[strand.to].neighbours.iter().any(|side| side.len() > 3) => kept,
            Some(_) => curve.end() + (kept - curve.end()).unit() * NUMBER_DISTANCE,
            None if layers.chains[index].len() == 3 => curve.middle(),
            None => kept,
        };
        canvas.label_line(index, &strand.label, wanted);
    }
    Ok(canvas)
}

/// Returns how far a curve may stray from each item: about 40% of the free room to its nearest
/// neighbour in the layer, and 14 pixels at most.
fn slacks(Plan { layers, placement: Placement { positions, .. }, .. }: &Plan) -> Vec<f64> {
    let mut slacks = vec![14.0f64; layers.items.len()];
    for pair in layers.rows.iter().flat_map(|row| row.windows(2)) {
        let distance = (positions.points[pair[1]] - positions.points[pair[0]]).length();
        let free =
            distance - positions.extents[pair[0]].across[1] - positions.extents[pair[1]].across[0];
        pair.iter().for_each(|&item| slacks[item] = slacks[item].min(2.0 + 0.4 * free.max(0.0)));
    }
    slacks
}
