//! The classes of the labels of documents: of elements by name, of attributes by name and value,
//! and of text by value. They are numbered in that order, from 1.

use super::facts::Facts;
use super::label::{Label, Name, Value};
use super::names::{Atom, Atoms, Reading};
use super::split::Split;
use crate::base::Refusal;
use crate::base::limits::Budget;
use crate::base::store::Id;
use crate::term::Symbol;
use crate::xml::datatypes::{Cell, Namespaces, Size, Values};
use rustc_hash::FxHashMap;
use std::ops::Range;
use std::sync::Arc;

/// A condition on a node of a document.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Test {
    Element(Atom),
    Attribute(Atom, Values),
    Text(Values),
}

impl Test {
    /// What a pattern means by a label.
    pub fn parse(label: &str) -> Result<Test, Refusal> {
        let values = |value: Value| {
            match value {
            Value::Any => Ok(Values::any()),
            Value::Is(value) => Ok(Values::exactly(&value)),
            Value::Within(set) => Values::parse(&set).map_err(|fault| {
                let help = "after the colon comes a set of values, such as `integer` or `'left' | 'right'`";
                Refusal::Said(format!("in the label `{label}`: {fault}"), help)
            }),
        }
        };
        Ok(match Label::parse(label) {
            Label::Element(name) => Test::Element(Atom::of(name, false)),
            Label::Attribute(name, value) => Test::Attribute(Atom::of(name, true), values(value)?),
            Label::Text(value) => Test::Text(values(value)?),
            Label::Escaped(spaces) => Test::Text(Values::exactly(&spaces)),
            Label::Entity(_) => Test::Text(Values::none()),
        })
    }
}

#[derive(Clone, Copy)]
pub enum Class<'a> {
    Element(&'a Atom),
    /// With the number of its name. Attributes stand in the order of those.
    Attribute(usize, &'a Atom, &'a Cell),
    Text {
        cell: &'a Cell,
        is_blank: bool,
    },
}

#[derive(Debug)]
pub struct Classes {
    pub reading: Reading,
    /// Those of all the schemas that these classes were made for.
    pub facts: Vec<Arc<Facts>>,
    pub(super) elements: Atoms,
    pub(super) attributes: Atoms,
    /// That of each attribute name, and then that of text.
    pub(super) splits: Vec<Arc<Split>>,
    /// The first class of each split, and then the end.
    firsts: Vec<usize>,
}

impl Classes {
    /// The coarsest classes that tell apart all that `parts` and `tests` do.
    pub fn new(
        mut reading: Reading,
        mut facts: Vec<Arc<Facts>>,
        parts: &[&Classes],
        tests: &[&Test],
        budget: &Budget,
    ) -> Result<Classes, Refusal> {
        for part in parts {
            reading = match (reading, part.reading) {
                (Reading::Pattern, other) | (other, Reading::Pattern) => other,
                (own, other) if own == other => own,
                _ => {
                    let help = "one matches names as written, and the other by namespace; `trang` converts a DTD";
                    return Err(Refusal::Said(
                        "a DTD cannot be compared or combined with a RELAX NG schema".into(),
                        help,
                    ));
                }
            };
            for more in &part.facts {
                facts.extend(
                    (!facts.iter().any(|known| Arc::ptr_eq(known, more))).then(|| Arc::clone(more)),
                );
            }
        }
        let elements = tests
            .iter()
            .filter_map(|test| if let Test::Element(atom) = test { Some(atom) } else { None });
        let elements = Atoms::new(
            elements.chain(parts.iter().flat_map(|part| &part.elements.all)),
            reading,
            budget,
        )?;
        let names = tests
            .iter()
            .filter_map(|test| if let Test::Attribute(atom, _) = test { Some(atom) } else { None });
        let attributes = Atoms::new(
            names.chain(parts.iter().flat_map(|part| &part.attributes.all)),
            reading,
            budget,
        )?;

        let text = attributes.all.len();
        let mut sets: Vec<Vec<Values>> = vec![Vec::new(); text + 1];
        sets[text].push(Values::blank());
        for test in tests {
            budget.spend(16)?;
            match test {
                Test::Attribute(atom, values) => {
                    attributes.within(atom).for_each(|name| sets[name].push(values.clone()))
                }
                Test::Text(values) => sets[text].push(values.clone()),
                Test::Element(_) => {}
            }
        }
        #[allow(
            clippy::mutable_key_type,
            reason = "a pattern caches its machine, which no hash looks at"
        )]
        let mut known: FxHashMap<Vec<Values>, Arc<Split>> = FxHashMap::default();
        for part in parts {
            for (name, sets) in sets.iter_mut().enumerate() {
                let split = &part.splits[part.split_of(attributes.all.get(name))];
                budget.spend(16 * split.sets.len())?;
                sets.extend_from_slice(&split.sets);
                known.entry(split.sets.clone()).or_insert_with(|| Arc::clone(split));
            }
        }
        let (mut splits, mut firsts) = (Vec::new(), vec![1 + elements.all.len()]);
        for mut sets in sets {
            sets.retain(|set| !set.is_any() && !set.is_none());
            sets.sort();
            sets.dedup();
            let split = match known.get(&sets) {
                Some(split) => Arc::clone(split),
                None => Arc::new(Split::new(sets.clone(), budget)?),
            };
            firsts.push(firsts[splits.len()] + split.cells.len());
            splits.push(Arc::clone(known.entry(sets).or_insert(split)));
        }
        Ok(Classes { reading, facts, elements, attributes, splits, firsts })
    }

    /// Whether both have the same classes, in the same order, and the same facts.
    pub fn is_like(&self, other: &Classes) -> bool {
        (self.reading, self.facts.len(), &self.elements, &self.attributes)
            == (other.reading, other.facts.len(), &other.elements, &other.attributes)
            && self.splits.iter().zip(&other.splits).all(|(own, other)| own.sets == other.sets)
    }

    pub fn all(&self) -> impl Iterator<Item = Symbol> + use<> {
        (1..self.firsts[self.splits.len()]).map(Symbol::new)
    }

    /// The split of the attributes that pass a test, or else that of text.
    pub(super) fn split_of(&self, name: Option<&Atom>) -> usize {
        name.map_or(self.splits.len() - 1, |atom| {
            self.attributes.find(atom.uri.as_deref(), atom.local.as_deref())
        })
    }

    /// The split and the cell of a class, unless it is one of elements.
    pub(super) fn locate(&self, class: Symbol) -> Option<(usize, usize)> {
        let split = self.firsts.partition_point(|&first| first <= class.index()).checked_sub(1)?;
        Some((split, class.index() - self.firsts[split]))
    }

    pub(super) fn of_cell(&self, split: usize, cell: usize) -> Symbol {
        Symbol::new(self.firsts[split] + cell)
    }

    pub fn class(&self, class: Symbol) -> Class<'_> {
        let Some((split, cell)) = self.locate(class) else {
            return Class::Element(&self.elements.all[class.index() - 1]);
        };
        let cell = &self.splits[split].cells[cell];
        match self.attributes.all.get(split) {
            Some(atom) => Class::Attribute(split, atom, cell),
            None => Class::Text { cell, is_blank: self.splits[split].is_blank(cell) },
        }
    }

    /// The classes that differ from this one in their values alone, and itself.
    pub fn siblings(&self, class: Symbol) -> impl Iterator<Item = Symbol> + use<> {
        let of_split = |(split, _): (usize, usize)| -> Range<usize> {
            self.firsts[split]..self.firsts[split + 1]
        };
        self.locate(class).map_or(class.index()..class.index() + 1, of_split).map(Symbol::new)
    }

    /// Whether it is a class of attributes with one local name. Those are numbered in their order.
    #[inline]
    pub fn has_local_name(&self, class: Symbol) -> bool {
        class.index() < self.firsts[self.attributes.open]
    }

    /// How many labels a class has.
    pub fn size(&self, class: Symbol) -> Size {
        match self.class(class) {
            Class::Element(atom) | Class::Attribute(_, atom, _)
                if !atom.is_single(self.reading) =>
            {
                Size::Infinite
            }
            Class::Element(_) => Size::One,
            Class::Attribute(.., cell) | Class::Text { cell, .. } => cell.size,
        }
    }

    #[inline]
    pub fn element(&self, name: Name) -> Symbol {
        Symbol::new(1 + self.elements.of_name(name, self.reading))
    }

    #[inline]
    pub fn attribute(&self, name: Name, value: &str, namespaces: &Namespaces) -> Symbol {
        let split = self.attributes.of_name(name, self.reading);
        self.of_cell(split, self.splits[split].cell(value, namespaces))
    }

    /// What attributes are sorted by.
    #[inline]
    pub fn attribute_key<'a>(&self, name: Name<'a>) -> (&'a str, &'a str, Option<&'a str>) {
        (name.sorted_as(), self.attributes.local(name, self.reading), name.uri)
    }

    #[inline]
    pub fn text(&self, text: &str, namespaces: &Namespaces) -> Symbol {
        let split = self.splits.len() - 1;
        self.of_cell(split, self.splits[split].cell(text, namespaces))
    }

    /// The classes that pass a test that these were made for.
    pub fn matching(&self, test: &Test) -> Vec<Symbol> {
        let cells = |split: usize, values: &Values| -> Vec<Symbol> {
            self.splits[split].within(values).map(|cell| self.of_cell(split, cell)).collect()
        };
        match test {
            Test::Element(atom) => {
                self.elements.within(atom).map(|name| Symbol::new(1 + name)).collect()
            }
            Test::Attribute(atom, values) => {
                self.attributes.within(atom).flat_map(|name| cells(name, values)).collect()
            }
            Test::Text(values) => cells(self.split_of(None), values),
        }
    }

    /// The class here that holds a class of `finer`, unless that is known to be empty.
    pub fn coarser(&self, finer: &Classes, class: Symbol) -> Option<Symbol> {
        let Some((fine, cell)) = finer.locate(class) else {
            let Atom { uri, local } = &finer.elements.all[class.index() - 1];
            return Some(Symbol::new(1 + self.elements.find(uri.as_deref(), local.as_deref())));
        };
        let (split, fine) = (self.split_of(finer.attributes.all.get(fine)), &finer.splits[fine]);
        Some(self.of_cell(split, self.splits[split].cell_within(fine.holding(&fine.cells[cell]))?))
    }
}
