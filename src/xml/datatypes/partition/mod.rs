//! Splitting all strings by the sets that hold them.
//!
//! Each set is a Boolean formula over questions: does the string match this pattern, how does it
//! compare with that bound? Each question has a machine, and the states of their product are
//! finitely many classes of strings. Most machines answer exactly, so that a class lies in one
//! cell. Where one cannot, as for the order of dates, it gives all possible outcomes; the class
//! then counts for every case that the order of the bounds allows, and strings near the bounds
//! are tried as examples.

mod cases;
mod cells;
mod formula;
mod paths;
mod product;
mod trie;

pub use cells::{Cell, partition};
pub use paths::Size;
