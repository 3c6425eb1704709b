//! Interning: numbering distinct values, so that equal ones get equal ids.
//!
//! ```text
//! intern("f") = 0     intern("g") = 1     intern("f") = 0
//! ```
//!
//! From then on, a value is stored and compared as a small number. Ids are handed out in order, so
//! a value is new exactly when its id equals the length before the call. Many callers rely on that
//! to keep a vector in step.

use super::{Id, Lists};
use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use rustc_hash::FxBuildHasher;
use std::hash::{BuildHasher, Hash};

/// A hash table of ids whose values live elsewhere, so that no value is stored twice. Each entry
/// keeps 32 bits of its hash, so that growing the table never visits the values.
#[derive(Clone, Debug, Default)]
pub struct IdTable(HashTable<(u32, u32)>);

impl IdTable {
    /// Looks for an id with this `hash` whose value `matches`. If there is none, it enters and
    /// returns `fresh`, and the caller must then store the value under that id.
    #[inline]
    pub fn intern<K: Id>(&mut self, hash: u64, fresh: K, matches: impl Fn(K) -> bool) -> K {
        let short = shorten(hash);
        let same = |&(other, id): &(u32, u32)| other == short && matches(K::new(id as usize));
        match self.0.entry(spread(short), same, |&(other, _)| spread(other)) {
            Entry::Occupied(entry) => K::new(entry.get().1 as usize),
            Entry::Vacant(entry) => {
                entry.insert((short, fresh.index() as u32));
                fresh
            }
        }
    }

    #[inline]
    fn find(&self, hash: u64, matches: impl Fn(usize) -> bool) -> Option<usize> {
        let short = shorten(hash);
        let same = |&(other, id): &(u32, u32)| other == short && matches(id as usize);
        self.0.find(spread(short), same).map(|&(_, id)| id as usize)
    }
}

fn shorten(hash: u64) -> u32 {
    (hash ^ (hash >> 32)) as u32
}

/// Widens a stored hash again. The table takes the bucket from the low bits and a tag from the high
/// bits, so both halves must vary.
fn spread(short: u32) -> u64 {
    u64::from(short) << 32 | u64::from(short)
}

/// Distinct lists of `T`, numbered by `K` in order of arrival.
#[derive(Clone, Debug)]
pub struct Interner<K, T> {
    lists: Lists<K, T>,
    table: IdTable,
}

impl<K, T> Default for Interner<K, T> {
    fn default() -> Self {
        Interner { lists: Lists::default(), table: IdTable::default() }
    }
}

impl<K: Id, T: Copy + Eq + Hash> Interner<K, T> {
    #[inline]
    pub fn intern(&mut self, list: &[T]) -> K {
        let fresh = K::new(self.len());
        let id =
            self.table.intern(FxBuildHasher.hash_one(list), fresh, |id| &self.lists[id] == list);
        if id == fresh {
            self.lists.push(list.iter().copied());
        }
        id
    }

    pub fn len(&self) -> usize {
        self.lists.len()
    }

    /// Roughly the memory held, in 32-bit words.
    pub fn words(&self) -> usize {
        self.lists.total() * size_of::<T>().div_ceil(4) + 5 * self.len()
    }
}

impl<K: Id, T> std::ops::Index<K> for Interner<K, T> {
    type Output = [T];

    #[inline]
    fn index(&self, id: K) -> &[T] {
        &self.lists[id]
    }
}

/// Distinct strings, numbered in order of arrival.
#[derive(Clone, Debug, Default)]
pub struct Names {
    text: String,
    ends: Vec<u32>,
    table: IdTable,
}

impl Names {
    #[inline]
    pub fn intern(&mut self, name: &str) -> usize {
        let fresh = self.len();
        let matches = |id: usize| &self.text.as_bytes()[span(&self.ends, id)] == name.as_bytes();
        let id = self.table.intern(FxBuildHasher.hash_one(name.as_bytes()), fresh, matches);
        if id == fresh {
            self.text.push_str(name);
            self.ends.push(self.text.len() as u32);
        }
        id
    }

    /// Enters `name`, with as many `_` after it as it takes to be new.
    pub fn intern_fresh(&mut self, name: &str) -> usize {
        let mut name = name.to_owned();
        while self.find(&name).is_some() {
            name.push('_');
        }
        self.intern(&name)
    }

    #[inline]
    pub fn find(&self, name: &str) -> Option<usize> {
        self.table.find(FxBuildHasher.hash_one(name.as_bytes()), |id| self.get(id) == name)
    }

    #[inline]
    pub fn get(&self, id: usize) -> &str {
        &self.text[span(&self.ends, id)]
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }
}

#[inline]
fn span(ends: &[u32], id: usize) -> std::ops::Range<usize> {
    id.checked_sub(1).map_or(0, |previous| ends[previous] as usize)..ends[id] as usize
}
