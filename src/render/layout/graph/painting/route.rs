//! Turns the items of a strand into a curve with few bends, which keeps clear of other nodes.
//!
//! A spline through every item would wiggle. So the curve starts as a straight line, and gains a
//! knot only where it misses an item by too much or runs into a node.

use super::obstacles::{Obstacle, Obstacles};
use crate::base::limits::{Budget, Stop};
use crate::render::layout::curve::{Cubic, Curve, samples};
use crate::render::layout::geometry::{Point, Rectangle, point};

/// How near a curve may come to a node that is not one of its ends.
const CLEARANCE: f64 = 4.0;
const MOST_DETOURS: usize = 8;

/// A point that a curve has to pass within `slack` of.
#[derive(Clone, Copy)]
pub struct Waypoint {
    pub at: Point,
    pub slack: f64,
}

/// Finds the curve along `waypoints`, between the nodes `ends`. In each round, every piece gains as
/// a knot the waypoint that it misses most. When none is missed, it steers around one node.
pub fn route(
    waypoints: &[Waypoint],
    ends: [usize; 2],
    obstacles: &Obstacles,
    budget: &Budget,
) -> Result<Curve, Stop> {
    // For each knot, the index of its waypoint. A detour repeats that of the knot before it.
    let mut chosen = vec![0, waypoints.len() - 1];
    let mut knots: Vec<Point> = chosen.iter().map(|&index| waypoints[index].at).collect();
    let mut detours = 0;
    loop {
        budget.spend(16 * waypoints.len())?;
        let curve = Curve::through(&knots);
        let pieces = || curve.0.iter().zip(chosen.windows(2)).enumerate();
        let mut added: Vec<(usize, usize, Point)> = pieces()
            .filter_map(|(piece, (&cubic, span))| {
                let index = span[0] + 1 + most_missed(cubic, waypoints.get(span[0] + 1..span[1])?)?;
                Some((piece, index, waypoints[index].at))
            })
            .collect();
        if added.is_empty() && detours < MOST_DETOURS {
            detours += 1;
            added.extend(pieces().find_map(|(piece, (&cubic, span))| {
                let at = detour(cubic, ends, obstacles)?;
                // The waypoints pass every node on the correct side, so one is preferred to a new
                // point.
                let distance = |index: &usize| (waypoints[*index].at - at).length();
                let nearest =
                    (span[0] + 1..span[1]).min_by(|x, y| distance(x).total_cmp(&distance(y)));
                Some(
                    nearest
                        .map_or((piece, span[0], at), |index| (piece, index, waypoints[index].at)),
                )
            }));
        }
        if added.is_empty() {
            return Ok(curve);
        }
        for (piece, index, at) in added.into_iter().rev() {
            chosen.insert(piece + 1, index);
            knots.insert(piece + 1, at);
        }
    }
}

fn most_missed(cubic: Cubic, waypoints: &[Waypoint]) -> Option<usize> {
    let points: Vec<Point> = samples(cubic).chain([cubic[3]]).collect();
    // The waypoints come in the curve's order, so the search for the nearest segment never goes
    // back.
    let mut segment = 0;
    let miss = |waypoint: &Waypoint| {
        let distance = |index: usize| {
            (waypoint.at - waypoint.at.nearest_on([points[index], points[index + 1]])).length()
        };
        while segment + 2 < points.len() && distance(segment + 1) <= distance(segment) {
            segment += 1;
        }
        distance(segment) - waypoint.slack
    };
    let misses = waypoints.iter().map(miss).enumerate().filter(|&(_, miss)| miss > 0.0);
    misses.max_by(|x, y| x.1.total_cmp(&y.1)).map(|(index, _)| index)
}

/// If a cubic runs into nodes other than `ends`, returns a point beside the one it enters deepest.
fn detour(cubic: Cubic, ends: [usize; 2], obstacles: &Obstacles) -> Option<Point> {
    let intrusions = samples(cubic).flat_map(|at| {
        let near = obstacles.near(Rectangle::around(at, point(2.0 * CLEARANCE, 2.0 * CLEARANCE)));
        near.filter_map(move |obstacle| match *obstacle {
            Obstacle::Node(node, outline) if !ends.contains(&node) => {
                Some((outline.grown(CLEARANCE).level(at), at, outline))
            }
            _ => None,
        })
    });
    let (_, at, outline) =
        intrusions.filter(|found| found.0 < 1.0).min_by(|x, y| x.0.total_cmp(&y.0))?;
    Some(outline.grown(2.0 * CLEARANCE).exit(at - outline.centre))
}
