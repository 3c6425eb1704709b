//! The classes of the values that one attribute, or a text, can have.
//!
//! The schemas name some sets of values, such as `integer` and `'1' | 'x'`. Those sets cut all
//! strings into *cells*, so that two strings of one cell lie in just the same sets.

use crate::base::limits::{Budget, Stop};
use crate::xml::datatypes::{Cell, Namespaces, Values, is_blank, partition};

#[derive(Debug)]
pub struct Split {
    /// In order.
    pub sets: Vec<Values>,
    pub cells: Vec<Cell>,
    /// The set of white space, which a long text fails at its first letter.
    blank: Option<u32>,
}

impl Split {
    pub fn new(sets: Vec<Values>, budget: &Budget) -> Result<Split, Stop> {
        let blank = sets.binary_search(&Values::blank()).ok().map(|index| index as u32);
        Ok(Split { cells: partition(&sets, budget)?, sets, blank })
    }

    pub fn is_blank(&self, cell: &Cell) -> bool {
        self.blank.is_some_and(|blank| cell.inside.contains(&blank))
    }

    /// The cell of a value. The cells are sorted by their sets, so only those sets are asked that
    /// some cell still in question lies in.
    #[inline]
    pub fn cell(&self, value: &str, namespaces: &Namespaces) -> usize {
        let (mut first, mut end, mut depth) = (0, self.cells.len(), 0);
        while end - first > 1 {
            let mut next = first + usize::from(self.cells[first].inside.len() == depth);
            (first, end) = loop {
                let Some(cell) = self.cells[next..end].first() else { return first };
                let set = cell.inside[depth];
                let after =
                    next + self.cells[next..end].partition_point(|cell| cell.inside[depth] == set);
                match Some(set) == self.blank {
                    true if is_blank(value) => break (next, after),
                    false if self.sets[set as usize].contains(value, namespaces) => {
                        break (next, after);
                    }
                    _ => next = after,
                }
            };
            depth += 1;
        }
        first
    }

    /// The cell that is inside just those of these sets that are among `holding`.
    pub fn cell_within<'a>(&self, holding: impl Iterator<Item = &'a Values>) -> Option<usize> {
        let inside = self.places(holding);
        self.cells.binary_search_by(|cell| cell.inside.cmp(&inside)).ok()
    }

    /// The numbers of those of `sets` that it has, in order.
    pub fn places<'a>(&self, sets: impl Iterator<Item = &'a Values>) -> Vec<u32> {
        let found = sets.filter_map(|set| self.sets.binary_search(set).ok());
        let mut places = Vec::from_iter(found.map(|index| index as u32));
        places.sort_unstable();
        places
    }

    pub fn holding<'a>(&'a self, cell: &'a Cell) -> impl Iterator<Item = &'a Values> {
        cell.inside.iter().map(|&set| &self.sets[set as usize])
    }

    /// The cells of a set, which must be one of these or all values.
    pub fn within(&self, set: &Values) -> impl Iterator<Item = usize> {
        let (index, is_any) = (self.sets.binary_search(set).ok(), set.is_any());
        let holds = move |cell: &Cell| {
            is_any || index.is_some_and(|set| cell.inside.contains(&(set as u32)))
        };
        (0..self.cells.len()).filter(move |&cell| holds(&self.cells[cell]))
    }

    /// The values of these cells, as a union of the sets themselves where that can be done.
    pub fn union(&self, chosen: &[usize]) -> Values {
        if chosen.len() == self.cells.len() {
            return Values::any();
        }
        let members = |set: &Values| Vec::from_iter(self.within(set));
        let mut whole: Vec<(&Values, Vec<usize>)> =
            self.sets.iter().map(|set| (set, members(set))).collect();
        whole.retain(|(_, cells)| cells.iter().all(|cell| chosen.contains(cell)));
        whole.sort_by_key(|(_, cells)| std::cmp::Reverse(cells.len()));
        let (mut parts, mut left) = (Vec::new(), chosen.to_vec());
        for (set, cells) in whole {
            let before = left.len();
            left.retain(|cell| !cells.contains(cell));
            parts.extend((left.len() < before).then(|| set.clone()));
        }
        for cell in left.into_iter().map(|cell| &self.cells[cell]) {
            let kept = Values::intersection(self.holding(cell).cloned());
            parts.push(Values::except(kept, Values::union(self.rivals(cell).cloned())));
        }
        Values::union(parts)
    }

    /// The sets that a cell is not in, though they overlap all that it is in.
    pub fn rivals<'a>(&'a self, cell: &'a Cell) -> impl Iterator<Item = &'a Values> {
        let narrower = self
            .cells
            .iter()
            .filter(|other| cell.inside.iter().all(|set| other.inside.contains(set)));
        let mut sets: Vec<u32> = narrower
            .flat_map(|other| &other.inside)
            .filter(|set| !cell.inside.contains(set))
            .copied()
            .collect();
        sets.sort_unstable();
        sets.dedup();
        sets.into_iter().map(|set| &self.sets[set as usize])
    }
}
