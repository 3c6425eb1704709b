//! What a schema says beyond its trees: which attributes are IDs or refer to something, and which
//! entities there are.
//!
//! No tree automaton can check that all IDs differ, so comparisons leave these facts out. They are
//! used to validate one document, and to give a witness IDs that other validators accept.

use super::atom::Atom;
use crate::base::store::Names;
use crate::xml::datatypes::{Identity, words};
use crate::xml::name::Name;
use crate::xml::schema::{Dialect, Entities, Entity, ExpandedName, Schema};
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Debug, Default)]
pub struct Facts {
    /// By the attribute's local name and then the element's, which is `*` for a wildcard. Names are
    /// as written for a DTD.
    pub identities: FxHashMap<String, FxHashMap<String, Identity>>,
    pub entities: Entities,
    pub is_dtd: bool,
}

impl Facts {
    pub fn of(schema: &Schema) -> Facts {
        let mut facts = Facts {
            entities: schema.entities.clone(),
            is_dtd: schema.dialect == Dialect::Dtd,
            ..Facts::default()
        };
        let local = |(uri, local): &ExpandedName| {
            Atom::expanded(Some(uri), Some(local)).local.unwrap_or_default().into()
        };
        for (element, attribute, identity) in &schema.identities {
            let element = element.as_ref().map_or("*".into(), local);
            facts.identities.entry(local(attribute)).or_default().insert(element, *identity);
        }
        facts
    }

    #[inline]
    pub fn identity(&self, element: Name, attribute: Name) -> Option<Identity> {
        let is_written = |name: Name| self.is_dtd || name.written.starts_with("xml:");
        let [element, attribute] = [element, attribute]
            .map(|name| if is_written(name) { name.written } else { name.local });
        let elements = self.identities.get(attribute)?;
        elements.get(element).or_else(|| elements.get("*")).copied()
    }

    /// Each attribute with its element and its type, in order.
    pub fn listed(&self) -> Vec<(&str, &str, Identity)> {
        let all = self.identities.iter().flat_map(|(attribute, elements)| {
            elements.iter().map(move |(element, &identity)| (&**attribute, &**element, identity))
        });
        let mut all = Vec::from_iter(all);
        all.sort_unstable();
        all
    }

    pub fn is_unparsed(&self, entity: &str) -> bool {
        self.entities.get(entity) == Some(&Entity::Unparsed)
    }
}

/// Checks the IDs and references of one document, whose places are `P`.
pub struct Identities<'a, P> {
    facts: &'a Facts,
    /// The unparsed entities that the document itself declares.
    entities: FxHashSet<String>,
    names: Names,
    /// For each name that is no ID so far, where it is first referred to.
    dangling: Vec<Option<P>>,
}

impl<'a, P: Copy> Identities<'a, P> {
    pub fn new(facts: &'a Facts, entities: impl Iterator<Item = String>) -> Identities<'a, P> {
        Identities {
            facts,
            entities: entities.collect(),
            names: Names::default(),
            dangling: Vec::new(),
        }
    }

    /// What is wrong with an attribute, if that can be told yet.
    #[inline]
    pub fn see(
        &mut self,
        element: Name,
        attribute: Name,
        value: &str,
        place: impl Fn() -> P,
    ) -> Option<String> {
        let identity = self.facts.identity(element, attribute)?;
        for word in words(value) {
            if matches!(identity, Identity::Entity | Identity::Entities) {
                if !self.facts.is_unparsed(word) && !self.entities.contains(word) {
                    return Some(format!(
                        "`{}` names `{word}`, which is no unparsed entity",
                        attribute.written
                    ));
                }
                continue;
            }
            let name = self.names.intern(word);
            match self.dangling.get_mut(name) {
                None => self.dangling.push((identity != Identity::Id).then(&place)),
                Some(None) if identity == Identity::Id => {
                    return Some(format!("the ID `{word}` is taken already"));
                }
                Some(referred) if identity == Identity::Id => *referred = None,
                Some(_) => {}
            }
        }
        None
    }

    /// At the end of the document, the first reference to no ID.
    pub fn finish(&self) -> Option<(P, String)> {
        self.dangling().next()
    }

    /// At the end of the document, where each missing ID is first referred to.
    pub fn dangling(&self) -> impl Iterator<Item = (P, String)> {
        self.dangling.iter().enumerate().filter_map(|(name, &place)| {
            Some((place?, format!("no element has the ID `{}`", self.names.get(name))))
        })
    }
}
