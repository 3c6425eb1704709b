//! Checks that no attribute can occur twice (7.3), and that no child can belong to two sides of an
//! interleave (7.4).
//!
//! ```text
//! attribute a { text }, attribute * { text }+    both match the attribute a
//! element a { empty } & element a { text }       an element a could go to either side
//! ```
//!
//! One pass from the leaves up collects the attributes, elements and text that each pattern can
//! match. At a group or an interleave, those of different operands are compared.

use super::graph::{Graph, NodeKind, VertexId};
use crate::base::limits::{Budget, Limit, Stop};
use crate::base::{Diagnostic, excerpt};
use crate::xml::schema::NameClass;
use rustc_hash::FxHashMap;

/// Stands for all the names, or namespaces, that a schema does not mention.
const UNMENTIONED: &str = "\0";

/// Something that a pattern can match. A choice of names is split into an item for each.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Item<'a> {
    Attribute(&'a NameClass),
    Element(&'a NameClass),
    Text,
}

/// An item, by its number, and a vertex that matches it.
type Occurrence = (u32, VertexId);

struct Checker<'a> {
    graph: &'a Graph,
    budget: &'a Budget,
    items: Vec<Item<'a>>,
    numbers: FxHashMap<Item<'a>, u32>,
    /// For each vertex, the distinct items that occur in it.
    occurrences: Vec<Vec<Occurrence>>,
    steps: u64,
}

pub fn check(graph: &Graph, order: &[VertexId], budget: &Budget) -> Result<(), Diagnostic> {
    let occurrences = vec![Vec::new(); graph.len()];
    let mut checker = Checker {
        graph,
        budget,
        items: Vec::new(),
        numbers: FxHashMap::default(),
        occurrences,
        steps: 0,
    };
    for &id in order {
        let items = match &graph[id].kind {
            NodeKind::Attribute(name) => {
                name.alternatives().into_iter().map(Item::Attribute).collect()
            }
            NodeKind::Element(name) => name.alternatives().into_iter().map(Item::Element).collect(),
            NodeKind::Text => vec![Item::Text],
            _ => {
                checker.occurrences[id] = checker.gather(id)?;
                continue;
            }
        };
        checker.occurrences[id] =
            items.into_iter().map(|item| (checker.number(item), id)).collect();
    }
    Ok(())
}

impl<'a> Checker<'a> {
    fn number(&mut self, item: Item<'a>) -> u32 {
        *self.numbers.entry(item).or_insert_with(|| {
            self.items.push(item);
            self.items.len() as u32 - 1
        })
    }

    /// Returns the items that occur in the operands of a vertex, and checks that no two operands
    /// clash.
    fn gather(&mut self, id: VertexId) -> Result<Vec<Occurrence>, Diagnostic> {
        let (vertex, mut all) = (&self.graph[id], Vec::new());
        for (side, &operand) in vertex.operands().iter().enumerate() {
            self.spend(self.occurrences[operand].len())?;
            all.extend(self.occurrences[operand].iter().map(|&occurrence| (occurrence, side)));
        }
        all.sort_by_key(|&((item, _), _)| item);
        let is_exclusive = |item: Item| match vertex.kind {
            NodeKind::Group => matches!(item, Item::Attribute(_)),
            _ => matches!(vertex.kind, NodeKind::Interleave),
        };
        let mut exclusive = all.clone();
        exclusive.retain(|&((item, _), _)| is_exclusive(self.items[item as usize]));
        for (index, &(one, side)) in exclusive.iter().enumerate() {
            // Two single names clash only if they are the same item, and the sort made those
            // neighbours. A wildcard must be compared with everything.
            let rivals = match self.items[one.0 as usize] {
                Item::Attribute(NameClass::Name { .. })
                | Item::Element(NameClass::Name { .. })
                | Item::Text => &exclusive[index.saturating_sub(1)..index],
                _ => &exclusive[..],
            };
            for &(other, _) in rivals.iter().filter(|rival| rival.1 != side) {
                self.keep_apart(one, other, id)?;
            }
            self.spend(rivals.len())?;
        }
        all.dedup_by_key(|&mut ((item, _), _)| item);
        Ok(all.iter().map(|&(occurrence, _)| occurrence).collect())
    }

    fn keep_apart(
        &mut self,
        one: Occurrence,
        other: Occurrence,
        within: VertexId,
    ) -> Result<(), Diagnostic> {
        const SIDES: &str = "may belong to two sides of an interleave";
        let message = match (self.items[one.0 as usize], self.items[other.0 as usize]) {
            (Item::Text, Item::Text) => Some(format!("text {SIDES}")),
            (Item::Attribute(one), Item::Attribute(other)) => self
                .shared_name(one, other)?
                .map(|name| format!("an attribute {name} may occur twice")),
            (Item::Element(one), Item::Element(other)) => {
                self.shared_name(one, other)?.map(|name| format!("an element {name} {SIDES}"))
            }
            _ => None,
        };
        let Some(message) = message else { return Ok(()) };
        let error = self.graph[one.1].place.error(message + ", which RELAX NG forbids");
        Err(self.graph[within]
            .place
            .label(self.graph[other.1].place.label(error, "and here"), "within this"))
    }

    /// Describes a name that both classes contain, if there is one. It is enough to try the names
    /// that they mention and, for each wildcard, one that they do not.
    fn shared_name(&mut self, one: &NameClass, other: &NameClass) -> Result<Option<String>, Stop> {
        let mut names = Vec::new();
        representatives(one, &mut names);
        representatives(other, &mut names);
        self.spend(names.len() * names.len() / 16)?;
        let shared = names
            .into_iter()
            .find(|(uri, local)| one.contains(uri, local) && other.contains(uri, local));
        Ok(shared.map(|(_, local)| match local {
            UNMENTIONED => "that two wildcards match".into(),
            _ => format!("`{}`", excerpt(local)),
        }))
    }

    fn spend(&mut self, steps: usize) -> Result<(), Stop> {
        self.steps += steps as u64;
        self.budget.allow(Limit::Nodes, self.steps, "the search for names that overlap")?;
        self.budget.spend(steps)
    }
}

fn representatives<'a>(class: &'a NameClass, names: &mut Vec<(&'a str, &'a str)>) {
    let (name, except) = match class {
        NameClass::Name { uri, local } => ((uri.as_str(), local.as_str()), &None),
        NameClass::Namespace { uri, except } => ((uri.as_str(), UNMENTIONED), except),
        NameClass::Any { except } => ((UNMENTIONED, UNMENTIONED), except),
        NameClass::Choice(classes) => {
            return classes.iter().for_each(|class| representatives(class, names));
        }
    };
    names.push(name);
    except.iter().for_each(|except| representatives(except, names));
}
