//! Where the nodes, edges and labels of a picture go.

pub mod drawing;
mod graph;
mod labels;
mod nudge;
mod tree;

use super::{Figure, Picture, Role, Text};
use crate::limits::Budget;
use drawing::Drawing;
use std::io;

const MOST_TREE_NODES: usize = 400;

/// Laying out a graph takes seconds past about 100 rules, with their states and edges.
const MOST_VERTICES: usize = 200;

const MOST_EDGES: usize = 330;

impl Figure<'_> {
    /// Why it is too large to lay out, if it is.
    pub(in crate::render) fn refusal(&self) -> Option<String> {
        match self {
            Figure::Forest(tree) => (tree.depths.len() > MOST_TREE_NODES).then(|| {
                format!("the tree has {} nodes, and a picture holds {MOST_TREE_NODES}", tree.depths.len())
            }),
            Figure::Graph(graph) => {
                let edges = || (0..graph.vertex_count).map(|index| (graph.edges)(index).len()).sum::<usize>();
                (graph.vertex_count > MOST_VERTICES || edges() > MOST_EDGES).then(|| {
                    format!("a picture holds {MOST_VERTICES} nodes and {MOST_EDGES} edges (about 100 rules), and this graph is larger")
                })
            }
        }
    }

    pub(in crate::render) fn draw(&self, budget: &Budget) -> io::Result<Drawing> {
        match self {
            Figure::Forest(tree) => Ok(tree::draw(tree)),
            Figure::Graph(graph) => graph::draw(graph, budget),
        }
    }
}

impl Picture<'_> {
    /// What a page says in place of a picture that is too large.
    pub(in crate::render) fn omission(&self) -> Option<Text<'static>> {
        let reason = self.figure.refusal()?;
        Some(
            Text::of(Role::Dim, format!("The picture is left out: {reason}. For Graphviz, show it "))
                .and(Role::Code, "as dot"),
        )
    }
}
