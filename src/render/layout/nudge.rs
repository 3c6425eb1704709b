//! Moving the runs of orthogonal edges a little, off a node that they graze or an edge that they
//! would be mistaken for.

use super::drawing::{Placed, Point};

/// An edge between two nodes, by their indexes.
pub struct Route {
    pub ends: [usize; 2],
    pub points: Vec<Point>,
}

const CLEARANCE: f64 = 7.0;
const SHIFTS: [f64; 9] = [0.0, 3.0, -3.0, 6.0, -6.0, 9.0, -9.0, 12.0, -12.0];
/// A run is not made shorter than this, which holds an arrowhead.
const SHORTEST: f64 = 11.0;

pub fn nudge(routes: &mut [Route], nodes: &[Placed]) {
    // The second round can use the room that the first has made.
    for is_upright in [true, false, true, false] {
        // Across a run and along it, whichever way it lies.
        let turn = |(x, y): Point| if is_upright { (x, y) } else { (y, x) };
        let boxes: Vec<(Point, Point)> =
            nodes.iter().map(|node| (turn(node.centre), turn(node.size))).collect();
        let turn_all = |routes: &mut [Route]| {
            routes.iter_mut().flat_map(|route| &mut route.points).for_each(|point| *point = turn(*point));
        };
        turn_all(routes);
        for route in 0..routes.len() {
            for run in 1..routes[route].points.len() {
                let shift = best_shift(routes, route, run, &boxes);
                routes[route].points[run - 1..=run].iter_mut().for_each(|point| point.0 += shift);
            }
        }
        turn_all(routes);
    }
}

/// For the run that ends at point `run` of a route, if it is upright. Boxes are centres and sizes.
fn best_shift(routes: &[Route], route: usize, run: usize, boxes: &[(Point, Point)]) -> f64 {
    let Route { ends, points } = &routes[route];
    let is_upright = |ends: &[Point]| (ends[0].0 - ends[1].0).abs() < 0.5;
    if !is_upright(&points[run - 1..=run]) {
        return 0.0;
    }
    let (x, from, to) = (points[run].0, points[run - 1].1, points[run].1);
    let is_beside =
        |start: f64, end: f64| start.min(end) < from.max(to) + 2.0 && from.min(to) - 2.0 < start.max(end);
    // Each end of the run is on a node, or else on another run.
    let neighbours = [run.checked_sub(2).map(|before| points[before]), points.get(run + 1).copied()];
    let is_held_by = |node: usize| (0..2).any(|end| neighbours[end].is_none() && ends[end] == node);
    let is_possible = |shift: f64| {
        neighbours.iter().zip(ends).all(|(neighbour, &node)| match *neighbour {
            Some((far, _)) => {
                (x + shift - far) * (x - far).signum() >= SHORTEST.min((x - far).abs()).max(1.0)
            }
            None => (x + shift - boxes[node].0.0).abs() < boxes[node].1.0 / 2.0 - 2.0,
        })
    };

    // The middle and half the width of all that lies beside the run.
    let mut obstacles: Vec<(f64, f64)> = Vec::new();
    for (node, &(centre, size)) in boxes.iter().enumerate() {
        let is_obstacle = !is_held_by(node) && is_beside(centre.1 - size.1 / 2.0, centre.1 + size.1 / 2.0);
        obstacles.extend(is_obstacle.then_some((centre.0, size.0 / 2.0)));
    }
    let others = routes.iter().enumerate().filter(|&(other, _)| other != route);
    let runs = others.flat_map(|(_, other)| other.points.windows(2));
    obstacles.extend(
        runs.filter(|ends| is_upright(ends) && is_beside(ends[0].1, ends[1].1)).map(|ends| (ends[0].0, 0.0)),
    );
    let crowding = |shift: f64| -> f64 {
        obstacles
            .iter()
            .map(|(middle, half)| (CLEARANCE + half - (x + shift - middle).abs()).max(0.0).powi(2))
            .sum()
    };
    let shifts = SHIFTS.into_iter().filter(|&shift| shift == 0.0 || is_possible(shift));
    shifts.min_by(|&one, &other| crowding(one).total_cmp(&crowding(other))).unwrap_or(0.0)
}
