//! Regular languages of strings: XML Schema's patterns, and the deterministic machines that they
//! and the other facets become.

mod alphabet;
mod classes;
mod machine;
mod nfa;
mod pattern;
mod syntax;

pub use alphabet::{Alphabet, oddness};
pub use machine::{Machine, allow_work};
pub use nfa::{Nfa, Regex};
pub use pattern::Pattern;
