//! Regular tree expressions and finite tree automata.
//!
//! The heart of this crate is the equation automaton, built by the k-C-continuation algorithm of
//! Mignot, Ouali Sebti and Ziadi. Around it are membership, Boolean operations, determinisation,
//! minimisation, inclusion with counterexamples, and the Timbuk format.
//!
//! ```
//! use eqta::{Automaton, Construction, Expression, Limits, Tree};
//!
//! # fn main() -> Result<(), eqta::Error> {
//! let limits = Limits::default();
//! let expression: Expression = "h(h(c, b) .c a, a) .b (f(a, h(c, b)) .c a + g(a))*b".parse()?;
//! let automaton = Automaton::from_expression(&expression, Construction::Equation, &limits)?;
//! assert_eq!((automaton.state_count(), automaton.rule_count()), (6, 8));
//!
//! let tree: Tree = "h(h(a, g(a)), a)".parse()?;
//! assert!(automaton.accepts(&tree, &limits)?);
//! # Ok(())
//! # }
//! ```
//!
//! [`Session`] runs the scripts of the `eqta-repl` command, which reach every view and format.
//!
//! Nothing recurses on the depth of an input, and whatever can blow up takes [`Limits`] and ends
//! with an [`Error`] when it passes them.

#![forbid(unsafe_code)]
#![warn(missing_docs)]

// Each module imports only those above it. docs/architecture.md says what each is for.
mod base;

mod term;

mod automaton;

mod construction;

mod transducer;

mod rewriting;

mod xml;

mod unranked;

mod syntax;

mod formats;

mod scan;

mod render;

mod view;

mod files;

mod session;

mod api;

#[doc(hidden)]
pub mod cli;

pub use api::{
    Automaton, AutomatonBuilder, Break, Count, Equations, Error, ErrorKind, Expression,
    Homomorphism, Reachable, RewritingSystem, Rule, Session, State, Step, Transcript, Tree,
};
pub use base::limits::Limits;
pub use construction::Construction;
pub use scan::Totals;
