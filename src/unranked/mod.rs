//! Unranked trees, whose nodes have any number of children, on the engine of ranked ones.
//!
//! A node is its label, extended by one child at a time. With `@` for that step,
//!
//! ```text
//! S[NP, VP[runs]]   is   (S @ NP) @ (VP @ runs)
//! ```
//!
//! So each unranked tree is exactly one binary tree, whose constants are the labels, and a tree of
//! n nodes has 2n − 1 there. An automaton for such trees is a *stepwise* one (TATA, chapter 8): a
//! state tells how far a node's content has come, and what the node is if it ends there. Boolean
//! operations, minimisation and inclusion apply to it as they are.
//!
//! | file | its job |
//! |---|---|
//! | `labels` | infinitely many labels, as the few classes that a language tells apart |
//! | `content` | content models, and their partial derivatives |
//! | `grammar` | from nodes with content models to an automaton |
//! | `language` | the operations, each on operands that were given the same classes |
//! | `encoding`, `census` | trees there and back; listing, counting and drawing them |
//! | `hedges`, `elimination` | from an automaton back to nodes with content models |
//! | `questions`, `membership` | inclusion with its witness; whether a tree is in a language |
//! | `validator` | where a tree goes wrong, and what could have stood there |
//! | `documents/` | all that is different for XML |

mod census;
mod content;
mod documents;
mod elimination;
mod encoding;
mod grammar;
mod hedges;
mod labels;
mod language;
mod membership;
mod questions;
mod validator;

pub use content::{Content, Contents, Model};
pub use documents::{Break, Fault, Run};
pub use grammar::Grammar;
pub use hedges::{Hedges, Production};
pub use labels::{EXTEND, Head, Labels, Test};
pub use language::Language;
pub use membership::{Cause, Membership, Rejection};
pub use validator::{Expected, Validator};
