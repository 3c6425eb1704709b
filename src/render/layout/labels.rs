//! Putting each label on its own edge, where it covers least. Beside an edge, it could be
//! mistaken for the label of the next one.

use super::drawing::{Drawing, LINE_HEIGHT, Point, width};
use crate::render::Text;

/// A rectangle, by its least and its greatest corner.
type Area = (Point, Point);

const STEP: f64 = 3.0;
/// The end of an edge that is left to its arrowhead.
const ARROWHEAD: f64 = 10.0;

/// `labels` has an entry for each line of the drawing.
pub fn place(drawing: &mut Drawing, labels: Vec<Option<Text<'static>>>) {
    let mut obstacles: Vec<(Option<usize>, Area, f64)> = Vec::new();
    obstacles.extend(drawing.nodes.iter().map(|node| (None, around(node.centre, node.size), 10.0)));
    for (index, line) in drawing.lines.iter().enumerate() {
        obstacles.extend(line.points.windows(2).map(|ends| (Some(index), between(ends[0], ends[1]), 1.0)));
        obstacles
            .extend(line.points.last().map(|&tip| (None, around(tip, (ARROWHEAD, 2.0 * ARROWHEAD)), 2.0)));
    }
    for (index, label) in labels.into_iter().enumerate() {
        let Some(label) = label else { continue };
        let size = (width(&label) + 6.0, LINE_HEIGHT - 2.0);
        let covered = |centre: Point, size: Point| -> f64 {
            let (least, greatest) = around(centre, size);
            let is_covered = |&&(owner, (from, to), _): &&(Option<usize>, Area, f64)| {
                owner != Some(index)
                    && from.0 < greatest.0
                    && least.0 < to.0
                    && from.1 < greatest.1
                    && least.1 < to.1
            };
            obstacles.iter().filter(is_covered).map(|&(_, _, weight)| weight).sum()
        };
        // A label of several characters also wants room around it, to be read as one.
        let room = if size.0 > LINE_HEIGHT { 0.01 } else { 0.0 };
        let cost = |centre: Point| {
            let is_cut_off = centre.0 < size.0 / 2.0 || centre.0 + size.0 / 2.0 > drawing.size.0;
            covered(centre, size)
                + room * covered(centre, (size.0 + 24.0, size.1 + 4.0))
                + if is_cut_off { 100.0 } else { 0.0 }
        };
        let costs = places(&drawing.lines[index].points).map(|centre| (cost(centre), centre));
        // The first of the best, which is the nearest to the arrowhead.
        let Some((_, centre)) = costs.min_by(|x, y| x.0.total_cmp(&y.0)) else { continue };
        obstacles.push((None, around(centre, size), 10.0));
        drawing.lines[index].label = Some((centre, label));
    }
}

/// Points along an edge, from its arrowhead back.
fn places(points: &[Point]) -> impl Iterator<Item = Point> {
    points.windows(2).rev().flat_map(|ends| {
        let (from, to) = (ends[1], ends[0]);
        let steps = ((to.0 - from.0).hypot(to.1 - from.1) / STEP).ceil().clamp(1.0, 100.0);
        (0..steps as usize).map(move |step| {
            let share = step as f64 / steps;
            (from.0 + share * (to.0 - from.0), from.1 + share * (to.1 - from.1))
        })
    })
}

fn around((x, y): Point, (width, height): Point) -> Area {
    ((x - width / 2.0, y - height / 2.0), (x + width / 2.0, y + height / 2.0))
}

fn between(from: Point, to: Point) -> Area {
    ((from.0.min(to.0), from.1.min(to.1)), (from.0.max(to.0), from.1.max(to.1)))
}
