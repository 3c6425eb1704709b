//! IDs and references, which no tree automaton can check.

use crate::automaton::State;
use crate::base::limits::Budget;
use crate::base::{Refusal, counted};
use crate::term::Node;
use crate::unranked::{LabelClasses, reached};
use crate::xml::classes::{Class, Facts, Identities};
use crate::xml::datatypes::Identity;
use crate::xml::documents::language::Documents;
use crate::xml::name::Name;
use crate::xml::tree::{Document, Item};
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

/// The element of a document at which its IDs, references or entities first go wrong.
/// `entities` are the unparsed ones that the document itself declares.
pub fn identity_fault<'a>(
    facts: &Facts,
    document: &Document,
    entities: impl Iterator<Item = &'a str>,
) -> Option<(Node, String)> {
    let mut identities = Identities::new(facts, entities.map(String::from));
    for (node, item) in document.items() {
        let Item::Element(element) = item else { continue };
        for (_, child) in document.children(node) {
            if let Item::Attribute(name, value) = child
                && let Some(fault) = identities.see(element, name, value, || node)
            {
                return Some((node, fault));
            }
        }
    }
    identities.finish()
}

/// Whether both sides let an element of the first local name have an attribute of the second.
type IsShared<'f> = dyn Fn(&str, &str) -> Result<bool, Refusal> + 'f;

/// A sentence for each attribute that both sides have, and whose ID type differs between them.
pub fn identity_changes(
    sides: [&[Arc<Facts>]; 2],
    is_shared: &IsShared,
) -> Result<Vec<String>, Refusal> {
    if sides.iter().any(|facts| facts.is_empty()) {
        return Ok(Vec::new());
    }
    let typed = sides.into_iter().flatten().flat_map(|facts| facts.listed());
    let typed: BTreeSet<(&str, &str)> =
        typed.map(|(attribute, element, _)| (attribute, element)).collect();
    let mut changes: BTreeMap<(&str, [Option<Identity>; 2]), Vec<&str>> = BTreeMap::new();
    for (attribute, element) in typed {
        let names = [element, attribute].map(|name| Name::new(None, name));
        let types =
            sides.map(|side| side.iter().find_map(|facts| facts.identity(names[0], names[1])));
        if types[0] != types[1] && is_shared(element, attribute)? {
            changes.entry((attribute, types)).or_default().push(element);
        }
    }
    let mut sentences = Vec::new();
    for ((attribute, types), elements) in changes {
        let [left, right] = types
            .map(|own| own.map_or("no ID type".into(), |own| format!("the type {}", own.name())));
        let more = match elements.len() - 1 {
            0 => String::new(),
            count => format!(" and {}", counted(count, "more element")),
        };
        sentences.push(format!(
            "the attribute `{attribute}` of `{}`{more} has {left} on the left, and {right} on the right",
            elements[0]
        ));
    }
    Ok(sentences)
}

impl Documents {
    pub fn identity_changes(
        &self,
        other: &Documents,
        budget: &Budget,
    ) -> Result<Vec<String>, Refusal> {
        identity_changes([&self.classes().facts, &other.classes().facts], &|element, attribute| {
            Ok(self.allows(element, attribute, budget)?
                && other.allows(element, attribute, budget)?)
        })
    }

    /// Whether an element of this local name can have an attribute of that one.
    fn allows(&self, element: &str, attribute: &str, budget: &Budget) -> Result<bool, Refusal> {
        let (automaton, classes) = (&self.trees.automaton, self.classes());
        automaton.index_uses(budget)?;
        budget.spend(4 * automaton.alphabet().len())?;
        let is_it = |child: State| {
            let mut labels = automaton
                .sides_into(child)
                .iter()
                .filter(|&&side| automaton.children(side).is_empty());
            labels.any(|&side| match classes.class(automaton.symbol(side)) {
                Class::Attribute(_, atom, _) => atom.name().as_deref() == Some(attribute),
                _ => false,
            })
        };
        let is_named = |&class: &_| match classes.class(class) {
            Class::Element(atom) => atom.name().as_deref() == Some(element),
            _ => false,
        };
        let states =
            classes.all().filter(is_named).flat_map(|class| reached(automaton, class, |_| true));
        let steps = states
            .flat_map(|state| automaton.uses(state))
            .filter(|found| found.argument.place == 0);
        let children: BTreeSet<State> =
            steps.map(|found| automaton.children(found.side)[1]).collect();
        Ok(children.into_iter().any(is_it))
    }
}
