//! Splits all strings into cells, so that the strings of a cell belong to exactly the same sets.
//!
//! ```text
//! sets:   0 = integer    1 = '1' | 'a'
//!
//! cell    inside    example
//!         none      b
//!         0         2
//!         0 and 1   1
//!         1         a
//! ```
//!
//! 1. Each set becomes a Boolean formula over questions: does the string match this pattern, how
//!    does it compare with that bound? (`formula`)
//! 2. Each question has a finite automaton, and their product answers all the questions at once
//!    (`product`). Call the strings that get the same answers a class. Classes are finitely many.
//! 3. A shortest path through the product is the example of a class (`classes`, `paths`), and the
//!    formulas tell which cell the class belongs to (`cells`).
//!
//! An automaton for `maxLength 2048` would multiply the product by 2048. So one kind of length is
//! left out of it (`measure`), and the lengths at which each state occurs are worked out afterwards
//! (`lengths`).
//!
//! Most automata answer exactly. Where one cannot, as for the order of dates, it gives all possible
//! outcomes. The class then counts towards every cell that the order of the bounds allows
//! (`cases`), and strings near the bounds are tried as examples. So no cell is ever missed, but a
//! cell without an example may be empty.

mod cases;
mod cells;
mod classes;
mod formula;
mod lengths;
mod measure;
mod paths;
mod product;
#[cfg(test)]
mod tests;
mod trie;

pub use cells::{Cell, partition};
pub use paths::Size;
