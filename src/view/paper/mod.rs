//! Shows each stage of the paper's construction, from an expression to its equation automaton.
//!
//! The `construction` module computes the stages, and explains how they work. The files here only
//! turn them into tables and pictures. `stages` picks the one that `show` asks for, and `explain`
//! puts them together in order.

mod continuations;
mod derivatives;
mod explain;
mod paths;
mod stages;
mod subexpressions;

pub use derivatives::derivatives_by;
pub use explain::explain;
pub use stages::stage;
