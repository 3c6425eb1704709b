//! Other automata for the same language.
//!
//! | form | means | cost |
//! |---|---|---|
//! | trimmed | each state is used by some accepting run | linear |
//! | reduced | states that simulate each other are merged | polynomial |
//! | deterministic | no tree reaches two states | up to exponential in the states |
//! | minimal | deterministic, with the fewest states | that of determinising, and little more |
//! | complete | every tree reaches a state | exponential in the rank |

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
