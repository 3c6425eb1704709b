//! Checks which patterns may stand within which (7.1), and beside which (7.2).
//!
//! For example, an attribute may not hold an element, and `data` may not stand beside one. One pass
//! from the leaves up notes the features that each pattern holds, as a set of bits, so a shared
//! definition is looked at once. A second pass compares them with what each container forbids.

use super::graph::{Graph, NodeKind, Vertex, VertexId};
use crate::base::Diagnostic;
use crate::base::limits::Budget;
use crate::xml::schema::NameClass;

/// A set of the features below.
type Features = u16;

const ELEMENT: Features = 1;
const ATTRIBUTE: Features = 1 << 1;
const TEXT: Features = 1 << 2;
const DATA: Features = 1 << 3;
const LIST: Features = 1 << 4;
const EMPTY: Features = 1 << 5;
const GROUP: Features = 1 << 6;
const INTERLEAVE: Features = 1 << 7;
const ONE_OR_MORE: Features = 1 << 8;
const GROUPED_ATTRIBUTE: Features = 1 << 9;
/// An attribute with infinitely many possible names, outside any `oneOrMore`.
const LONE_WILDCARD: Features = 1 << 10;
/// Data or a list that is repeated, or in sequence with anything but attributes.
const STRING_SEQUENCE: Features = 1 << 11;

const STRING: Features = DATA | LIST;
const CHILD: Features = ELEMENT | TEXT | STRING;

/// What errors call each feature, in the order of their bits.
const DESCRIPTIONS: [&str; 12] = [
    "an element",
    "an attribute",
    "text",
    "data or a value",
    "a list",
    "an empty or optional pattern",
    "a group",
    "an interleave",
    "a repetition",
    "a group or an interleave with an attribute",
    "an attribute with a wildcard name that is not repeated",
    "data or a value that is repeated, or beside other content",
];

pub fn check(
    graph: &Graph,
    start: VertexId,
    order: &[VertexId],
    budget: &Budget,
) -> Result<(), Diagnostic> {
    let mut held = vec![0; graph.len()];
    for &id in order {
        budget.spend(graph[id].children.len())?;
        let below =
            graph[id].operands().iter().fold(0, |features, &operand| features | held[operand]);
        let lifted = if matches!(graph[id].kind, NodeKind::OneOrMore) { LONE_WILDCARD } else { 0 };
        held[id] = own_features(&graph[id], below, &held) | (below & !lifted);
    }
    let forbid = |within: VertexId, forbidden: Features, what: &str| {
        let found = held[within] & forbidden;
        if found == 0 {
            return Ok(());
        }
        let bit = found.trailing_zeros() as usize;
        // Follow the feature down to the pattern that brought it in, and blame that one.
        let holder = |&id: &VertexId| {
            graph[id].operands().iter().copied().find(|&id| held[id] >> bit & 1 == 1)
        };
        let culprit = std::iter::successors(Some(within), holder).last().unwrap_or(within);
        Err(graph[culprit].place.error(format!("{what} may not hold {}", DESCRIPTIONS[bit])))
    };
    for &id in order {
        let (forbidden, what) = match graph[id].kind {
            NodeKind::Element(_) => (LONE_WILDCARD | STRING_SEQUENCE, "an element"),
            NodeKind::Attribute(_) => (ELEMENT | ATTRIBUTE | STRING_SEQUENCE, "an attribute"),
            NodeKind::OneOrMore => (GROUPED_ATTRIBUTE, "a repetition"),
            NodeKind::List => (ELEMENT | ATTRIBUTE | TEXT | LIST | INTERLEAVE, "a list"),
            NodeKind::Data(..) => (!DATA, "the exception from `data`"),
            _ => continue,
        };
        for &child in &graph[id].children {
            forbid(child, forbidden, what)
                .map_err(|error| graph[id].place.label(error, "within this"))?;
        }
    }
    forbid(start, !ELEMENT, "the start of a schema")
}

/// Returns the features that a pattern adds to those of its operands, which are `below`.
fn own_features(vertex: &Vertex, below: Features, held: &[Features]) -> Features {
    let when = |condition: bool, feature: Features| if condition { feature } else { 0 };
    let sequence = || {
        let with_children =
            vertex.children.iter().filter(|child| held[child.0 as usize] & CHILD != 0).count();
        when(below & ATTRIBUTE != 0, GROUPED_ATTRIBUTE)
            | when(below & STRING != 0 && with_children > 1, STRING_SEQUENCE)
    };
    match &vertex.kind {
        NodeKind::Element(_) => ELEMENT,
        NodeKind::Attribute(name) => {
            let is_finite =
                name.alternatives().iter().all(|class| matches!(class, NameClass::Name { .. }));
            ATTRIBUTE | when(!is_finite, LONE_WILDCARD)
        }
        NodeKind::Text => TEXT,
        NodeKind::Data(..) => DATA,
        NodeKind::List => LIST,
        NodeKind::Empty => EMPTY,
        NodeKind::Group => GROUP | sequence(),
        NodeKind::Interleave => INTERLEAVE | sequence(),
        NodeKind::OneOrMore => ONE_OR_MORE | when(below & STRING != 0, STRING_SEQUENCE),
        NodeKind::Choice | NodeKind::NotAllowed | NodeKind::Reference { .. } => 0,
    }
}
