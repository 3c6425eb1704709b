//! The public types of the library.
//!
//! They are thin and opaque, so that the modules above are free to change. Each method makes a
//! budget from the caller's limits and calls `language`, as the session does. So a program gets the
//! answers that a script gets.

mod automaton;
mod count;
mod documents;
mod error;
mod expression;
mod interrupt;
mod parts;
mod rewriting;
mod schema;
mod session;
mod textbook;
mod transducer;
mod tree;

pub use automaton::Automaton;
pub use count::Count;
pub use documents::Break;
pub use error::{Error, ErrorKind};
pub use expression::Expression;
pub use interrupt::Interrupt;
pub use parts::{AutomatonBuilder, Rule, State};
pub use rewriting::{Equations, Reachable, RewritingSystem, Step};
pub use schema::{Cause, Causes, Fault, Schema};
pub use session::{Session, Shown, Transcript};
pub use textbook::Homomorphism;
pub use transducer::Transducer;
pub use tree::Tree;
