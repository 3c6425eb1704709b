//! Classes as the alphabet of a saved automaton.
//!
//! A constant is the label of its class. For a value, ` #` and the numbers of the sets that hold it
//! follow. All else is told by symbols of rank 1, which no rule uses:
//!
//! | symbol | says |
//! |---|---|
//! | `reading dtd` | the schemas' language: `dtd`, `relax-ng`, or `pattern` if there was none |
//! | `with documents`, `with patterns` | what else went into the classes |
//! | `namespaced {u}a` | a name whose namespace a pattern asked for |
//! | `made by-negation` | how the language was made, which its owner reads |
//! | `set @a: integer` | the next set of that name's values, or of those of `#text` |
//! | `facts 0 checked` | the next symbols are of another schema, whose IDs are `checked` or `known` |
//! | `ID 0 id para` | an attribute's type in an element |
//! | `entity 0 name=text`, `external 0 name`, `unparsed 0 name` | an entity |
//!
//! Format version 2 has no constant for escaped white space, for the other declarations, or for a
//! prefix within a namespace. Each such class gets the constant of the class that held its nodes.

use super::atom::Atom;
use super::facts::Facts;
use super::partition::{Class, Classes};
use super::reading::{Listing, Reading};
use super::test::Test;
use crate::base::Refusal;
use crate::base::limits::Budget;
use crate::base::store::Id;
use crate::term::{Alphabet, Symbol};
use crate::unranked::LabelClasses;
use crate::xml::datatypes::{Identity, Values};
use crate::xml::schema::{Dialect, Entity};
use crate::xml::tree::notation::{escaped, unescaped};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

const READINGS: [(&str, Option<Dialect>); 3] = [
    ("reading pattern", None),
    ("reading dtd", Some(Dialect::Dtd)),
    ("reading relax-ng", Some(Dialect::RelaxNg)),
];
const WITH_DOCUMENTS: &str = "with documents";
const WITH_PATTERNS: &str = "with patterns";

/// Whether a symbol of rank 1 marks its alphabet as that of saved classes.
pub fn is_saved_reading(name: &str) -> bool {
    READINGS.iter().any(|&(reading, _)| reading == name)
}

/// Classes that were read back.
pub struct Restored {
    pub classes: Arc<Classes>,
    /// The constant that each class was saved as.
    pub constants: FxHashMap<Symbol, Symbol>,
    pub checked: Option<Arc<Facts>>,
}

impl Classes {
    pub(super) fn constant(&self, class: Symbol) -> String {
        let label = self.label(class, &Values::any());
        let Some((split, cell)) = self.locate(class) else { return label };
        let sets: Vec<String> =
            self.splits[split].cells[cell].inside.iter().map(u32::to_string).collect();
        format!("{label} #{}", sets.join(","))
    }

    /// The names of the symbols of rank 1.
    pub fn declarations(&self, checked: Option<&Arc<Facts>>) -> Vec<String> {
        let mut lines: Vec<String> = Vec::new();
        for (line, dialect) in READINGS {
            if dialect == self.reading.dialect {
                lines.push(line.into());
            }
        }
        if self.reading.has_documents {
            lines.push(WITH_DOCUMENTS.into());
        }
        if self.reading.is_mixed {
            lines.push(WITH_PATTERNS.into());
        }
        if let Some(atom) = &self.reading.namespaced {
            lines.push(format!("namespaced {}", atom.spelled(false, false)));
        }
        for (index, split) in self.splits.iter().enumerate() {
            for set in &split.sets {
                lines.push(format!("set {}", self.label(self.of_cell(index, 0), set)));
            }
        }
        for (number, facts) in self.facts.iter().enumerate() {
            let is_checked = checked.is_some_and(|checked| Arc::ptr_eq(checked, facts));
            lines.push(format!("facts {number} {}", if is_checked { "checked" } else { "known" }));
            declare_facts(facts, number, &mut lines);
        }
        lines
    }

    /// Reads saved classes back. The result is `None` if the alphabet is not that of any.
    pub fn restore(alphabet: &Alphabet, budget: &Budget) -> Result<Option<Restored>, Refusal> {
        let has = |line: &str| alphabet.find(line, 1).is_some();
        let Some(&(_, dialect)) = READINGS.iter().find(|(line, _)| has(line)) else {
            return Ok(None);
        };
        let (has_documents, is_mixed) = (has(WITH_DOCUMENTS), has(WITH_PATTERNS));
        let mut reading = Reading { dialect, has_documents, is_mixed, namespaced: None };
        let listing = Some(reading.listing());
        let of_rank = |rank: usize| {
            let symbols = alphabet.symbols().filter(move |&symbol| alphabet.rank(symbol) == rank);
            symbols.map(|symbol| (symbol, alphabet.name(symbol)))
        };

        let (mut sets, mut facts, mut checked) = (Vec::new(), Vec::<Facts>::new(), None);
        for (_, line) in of_rank(1) {
            let (word, rest) = line.split_once(' ').ok_or_else(|| damaged(line))?;
            match word {
                "reading" | "with" | "made" => {}
                "namespaced" => {
                    reading.namespaced =
                        Test::of_label(rest, Some(Listing::Pattern))?.atom().cloned()
                }
                "set" => sets.push(Test::of_label(rest, listing)?),
                "facts" => {
                    if rest.ends_with("checked") {
                        checked.get_or_insert(facts.len());
                    }
                    facts.push(Facts { is_dtd: reading.is_dtd(), ..Facts::default() });
                }
                _ => facts
                    .last_mut()
                    .and_then(|facts| restore_fact(facts, word, rest))
                    .ok_or_else(|| damaged(line))?,
            }
        }
        let mut saved = Vec::new();
        for (constant, name) in of_rank(0) {
            let leaf = name.rsplit_once(" #").filter(|_| name.starts_with(['@', '#']));
            let (label, numbers) = leaf.unwrap_or((name, ""));
            saved.push(Saved { constant, test: Test::of_label(label, listing)?, numbers });
        }
        if reading.listing() == Listing::Pattern && reading.namespaced.is_none() {
            let mut atoms = saved.iter().filter_map(|saved| saved.test.atom());
            reading.namespaced = atoms.find(|atom| atom.is_namespaced()).cloned();
            reading.namespaced.take_if(|_| dialect.is_some());
        }

        let facts: Vec<Arc<Facts>> = facts.into_iter().map(Arc::new).collect();
        let checked = checked.map(|number| Arc::clone(&facts[number]));
        let tests: Vec<&Test> = sets.iter().chain(saved.iter().map(|own| &own.test)).collect();
        let classes = Classes::new(reading, facts, &[], &tests, budget)?;
        let mut constants = classes.saved_constants(&saved, &sets)?;
        classes.add_newer_classes(&saved, &mut constants);
        Ok(Some(Restored { classes, constants, checked }))
    }

    fn saved_constants(
        &self,
        saved: &[Saved],
        sets: &[Test],
    ) -> Result<FxHashMap<Symbol, Symbol>, Refusal> {
        let mut sets_by_name: FxHashMap<Option<&Atom>, Vec<&Values>> = FxHashMap::default();
        for test in sets {
            if let Test::Attribute(_, set) | Test::Text(set) = test {
                sets_by_name.entry(test.atom()).or_default().push(set);
            }
        }
        let mut constants = FxHashMap::default();
        // For each split, the places of its saved sets, and the constant for each choice of those.
        let mut known: FxHashMap<usize, (Places, FxHashMap<Places, Symbol>)> = <_>::default();
        for Saved { constant, test, numbers } in saved {
            let split = match test {
                Test::Element(atom) => {
                    constants.insert(Symbol::new(1 + self.elements.around(atom)), *constant);
                    continue;
                }
                Test::Escape => {
                    constants.extend(self.escape().map(|class| (class, *constant)));
                    continue;
                }
                Test::Attribute(atom, _) => self.attributes.around(atom),
                Test::Text(_) => self.text_split(),
            };
            let own_sets = sets_by_name.get(&test.atom()).map_or(&[][..], Vec::as_slice);
            let set = |number: &str| own_sets.get(number.parse::<usize>().ok()?).copied();
            let holding: Option<Vec<&Values>> = numbers.split_terminator(',').map(set).collect();
            let holding = holding.ok_or_else(|| damaged(numbers))?;
            let places = |sets: &[&Values]| self.splits[split].places(sets.iter().copied());
            let (_, cells) =
                known.entry(split).or_insert_with(|| (places(own_sets), <_>::default()));
            cells.insert(places(&holding), *constant);
        }
        // A name may imply a declaration whose value was no saved set. That set cuts a saved class
        // in two, and both halves get its constant.
        for (split, (saved_sets, cells)) in known {
            for (number, cell) in self.splits[split].cells.iter().enumerate() {
                let mut inside = cell.inside.to_vec();
                inside.retain(|set| saved_sets.binary_search(set).is_ok());
                if let Some(&constant) = cells.get(&inside) {
                    constants.insert(self.of_cell(split, number), constant);
                }
            }
        }
        Ok(constants)
    }

    /// Gives each class that an older format lacks the constant of the class that held its nodes.
    fn add_newer_classes(&self, saved: &[Saved], constants: &mut FxHashMap<Symbol, Symbol>) {
        let is_element = |saved: &&Saved| matches!(saved.test, Test::Element(_));
        let (elements, attributes): (Vec<&Saved>, Vec<&Saved>) = saved.iter().partition(is_element);
        let [elements, attributes] = [elements, attributes]
            .map(|saved| FxHashSet::from_iter(saved.into_iter().filter_map(|own| own.test.atom())));
        for class in self.all() {
            let older = match self.class(class) {
                _ if constants.contains_key(&class) => continue,
                Class::Element(atom) => {
                    let mut wider = self.elements.covering(atom);
                    let name = wider.find(|&name| elements.contains(&self.elements.all[name]));
                    name.map(|name| Symbol::new(1 + name))
                }
                Class::Attribute(_, atom, _) if !attributes.contains(atom) => {
                    let mut wider = self.attributes.covering(atom);
                    let name = wider.find(|&name| attributes.contains(&self.attributes.all[name]));
                    self.cell_around(name.unwrap_or(self.attributes.all.len() - 1), self, class)
                }
                Class::Escape => Some(self.text("text", &|_| None)),
                Class::Attribute(..) | Class::Text { .. } => None,
            };
            if let Some(&constant) = older.and_then(|older| constants.get(&older)) {
                constants.insert(class, constant);
            }
        }
    }
}

/// Some sets of a split, by their numbers and in order.
type Places = Vec<u32>;

/// A constant of a saved automaton.
struct Saved<'a> {
    constant: Symbol,
    test: Test,
    /// The numbers of the sets that hold its values, with commas between them.
    numbers: &'a str,
}

fn declare_facts(facts: &Facts, number: usize, lines: &mut Vec<String>) {
    for (attribute, element, identity) in facts.listed() {
        lines.push(format!("{} {number} {attribute} {element}", identity.name()));
    }
    let mut entities = Vec::from_iter(&facts.entities);
    entities.sort_unstable_by_key(|&(name, _)| name);
    for (name, entity) in entities {
        lines.push(match entity {
            Entity::Internal(text) => {
                format!("entity {number} {name}={}", escaped(text, |c| !c.is_ascii()))
            }
            Entity::External => format!("external {number} {name}"),
            Entity::Unparsed => format!("unparsed {number} {name}"),
        });
    }
}

fn restore_fact(facts: &mut Facts, word: &str, rest: &str) -> Option<()> {
    let (_number, rest) = rest.split_once(' ')?;
    let (name, entity) = match word {
        "entity" => {
            let (name, text) = rest.split_once('=')?;
            (name, Entity::Internal(unescaped(text).into()))
        }
        "external" => (rest, Entity::External),
        "unparsed" => (rest, Entity::Unparsed),
        _ => {
            let (attribute, element) = rest.split_once(' ')?;
            let elements = facts.identities.entry(attribute.into()).or_default();
            elements.insert(element.into(), Identity::named(word)?);
            return Some(());
        }
    };
    facts.entities.insert(name.into(), entity);
    Some(())
}

fn damaged(name: &str) -> Refusal {
    Refusal::Said(format!("the saved schema is damaged at `{name}`"), "import the schema again")
}
