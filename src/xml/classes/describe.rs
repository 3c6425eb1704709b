//! From a set of classes back to labels, so that a language of documents can be shown as a grammar.
//!
//! A class is its test *without* the narrower tests. So where a set lacks one of those, its labels
//! need an exception, as in `("{*}*" - title)[…]`.

use super::atom::Atom;
use super::names::Atoms;
use super::partition::{Class, Classes};
use super::reading::Listing;
use crate::base::store::Id;
use crate::term::Symbol;
use crate::xml::datatypes::Values;

/// The nodes that match one of the first labels, and none of the others.
#[derive(Default)]
pub struct Choice {
    pub among: Vec<String>,
    pub except: Vec<String>,
}

impl Classes {
    /// The values of some classes that are siblings.
    pub fn values(&self, siblings: &[Symbol]) -> Values {
        let (splits, cells): (Vec<usize>, Vec<usize>) =
            siblings.iter().filter_map(|&class| self.locate(class)).unzip();
        splits.first().map_or_else(Values::any, |&split| self.splits[split].union(&cells))
    }

    /// The label of a class, with these values in place of its own.
    pub(super) fn label(&self, class: Symbol, values: &Values) -> String {
        let is_as_written = self.reading.listing() != Listing::Pattern;
        let values = if values.is_any() { String::new() } else { format!(": {values}") };
        match self.class(class) {
            Class::Element(atom) => atom.spelled(false, is_as_written),
            Class::Attribute(_, atom, _) => {
                format!("@{}{values}", atom.spelled(true, is_as_written))
            }
            Class::Text { .. } => format!("#text{values}"),
            Class::Escape => "#cdata".into(),
        }
    }

    /// Whether each class has a label that a pattern can write. A pattern cannot ask for both the
    /// prefix and the namespace of a name.
    pub fn has_pattern_labels(&self) -> bool {
        let has_both = |atom: &Atom| {
            atom.is_namespaced() && atom.prefix.as_deref().is_some_and(|own| !own.is_empty())
        };
        !self.reading.sees_spelling()
            && !self.elements.all.iter().chain(&self.attributes.all).any(has_both)
    }

    /// The names of the elements that are told apart, without their namespaces.
    pub fn element_names(&self) -> impl Iterator<Item = String> {
        self.elements.all.iter().filter_map(|atom| atom.name().map(String::from))
    }

    /// Cuts sorted classes into runs of siblings.
    pub fn by_name<'a>(&self, classes: &'a [Symbol]) -> impl Iterator<Item = &'a [Symbol]> {
        classes.chunk_by(|&left, &right| self.siblings(left).next() == self.siblings(right).next())
    }

    /// Choices that together match just these sorted classes.
    pub fn describe(&self, classes: &[Symbol]) -> Vec<Choice> {
        let has = |class: &Symbol| classes.binary_search(class).is_ok();
        // In a listing, `#text` alone takes escaped white space too, as a DTD's `#PCDATA` does.
        let has_all_text = self.siblings(self.of_cell(self.text_split(), 0)).all(|own| has(&own));
        let mut choices = vec![Choice::default()];
        for siblings in self.by_name(classes) {
            let narrower: Vec<Symbol> = match self.class(siblings[0]) {
                Class::Element(atom) => {
                    narrower(&self.elements, atom).map(|name| Symbol::new(1 + name)).collect()
                }
                Class::Attribute(_, atom, _) => narrower(&self.attributes, atom)
                    .flat_map(|name| self.siblings(self.of_cell(name, 0)))
                    .collect(),
                Class::Text { .. } => Vec::from_iter(self.escape().filter(|_| has_all_text)),
                Class::Escape if has_all_text => continue,
                Class::Escape => Vec::new(),
            };
            let lacking = narrower.into_iter().filter(|class| !has(class));
            let mut except: Vec<String> =
                lacking.map(|class| self.label(class, &Values::any())).collect();
            except.dedup();
            let label = self.label(siblings[0], &self.values(siblings));
            if except.is_empty() {
                choices[0].among.push(label);
            } else {
                choices.push(Choice { among: vec![label], except });
            }
        }
        choices.retain(|choice| !choice.among.is_empty());
        choices
    }

    /// For a class that may be empty, the sets that its values would be in, and those that they
    /// would not be in.
    pub fn open_question(&self, class: Symbol) -> [Vec<&Values>; 2] {
        let Some((split, cell)) = self.locate(class) else { return Default::default() };
        let (split, cell) = (&self.splits[split], &self.splits[split].cells[cell]);
        [split.holding(cell).collect(), split.rivals(cell).collect()]
    }
}

fn narrower<'a>(atoms: &'a Atoms, atom: &'a Atom) -> impl Iterator<Item = usize> + 'a {
    atoms.within(atom).filter(move |&other| atoms.all[other] != *atom)
}
