//! The trees of a language: how many there are, the smallest, and random ones.
//!
//! An automaton can accept one tree by many runs. Listing copes with that by dropping repeats.
//! Counting and drawing cannot, so they first make the automaton deterministic, and then count
//! runs.

mod bounded;
mod census;
mod enumerate;
mod examples;
mod meter;
mod sample;
mod sizes;

pub use enumerate::Trees;
pub use examples::Examples;
