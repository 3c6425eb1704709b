//! From syntax to values: expressions, trees, automata and answers.
//!
//! `language` evaluates an operand's parts from the inside out, as `places` tells them from symbols.
//! A plain `expression` has none. The others come from `operations`, from each kind of block, and
//! from `pattern` and `tree` where they are unranked.

mod attributes;
mod block;
mod context;
mod convert;
mod exactness;
mod expression;
mod grammar;
mod homomorphism;
mod import;
mod language;
mod nonterminals;
mod openness;
mod operations;
mod pattern;
mod places;
mod question;
mod random;
mod range;
mod rewriting;
mod slips;
mod symbols;
mod system;
mod tree;

pub use context::Context;
pub use convert::{ranked_only, require_ranked};
pub use import::schema;
pub use language::Pair;
