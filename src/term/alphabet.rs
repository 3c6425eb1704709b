//! Ranked alphabets. A symbol is a name *with* a rank, so one name may stand for several symbols.

use super::{Op, Symbol};
use crate::base::store::{Id, Names};
use std::sync::Arc;

pub const MAX_RANK: usize = u16::MAX as usize;

/// Symbols, numbered in the order of their arrival.
#[derive(Clone, Debug, Default)]
pub struct Alphabet {
    pub ranking: Ranking,
    /// Set if some names come from a file that is not XML, though they are spelled like the nodes
    /// of a document. Such a name, as `@NP` in a grammar, must stay a plain label.
    pub has_plain_labels: bool,
    names: Names,
    entries: Vec<Entry>,
    /// For each name, the latest symbol that bears it.
    latest: Vec<Symbol>,
}

/// What kind of trees an alphabet's symbols are the nodes of.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Ranking {
    #[default]
    Ranked,
    /// A symbol is a label with a number of children that it happens to have.
    Unranked,
}

#[derive(Clone, Copy, Debug)]
struct Entry {
    name: u32,
    rank: u32,
    /// The previous symbol of the same name, or this symbol if it is the first.
    homonym: Symbol,
}

impl Alphabet {
    pub fn new(ranking: Ranking) -> Alphabet {
        Alphabet { ranking, ..Alphabet::default() }
    }

    /// The symbol of this name and rank, which is added if it is new.
    #[inline]
    pub fn add(&mut self, name: &str, rank: usize) -> Symbol {
        let fresh = Symbol::new(self.len());
        let name = self.names.intern(name);
        if name == self.latest.len() {
            self.latest.push(fresh);
        } else if let Some(known) = self.bearers(name).find(|&symbol| self.rank(symbol) == rank) {
            return known;
        }
        let homonym = std::mem::replace(&mut self.latest[name], fresh);
        self.entries.push(Entry { name: name as u32, rank: rank as u32, homonym });
        fresh
    }

    /// Adds the symbols of `other`, and returns what each of them is here.
    pub fn absorb(&mut self, other: &Alphabet) -> Vec<Symbol> {
        self.has_plain_labels |= other.has_plain_labels;
        other.symbols().map(|symbol| self.add(other.name(symbol), other.rank(symbol))).collect()
    }

    /// The union, in which the symbols of `left` keep their ids.
    pub fn union(left: &Arc<Alphabet>, right: &Alphabet) -> Arc<Alphabet> {
        let mut union = Arc::clone(left);
        if !left.includes(right) || (right.has_plain_labels && !left.has_plain_labels) {
            Arc::make_mut(&mut union).absorb(right);
        }
        union
    }

    /// What each symbol of this alphabet is in `other`, if it is there.
    pub fn translate(&self, other: &Alphabet) -> Vec<Option<Symbol>> {
        self.symbols().map(|symbol| other.find(self.name(symbol), self.rank(symbol))).collect()
    }

    /// The symbols to `keep`, in their order.
    pub fn filtered(&self, mut keep: impl FnMut(Symbol) -> bool) -> Alphabet {
        let mut kept = Alphabet { has_plain_labels: self.has_plain_labels, ..Alphabet::default() };
        self.symbols()
            .filter(|&symbol| keep(symbol))
            .for_each(|symbol| _ = kept.add(self.name(symbol), self.rank(symbol)));
        kept
    }

    pub fn includes(&self, other: &Alphabet) -> bool {
        std::ptr::eq(self, other)
            || other
                .symbols()
                .all(|symbol| self.find(other.name(symbol), other.rank(symbol)).is_some())
    }

    #[inline]
    pub fn find(&self, name: &str, rank: usize) -> Option<Symbol> {
        self.named(name).find(|&symbol| self.rank(symbol) == rank)
    }

    /// The symbols of this name, latest first.
    #[inline]
    pub fn named(&self, name: &str) -> impl Iterator<Item = Symbol> + use<'_> {
        self.names.find(name).into_iter().flat_map(|name| self.bearers(name))
    }

    #[inline]
    fn bearers(&self, name: usize) -> impl Iterator<Item = Symbol> {
        std::iter::successors(Some(self.latest[name]), |&symbol| self.homonym(symbol))
    }

    /// An earlier symbol with the same name and another rank.
    #[inline]
    pub fn homonym(&self, symbol: Symbol) -> Option<Symbol> {
        Some(self.entries[symbol].homonym).filter(|&earlier| earlier != symbol)
    }

    pub fn name(&self, symbol: Symbol) -> &str {
        self.names.get(self.entries[symbol].name as usize)
    }

    #[inline]
    pub fn rank(&self, symbol: Symbol) -> usize {
        self.entries[symbol].rank as usize
    }

    pub fn symbols(&self) -> impl ExactSizeIterator<Item = Symbol> + Clone + use<> {
        Symbol::range(self.len())
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }
}

/// Everything that a term may mention: an alphabet, and placeholders, which belong to none.
#[derive(Clone, Debug, Default)]
pub struct Signature {
    pub alphabet: Arc<Alphabet>,
    /// Their names, with the `@`.
    pub placeholders: Names,
}

impl Signature {
    pub fn of(alphabet: &Arc<Alphabet>) -> Signature {
        Signature { alphabet: Arc::clone(alphabet), placeholders: Names::default() }
    }

    pub fn is_unranked(&self) -> bool {
        self.alphabet.ranking != Ranking::Ranked
    }

    /// The number of children of a node.
    #[inline]
    pub fn arity(&self, op: Op) -> usize {
        match op {
            Op::Symbol(symbol) if symbol.placeholder_index().is_none() => {
                self.alphabet.rank(symbol)
            }
            Op::Symbol(_) | Op::Empty => 0,
            Op::Closure(_) => 1,
            Op::Union | Op::Product(_) => 2,
        }
    }

    /// A number below [`Signature::len`] that tells symbols and placeholders apart.
    #[inline]
    pub fn number(&self, symbol: Symbol) -> usize {
        symbol.placeholder_index().map_or(symbol.index(), |index| self.alphabet.len() + index)
    }

    pub fn len(&self) -> usize {
        self.alphabet.len() + self.placeholders.len()
    }
}
