//! Classes as the alphabet of a saved automaton.
//!
//! A constant is the label of its class, and for a value ` #` and the numbers of the sets that hold
//! it. The rest is told by symbols of rank 1, which no rule uses:
//!
//! | symbol | says |
//! |---|---|
//! | `reading dtd` | how names are matched: `dtd`, `relax-ng` or `pattern` |
//! | `set @a: integer` | the next set of that name's values, or of those of `#text` |
//! | `facts 0 checked` | the next symbols are of another schema, whose IDs are `checked` or `known` |
//! | `ID 0 id para` | an attribute's type in an element |
//! | `entity 0 name=text`, `external 0 name`, `unparsed 0 name` | an entity |

use super::classes::{Classes, Test};
use super::facts::Facts;
use super::label::{escaped, unescaped};
use super::names::Reading;
use crate::base::Refusal;
use crate::base::limits::Budget;
use crate::term::{Alphabet, Symbol};
use crate::xml::datatypes::{Identity, Values};
use crate::xml::schema::Entity;
use rustc_hash::FxHashMap;
use std::sync::Arc;

const READINGS: [(&str, Reading); 3] =
    [("pattern", Reading::Pattern), ("dtd", Reading::Dtd), ("relax-ng", Reading::RelaxNg)];

/// Classes that were read back.
pub struct Restored {
    pub classes: Classes,
    /// The constant that each class was saved as.
    pub constants: FxHashMap<Symbol, Symbol>,
    pub checked: Option<Arc<Facts>>,
}

impl Classes {
    pub fn constant(&self, class: Symbol) -> String {
        let label = self.label(class, &Values::any());
        let Some((split, cell)) = self.locate(class) else { return label };
        let sets: Vec<String> =
            self.splits[split].cells[cell].inside.iter().map(u32::to_string).collect();
        format!("{label} #{}", sets.join(","))
    }

    /// The names of the symbols of rank 1.
    pub fn declarations(&self, checked: Option<&Arc<Facts>>) -> Vec<String> {
        let readings = READINGS.iter().filter(|(_, reading)| *reading == self.reading);
        let mut lines: Vec<String> = readings.map(|(name, _)| format!("reading {name}")).collect();
        for (index, split) in self.splits.iter().enumerate() {
            lines.extend(
                split
                    .sets
                    .iter()
                    .map(|set| format!("set {}", self.label(self.of_cell(index, 0), set))),
            );
        }
        for (number, facts) in self.facts.iter().enumerate() {
            let is_checked = checked.is_some_and(|checked| Arc::ptr_eq(checked, facts));
            lines.push(format!("facts {number} {}", if is_checked { "checked" } else { "known" }));
            for (attribute, element, identity) in facts.listed() {
                lines.push(format!("{} {number} {attribute} {element}", identity.name()));
            }
            let mut entities = Vec::from_iter(&facts.entities);
            entities.sort_unstable_by_key(|&(name, _)| name);
            lines.extend(entities.into_iter().map(|(name, entity)| match entity {
                Entity::Internal(text) => {
                    format!("entity {number} {name}={}", escaped(text, |c| !c.is_ascii()))
                }
                Entity::External => format!("external {number} {name}"),
                Entity::Unparsed => format!("unparsed {number} {name}"),
            }));
        }
        lines
    }

    /// `None` if the alphabet is not that of saved classes.
    pub fn restore(alphabet: &Alphabet, budget: &Budget) -> Result<Option<Restored>, Refusal> {
        let is_named =
            |(name, _): &&(&str, Reading)| alphabet.find(&format!("reading {name}"), 1).is_some();
        let Some(&(_, reading)) = READINGS.iter().find(is_named) else { return Ok(None) };
        let of_rank =
            |rank: usize| alphabet.symbols().filter(move |&symbol| alphabet.rank(symbol) == rank);
        let (mut tests, mut facts, mut checked) = (Vec::new(), Vec::<Facts>::new(), None);
        for line in of_rank(1).map(|symbol| alphabet.name(symbol)) {
            let (word, rest) = line.split_once(' ').ok_or_else(|| damaged(line))?;
            match word {
                "reading" => {}
                "set" => tests.push(Test::parse(rest)?),
                "facts" => {
                    checked = checked.or(rest.ends_with("checked").then_some(facts.len()));
                    facts.push(Facts { is_dtd: reading == Reading::Dtd, ..Facts::default() });
                }
                _ => facts
                    .last_mut()
                    .and_then(|facts| restore_fact(facts, word, rest))
                    .ok_or_else(|| damaged(line))?,
            }
        }
        let mut sets: FxHashMap<Option<_>, Vec<Values>> = FxHashMap::default();
        for test in &tests {
            match test {
                Test::Attribute(atom, set) => {
                    sets.entry(Some(atom.clone())).or_default().push(set.clone())
                }
                Test::Text(set) => sets.entry(None).or_default().push(set.clone()),
                Test::Element(_) => {}
            }
        }
        let saved: Vec<(Symbol, &str, &str)> = (of_rank(0)
            .map(|constant| (constant, alphabet.name(constant))))
        .map(|(constant, name)| {
            name.rsplit_once(" #")
                .map_or((constant, name, ""), |(label, sets)| (constant, label, sets))
        })
        .collect();
        let first = tests.len();
        saved
            .iter()
            .try_for_each(|(_, label, _)| Test::parse(label).map(|test| tests.push(test)))?;
        let facts: Vec<Arc<Facts>> = facts.into_iter().map(Arc::new).collect();
        let checked = checked.map(|number| Arc::clone(&facts[number]));
        let classes = Classes::new(reading, facts, &[], &Vec::from_iter(&tests), budget)?;
        let mut constants = FxHashMap::default();
        for (&(constant, label, numbers), test) in saved.iter().zip(&tests[first..]) {
            let name = match test {
                Test::Element(atom) => {
                    let class =
                        1 + classes.elements.find(atom.uri.as_deref(), atom.local.as_deref());
                    constants.insert(Symbol(class as u32), constant);
                    continue;
                }
                Test::Attribute(atom, _) => Some(atom.clone()),
                Test::Text(_) => None,
            };
            let set = |number: &str| sets.get(&name)?.get(number.parse::<usize>().ok()?);
            let holding: Vec<&Values> = numbers
                .split_terminator(',')
                .map(set)
                .collect::<Option<_>>()
                .ok_or_else(|| damaged(label))?;
            let split = classes.split_of(name.as_ref());
            let cell = classes.splits[split].cell_within(holding.into_iter());
            constants.extend(cell.map(|cell| (classes.of_cell(split, cell), constant)));
        }
        Ok(Some(Restored { classes, constants, checked }))
    }
}

fn restore_fact(facts: &mut Facts, word: &str, rest: &str) -> Option<()> {
    let (_, rest) = rest.split_once(' ')?;
    let (name, entity) = match word {
        "entity" => rest
            .split_once('=')
            .map(|(name, text)| (name, Entity::Internal(unescaped(text).into())))?,
        "external" => (rest, Entity::External),
        "unparsed" => (rest, Entity::Unparsed),
        _ => {
            let (attribute, element) = rest.split_once(' ')?;
            facts
                .identities
                .entry(attribute.into())
                .or_default()
                .insert(element.into(), Identity::named(word)?);
            return Some(());
        }
    };
    facts.entities.insert(name.into(), entity);
    Some(())
}

fn damaged(name: &str) -> Refusal {
    Refusal::Said(format!("the saved schema is damaged at `{name}`"), "import the schema again")
}
