//! Gathers the definitions of a grammar, and links references to them.
//!
//! A name may be defined several times. A definition within an `include` replaces those in the
//! included file (`overridden`). The rest are joined by a choice or an interleave, as their
//! `combine` says (`combined`). A reference may come before its definition, so references are
//! resolved last (`link`).

use super::graph::{Graph, NodeKind, VertexId, add};
use crate::base::{Diagnostic, excerpt, nearest};
use crate::xml::datatypes::is_space;
use crate::xml::read::document::{Node, Place};
use rustc_hash::{FxHashMap, FxHashSet};
use std::ops::Range;

/// The name under which a grammar keeps its `start`, and which no `define` can have.
pub const START: &str = "";

pub type Definitions = FxHashMap<String, VertexId>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Combine {
    Choice,
    Interleave,
}

impl Combine {
    pub fn of(node: Node) -> Result<Option<Combine>, Diagnostic> {
        match node.attribute("combine").map(|method| method.trim_matches(is_space)) {
            None => Ok(None),
            Some("choice") => Ok(Some(Combine::Choice)),
            Some("interleave") => Ok(Some(Combine::Interleave)),
            Some(_) => Err(node.error("`combine` is either `choice` or `interleave`")),
        }
    }
}

/// A `start` or a `define`.
pub struct Component {
    pub name: String,
    pub combine: Option<Combine>,
    pub body: VertexId,
    /// The vertices that were made while its body was read.
    pub vertices: Range<usize>,
    pub place: Place,
}

impl Component {
    fn title(&self) -> String {
        if self.name == START {
            "`start`".into()
        } else {
            format!("definition of `{}`", excerpt(&self.name))
        }
    }
}

/// Merges an included grammar with the `include`'s `own` components, which replace those of the
/// same name.
pub fn overridden(
    mut included: Vec<Component>,
    own: Vec<Component>,
    graph: &mut Graph,
) -> Result<Vec<Component>, Diagnostic> {
    let overriding: FxHashSet<&str> = own.iter().map(|component| component.name.as_str()).collect();
    let mut replaced = FxHashSet::default();
    for component in
        included.extract_if(.., |component| overriding.contains(component.name.as_str()))
    {
        // The replaced body is blanked, so that `link` does not ask for the names that it refers
        // to.
        graph[component.vertices].iter_mut().for_each(|vertex| vertex.kind = NodeKind::NotAllowed);
        replaced.insert(component.name);
    }
    if let Some(idle) = own.iter().find(|component| !replaced.contains(&component.name)) {
        let error =
            idle.place.error(format!("the included grammar has no {} to override", idle.title()));
        return Err(error.help("a new definition belongs outside the `include`"));
    }
    included.extend(own);
    Ok(included)
}

/// Joins the components that share a name into one definition (4.17).
pub fn combined(
    mut components: Vec<Component>,
    graph: &mut Graph,
) -> Result<Definitions, Diagnostic> {
    components.sort_by(|one, other| one.name.cmp(&other.name));
    let mut definitions = Definitions::default();
    for namesakes in components.chunk_by(|one, other| one.name == other.name) {
        let clash = |first: &Component, second: &Component, how: &str| {
            first.place.label(
                second.place.error(format!("this {} {how}", second.title())),
                "the other one",
            )
        };
        let (plain, combining): (Vec<_>, Vec<_>) =
            namesakes.iter().partition(|part| part.combine.is_none());
        if let [first, second, ..] = plain[..] {
            return Err(clash(first, second, "is the second without `combine`"));
        }
        let method = combining.first().and_then(|first| first.combine);
        if let Some(odd) = combining.iter().find(|part| part.combine != method) {
            return Err(clash(combining[0], odd, "combines in another way than the one before"));
        }
        let kind = if method == Some(Combine::Interleave) {
            NodeKind::Interleave
        } else {
            NodeKind::Choice
        };
        let body = match namesakes {
            [only] => only.body,
            _ => add(
                graph,
                kind,
                namesakes.iter().map(|part| part.body).collect(),
                namesakes[0].place.clone(),
            ),
        };
        definitions.insert(namesakes[0].name.clone(), body);
    }
    Ok(definitions)
}

/// Gives every reference its definition as a child.
pub fn link(graph: &mut Graph, grammars: &[Definitions]) -> Result<(), Diagnostic> {
    for vertex in graph {
        let NodeKind::Reference { grammar, name } = &vertex.kind else { continue };
        let definitions = &grammars[*grammar];
        vertex.children.push(*definitions.get(name).ok_or_else(|| {
            let nearest = nearest(name, definitions.keys().map(String::as_str));
            let error =
                vertex.place.error(format!("the grammar does not define `{}`", excerpt(name)));
            error.suggest(nearest, "define it, or import the schema that includes this file")
        })?);
    }
    Ok(())
}
