//! The patterns of a schema as they were written, each with its place.

use crate::base::Diagnostic;
use crate::base::store::{Id, id};
use crate::xml::datatypes::{Identity, Values};
use crate::xml::read::document::Place;
use crate::xml::schema::NameClass;

id!(VertexId);

/// What nests deeper is refused, so that every walk over patterns may recurse.
pub const MOST_NESTED: usize = 400;

pub fn too_deep(place: &Place) -> Diagnostic {
    place.error(format!(
        "patterns, references and included files are nested more than {MOST_NESTED} deep"
    ))
}

pub enum Kind {
    Empty,
    NotAllowed,
    Text,
    /// `data` or `value`. A child is what it excepts.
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
    pub kind: Kind,
    pub children: Vec<VertexId>,
    pub place: Place,
}

impl Vertex {
    /// The children that match among the same siblings as the vertex itself.
    pub fn operands(&self) -> &[VertexId] {
        match self.kind {
            Kind::Choice | Kind::Group | Kind::Interleave | Kind::OneOrMore => &self.children,
            _ => &[],
        }
    }
}

pub type Graph = Vec<Vertex>;

pub fn add(graph: &mut Graph, kind: Kind, children: Vec<VertexId>, place: Place) -> VertexId {
    graph.push(Vertex { kind, children, place });
    VertexId::new(graph.len() - 1)
}
