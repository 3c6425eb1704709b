//! What has been drawn so far, filed in a grid by where it is.

use crate::render::layout::geometry::{Ellipse, Point, Rectangle};
use rustc_hash::FxHashMap;

const CELL: f64 = 40.0;

#[derive(Clone, Copy)]
pub enum Obstacle {
    Node(usize, Ellipse),
    /// A part of the line with this number.
    Segment(usize, [Point; 2]),
    Caption(Rectangle),
}

#[derive(Default)]
pub struct Obstacles(FxHashMap<(i32, i32), Vec<Obstacle>>);

impl Obstacles {
    pub fn add(&mut self, obstacle: Obstacle) {
        let bounds = match obstacle {
            Obstacle::Node(_, outline) => outline.bounds(),
            Obstacle::Segment(_, ends) => Rectangle::spanning(ends),
            Obstacle::Caption(bounds) => bounds,
        };
        cells(bounds).for_each(|cell| self.0.entry(cell).or_default().push(obstacle));
    }

    /// All that meet a rectangle and some that do not, some of them more than once.
    pub fn near(&self, bounds: Rectangle) -> impl Iterator<Item = &Obstacle> {
        cells(bounds).filter_map(|cell| self.0.get(&cell)).flatten()
    }
}

fn cells(bounds: Rectangle) -> impl Iterator<Item = (i32, i32)> {
    let [(left, top), (right, bottom)] =
        bounds.corners().map(|at| ((at.x / CELL).floor() as i32, (at.y / CELL).floor() as i32));
    (left..=right).flat_map(move |column| (top..=bottom).map(move |row| (column, row)))
}
