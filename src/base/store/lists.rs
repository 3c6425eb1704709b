//! Many short lists in one allocation.
//!
//! ```text
//! lists    [a, b]  []  [c]
//! items    a b c
//! bounds   0 2 2 3
//! ```
//!
//! A list costs four bytes beside its items, where a `Vec` of its own would cost 24 and an
//! allocation. In return, a list cannot change once it is added.

use super::Id;
use std::marker::PhantomData;

/// A list of `T` for each id `K`, stored end to end.
#[derive(Clone, Debug)]
pub struct Lists<K, T> {
    /// List `k` is `items[bounds[k]..bounds[k + 1]]`.
    bounds: Vec<u32>,
    items: Vec<T>,
    key: PhantomData<K>,
}

impl<K, T> Default for Lists<K, T> {
    fn default() -> Self {
        Lists { bounds: vec![0], items: Vec::new(), key: PhantomData }
    }
}

impl<K: Id, T: Copy> Lists<K, T> {
    /// Groups `pairs` by key with a counting sort, keeping their order within each group. Every key
    /// must be below `keys`.
    pub fn grouped(keys: usize, pairs: impl Iterator<Item = (K, T)> + Clone) -> Self
    where
        T: Default,
    {
        // The counts are stored two places up, so that after the sums `bounds[k + 1]` is the start
        // of list k. Filling the list moves that entry on to its end, which is its final value.
        let mut bounds = vec![0u32; keys + 2];
        pairs.clone().for_each(|(key, _)| bounds[key.index() + 2] += 1);
        for index in 2..bounds.len() {
            bounds[index] += bounds[index - 1];
        }
        let mut items = vec![T::default(); bounds[keys + 1] as usize];
        pairs.for_each(|(key, item)| {
            let next = &mut bounds[key.index() + 1];
            items[*next as usize] = item;
            *next += 1;
        });
        bounds.pop();
        Lists { bounds, items, key: PhantomData }
    }

    /// Appends a list, and returns its id.
    #[inline]
    pub fn push(&mut self, list: impl IntoIterator<Item = T>) -> K {
        self.items.extend(list);
        self.bounds.push(self.items.len() as u32);
        K::new(self.len() - 1)
    }

    pub fn reserve(&mut self, lists: usize, items: usize) {
        self.bounds.reserve(lists);
        self.items.reserve(items);
    }

    /// The number of lists.
    pub fn len(&self) -> usize {
        self.bounds.len() - 1
    }

    /// The number of items in all lists together.
    pub fn total(&self) -> usize {
        self.items.len()
    }
}

impl<K: Id, T> std::ops::Index<K> for Lists<K, T> {
    type Output = [T];

    #[inline]
    fn index(&self, key: K) -> &[T] {
        &self.items[self.bounds[key.index()] as usize..self.bounds[key.index() + 1] as usize]
    }
}
