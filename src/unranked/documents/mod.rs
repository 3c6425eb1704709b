//! Languages of XML documents.
//!
//! Attributes are unordered, so a tree has them sorted by name. An automaton need only be right on
//! such *well-formed* trees: it lets the optional attributes of an element come in any order, by one
//! loop, and whatever looks for trees keeps to the order itself.
//!
//! | file | its job |
//! |---|---|
//! | `translate/` | from a schema's patterns to a grammar |
//! | `order` | which trees are well-formed |
//! | `search` | the antichain search for inclusion, kept to those |
//! | `outline`, `repair`, `witness` | from classes to a real document, with IDs and namespaces |
//! | `breaks` | every element at which an inclusion fails |
//! | `run`, `sentences` | validation, and what it says |
//! | `listing`, `erase` | small and random documents; `without-attribute` |

mod breaks;
mod erase;
mod identities;
mod listing;
mod order;
mod outline;
mod repair;
mod run;
mod search;
mod sentences;
mod translate;
mod witness;

pub use breaks::Break;
pub(super) use identities::identity_fault;
pub(super) use listing::{drawn_have, enumerate, sample, smallest_have, well_formed};
pub use run::{Fault, Run};
pub(super) use witness::outside;
