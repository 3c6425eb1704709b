//! Classes in the labels of patterns.

use super::classes::{Class, Classes};
use super::label::{Label, Value};
use super::names::Atom;
use crate::term::Symbol;
use crate::xml::datatypes::Values;

/// The nodes that match one of the first labels, and none of the others.
#[derive(Default)]
pub struct Choice {
    pub among: Vec<String>,
    pub except: Vec<String>,
}

fn value(values: &Values) -> Value<'static> {
    if values.is_any() { Value::Any } else { Value::Within(values.to_string().into()) }
}

impl Classes {
    /// The values of classes that are siblings.
    pub fn values(&self, siblings: &[Symbol]) -> Values {
        let located: Vec<(usize, usize)> =
            siblings.iter().filter_map(|&class| self.locate(class)).collect();
        let cells: Vec<usize> = located.iter().map(|&(_, cell)| cell).collect();
        located.first().map_or_else(Values::any, |&(split, _)| self.splits[split].union(&cells))
    }

    /// The label of a class, with these values in place of its own.
    pub(super) fn label(&self, class: Symbol, values: &Values) -> String {
        let label = match self.class(class) {
            Class::Element(atom) => Label::Element(atom.name(false)),
            Class::Attribute(_, atom, _) => Label::Attribute(atom.name(true), value(values)),
            Class::Text { .. } => Label::Text(value(values)),
        };
        label.to_string()
    }

    /// Sorted classes, in runs of siblings.
    pub fn by_name<'a>(&self, classes: &'a [Symbol]) -> impl Iterator<Item = &'a [Symbol]> {
        classes.chunk_by(|&left, &right| self.siblings(left).next() == self.siblings(right).next())
    }

    /// Choices that together match just these sorted classes.
    pub fn describe(&self, classes: &[Symbol]) -> Vec<Choice> {
        let mut choices = vec![Choice::default()];
        for siblings in self.by_name(classes) {
            let label = self.label(siblings[0], &self.values(siblings));
            let named = |class: Symbol| -> Option<(bool, &Atom)> {
                match self.class(class) {
                    Class::Element(atom) => Some((false, atom)),
                    Class::Attribute(_, atom, _) => Some((true, atom)),
                    Class::Text { .. } => None,
                }
            };
            let own = named(siblings[0]).filter(|(_, atom)| !atom.is_single(self.reading));
            let mut except = Vec::new();
            for other in own
                .iter()
                .flat_map(|_| self.all())
                .filter(|other| classes.binary_search(other).is_err())
            {
                let is_narrower =
                    own.zip(named(other)).is_some_and(|((kind, own), (other_kind, other))| {
                        kind == other_kind && own != other && own.covers(other)
                    });
                except.extend(is_narrower.then(|| self.label(other, &Values::any())));
            }
            except.dedup();
            match except.is_empty() {
                true => choices[0].among.push(label),
                false => choices.push(Choice { among: vec![label], except }),
            }
        }
        choices.retain(|choice| !choice.among.is_empty());
        choices
    }

    /// For a class that may be empty: the sets that its values would be in, and those that they would not.
    pub fn open_question(&self, class: Symbol) -> [Vec<&Values>; 2] {
        self.locate(class).map_or_else(Default::default, |(split, cell)| {
            let (split, cell) = (&self.splits[split], &self.splits[split].cells[cell]);
            [split.holding(cell).collect(), split.rivals(cell).collect()]
        })
    }
}
