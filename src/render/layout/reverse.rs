//! Turns the drawing of a bottom-up automaton into that of the top-down one.
//!
//! The two have the same lines. Each is now followed from its other end, and the picture is
//! mirrored, so that it still reads from the left or from the top.

use super::drawing::{Drawing, Style};

use crate::render::Shape;

impl Drawing {
    pub fn reversed(mut self, is_downwards: bool) -> Drawing {
        let junctions: Vec<_> = self
            .nodes
            .iter()
            .filter(|node| node.shape == Shape::Junction)
            .map(|own| own.outline)
            .collect();

        for line in &mut self.lines {
            let start = line.curve.start();
            // A line into a junction has no head.
            let leaves_junction =
                junctions.iter().any(|own| (own.centre - start).length() < own.radii.x + 1.0);
            line.style = if leaves_junction { Style::Branch } else { Style::Arrow };
            line.curve = line.curve.clone().reversed();
        }
        let size = self.size;
        for at in self.points_mut() {
            match is_downwards {
                true => at.y = size.y - at.y,
                false => at.x = size.x - at.x,
            }
        }
        self
    }
}
