//! An index of what has been drawn so far.
//!
//! The plane is cut into square cells, and each obstacle is listed in every cell that its bounds
//! touch. A search for collisions then looks at a few cells instead of the whole picture.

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

    /// Yields every obstacle that meets `bounds`. It may also yield others nearby, and repeats.
    pub fn near(&self, bounds: Rectangle) -> impl Iterator<Item = &Obstacle> {
        cells(bounds).filter_map(|cell| self.0.get(&cell)).flatten()
    }
}

fn cells(bounds: Rectangle) -> impl Iterator<Item = (i32, i32)> {
    let [(left, top), (right, bottom)] =
        bounds.corners().map(|at| ((at.x / CELL).floor() as i32, (at.y / CELL).floor() as i32));
    (left..=right).flat_map(move |column| (top..=bottom).map(move |row| (column, row)))
}
