//! Regular languages of strings: XML Schema's patterns, and the deterministic machines that they
//! and the other facets become.
//!
//! ```text
//! "[a-z]+"  --syntax-->  Regex  --nfa-->  Nfa  --pattern-->  Machine<bool>
//! ```
//!
//! General regex libraries only match. Here the automata themselves are needed, to take their
//! products and to find example strings in them.

mod alphabet;
mod classes;
mod counted;
mod machine;
mod nfa;
mod pattern;
mod syntax;

pub use alphabet::{Alphabet, oddness};
pub use machine::{Machine, allow_work};
pub use nfa::{Nfa, Regex};
pub use pattern::Pattern;
