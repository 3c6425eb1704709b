//! A figure with everything in its place, in pixels with y downwards. SVG and TikZ both draw this.

use super::{Figure, Role, Shape, Text, Vertex, graph_layout, harmless, tree_layout};
use crate::limits::Budget;
use std::io;
use unicode_width::UnicodeWidthStr;

pub const FONT_SIZE: f64 = 14.0;
pub const LINE_HEIGHT: f64 = 20.0;
/// The room around a drawing.
pub const MARGIN: f64 = 12.0;

/// The advance of a monospace font, which makes a label's width known without the font.
const CHARACTER: f64 = 0.61 * FONT_SIZE;
const LONGEST_LINE: usize = 48;

const MOST_TREE_NODES: usize = 400;
/// Laying out a graph takes seconds past about 100 rules, with their states and edges.
const MOST_VERTICES: usize = 200;
const MOST_EDGES: usize = 330;

pub type Point = (f64, f64);

#[derive(Default)]
pub struct Drawing {
    pub size: Point,
    pub nodes: Vec<Node>,
    pub lines: Vec<Line>,
}

pub struct Node {
    pub centre: Point,
    pub size: Point,
    pub vertex: Vertex<'static>,
}

pub struct Line {
    pub points: Vec<Point>,
    pub style: Style,
    /// With its centre.
    pub label: Option<(Point, Text<'static>)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    Branch,
    Arrow,
    DottedArrow,
}

impl Figure<'_> {
    /// Why it is too large to lay out, if it is.
    pub(super) fn refusal(&self) -> Option<String> {
        match self {
            Figure::Tree(tree) => (tree.depths.len() > MOST_TREE_NODES).then(|| {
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

    pub(super) fn draw(&self, budget: &Budget) -> io::Result<Drawing> {
        match self {
            Figure::Tree(tree) => Ok(tree_layout::draw(tree)),
            Figure::Graph(graph) => graph_layout::draw(graph, budget),
        }
    }
}

impl Node {
    /// A node of the size that its text needs, not yet placed.
    pub fn new(vertex: &Vertex) -> Node {
        let lines: Vec<Text> = vertex.lines.iter().map(label).collect();
        let padding = if vertex.shape == Shape::Double { 24.0 } else { 18.0 };
        let height = LINE_HEIGHT * lines.len() as f64 + padding - 10.0;
        let width = lines.iter().map(width).fold(0.0, f64::max) + padding;
        Node {
            centre: (0.0, 0.0),
            size: (width.max(height.min(34.0)), height),
            vertex: Vertex { lines, shape: vertex.shape, tone: vertex.tone },
        }
    }

    pub fn corner_radius(&self) -> f64 {
        if self.vertex.shape == Shape::Box { 0.0 } else { 14.0 }
    }
}

pub fn label(text: &Text) -> Text<'static> {
    text.clipped(LONGEST_LINE)
}

pub fn width(label: &Text) -> f64 {
    let mut columns = 0.0;
    let _ = label.emit(&mut |role, piece| {
        let length = harmless(piece).width() as f64;
        columns += match role {
            Role::Sub | Role::Sup | Role::Mark | Role::Index => 0.75 * length,
            Role::Product => 3.0 + 0.75 * length,
            Role::Closure => 1.0 + 0.75 * length,
            _ => length,
        };
        Ok(())
    });
    columns * CHARACTER
}

impl super::Picture<'_> {
    /// What a page says in place of a picture that is too large.
    pub(super) fn omission(&self) -> Option<Text<'static>> {
        let reason = self.figure.refusal()?;
        Some(
            Text::of(Role::Dim, format!("The picture is left out: {reason}. For Graphviz, show it "))
                .and(Role::Code, "as dot"),
        )
    }
}
