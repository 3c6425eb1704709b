//! Regular tree languages: expressions, automata, grammars, XML schemas and rewriting.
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
//! That is the equation automaton, built by the k-C-continuation algorithm of Mignot, Ouali Sebti
//! and Ziadi. It is the heart of this crate. Every other way to write down a language gives the
//! same type, [`Automaton`], and so gets the same operations and questions:
//!
//! | you have | start with |
//! |---|---|
//! | an expression, a grammar, or a pattern such as `S[NP[_*], VP[_*]]` | [`Automaton::parse`] |
//! | states and rules | [`AutomatonBuilder`] |
//! | a Timbuk, VTF or RTG file | [`Automaton::from_timbuk`] |
//! | a DTD or a RELAX NG schema | [`Automaton::from_schema`], and [`Tree::from_xml`] for a document |
//! | a tree transducer or a homomorphism | [`Transducer`], [`Homomorphism`] |
//! | a term rewriting system | [`RewritingSystem`] |
//! | a treebank, or any other stream of trees | [`Automaton::scan`] |
//!
//! A "no" comes with a tree that shows it, as from [`Automaton::tree_not_in`]. A [`Session`] runs
//! the scripts of the `eqta-repl` command, which reach every view and every format.
//!
//! Nothing recurses on the depth of a tree. Whatever can blow up takes [`Limits`], and ends with an
//! [`Error`] when it passes them.

#![forbid(unsafe_code)]
#![warn(missing_docs)]

// Each module imports only those above it. docs/architecture.md says what each is for.
mod base;

mod term;

mod automaton;

mod construction;

mod transducer;

mod rewriting;

mod unranked;

mod xml;

mod language;

mod syntax;

mod formats;

mod files;

mod scan;

mod render;

mod view;

mod resolve;

mod session;

mod editor;

mod api;

mod lsp;

#[doc(hidden)]
pub mod cli;

pub use api::{
    Automaton, AutomatonBuilder, Break, Cause, Causes, Count, Equations, Error, ErrorKind,
    Expression, Fault, Homomorphism, Interrupt, Reachable, RewritingSystem, Rule, Schema, Session,
    Shown, State, Step, Transcript, Transducer, Tree,
};
pub use base::limits::Limits;
pub use construction::Construction;
pub use scan::Totals;
