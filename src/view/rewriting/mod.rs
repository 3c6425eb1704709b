//! How rewriting is shown: systems, derivations, the working of completion, and errors.
//!
//! Nothing is computed here that the engine has not recorded. All these views spell rules through
//! one `Notation`, so a rule looks the same in a block, a table and a message.

mod answers;
mod completion;
mod failures;
mod notation;
mod values;

pub use answers::{closure, derivation, inexact_note};
pub use completion::completion;
pub use failures::failure;
pub use values::{equations, sides, system};
