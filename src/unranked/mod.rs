//! Unranked trees, whose nodes have any number of children, on the engine of ranked ones.
//!
//! Think of a node as its label, extended by one child at a time. With `@` for that step,
//!
//! ```text
//! S[NP, VP[runs]]   is   (S @ NP) @ (VP @ runs)
//! ```
//!
//! So each unranked tree is exactly one binary tree, whose constants are the labels, and a tree of
//! n nodes has 2n − 1 there. An automaton for such trees is a *stepwise* one (TATA, chapter 8). Its
//! states tell how far a node's content has come, and what the node is if it ends there. The
//! engine's Boolean operations, minimisation and inclusion apply to it as they are.
//!
//! There are infinitely many labels, so the constants are really *classes* of labels. What a class
//! is, this module leaves to the trait [`LabelClasses`]. It has one implementation itself,
//! [`Labels`], for labels that are plain words.
//!
//! | file | its job |
//! |---|---|
//! | `classes`, `labels` | the trait for classes of labels, and the classes of plain labels |
//! | `content` | content models, and their partial derivatives |
//! | `grammar` | from nodes with content models to an automaton |
//! | `stepwise` | an automaton with its classes, and the operations on those |
//! | `encoding` | from a tree to its binary tree, and back |
//! | `hedges`, `elimination` | from an automaton back to nodes with content models |
//! | `validator` | where a tree goes wrong, and what could have stood there |
//! | `plain/` | the questions about a language of plain labels |

mod classes;
mod content;
mod elimination;
mod encoding;
mod grammar;
mod hedges;
mod labels;
mod plain;
mod stepwise;
mod validator;

pub use classes::{EXTEND, Head, LabelClasses, relabel};
pub use content::{Content, Contents, Model};
pub use encoding::{Encoded, encoded_size, spine};
pub use grammar::{Grammar, NodeRule};
pub use hedges::{Hedges, Production, is_whole, reached};
pub use labels::{Labels, Unranked};
pub use plain::{Membership, Rejection};
pub use stepwise::{Aligned, Stepwise};
pub use validator::{Expected, Frame, Validator};
