//! The classes of all nodes: of elements by name, of attributes by name and value, and of texts by
//! value. They are numbered in that order from 1, and the mark of escaped white space comes last.
//!
//! Each class of attribute names has its own [`Split`] of the values into cells, and so has text.
//! So a class of leaves is a split and a cell.

use super::atom::{Atom, Parts};
use super::facts::Facts;
use super::names::Atoms;
use super::reading::Reading;
use super::split::Split;
use super::test::Test;
use crate::automaton::{Automaton, Builder};
use crate::base::Refusal;
use crate::base::limits::{Budget, Stop};
use crate::base::store::Id;
use crate::term::{Alphabet, Symbol};
use crate::unranked::{EXTEND, LabelClasses, relabel};
use crate::xml::datatypes::{Cell, Namespaces, Size, Values};
use crate::xml::name::Name;
use rustc_hash::FxHashMap;
use std::sync::Arc;

#[derive(Clone, Copy)]
pub enum Class<'a> {
    Element(&'a Atom),
    /// The number is that of its names. The attributes of an element stand in that order.
    Attribute(usize, &'a Atom, &'a Cell),
    Text {
        cell: &'a Cell,
        is_blank: bool,
    },
    Escape,
}

#[derive(Debug)]
pub struct Classes {
    pub reading: Reading,
    /// Those of all the schemas that these classes were made for.
    pub facts: Vec<Arc<Facts>>,
    pub(super) elements: Atoms,
    pub(super) attributes: Atoms,
    /// The split of each class of attribute names, and then that of text.
    pub(super) splits: Vec<Arc<Split>>,
    /// The first class of each split, and then the end of the last one.
    firsts: Vec<usize>,
    alphabet: Arc<Alphabet>,
}

impl Classes {
    /// The coarsest classes that tell apart all that `parts` and `tests` do. The `reading` and the
    /// `facts` are those of the tests.
    pub fn new(
        mut reading: Reading,
        mut facts: Vec<Arc<Facts>>,
        parts: &[&Arc<Classes>],
        tests: &[&Test],
        budget: &Budget,
    ) -> Result<Arc<Classes>, Refusal> {
        for part in parts {
            reading = reading.joined(&part.reading)?;
            for more in &part.facts {
                if !facts.iter().any(|known| Arc::ptr_eq(known, more)) {
                    facts.push(Arc::clone(more));
                }
            }
        }
        let implied = if reading.sees_spelling() { implied_tests(tests) } else { Vec::new() };
        let is_seen = |test: &&Test| reading.sees_spelling() || !test.is_about_spelling();
        let tests: Vec<&Test> = tests.iter().copied().chain(&implied).filter(is_seen).collect();

        let (mut elements, mut attributes) = (Vec::new(), Vec::new());
        for test in &tests {
            match test {
                Test::Element(atom) => elements.push(atom.clone()),
                Test::Attribute(atom, _) => attributes.push(atom.clone()),
                Test::Text(_) | Test::Escape => {}
            }
        }
        for part in parts {
            elements.extend_from_slice(&part.elements.all);
            attributes.extend_from_slice(&part.attributes.all);
        }
        let (elements, attributes) =
            (Atoms::new(elements, budget)?, Atoms::new(attributes, budget)?);
        let splits = split_values(&attributes, parts, &tests, budget)?;
        let mut firsts = vec![1 + elements.all.len()];
        for split in &splits {
            firsts.push(firsts[firsts.len() - 1] + split.cells.len());
        }

        let alphabet = Arc::default();
        let mut classes =
            Classes { reading, facts, elements, attributes, splits, firsts, alphabet };
        // Sharing a part's classes spares its automaton a copy.
        if let Some(like) = parts.iter().find(|part| classes.is_like(part)) {
            return Ok(Arc::clone(like));
        }
        let mut alphabet = Alphabet::default();
        alphabet.add("@", 2);
        for class in (1..classes.end_of_texts()).map(Symbol::new).chain(classes.escape()) {
            alphabet.add(&classes.constant(class), 0);
        }
        classes.alphabet = Arc::new(alphabet);
        Ok(Arc::new(classes))
    }

    /// Whether both have the same classes in the same order, and the same facts.
    fn is_like(&self, other: &Classes) -> bool {
        (&self.reading, self.facts.len(), &self.elements, &self.attributes)
            == (&other.reading, other.facts.len(), &other.elements, &other.attributes)
            && self.splits.iter().zip(&other.splits).all(|(own, other)| own.sets == other.sets)
    }

    fn end_of_texts(&self) -> usize {
        self.firsts[self.splits.len()]
    }

    /// The number of the split of text.
    pub(super) fn text_split(&self) -> usize {
        self.splits.len() - 1
    }

    /// The split and the cell of a class of attributes or texts.
    pub(super) fn locate(&self, class: Symbol) -> Option<(usize, usize)> {
        let split = self.firsts.partition_point(|&first| first <= class.index()).checked_sub(1)?;
        (split < self.splits.len()).then(|| (split, class.index() - self.firsts[split]))
    }

    pub(super) fn of_cell(&self, split: usize, cell: usize) -> Symbol {
        Symbol::new(self.firsts[split] + cell)
    }

    pub fn class(&self, class: Symbol) -> Class<'_> {
        let Some((split, cell)) = self.locate(class) else {
            return self.elements.all.get(class.index() - 1).map_or(Class::Escape, Class::Element);
        };
        let cell = &self.splits[split].cells[cell];
        match self.attributes.all.get(split) {
            Some(atom) => Class::Attribute(split, atom, cell),
            None => Class::Text { cell, is_blank: self.splits[split].is_blank(cell) },
        }
    }

    /// The classes that differ from this one in their values alone, and this one.
    pub fn siblings(&self, class: Symbol) -> impl Iterator<Item = Symbol> + use<> {
        let range = match self.locate(class) {
            Some((split, _)) => self.firsts[split]..self.firsts[split + 1],
            None => class.index()..class.index() + 1,
        };
        range.map(Symbol::new)
    }

    /// Those siblings of a class whose values lie in a set that the classes were made for.
    pub fn siblings_within(&self, class: Symbol, values: &Values) -> Vec<Symbol> {
        self.locate(class).map_or_else(Vec::new, |(split, _)| self.cells_within(split, values))
    }

    fn cells_within(&self, split: usize, values: &Values) -> Vec<Symbol> {
        self.splits[split].within(values).map(|cell| self.of_cell(split, cell)).collect()
    }

    /// Whether it is a class of attributes with one local name. Those are numbered in the order in
    /// which they stand.
    #[inline]
    pub fn has_local_name(&self, class: Symbol) -> bool {
        class.index() < self.firsts[self.attributes.open]
    }

    /// Whether some attribute is told apart by its local name.
    pub fn names_attributes(&self) -> bool {
        self.attributes.open > 0
    }

    /// Whether it is a declaration or the mark of escaped white space, which patterns skip.
    pub fn is_spelling(&self, class: Symbol) -> bool {
        match self.class(class) {
            Class::Attribute(_, atom, _) => atom.is_declaration,
            Class::Escape => true,
            Class::Element(_) | Class::Text { .. } => false,
        }
    }

    /// Whether it is a class of names that a DTD here knows, but with a prefix that it does not.
    pub fn is_other_prefix(&self, class: Symbol) -> bool {
        let (atoms, atom) = match self.class(class) {
            Class::Element(atom) => (&self.elements, atom),
            Class::Attribute(_, atom, _) => (&self.attributes, atom),
            Class::Text { .. } | Class::Escape => return false,
        };
        let is_open = self.reading.is_dtd() && atom.local.is_some() && atom.prefix.is_none();
        is_open && atoms.within(atom).nth(1).is_some()
    }

    /// The classes for which [`Classes::is_spelling`] holds, in order.
    pub fn spelling(&self) -> Vec<Symbol> {
        self.all().filter(|&class| self.is_spelling(class)).collect()
    }

    /// How many nodes a class has.
    pub fn size(&self, class: Symbol) -> Size {
        match self.class(class) {
            Class::Element(atom) | Class::Attribute(_, atom, _)
                if !self.reading.is_single(atom) =>
            {
                Size::Infinite
            }
            Class::Element(_) | Class::Escape => Size::One,
            Class::Attribute(.., cell) | Class::Text { cell, .. } => cell.size,
        }
    }

    #[inline]
    pub fn element(&self, name: Name) -> Symbol {
        Symbol::new(1 + self.elements.of_name(Parts::of(name, false)))
    }

    #[inline]
    pub fn attribute(&self, name: Name, value: &str, namespaces: &Namespaces) -> Symbol {
        let split = self.attributes.of_name(Parts::of(name, true));
        self.of_cell(split, self.splits[split].cell(value, namespaces))
    }

    #[inline]
    pub fn text(&self, text: &str, namespaces: &Namespaces) -> Symbol {
        let split = self.text_split();
        self.of_cell(split, self.splits[split].cell(text, namespaces))
    }

    /// The mark of escaped white space, if these classes see it.
    #[inline]
    pub fn escape(&self) -> Option<Symbol> {
        self.reading.sees_spelling().then(|| Symbol::new(self.end_of_texts()))
    }

    /// Whether a DTD has met names whose namespaces are fixed. Then a tree of classes may
    /// contradict its own declarations, and so be no document.
    pub fn has_twins(&self) -> bool {
        self.reading.is_dtd() && self.elements.all.iter().any(Atom::is_namespaced)
    }

    /// The classes that a node would have if only its namespace were another. The `value` is that
    /// of an attribute.
    pub fn twins(&self, class: Symbol, value: &str) -> Vec<Symbol> {
        let same_spelling = |atoms: &Atoms, atom: &Atom| -> Vec<usize> {
            let named = atom.local.as_deref().map(|local| atoms.named(local)).unwrap_or_default();
            named.filter(|&other| atoms.all[other].prefix == atom.prefix).collect()
        };
        match self.class(class) {
            Class::Element(atom) if atom.local.is_some() && atom.prefix.is_some() => {
                let names = same_spelling(&self.elements, atom);
                names.into_iter().map(|name| Symbol::new(1 + name)).collect()
            }
            Class::Attribute(_, atom, _) if atom.local.is_some() && atom.prefix.is_some() => {
                let of_value =
                    |split| self.of_cell(split, self.splits[split].cell(value, &|_| None));
                same_spelling(&self.attributes, atom).into_iter().map(of_value).collect()
            }
            _ => vec![class],
        }
    }

    /// The class here that holds a class of `finer`. There is none if that class is known to be
    /// empty, or if these classes do not see its nodes.
    fn coarser(&self, finer: &Classes, class: Symbol) -> Option<Symbol> {
        if finer.is_spelling(class) && !self.reading.sees_spelling() {
            return None;
        }
        let split = match finer.class(class) {
            Class::Element(atom) => return Some(Symbol::new(1 + self.elements.around(atom))),
            Class::Escape => return self.escape(),
            Class::Attribute(_, atom, _) => self.attributes.around(atom),
            Class::Text { .. } => self.text_split(),
        };
        self.cell_around(split, finer, class)
    }

    /// The class of one of these splits that holds the values of a class of `finer`.
    pub(super) fn cell_around(
        &self,
        split: usize,
        finer: &Classes,
        class: Symbol,
    ) -> Option<Symbol> {
        let (fine, cell) = finer.locate(class)?;
        let fine = &finer.splits[fine];
        Some(self.of_cell(split, self.splits[split].cell_within(fine.holding(&fine.cells[cell]))?))
    }
}

impl LabelClasses for Classes {
    type Test = Test;

    fn alphabet(&self) -> &Arc<Alphabet> {
        &self.alphabet
    }

    fn common(
        parts: &[&Arc<Classes>],
        tests: &[&Test],
        budget: &Budget,
    ) -> Result<Arc<Classes>, Refusal> {
        let reading = parts.first().map(|part| part.reading.clone()).unwrap_or_default();
        Classes::new(reading, Vec::new(), parts, tests, budget)
    }

    fn matching(&self, test: &Test) -> Vec<Symbol> {
        match test {
            Test::Element(atom) => {
                self.elements.within(atom).map(|name| Symbol::new(1 + name)).collect()
            }
            Test::Attribute(atom, values) => {
                let names = self.attributes.within(atom);
                names.flat_map(|name| self.cells_within(name, values)).collect()
            }
            Test::Text(values) => self.cells_within(self.text_split(), values),
            Test::Escape => Vec::from_iter(self.escape()),
        }
    }

    fn refine(
        &self,
        automaton: &Automaton,
        finer: &Classes,
        budget: &Budget,
    ) -> Result<Automaton, Stop> {
        let source = |class: Symbol| self.coarser(finer, class);
        let refined = relabel(automaton, &finer.alphabet, &source, budget)?;
        if finer.reading.sees_spelling() && !self.reading.sees_spelling() {
            skipping(&refined, &finer.spelling(), budget)
        } else {
            Ok(refined)
        }
    }
}

/// The automaton in which a leaf of the `skipped` classes leaves its parent's state as it is.
fn skipping(automaton: &Automaton, skipped: &[Symbol], budget: &Budget) -> Result<Automaton, Stop> {
    let mut builder = Builder::new(automaton.alphabet(), budget);
    for state in automaton.states() {
        builder.state_with(automaton.is_final(state));
    }
    for old in automaton.sides() {
        let side = builder.fresh_side(automaton.symbol(old), automaton.children(old));
        for &target in automaton.targets(old) {
            builder.rule(side, target)?;
        }
    }
    let leaf = builder.state();
    for &class in skipped {
        let side = builder.fresh_side(class, &[]);
        builder.rule(side, leaf)?;
    }
    for state in automaton.states() {
        let side = builder.fresh_side(EXTEND, &[state, leaf]);
        builder.rule(side, state)?;
    }
    Ok(builder.finish())
}

/// The tests that classes need beside `tests` if they see declarations.
///
/// Where a name's prefix and namespace are both fixed, the classes also tell that prefix in any
/// namespace, and a declaration of just that namespace. Then the classes of the written names and
/// the declarations in a document settle those of its namespaces.
fn implied_tests(tests: &[&Test]) -> Vec<Test> {
    let mut implied = vec![Test::Attribute(Atom::declarations(), Values::any())];
    for &test in tests {
        let Some(atom) = test.atom().filter(|atom| atom.is_namespaced()) else { continue };
        let (Some(prefix), Some(uri), Some(_)) = (&atom.prefix, &atom.uri, &atom.local) else {
            continue;
        };
        let wider = Atom { uri: None, ..atom.clone() };
        implied.push(match test {
            Test::Element(_) => Test::Element(wider),
            _ if prefix.is_empty() => continue,
            _ => Test::Attribute(wider, Values::any()),
        });
        let declaration =
            if prefix.is_empty() { "xmlns".into() } else { format!("xmlns:{prefix}") };
        implied.push(Test::Attribute(Atom::written(&declaration, true), Values::exactly(uri)));
    }
    implied
}

/// Splits the values of each class of attribute names, and then those of text.
fn split_values(
    attributes: &Atoms,
    parts: &[&Arc<Classes>],
    tests: &[&Test],
    budget: &Budget,
) -> Result<Vec<Arc<Split>>, Stop> {
    let text = attributes.all.len();
    let mut sets: Vec<Vec<Values>> = vec![Vec::new(); text + 1];
    sets[text].push(Values::blank());
    for test in tests {
        budget.spend(16)?;
        match test {
            Test::Attribute(atom, values) => {
                for name in attributes.within(atom) {
                    sets[name].push(values.clone());
                }
            }
            Test::Text(values) => sets[text].push(values.clone()),
            Test::Element(_) | Test::Escape => {}
        }
    }

    // Splitting is costly, and many attributes have the same sets. So each split is made once.
    #[allow(clippy::mutable_key_type, reason = "a set caches its machine, which no hash looks at")]
    let mut known: FxHashMap<Vec<Values>, Arc<Split>> = FxHashMap::default();
    for part in parts {
        for (name, sets) in sets.iter_mut().enumerate() {
            let own = match attributes.all.get(name) {
                Some(atom) if atom.is_declaration && !part.reading.sees_spelling() => continue,
                Some(atom) => part.attributes.around(atom),
                None => part.text_split(),
            };
            let split = &part.splits[own];
            budget.spend(16 * split.sets.len())?;
            sets.extend_from_slice(&split.sets);
            known.entry(split.sets.clone()).or_insert_with(|| Arc::clone(split));
        }
    }
    let mut splits = Vec::with_capacity(sets.len());
    for mut sets in sets {
        sets.retain(|set| !set.is_any() && !set.is_none());
        sets.sort();
        sets.dedup();
        let split = match known.get(&sets) {
            Some(split) => Arc::clone(split),
            None => Arc::new(Split::new(sets.clone(), budget)?),
        };
        splits.push(Arc::clone(known.entry(sets).or_insert(split)));
    }
    Ok(splits)
}
