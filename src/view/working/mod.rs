//! Shows the working of an algorithm step by step, as a student would on paper. This is what a
//! statement such as `explain minimize(A)` prints.
//!
//! No algorithm is written a second time here. Each function runs the real one, and reads the steps
//! from the record that it keeps, or from the origins of the result's states. So an explanation
//! cannot disagree with the result.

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
