//! The trees of a language: how many there are, the smallest, and random ones.

mod bounded;
mod census;
mod enumerate;
mod examples;
mod meter;
mod sample;
mod sizes;

pub use enumerate::Trees;
pub use examples::Examples;
