//! What is written between braces, with a file for each kind of block.
//!
//! A block has names of its own: states, nonterminals or variables. Within it they hide the bound
//! names and the constants, so each file here starts by finding out what those names are.

mod automaton;
mod grammar;
mod hedge;
mod homomorphism;
mod nonterminals;
mod reading;
mod schema;
mod system;
mod transducer;

pub use homomorphism::variable_or_constant;
pub use system::needs_alphabet;
