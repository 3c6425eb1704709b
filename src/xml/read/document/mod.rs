//! Reads an XML document as a stream of events, without holding the whole of it in memory.
//!
//! ```text
//! <a>hi<b/></a>    Start a, Text "hi", Start b, End b, End a
//! ```
//!
//! Well-formedness is checked as XML 1.0 asks of a processor that does not validate. Nothing
//! outside the document is read, unless the caller hands the reader an `Outside`.
//!
//! | step | file |
//! |---|---|
//! | a sliding piece of the text, and lines and columns in it | `window` |
//! | that text with entities opened inside it | `input` |
//! | a start tag and its attributes | `tag`, `namespaces` |
//! | events | `reader` |
//! | XInclude | `include`, `markup` |
//! | the whole of a small document, for schemas and catalogs | `tree` |

mod include;
mod input;
mod markup;
mod namespaces;
mod reader;
mod tag;
#[cfg(test)]
mod tests;
mod tree;
mod window;

pub use reader::{Event, Reader};
pub use tree::{Element, Node, Place, Tree};
pub use window::Position;
