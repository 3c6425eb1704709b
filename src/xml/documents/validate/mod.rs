//! Whether a document is in a language, and what is wrong with it if it is not.
//!
//! | file | its job |
//! |---|---|
//! | `normal` | the normal form, one event at a time, for a stream and for a tree alike |
//! | `arrange` | a whole document in normal form |
//! | `run`, `sentences` | the run that fails as early as it can, and what it says |
//! | `identities` | IDs and references, which no automaton can check |
//! | `validation` | all of these together |

pub(super) mod arrange;
pub(super) mod identities;
mod normal;
mod run;
mod sentences;
mod validation;

pub use normal::Normaliser;
pub use run::{Fault, Run};
pub use validation::Validation;
