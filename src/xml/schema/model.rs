//! A schema's elements, and all that it says beside their patterns.

use super::patterns::{ElementId, NameClass, Pattern, PatternId, Patterns};
use super::places::{Line, Places};
use crate::xml::datatypes::Identity;
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

#[derive(Clone, Debug)]
pub struct Element {
    pub name: NameClass,
    /// The pattern for its attributes and children together.
    pub content: PatternId,
    /// Whether it is a DTD's `EMPTY`, which allows not even white space.
    pub is_void: bool,
    pub line: Option<Line>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    Dtd,
    RelaxNg,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Entity {
    /// An entity with its replacement text.
    Internal(Arc<str>),
    External,
    Unparsed,
}

/// General entities by name.
pub type Entities = FxHashMap<String, Entity>;

/// A namespace URI and a local name.
pub type ExpandedName = (String, String);

/// An attribute that is struck out of all documents. Without a `uri`, it is in every namespace.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Erased {
    pub uri: Option<String>,
    pub local: String,
}

#[derive(Clone, Debug)]
pub struct Schema {
    pub dialect: Dialect,
    pub patterns: Patterns,
    pub elements: Vec<Element>,
    pub start: PatternId,
    /// The attributes that are IDs or refer to something: the element's name (`None` for a
    /// wildcard), the attribute's name, and the part that it plays.
    pub identities: Vec<(Option<ExpandedName>, ExpandedName, Identity)>,
    pub entities: Entities,
    pub erased: Vec<Erased>,
    pub places: Places,
}

impl Schema {
    /// How many distinct sets of names it declares, and how often a pattern is part of another.
    pub fn name_and_use_counts(&self) -> (usize, usize) {
        let elements = self.elements.iter().map(|element| (true, &element.name));
        let attributes = self.patterns.patterns.iter().filter_map(|pattern| match pattern {
            Pattern::Attribute(names, _) => Some((false, names)),
            _ => None,
        });
        let uses = self.patterns.patterns.iter().map(|pattern| pattern.parts().len()).sum();
        (FxHashSet::from_iter(elements.chain(attributes)).len(), uses)
    }

    /// The line that declares an element, or else the start.
    pub fn line(&self, element: Option<ElementId>) -> Line {
        let line = element.map_or(&self.places.start, |element| &self.elements[element].line);
        line.clone().unwrap_or_else(|| Line { file: self.places.file.as_str().into(), number: 1 })
    }

    /// The line that gives an element an attribute with one of the wanted names.
    pub fn attribute_line(
        &self,
        element: ElementId,
        is_wanted: &dyn Fn(&NameClass) -> bool,
    ) -> Option<Line> {
        let (mut pending, mut seen) = (vec![self.elements[element].content], FxHashSet::default());
        while let Some(id) = pending.pop() {
            match &self.patterns[id] {
                Pattern::Attribute(names, _) if is_wanted(names) => {
                    let own = self.places.others.get(&(element, id));
                    return own.or(self.places.attributes.get(&id)).cloned();
                }
                other => pending.extend(other.parts().iter().filter(|&&part| seen.insert(part))),
            }
        }
        None
    }
}
