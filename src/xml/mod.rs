//! XML documents, and their schemas: DTDs and RELAX NG. Nothing is ever fetched.
//!
//! | job | where |
//! |---|---|
//! | encodings, tokens and general entities | `markup` |
//! | the declarations of a DTD, in a document or on their own | `subset` |
//! | a document as a stream of events | `document` |
//! | a document as a tree, and back | `trees` |
//! | from an address to a file, through catalogs | `locate` |
//! | a schema as patterns | `dtd`, `relax_ng` |
//! | which of these a file is | `recognise`, `import` |

pub mod classes;
pub mod datatypes;
mod dtd;
#[cfg(fuzzing)]
pub mod fuzz;
mod import;

pub mod read;
mod recognise;
mod relax_ng;
pub mod schema;
#[cfg(test)]
mod tests;
mod tree;

pub use import::read_schema;
pub use recognise::{FileKind, recognise};
pub use tree::{read_tree, write_tree};
