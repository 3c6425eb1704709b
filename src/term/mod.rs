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
mod op;
mod pattern;
mod print;
mod random;
mod symbol;
mod witness;

pub use alphabet::{Alphabet, MAX_RANK, Ranking, Signature};
pub use dag::Dag;
pub use expression::Expression;
pub use symbol::Symbol;

pub use name::Quoting;
pub use op::{Node, Op};
pub use print::{Lexeme, Precedence, Term, print, print_whole, to_text};
pub use witness::Witness;
