//! From syntax to values: expressions, trees, automata and answers.
//!
//! `language` evaluates an operand's parts from the inside out, as `places` tells them from symbols.
//! A plain `expression` has none. The others come from `operations`, and from each kind of block.

mod block;
mod context;
mod convert;
mod expression;
mod grammar;
mod homomorphism;
mod import;
mod language;
mod nonterminals;
mod operations;
mod places;
mod question;
mod random;
mod range;
mod slips;
mod symbols;

pub use context::Context;
