//! The patterns of a schema as a graph, in which each vertex knows its place in a file.
//!
//! It starts as a tree for each definition. Linking the references makes it a graph, with a cycle
//! wherever an element can contain itself.

use crate::base::Diagnostic;
use crate::base::store::{Id, id};
use crate::xml::datatypes::{Identity, Values};
use crate::xml::read::document::Place;
use crate::xml::schema::NameClass;

id!(VertexId);

/// The deepest nesting allowed. The bound lets every walk over patterns recurse safely.
pub const MOST_NESTED: usize = 400;

pub fn too_deep(place: &Place) -> Diagnostic {
    place.error(format!(
        "patterns, references and included files are nested more than {MOST_NESTED} deep"
    ))
}

pub enum NodeKind {
    Empty,
    NotAllowed,
    Text,
    /// A `data` or a `value`. Its child, if it has one, is its `except`.
    Data(Values, Option<Identity>),
    List,
    Attribute(NameClass),
    Element(NameClass),
    Choice,
    Group,
    Interleave,
    OneOrMore,
    /// Its child is the definition, once all grammars have been read.
    Reference {
        grammar: usize,
        name: String,
    },
}

pub struct Vertex {
    pub kind: NodeKind,
    pub children: Vec<VertexId>,
    pub place: Place,
}

impl Vertex {
    /// Returns the children of a choice, group, interleave or repetition. The child of any other
    /// vertex matches at another level: inside an element, an attribute or a string.
    pub fn operands(&self) -> &[VertexId] {
        match self.kind {
            NodeKind::Choice | NodeKind::Group | NodeKind::Interleave | NodeKind::OneOrMore => {
                &self.children
            }
            _ => &[],
        }
    }
}

pub type Graph = Vec<Vertex>;

pub fn add(graph: &mut Graph, kind: NodeKind, children: Vec<VertexId>, place: Place) -> VertexId {
    graph.push(Vertex { kind, children, place });
    VertexId::new(graph.len() - 1)
}
