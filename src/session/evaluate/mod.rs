//! From syntax to values: expressions, trees, automata and answers.
//!
//! `language` evaluates an operand's parts from the inside out, as `terms` tells them from symbols.
//! A plain expression has none. The others come from `operations`, `blocks` and `unranked`.

mod blocks;
mod context;
mod convert;
mod exactness;
mod import;
mod language;
mod marks;
mod operations;
mod question;
mod random;
mod rewriting;
mod terms;
mod unranked;

pub use context::Context;
pub use convert::{ranked_only, require_ranked};
pub use import::schema;
pub use language::Pair;
