//! Decides where the nodes, edges and labels of a picture go.
//!
//! `tree`, `graph` and `plot` each turn a figure into a `Drawing`, which is only ellipses, curves and
//! labels with coordinates. The writers for SVG and TikZ copy that out. All that the layout knows
//! of a format is a function that measures text in its fonts.

pub mod curve;
pub mod drawing;
pub mod geometry;
pub mod graph;
pub mod label;
mod plot;
mod reverse;
mod tree;

use super::{Figure, Picture, Role, Text};
use crate::base::limits::Budget;
use drawing::Drawing;
use geometry::point;
use label::Measure;
use std::io;

/// The largest picture that is laid out. Nobody could read a larger one.
const MOST_NODES: usize = 800;
const MOST_EDGES: usize = 2000;

impl Figure<'_> {
    /// If the figure is too large to lay out, returns the reason.
    pub(in crate::render) fn refusal(&self) -> Option<String> {
        match self {
            Figure::Plot(_) => None,
            Figure::Forest(tree) => (tree.depths.len() > MOST_NODES).then(|| {
                format!(
                    "the tree has {} nodes, and a picture holds {MOST_NODES}",
                    tree.depths.len()
                )
            }),
            Figure::Graph(graph) => {
                let edges = || {
                    (0..graph.vertex_count).map(|index| (graph.edges)(index).len()).sum::<usize>()
                };
                (graph.vertex_count > MOST_NODES || edges() > MOST_EDGES).then(|| {
                    format!(
                        "a picture holds {MOST_NODES} nodes and {MOST_EDGES} edges (about 600 \
                         rules), and this graph is larger"
                    )
                })
            }
        }
    }
}

impl Picture<'_> {
    /// `points` is the size of a pixel in the format, before the picture is made to fit.
    pub(in crate::render) fn draw(
        &self,
        measure: Measure,
        points: f64,
        budget: &Budget,
    ) -> io::Result<Drawing> {
        if let Some(reason) = self.figure.refusal() {
            return Err(io::Error::other(format!("{reason}; write it `as dot` instead")));
        }
        // A pixel is left over for rounding.
        let pixels = |millimetres: f64| millimetres * 72.27 / 25.4 / points - 1.0;
        let room =
            self.fit.map(|fit| point(pixels(fit.width), fit.height.map_or(f64::MAX, pixels)));
        let drawing = match &self.figure {
            Figure::Plot(plot) => plot::draw(plot, measure),
            Figure::Forest(tree) => tree::draw(tree, measure),
            Figure::Graph(graph) => graph::draw(graph, measure, room, budget)?,
        };
        let zoom = room.map(|room| 1.0 / drawing.size.excess_over(room));
        Ok(Drawing { zoom, ..drawing })
    }
}

/// What a page says in place of a picture that is too large.
pub fn omission(reason: &str) -> Text<'static> {
    Text::of(Role::Dim, format!("The picture is left out: {reason}. For Graphviz, show it "))
        .and(Role::Code, "as dot")
}
