//! The public surface: a few opaque types over the modules above, so that those are free to change.

mod automaton;
mod error;
mod expression;
mod session;

pub use automaton::Automaton;
pub use error::{Error, ErrorKind};
pub use expression::{Expression, Tree};
pub use session::{Session, Transcript};
