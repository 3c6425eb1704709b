//! What is written with `[`.

mod attributes;
mod openness;
mod pattern;
mod tree;
