//! A figure with everything in its place, in pixels with y downwards. SVG and TikZ both draw this.

use crate::render::{Role, Shape, Text, Vertex, harmless};
use unicode_width::UnicodeWidthStr;

pub const FONT_SIZE: f64 = 14.0;
pub const LINE_HEIGHT: f64 = 20.0;
/// The room around a drawing.
pub const MARGIN: f64 = 12.0;

/// The advance of a monospace font, which makes a label's width known without the font.
const CHARACTER: f64 = 0.61 * FONT_SIZE;
const LONGEST_LINE: usize = 48;

pub type Point = (f64, f64);

#[derive(Default)]
pub struct Drawing {
    pub size: Point,
    pub nodes: Vec<Placed>,
    pub lines: Vec<Line>,
}

pub struct Placed {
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

impl Placed {
    /// A node of the size that its text needs, not yet placed.
    pub fn new(vertex: &Vertex) -> Placed {
        let lines: Vec<Text> = vertex.lines.iter().map(label).collect();
        let padding = if vertex.shape == Shape::Double { 24.0 } else { 18.0 };
        let height = LINE_HEIGHT * lines.len() as f64 + padding - 10.0;
        let width = lines.iter().map(width).fold(0.0, f64::max) + padding;
        Placed {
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
