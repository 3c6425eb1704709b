//! The classes of names.
//!
//! Tests of names can overlap: `a` and `{u}*` both pass `{u}a`. So the overlap of any two is added
//! as a third test. After that each name has one narrowest test that it passes, and that test is
//! its class.

use super::atom::{Atom, Parts};
use crate::base::limits::{Budget, Limit, Stop};
use rustc_hash::FxHashMap;
use std::ops::Range;

/// Tests with all their overlaps, in order. The last one passes any name.
#[derive(Debug, PartialEq, Eq)]
pub struct Atoms {
    pub all: Vec<Atom>,
    by_local: FxHashMap<Box<str>, Range<usize>>,
    /// The place of the first test that leaves the local name open.
    pub open: usize,
}

impl Atoms {
    pub fn new(mut all: Vec<Atom>, budget: &Budget) -> Result<Atoms, Stop> {
        let allow = |count: usize| {
            budget.allow_words(Limit::Rules, 100 * count as u64, "the classes of names")
        };
        all.push(Atom::default());
        sort(&mut all);

        // A test with an open local name can overlap with any other.
        let mut overlaps = Vec::new();
        let (named, open) = all.split_at(all.partition_point(|atom| atom.local.is_some()));
        for wide in open.iter().filter(|atom| atom.uri.is_some()) {
            budget.spend(16 * named.len())?;
            let narrower = named.iter().filter(|atom| atom.uri.is_none());
            overlaps.extend(narrower.filter_map(|atom| atom.overlap(wide)));
            allow(all.len() + overlaps.len())?;
        }
        all.append(&mut overlaps);
        sort(&mut all);

        // What is left is a test of a prefix with a test of a namespace, for the same local name.
        for same in all.chunk_by(|left, right| left.local == right.local) {
            for by_prefix in same.iter().filter(|atom| atom.prefix.is_some() && atom.uri.is_none())
            {
                budget.spend(16 * same.len())?;
                let by_uri = same.iter().filter(|atom| atom.prefix.is_none() && atom.uri.is_some());
                overlaps.extend(by_uri.filter_map(|atom| atom.overlap(by_prefix)));
                allow(all.len() + overlaps.len())?;
            }
        }
        all.append(&mut overlaps);
        sort(&mut all);
        allow(all.len())?;

        let mut by_local = FxHashMap::default();
        for (index, local) in all.iter().filter_map(|atom| atom.local.clone()).enumerate() {
            by_local.entry(local).or_insert(index..index).end += 1;
        }
        Ok(Atoms { open: all.partition_point(|atom| atom.local.is_some()), all, by_local })
    }

    /// The tests that fix this local name.
    #[inline]
    pub fn named(&self, local: &str) -> Range<usize> {
        self.by_local.get(local).cloned().unwrap_or_default()
    }

    /// The class of a name.
    #[inline]
    pub fn of_name(&self, name: Parts) -> usize {
        let mut candidates = self.named(name.local).chain(self.open..self.all.len());
        candidates.find(|&index| self.all[index].passes(name)).unwrap_or(self.all.len() - 1)
    }

    /// The tests that cover `atom`, from the narrowest on.
    pub fn covering<'a>(&'a self, atom: &'a Atom) -> impl Iterator<Item = usize> + 'a {
        let named = atom.local.as_deref().map(|local| self.named(local)).unwrap_or_default();
        named.chain(self.open..self.all.len()).filter(|&index| self.all[index].covers(atom))
    }

    /// The class that holds the names of `atom`, which is a class of some finer tests.
    pub fn around(&self, atom: &Atom) -> usize {
        self.covering(atom).next().unwrap_or(self.all.len() - 1)
    }

    /// The classes of the names that pass a test, which must be one of these.
    pub fn within<'a>(&'a self, test: &'a Atom) -> impl Iterator<Item = usize> + 'a {
        let range = test.local.as_deref().map_or(0..self.all.len(), |local| self.named(local));
        range.filter(|&index| test.covers(&self.all[index]))
    }
}

fn sort(atoms: &mut Vec<Atom>) {
    atoms.sort();
    atoms.dedup();
}
