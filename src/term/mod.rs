//! Symbols, alphabets, expressions and trees.
//!
//! An [`Expression`] is a syntax tree laid out flat, and a tree is an expression of symbols alone.
//! A [`Dag`] holds many terms that share their equal subterms. Both print through [`print`].

mod alphabet;
mod dag;
mod expression;

pub mod name;
mod pattern;
mod print;
mod random;
mod witness;

pub use alphabet::{Alphabet, MAX_RANK, Ranking, Signature, Symbol};
pub use dag::Dag;
pub use expression::Expression;

pub use name::Quoting;
pub use print::{Lexeme, Precedence, Term, print, print_whole, to_text};
pub use witness::Witness;

crate::base::store::id! {
    /// A node of an [`Expression`] or a [`Dag`].
    Node
}

/// What stands at a node. The symbol of a product or closure is its constant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    Empty,
    Symbol(Symbol),
    Union,
    Product(Symbol),
    Closure(Symbol),
}

impl Op {
    pub fn symbol(self) -> Option<Symbol> {
        match self {
            Op::Symbol(symbol) | Op::Product(symbol) | Op::Closure(symbol) => Some(symbol),
            Op::Empty | Op::Union => None,
        }
    }

    pub fn map_symbol(self, map: impl FnOnce(Symbol) -> Symbol) -> Op {
        match self {
            Op::Symbol(symbol) => Op::Symbol(map(symbol)),
            Op::Product(symbol) => Op::Product(map(symbol)),
            Op::Closure(symbol) => Op::Closure(map(symbol)),
            Op::Empty | Op::Union => self,
        }
    }
}
