//! A condition on one node of a document, and what a label means as one.

use super::atom::Atom;
use super::reading::Listing;
use crate::base::Refusal;
use crate::xml::datatypes::Values;
use crate::xml::tree::notation::{Label, SpelledName};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Test {
    Element(Atom),
    Attribute(Atom, Values),
    Text(Values),
    /// The mark of an element that has white space in a CDATA section or a character reference.
    Escape,
}

impl Test {
    /// What a label means in a pattern, or in a grammar with this `listing`.
    pub fn of_label(label: &str, listing: Option<Listing>) -> Result<Test, Refusal> {
        let atom = |name: &SpelledName, is_attribute: bool| match listing {
            None => Atom::of_pattern(name, is_attribute),
            Some(listing) => Atom::of_listing(name, is_attribute, listing != Listing::Pattern),
        };
        Ok(match Label::parse(label) {
            Label::Element(name) => Test::Element(atom(&name, false)),
            Label::Attribute(name, value) => {
                Test::Attribute(atom(&name, true), value.values(label)?)
            }
            Label::Text(value) => Test::Text(value.values(label)?),
            Label::Escaped(Some(spaces)) => Test::Text(Values::exactly(&spaces)),
            Label::Escaped(None) => Test::Escape,
            Label::Entity(_) => Test::Text(Values::none()),
        })
    }

    pub fn atom(&self) -> Option<&Atom> {
        match self {
            Test::Element(atom) | Test::Attribute(atom, _) => Some(atom),
            Test::Text(_) | Test::Escape => None,
        }
    }

    /// Whether it is about a node that patterns normally skip.
    pub fn is_about_spelling(&self) -> bool {
        *self == Test::Escape || self.atom().is_some_and(|atom| atom.is_declaration)
    }
}
