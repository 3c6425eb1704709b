//! A trie that recognises the literal strings of the sets.
//!
//! An enumeration may have thousands of values. With a machine for each, every state of the product
//! would be a tuple of thousands. A trie takes one place in the tuple for all of them.

use rustc_hash::FxHashMap;

/// The state after a text that is no prefix of any of the strings.
const DEAD: u32 = u32::MAX;

/// State 0 is the start.
pub struct Trie<'a> {
    edges: FxHashMap<(u32, char), u32>,
    ends: FxHashMap<u32, &'a str>,
}

impl<'a> Trie<'a> {
    pub fn new(strings: &[&'a str]) -> Trie<'a> {
        let (mut edges, mut ends) = (FxHashMap::default(), FxHashMap::default());
        for &string in strings {
            let end = string.chars().fold(0, |state, c| {
                let fresh = edges.len() as u32 + 1;
                *edges.entry((state, c)).or_insert(fresh)
            });
            ends.insert(end, string);
        }
        Trie { edges, ends }
    }

    pub fn chars(&self) -> impl Iterator<Item = char> {
        self.edges.keys().map(|&(_, c)| c)
    }

    #[inline]
    pub fn step(&self, state: u32, c: char) -> u32 {
        if state == DEAD { DEAD } else { self.edges.get(&(state, c)).copied().unwrap_or(DEAD) }
    }

    pub fn string(&self, state: u32) -> Option<&'a str> {
        self.ends.get(&state).copied()
    }
}
