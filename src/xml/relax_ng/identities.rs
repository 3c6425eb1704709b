//! Finds the attributes that are IDs or refer to them.
//!
//! That an ID is unique cannot be said by a pattern, so the schema lists these attributes apart. As
//! in RELAX NG DTD Compatibility, an attribute has the ID type of the datatype that is its whole
//! content.

use super::graph::{Graph, NodeKind, VertexId};
use crate::base::limits::{Budget, Limit, Stop};
use crate::xml::datatypes::Identity;
use crate::xml::schema::{ExpandedName, NameClass};
use rustc_hash::FxHashSet;
use std::collections::BTreeSet;

pub fn identities(
    graph: &Graph,
    order: &[VertexId],
    budget: &Budget,
) -> Result<Vec<(Option<ExpandedName>, ExpandedName, Identity)>, Stop> {
    // First mark the patterns that hold such an attribute, so that the search can skip the others.
    let mut leads_to_one = vec![false; graph.len()];
    for &id in order {
        leads_to_one[id] = identity(graph, id).is_some()
            || graph[id].operands().iter().any(|&id| leads_to_one[id]);
    }
    let (mut found, mut steps) = (BTreeSet::new(), 0);
    for &element in order {
        let NodeKind::Element(owner) = &graph[element].kind else { continue };
        let owners = names(owner);
        let owners_cost: u64 = owners.iter().flatten().map(cost).sum();
        let (mut pending, mut seen) = (graph[element].children.clone(), FxHashSet::default());
        while let Some(id) = pending.pop() {
            steps += 1;
            if !leads_to_one[id] || !seen.insert(id) {
                continue;
            }
            pending.extend(graph[id].operands());
            budget.spend(graph[id].operands().len())?;
            let Some((class, identity)) = identity(graph, id) else { continue };
            for name in names(class).into_iter().flatten() {
                steps += owners_cost + owners.len() as u64 * cost(&name);
                budget.allow(Limit::Nodes, steps, "the search for IDs")?;
                found.extend(owners.iter().map(|owner| (owner.clone(), name.clone(), identity)));
            }
        }
    }
    Ok(found.into_iter().collect())
}

/// Returns how many steps it costs to copy a name.
fn cost((uri, local): &ExpandedName) -> u64 {
    8 + (uri.len() + local.len()) as u64 / 16
}

fn identity(graph: &Graph, id: VertexId) -> Option<(&NameClass, Identity)> {
    let NodeKind::Attribute(name) = &graph[id].kind else { return None };
    let NodeKind::Data(_, identity) = graph[graph[id].children[0]].kind else { return None };
    Some((name, identity?))
}

/// The names of a class, with `None` for each wildcard.
fn names(class: &NameClass) -> Vec<Option<ExpandedName>> {
    let name = |class: &NameClass| match class {
        NameClass::Name { uri, local } => Some((uri.clone(), local.clone())),
        _ => None,
    };
    class.alternatives().into_iter().map(name).collect()
}
