//! The shapes that everything is shown in: a [`Document`] is a list of headings, prose, formulas,
//! tables and pictures.
//!
//! A table holds no rows, only their number and a function that makes row `i`. Vertices and edges
//! are made in the same way. So a terminal that shows 20 rows of a million pays for those 20.

use super::{Json, Role, Text};
use crate::syntax::vocabulary::Fit;
use std::rc::Rc;

#[derive(Default)]
pub struct Document<'a> {
    pub title: String,
    pub parts: Vec<Part<'a>>,
    /// The fields of its JSON object. If there are none, JSON gives the parts in a generic form.
    pub fields: Vec<(&'static str, Json<'a>)>,
    /// Whether JSON gives the parts even though there are fields.
    pub gives_parts: bool,
}

pub enum Part<'a> {
    Heading(String),
    /// A sentence, which may be wrapped at spaces.
    Prose(Text<'a>),
    /// One line of mathematics, which may be huge.
    Formula(Text<'a>),
    Table(Table<'a>),
    Picture(Picture<'a>),
}

pub struct Table<'a> {
    /// The names of the columns. A plain list has none.
    pub header: Vec<Text<'a>>,
    pub length: usize,
    pub row: Rc<dyn Fn(usize) -> Vec<Text<'a>> + 'a>,
}

pub struct Picture<'a> {
    pub figure: Figure<'a>,
    /// Whether the other parts say all that it does. If so, formats without pictures leave it out.
    pub is_extra: bool,
    /// The room that it must not pass.
    pub fit: Option<Fit>,
}

pub enum Figure<'a> {
    Forest(Forest<'a>),
    Graph(Graph<'a>),
    Plot(Plot),
}

/// Charts side by side, which share their lines' names and what is measured across.
pub struct Plot {
    pub across: String,
    /// What is measured upwards in each chart.
    pub panels: Vec<String>,
    pub series: Vec<Series>,
}

pub struct Series {
    pub name: String,
    /// Its points in each chart, from left to right.
    pub panels: Vec<Vec<(u64, u64)>>,
}

/// One or more ordered trees, as the depths of their nodes in preorder. For `f(g(a), b)` those are
/// 0, 1, 2, 1.
pub struct Forest<'a> {
    pub depths: Vec<u32>,
    /// Makes the vertex of a node. Its first line is the label, and the others are notes.
    pub vertex: Box<dyn Fn(usize) -> Vertex<'a> + 'a>,
    /// Dotted arrows, sorted by their start. Each goes from a first child to its parent or to its
    /// next sibling.
    pub links: Vec<(usize, usize)>,
}

pub struct Graph<'a> {
    pub vertex_count: usize,
    pub vertex: Box<dyn Fn(usize) -> Vertex<'a> + 'a>,
    /// Makes the edges that a vertex lists. Each edge is listed by exactly one of its two ends.
    pub edges: Box<dyn Fn(usize) -> Vec<Edge<'a>> + 'a>,
    /// Whether each arrow is drawn from its head to its tails, as a top-down automaton's rules are.
    pub is_reversed: bool,
}

pub struct Vertex<'a> {
    pub lines: Vec<Text<'a>>,
    pub shape: Shape,
    /// `Words` for an ordinary vertex, or `Good`, `Bad` or `Dim` to set it apart.
    pub tone: Role,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Round,
    /// Round with a second outline, as a final state is drawn.
    Double,
    /// The meeting point of an arrow with any number of tails. Its lines are the arrow's label. It
    /// must list all its edges: first those from the tails, in order, and last the one to the head.
    Junction,
    /// The loose end of the arrow that marks an initial state. It is not drawn.
    Start,
}

pub struct Edge<'a> {
    pub from: usize,
    pub to: usize,
    pub label: Text<'a>,
}

impl<'a> Document<'a> {
    pub fn titled(title: impl Into<String>) -> Document<'a> {
        Document { title: title.into(), ..Document::default() }
    }

    /// A table of one row, with the name of each column.
    pub fn record(row: Vec<(&'static str, Text<'a>)>) -> Document<'a> {
        let (names, cells): (Vec<_>, Vec<_>) = row.into_iter().unzip();
        Document::default().rows(&names, vec![cells])
    }

    pub fn with(mut self, part: Part<'a>) -> Document<'a> {
        self.parts.push(part);
        self
    }

    pub fn prose(self, text: impl Into<Text<'a>>) -> Document<'a> {
        self.with(Part::Prose(text.into()))
    }

    pub fn formula(self, text: Text<'a>) -> Document<'a> {
        self.with(Part::Formula(text))
    }

    pub fn table(
        self,
        header: &[&'static str],
        length: usize,
        row: impl Fn(usize) -> Vec<Text<'a>> + 'a,
    ) -> Document<'a> {
        self.grid(strong(header), length, row)
    }

    /// Adds a table whose header is made at run time, such as one with a column for each state. If
    /// a page is too narrow for it, it is split, and each part repeats the first column.
    pub fn grid(
        self,
        header: Vec<Text<'a>>,
        length: usize,
        row: impl Fn(usize) -> Vec<Text<'a>> + 'a,
    ) -> Document<'a> {
        self.with(Part::Table(Table { header, length, row: Rc::new(row) }))
    }

    /// Adds a table whose rows are already made.
    pub fn rows(self, header: &[&'static str], rows: Vec<Vec<Text<'a>>>) -> Document<'a> {
        self.table(header, rows.len(), move |index| rows[index].clone())
    }

    pub fn picture(self, figure: Figure<'a>) -> Document<'a> {
        self.with(Part::Picture(Picture { figure, is_extra: false, fit: None }))
    }

    pub fn extra_picture(self, figure: Figure<'a>) -> Document<'a> {
        self.with(Part::Picture(Picture { figure, is_extra: true, fit: None }))
    }

    pub fn field(mut self, name: &'static str, value: impl Into<Json<'a>>) -> Document<'a> {
        self.fields.push((name, value.into()));
        self
    }

    /// Gives each picture its room, and perhaps leaves only the name in each vertex of a graph.
    pub fn styled(mut self, fit: Option<Fit>, hides_notes: bool) -> Document<'a> {
        for part in &mut self.parts {
            let Part::Picture(picture) = part else { continue };
            picture.fit = fit;
            if let (Figure::Graph(graph), true) = (&mut picture.figure, hides_notes) {
                let nothing = Box::new(|_| Vertex::new(Shape::Start, Text::default()));
                let whole = std::mem::replace(&mut graph.vertex, nothing);
                graph.vertex = Box::new(move |index| {
                    let mut vertex = whole(index);
                    vertex.lines.truncate(1);
                    vertex
                });
            }
        }
        self
    }

    pub(super) fn sole_table(&self) -> Option<&Table<'a>> {
        let mut tables = self.parts.iter().filter_map(|part| match part {
            Part::Table(table) => Some(table),
            _ => None,
        });
        tables.next().filter(|_| tables.next().is_none())
    }

    pub(super) fn sole_picture(&self) -> Option<&Picture<'a>> {
        let mut pictures = self.parts.iter().filter_map(|part| match part {
            Part::Picture(picture) => Some(picture),
            _ => None,
        });
        pictures.next().filter(|_| pictures.next().is_none())
    }
}

impl<'a> Vertex<'a> {
    pub fn new(shape: Shape, label: Text<'a>) -> Vertex<'a> {
        Vertex { lines: vec![label], shape, tone: Role::Words }
    }

    pub fn noted(mut self, note: Text<'a>) -> Vertex<'a> {
        self.lines.push(note);
        self
    }

    pub fn toned(self, tone: Role) -> Vertex<'a> {
        Vertex { tone, ..self }
    }
}

impl Table<'_> {
    /// Returns the widths of the columns, up to `most` each. Of the first `rows` rows it measures
    /// only the first 500 and the last 20, so that a huge table need not be made twice.
    pub(super) fn widths(&self, rows: usize, most: usize) -> Vec<usize> {
        let mut widths: Vec<usize> =
            self.header.iter().map(|name| name.width(most).min(most)).collect();
        for index in (0..rows).filter(|&index| index < 500 || index + 20 >= rows) {
            let row = (self.row)(index);
            widths.resize(widths.len().max(row.len()), 0);
            widths
                .iter_mut()
                .zip(row)
                .for_each(|(width, cell)| *width = cell.width(most).min(most).max(*width));
        }
        widths
    }
}

impl Forest<'_> {
    /// Lists the nodes in preorder, each with its depth, for a forest that is too large to draw.
    pub(super) fn as_table(&self) -> Table<'_> {
        let row = move |index: usize| {
            let lines = (self.vertex)(index).lines.into_iter();
            let label = lines.reduce(|label, note| label.words(" ").then(note)).unwrap_or_default();
            vec![Text::number(self.depths[index]), label]
        };
        Table {
            header: strong(&["depth", "node, in preorder"]),
            length: self.depths.len(),
            row: Rc::new(row),
        }
    }
}

impl Picture<'_> {
    /// Returns the table to show if the picture cannot be drawn. An extra picture needs none.
    pub(super) fn substitute(&self) -> Option<Table<'_>> {
        match &self.figure {
            _ if self.is_extra => None,
            Figure::Forest(forest) => Some(forest.as_table()),
            Figure::Graph(graph) => Some(graph.as_table()),
            Figure::Plot(_) => None,
        }
    }
}

impl<'a> Graph<'a> {
    pub fn new(
        vertex_count: usize,
        vertex: impl Fn(usize) -> Vertex<'a> + 'a,
        edges: impl Fn(usize) -> Vec<Edge<'a>> + 'a,
    ) -> Graph<'a> {
        Graph { vertex_count, vertex: Box::new(vertex), edges: Box::new(edges), is_reversed: false }
    }

    /// Lists each vertex with its edges, for where the graph cannot be drawn.
    pub(super) fn as_table(&self) -> Table<'_> {
        let row = move |index: usize| {
            let vertex = (self.vertex)(index);
            let mut lines = vertex.lines.into_iter();
            let label = lines.next().unwrap_or_default();
            let name = lines.fold(label, |name, note| name.words(" ").then(note));
            let arrow = move |edge: Edge<'_>| {
                let target = (self.vertex)(edge.to).lines.swap_remove(0);
                edge.label.clipped(1 << 16).sign(" -> ").then(target.clipped(1 << 16))
            };
            let edges = Text::joined(";  ", move || (self.edges)(index).into_iter().map(arrow));
            vec![
                name,
                if vertex.shape == Shape::Double { edges.and(Role::Good, "final") } else { edges },
            ]
        };
        Table {
            header: strong(&["state", "edges (letter -> state)"]),
            length: self.vertex_count,
            row: Rc::new(row),
        }
    }
}

fn strong(names: &[&'static str]) -> Vec<Text<'static>> {
    names.iter().map(|&name| Text::of(Role::Strong, name)).collect()
}
