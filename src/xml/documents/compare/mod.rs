//! Finding documents in a language: one that another language rejects, the smallest, or random
//! ones.
//!
//! Each search gives a tree of *classes*. That is then turned into a real document, by choosing a
//! name and a value for each class, and the document is checked against the automata once more.
//!
//! | file | its job |
//! |---|---|
//! | `search` | the antichain search for inclusion, kept to trees in normal form |
//! | `outline`, `repair` | from classes to names and values; IDs and declarations |
//! | `witness` | a document that other validators confirm |
//! | `questions` | inclusion, emptiness and universality |
//! | `breaks` | every element at which an inclusion fails |
//! | `listing`, `sampling`, `census` | the smallest documents, random ones, and their number |

mod breaks;
mod census;
mod listing;
mod outline;
mod questions;
mod repair;
mod sampling;
mod search;
mod witness;

pub use breaks::Break;
