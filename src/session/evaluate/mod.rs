//! From syntax to values: expressions, trees, automata and answers.

mod block;
mod context;
mod expression;
mod import;
mod language;
mod question;
mod slips;
mod symbols;

pub use context::Context;
