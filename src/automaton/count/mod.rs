//! The trees of a language: how many there are, the smallest, and random ones.

mod census;
mod enumerate;
mod sample;

pub use enumerate::Trees;
