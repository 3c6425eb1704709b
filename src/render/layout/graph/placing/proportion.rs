//! Gives a picture the shape of a page or a slide, by folding, stretching and packing.
//!
//! ```text
//! a - b - c - d - e - f    folds to    a - b - c -.
//!                                      f - e - d -'
//! ```

use super::position::Positions;
use crate::render::layout::drawing::Drawing;
use crate::render::layout::geometry::{Point, Rectangle, point};
use crate::render::layout::graph::layering::Layers;

/// The least and the greatest ratio of a picture's width to its height.
pub const NARROWEST: f64 = 0.52;
pub const WIDEST: f64 = 4.9;

const ROW_GAP: f64 = 14.0;
const TURN_RADIUS: f64 = 22.0;

impl Positions {
    pub fn bounds(&self, items: impl Iterator<Item = usize>) -> Rectangle {
        Rectangle::spanning(items.flat_map(|item| {
            let (at, extent) = (self.points[item], self.extents[item]);
            [
                at - point(extent.along / 2.0, extent.across[0]),
                at + point(extent.along / 2.0, extent.across[1]),
            ]
        }))
    }

    pub fn size(&self) -> Point {
        self.bounds(0..self.points.len()).size()
    }

    pub fn stretch(&mut self, factors: Point) {
        self.points.iter_mut().for_each(|at| *at = point(at.x * factors.x, at.y * factors.y));
    }

    /// Folds a long strip into rows that run right and left in turn. It turns at odd layers, which
    /// hold no nodes. Every second row is rotated by half a turn, so no new strands cross.
    /// The result is about `ratio` times as wide as it is high.
    pub fn fold(&mut self, layers: &Layers, ratio: f64) {
        // Loops stand upwards even in a rotated row, so their room is shared between both sides.
        self.extents
            .iter_mut()
            .for_each(|extent| extent.across = [(extent.across[0] + extent.across[1]) / 2.0; 2]);
        let size = self.size();
        let rows = (size.x / (ratio * (size.y + ROW_GAP))).sqrt().round().max(2.0);
        let xs: Vec<f64> = layers.rows.iter().map(|row| self.points[row[0]].x).collect();
        let (mut first, mut corner, mut sign) = (0, Point::default(), 1.0);
        let mut turns = Vec::new();
        while first < xs.len() {
            let is_turn =
                |&layer: &usize| layer % 2 == 1 && xs[layer] - xs[first] >= size.x / rows - 20.0;
            let turn = (first..xs.len()).find(is_turn).unwrap_or(xs.len());
            let items = || layers.rows[first..turn].iter().flatten().copied();
            let bounds = self.bounds(items());
            let top = if sign > 0.0 { bounds.min.y } else { bounds.max.y };
            items().for_each(|item| {
                self.points[item] = corner + (self.points[item] - point(xs[first], top)) * sign
            });
            corner = corner + point(sign * (xs[turn - 1] - xs[first]), bounds.size().y + ROW_GAP);
            turns.extend((turn < xs.len()).then_some((turn, corner.x, sign)));
            (first, sign) = (turn + 1, -sign);
        }
        for (turn, x, sign) in turns {
            let row = &layers.rows[turn];
            let inside = self.points[if sign > 0.0 { row[row.len() - 1] } else { row[0] }].y;
            let clearance =
                if row.len() == 1 && layers.rows[turn - 1].len() == 1 { 0.0 } else { TURN_RADIUS };
            for &item in row {
                let y = layers.items[item]
                    .neighbours
                    .iter()
                    .flatten()
                    .map(|&other| self.points[other].y)
                    .sum::<f64>()
                    / 2.0;
                self.points[item] =
                    point(x + sign * (clearance + (self.points[item].y - inside).abs()), y);
            }
        }
    }
}

/// Joins the drawings of a graph's parts. They fill rows from left to right, like words on a page.
pub fn packed(parts: Vec<Drawing>, fit: Option<Point>) -> Drawing {
    let area: f64 = parts.iter().map(|part| part.size.x * part.size.y).sum();
    let width = fit.map_or((2.5 * area).sqrt(), |fit| (area * fit.x / fit.y).sqrt().max(fit.x));
    let room = parts.iter().map(|part| part.size.x).fold(width, f64::max);
    let (mut whole, mut parts) = (Drawing::default(), parts.into_iter().peekable());
    while parts.peek().is_some() {
        let (mut shelf, mut size) = (Vec::new(), Point::default());
        while let Some(part) = parts.next_if(|part| size.x + part.size.x <= room) {
            let grown = point(size.x + part.size.x, size.y.max(part.size.y));
            shelf.push((std::mem::replace(&mut size, grown).x, part));
        }
        for (left, mut part) in shelf {
            part.shift(point(left, whole.size.y + (size.y - part.size.y) / 2.0));
            whole.nodes.extend(part.nodes);
            whole.lines.extend(part.lines);
            whole.captions.extend(part.captions);
        }
        whole.size = point(whole.size.x.max(size.x), whole.size.y + size.y);
    }
    if fit.is_some() && whole.size.x > 0.0 {
        return whole;
    }
    // If the proportions are still too extreme, margins make up the difference.
    let size = point(
        whole.size.x.max(NARROWEST * whole.size.y).max(1.0),
        whole.size.y.max(whole.size.x / WIDEST).max(1.0),
    );
    whole.shift((size - whole.size) * 0.5);
    Drawing { size, ..whole }
}
