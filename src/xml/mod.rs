//! All of XML: documents, their schemas, and languages of documents.
//!
//! A document is an unranked tree. The children of an element are its attributes, and then its
//! elements and texts. A schema is a language of such trees, so it becomes a stepwise automaton,
//! whose constants are classes of names and values. Nothing is ever fetched from the network.
//!
//! | where | its job |
//! |---|---|
//! | `name` | a name, with its prefix and its namespace |
//! | `datatypes/` | sets of strings, and how they split each other |
//! | `schema/` | the one model of a schema |
//! | `read/` | from bytes to events and declarations; from an address to a file |
//! | `dtd/`, `relax_ng/` | from each schema language to the model |
//! | `tree/` | a whole document, and how its nodes are typed in a script |
//! | `classes/` | the classes of nodes that some languages tell apart |
//! | `documents/` | languages of documents: how they are made, validate and compare |
//! | `direct/` | validation and comparison on a schema's own patterns, with no automaton |
//! | `recognise`, `import` | which of these a file is |

mod classes;
pub mod datatypes;
mod direct;
mod documents;
mod dtd;
#[cfg(fuzzing)]
pub mod fuzz;
mod import;
mod name;
pub mod read;
mod recognise;
mod relax_ng;
mod schema;
#[cfg(test)]
mod tests;
mod tree;

pub use classes::{Choice, Class, Classes, Identities, Listing, is_saved_reading};
pub use direct::{Accepted, Cause, LazySchema, Report, Validator, Witness, namespace_word};
pub use documents::{Break, Documents, Fault, Normaliser, Run, Validation};
pub use import::import_schema;
pub use recognise::{FileKind, recognise};
pub use schema::{BadRecord, Line, Record, Renaming, Schema};
pub use tree::{Document, Item, Literal, Spelling, misspelling, no_document};
