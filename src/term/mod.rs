//! Symbols, alphabets, trees, and the regular expressions that describe sets of trees.
//!
//! ```text
//! ∅              no tree
//! f(E₁, …, Eₙ)   f above a tree of each Eᵢ; with n = 0 the symbol is a constant
//! F + G          the trees of either
//! F .c G         the trees of F, with each leaf c replaced by some tree of G
//! F*c            c, and what repeated replacement of c by trees of F makes of it
//! ```
//!
//! So `f(a)*a .a b` describes b, f(b), f(f(b)) and so on. A tree is just an expression made of
//! symbols alone, and needs no type of its own.
//!
//! Terms are stored in two ways. An [`Expression`] is one syntax tree, laid out flat. A [`Dag`]
//! holds many terms that share their equal subterms. Both implement [`Term`], and so both print
//! through [`print`].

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

/// What stands at a node. A product or a closure carries the constant that it replaces.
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
