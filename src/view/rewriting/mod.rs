//! Rewriting systems and equations, and all that is said about them.

mod answers;
mod completion;
mod failures;
mod notation;
mod values;

pub use answers::{closure, derivation, inexact_note};
pub use completion::completion;
pub use failures::failure;
pub use values::{equations, sides, system};
