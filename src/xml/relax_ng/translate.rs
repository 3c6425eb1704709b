//! Translates the checked graph into a `Schema`, in which equal patterns are shared.
//!
//! RELAX NG uses the same operators for the children of an element and for the inside of a string.
//! The schema model keeps them apart: each `data`, `list` or attribute value becomes one set of
//! strings.
//!
//! ```text
//! attribute a { "x" | "y" }    Attribute(a, 'x' | 'y')
//! ```

use super::graph::{Graph, NodeKind, VertexId};
use super::identities::identities;
use crate::base::Diagnostic;
use crate::base::limits::{Budget, Limit, Stop};
use crate::base::store::Id;
use crate::xml::datatypes::{Values, Words};
use crate::xml::schema::{
    Dialect, Element, ElementId, Entities, Pattern, PatternId, Patterns, Places, Schema,
};

/// What a pattern is matched against. Each level has a table of its own, so that the schema's table
/// holds no patterns for the insides of strings.
#[derive(Clone, Copy)]
enum Level {
    Content,
    String,
}

struct Translator<'a> {
    graph: &'a Graph,
    budget: &'a Budget,
    tables: [Patterns; 2],
    known: Vec<[Option<PatternId>; 2]>,
    /// The vertex of each element met so far.
    elements: Vec<VertexId>,
}

pub fn translate(
    graph: &Graph,
    root: VertexId,
    order: &[VertexId],
    budget: &Budget,
) -> Result<Schema, Diagnostic> {
    allow_strings(graph, order, budget)?;
    let known = vec![[None; 2]; graph.len()];
    let mut translator =
        Translator { graph, budget, tables: Default::default(), known, elements: Vec::new() };
    let start = translator.pattern(root, Level::Content)?;
    let mut elements = Vec::new();
    while let Some(&id) = translator.elements.get(elements.len())
        && let NodeKind::Element(name) = &graph[id].kind
    {
        let content = translator.pattern(graph[id].children[0], Level::Content)?;
        let line = Some(graph[id].place.line());
        elements.push(Element { name: name.clone(), content, is_void: false, line });
    }
    let places = translator.places(root)?;
    let identities = identities(graph, order, budget)?;
    let [patterns, _] = translator.tables;
    Ok(Schema {
        dialect: Dialect::RelaxNg,
        patterns,
        elements,
        start,
        identities,
        entities: Entities::default(),
        erased: Vec::new(),
        places,
    })
}

/// Fails if the sets of strings would be too large. A set is a tree, so within it a definition
/// counts each time it is referred to.
fn allow_strings(graph: &Graph, order: &[VertexId], budget: &Budget) -> Result<(), Stop> {
    const WORDS_EACH: u64 = 100;
    let (mut sizes, mut total) = (vec![0u64; graph.len()], 0u64);
    for &id in order.iter().filter(|&&id| !matches!(graph[id].kind, NodeKind::Element(_))) {
        sizes[id] = graph[id]
            .children
            .iter()
            .fold(WORDS_EACH, |size, &child| size.saturating_add(sizes[child]));
        if matches!(graph[id].kind, NodeKind::Data(..) | NodeKind::List | NodeKind::Attribute(_)) {
            total = total.saturating_add(sizes[id]);
        }
    }
    budget.allow_words(Limit::Nodes, total, "the size of the schema's datatypes")
}

impl Translator<'_> {
    /// Finds the declaration of each attribute of each element.
    fn places(&self, root: VertexId) -> Result<Places, Stop> {
        let mut places = Places { start: Some(self.graph[root].place.line()), ..Places::default() };
        let mut seen_by = vec![usize::MAX; self.graph.len()];
        for (number, &element) in self.elements.iter().enumerate() {
            let mut pending = vec![self.graph[element].children[0]];
            while let Some(id) = pending.pop() {
                if std::mem::replace(&mut seen_by[id], number) == number {
                    continue;
                }
                self.budget.spend(4)?;
                let vertex = &self.graph[id];
                pending.extend(vertex.operands());
                if let (NodeKind::Attribute(_), Some(pattern)) =
                    (&vertex.kind, self.known[id][Level::Content as usize])
                {
                    places.declare(ElementId::new(number), pattern, vertex.place.line());
                }
            }
        }
        Ok(places)
    }

    fn pattern(&mut self, id: VertexId, level: Level) -> Result<PatternId, Diagnostic> {
        if let Some(known) = self.known[id][level as usize] {
            return Ok(known);
        }
        let vertex = &self.graph[id];
        let mut operands = Vec::new();
        for &operand in vertex.operands() {
            operands.push(self.pattern(operand, level)?);
        }
        let values =
            self.values(id)?.shallow().map_err(|error| vertex.place.error(error.message))?;
        let table = &mut self.tables[level as usize];
        let pattern = match &vertex.kind {
            NodeKind::Empty => Patterns::EMPTY,
            NodeKind::Text => Patterns::TEXT,
            NodeKind::NotAllowed | NodeKind::Reference { .. } => Patterns::NOT_ALLOWED,
            NodeKind::Data(..) | NodeKind::List => table.data(values),
            NodeKind::Attribute(name) => table.attribute(name.clone(), values),
            NodeKind::Element(_) => {
                self.elements.push(id);
                table.element(ElementId::new(self.elements.len() - 1))
            }
            NodeKind::Choice => table.choice(operands),
            NodeKind::Group => table.group(operands),
            NodeKind::Interleave => table.interleave(operands),
            NodeKind::OneOrMore => table.one_or_more(operands[0]),
        };
        self.budget.spend(16)?;
        self.budget.allow_words(Limit::Nodes, 4 * table.words(), "the size of the schema")?;
        self.known[id][level as usize] = Some(pattern);
        Ok(pattern)
    }

    /// Returns the strings that a `data`, a `list` or an attribute accepts. For any other vertex it
    /// returns the empty set.
    fn values(&mut self, id: VertexId) -> Result<Values, Diagnostic> {
        let vertex = &self.graph[id];
        let inner = match (&vertex.kind, vertex.children.first()) {
            (NodeKind::Data(..) | NodeKind::List | NodeKind::Attribute(_), Some(&child)) => {
                self.pattern(child, Level::String)?
            }
            _ => Patterns::NOT_ALLOWED,
        };
        let table = &self.tables[Level::String as usize];
        Ok(match &vertex.kind {
            NodeKind::Data(values, _) if inner == Patterns::NOT_ALLOWED => values.clone(),
            NodeKind::Data(values, _) => Values::except(values.clone(), strings(table, inner)),
            NodeKind::List => Values::list(words(table, inner)),
            _ => strings(table, inner),
        })
    }
}

/// Returns the strings that match a pattern weakly, which means that white space also matches
/// `empty` (6.2.7).
fn strings(table: &Patterns, pattern: PatternId) -> Values {
    match &table[pattern] {
        Pattern::NotAllowed => Values::none(),
        Pattern::Empty => Values::blank(),
        Pattern::Data(values) => values.clone(),
        Pattern::Choice(branches) => {
            Values::union(branches.iter().map(|&branch| strings(table, branch)))
        }
        // The checks in `restrictions` leave only text here, and sequences of it.
        _ => Values::any(),
    }
}

fn words(table: &Patterns, pattern: PatternId) -> Words {
    let each =
        |patterns: &[PatternId]| patterns.iter().map(|&pattern| words(table, pattern)).collect();
    match &table[pattern] {
        Pattern::Empty => Words::Empty,
        Pattern::Data(values) => Words::Word(values.clone()),
        Pattern::Choice(branches) => Words::Choice(each(branches)),
        Pattern::Group(parts) => Words::Sequence(each(parts)),
        Pattern::OneOrMore(repeated) => Words::OneOrMore(words(table, *repeated).into()),
        // The checks in `restrictions` leave only `notAllowed` here.
        _ => Words::Word(Values::none()),
    }
}
