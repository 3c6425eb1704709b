//! A figure with everything in its place: the result of the layout, and the input of the writers
//! for SVG and TikZ.

use super::curve::Curve;
use super::geometry::{Ellipse, Point, Rectangle, point};
use super::label::{LINE_HEIGHT, Label, Measure};
use crate::render::{Role, Shape, Vertex};

/// The distance between the two outlines of a [`Shape::Double`].
pub const DOUBLE_GAP: f64 = 3.0;

const MARGIN: f64 = 6.0;
const LEAST_RADIUS: f64 = 15.0;
const JUNCTION_RADIUS: f64 = 2.6;

#[derive(Default)]
pub struct Drawing {
    pub size: Point,
    /// If it must fit some room, the factor by which it is shrunk when it is written.
    pub zoom: Option<f64>,
    pub nodes: Vec<Node>,
    pub lines: Vec<Line>,
    pub captions: Vec<Caption>,
}

/// A vertex in its place.
#[derive(Clone)]
pub struct Node {
    pub outline: Ellipse,
    pub label: Label,
    /// The name of the state that it is, if it is one.
    pub name: Option<String>,
    pub shape: Shape,
    pub tone: Role,
}

pub struct Line {
    pub curve: Curve,
    pub style: Style,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    /// A line without a head: from a parent to a child, or from a vertex to a junction.
    Branch,
    Arrow,
    DottedArrow,
    /// A faint line across a plot.
    Grid,
    /// The line of the series with this number.
    Series(usize),
}

/// How the line of a series is drawn.
pub struct Pen {
    pub colour: [u8; 3],
    pub width: f64,
    /// The length of its dashes, or 0 if it is solid.
    pub dash: f64,
}

impl Pen {
    /// Series often coincide, so each is thinner than the one before and lets that show. The
    /// colours are those of Okabe and Ito, which the colour-blind can tell apart.
    pub fn of(series: usize) -> Pen {
        const COLOURS: [[u8; 3]; 6] = [
            [230, 159, 0],
            [86, 180, 233],
            [0, 158, 115],
            [204, 121, 167],
            [0, 114, 178],
            [213, 94, 0],
        ];
        const WIDTHS: [f64; 6] = [8.0, 6.2, 4.6, 3.2, 1.9, 1.0];
        let (place, round) = (series % COLOURS.len(), series / COLOURS.len());
        Pen { colour: COLOURS[place], width: WIDTHS[place], dash: 5.0 * round as f64 }
    }
}

/// The label of a line, in its place.
pub struct Caption {
    pub centre: Point,
    pub label: Label,
    /// Whether it found no free room, and so needs a background that hides the lines under it.
    pub covers_lines: bool,
}

impl Node {
    /// Makes a circle around a vertex's text, or an ellipse if the text is wide. The node is not
    /// yet placed.
    pub fn new(vertex: &Vertex, width: Measure) -> Node {
        if vertex.shape == Shape::Start {
            return Node { shape: Shape::Start, ..Node::junction() };
        }
        let label = Label::stacked(&vertex.lines, width);
        let corners: Vec<Point> =
            label.rows().map(|(y, line)| point(width(line) / 2.0 + 2.0, y.abs() + 7.0)).collect();
        let radius = corners.iter().map(|corner| corner.length()).fold(LEAST_RADIUS, f64::max);
        let height = (0.64 * LINE_HEIGHT * label.lines.len() as f64).max(LEAST_RADIUS);
        // The horizontal radius at which an ellipse of this height passes through a corner.
        let needed =
            |corner: &Point| corner.x / (1.0 - (corner.y / height) * (corner.y / height)).sqrt();
        let radii = match radius < 1.3 * height {
            true => point(radius, radius),
            false => point(corners.iter().map(needed).fold(height, f64::max), height),
        };
        let outline = Ellipse { centre: Point::default(), radii };
        let outline =
            if vertex.shape == Shape::Double { outline.grown(DOUBLE_GAP) } else { outline };
        Node { outline, label, name: None, shape: vertex.shape, tone: vertex.tone }
    }

    pub fn junction() -> Node {
        let outline = Ellipse::default().grown(JUNCTION_RADIUS);
        Node {
            outline,
            label: Label::default(),
            name: None,
            shape: Shape::Junction,
            tone: Role::Words,
        }
    }
}

impl Caption {
    pub fn bounds(&self) -> Rectangle {
        Rectangle::around(self.centre, self.label.size)
    }
}

impl Drawing {
    /// Moves the drawing to the origin, and sets its size to hold all of it with a margin.
    pub fn framed(mut self) -> Drawing {
        let nodes = self.nodes.iter().flat_map(|node| node.outline.bounds().corners());
        let captions = self.captions.iter().flat_map(|caption| caption.bounds().corners());
        let lines = self.lines.iter().flat_map(|line| line.curve.points());
        let bounds = Rectangle::spanning(nodes.chain(captions).chain(lines)).grown(MARGIN);
        self.shift(bounds.min * -1.0);
        Drawing { size: bounds.size(), ..self }
    }

    pub fn shift(&mut self, by: Point) {
        for at in self.points_mut() {
            *at = *at + by;
        }
    }

    pub fn points_mut(&mut self) -> impl Iterator<Item = &mut Point> {
        let nodes = self.nodes.iter_mut().map(|node| &mut node.outline.centre);
        let captions = self.captions.iter_mut().map(|caption| &mut caption.centre);
        let lines = self.lines.iter_mut().flat_map(|line| line.curve.0.iter_mut().flatten());
        nodes.chain(captions).chain(lines)
    }
}
