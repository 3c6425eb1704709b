//! Questions about languages.
//!
//! An answer comes with its reason. If one language is not within another, a tree shows it. If an
//! automaton is not deterministic, a side with two targets does.

mod ambiguity;
mod inclusion;
mod isomorphism;
mod properties;

pub use inclusion::Proof;
pub use properties::{Choice, Excess};
