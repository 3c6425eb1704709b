//! The sets of strings that schemas allow, with an example of each and the ways they overlap.
//!
//! Splitting n sets into cells may take time exponential in n. But only the few sets that meet at
//! one attribute or one text are ever split together, so the total grows with the number of places.

use crate::base::limits::{Budget, Stop};
use crate::base::store::{Id, id};
use crate::xml::datatypes::{Values, partition};
use rustc_hash::FxHashMap;
use std::rc::Rc;

id!(ValuesId);

#[derive(Clone, Debug)]
pub enum Example {
    Known(Rc<str>),
    /// None was found, and yet there may be one. It would have to tell these sets apart.
    Unknown(Rc<[ValuesId]>),
}

/// The strings that are in just these of the sets that were split.
pub struct Cell {
    pub inside: Vec<ValuesId>,
    pub example: Example,
}

#[derive(Default)]
pub struct Strings {
    sets: Vec<Values>,
    ids: FxHashMap<Values, ValuesId>,
    examples: FxHashMap<ValuesId, Option<Example>>,
    cells: FxHashMap<Vec<ValuesId>, Rc<[Cell]>>,
}

/// Nearly every datatype holds one of these, which spares the search for an example.
const LIKELY: [&str; 4] = ["a", "1", "0", ""];

impl Strings {
    pub fn intern(&mut self, values: Values) -> ValuesId {
        *self.ids.entry(values).or_insert_with_key(|values| {
            self.sets.push(values.clone());
            ValuesId::new(self.sets.len() - 1)
        })
    }

    pub fn union(&self, sets: impl IntoIterator<Item = ValuesId>) -> Values {
        Values::union(sets.into_iter().map(|set| self[set].clone()))
    }

    /// A string of the set, unless that is proved empty.
    pub fn example(&mut self, set: ValuesId, budget: &Budget) -> Result<Option<Example>, Stop> {
        if let Some(known) = self.examples.get(&set) {
            return Ok(known.clone());
        }
        let values = &self.sets[set];
        let literals = values.literals().into_iter().map(|(text, _)| text);
        let mut likely = values
            .is_any()
            .then(String::new)
            .into_iter()
            .chain(literals)
            .chain(LIKELY.map(String::from));
        let example = match likely.find(|text| values.contains(text, &|_| None)) {
            Some(text) => Some(Example::Known(text.into())),
            None if values.is_at_most_one() => None,
            None => {
                let cells = self.split(vec![set], budget)?;
                cells.iter().find(|cell| !cell.inside.is_empty()).map(|cell| cell.example.clone())
            }
        };
        self.examples.insert(set, example.clone());
        Ok(example)
    }

    /// The cells of all the sets that lie in one of the `wanted`.
    pub fn cells(
        &mut self,
        wanted: &[ValuesId],
        others: &[ValuesId],
        budget: &Budget,
    ) -> Result<Rc<[Cell]>, Stop> {
        let mut sets = [wanted, others].concat();
        sets.sort_unstable();
        sets.dedup();
        // Most attributes have the same type on both sides, and then nothing is left to split.
        if let [only] = *wanted
            && sets.iter().all(|&set| set == only || self[set].is_any())
        {
            let example = self.example(only, budget)?;
            return Ok(example.map(|example| Cell { inside: sets, example }).into_iter().collect());
        }
        self.split(sets, budget)
    }

    fn split(&mut self, sets: Vec<ValuesId>, budget: &Budget) -> Result<Rc<[Cell]>, Stop> {
        if let Some(known) = self.cells.get(&sets) {
            return Ok(Rc::clone(known));
        }
        let values: Vec<Values> = sets.iter().map(|&set| self[set].clone()).collect();
        let mut cells = Vec::new();
        for cell in partition(&values, budget)? {
            cells.push(Cell {
                inside: cell.inside.iter().map(|&index| sets[index as usize]).collect(),
                example: match cell.example {
                    Some(text) => Example::Known(text.into()),
                    None => Example::Unknown(sets.as_slice().into()),
                },
            });
        }
        Ok(Rc::clone(self.cells.entry(sets).or_insert(cells.into())))
    }
}

impl std::ops::Index<ValuesId> for Strings {
    type Output = Values;

    fn index(&self, set: ValuesId) -> &Values {
        &self.sets[set]
    }
}
