//! The stages of the paper's construction.

mod continuations;
mod derivatives;
mod explain;
mod paths;
mod stages;
mod subexpressions;

pub use derivatives::derivatives_by;
pub use explain::explain;
pub use stages::stage;
