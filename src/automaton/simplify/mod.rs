//! Other automata for the same language: trimmed, deterministic, complete, minimal or reduced.

mod complete;
mod determinize;
mod minimize;
mod refinable;
mod refinement;
pub(super) mod shrink;
pub(super) mod simulation;
mod trim;

pub use refinement::Refinement;
pub use simulation::Reduction;
