//! The working of each algorithm, from the record of the run that gave the result.

mod comparison;
mod elimination;
mod minimization;
mod operations;
pub(super) mod sheet;
mod subsets;

pub use comparison::comparison;
pub use elimination::elimination;
pub use minimization::minimize;
pub use operations::{described, intersect, portrait, reduce, trim};
pub use subsets::{complement, complete, determinize};
