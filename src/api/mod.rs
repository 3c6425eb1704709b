//! The public surface: a few opaque types over the modules above, so that those are free to change.

mod automaton;
mod count;
mod documents;
mod error;
mod expression;
mod kind;
mod parts;
mod rewriting;
mod session;
mod textbook;
mod tree;

pub use automaton::Automaton;
pub use count::Count;
pub use documents::Break;
pub use error::{Error, ErrorKind};
pub use expression::Expression;
pub use parts::{AutomatonBuilder, Rule, State};
pub use rewriting::{Equations, Reachable, RewritingSystem, Step};
pub use session::{Session, Transcript};
pub use textbook::Homomorphism;
pub use tree::Tree;
