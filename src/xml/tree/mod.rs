//! A whole document in memory, as a tree whose nodes are elements, attributes and texts.
//!
//! ```text
//! <a href="x">see <b/></a>   is typed and printed as   a["@href=x", "=see ", b]
//! ```
//!
//! That notation exists only at the edge. A label is read once, by `notation`, and from then on a
//! node is an [`Item`] with its name and its value as fields.
//!
//! | file | its job |
//! |---|---|
//! | `notation` | what a label means, and how names and values are spelled |
//! | `document` | the tree and its nodes |
//! | `bindings` | which namespaces a tag must declare |
//! | `read`, `literal` | a document from a file, and from a tree that was typed |
//! | `write` | a document as XML |

mod bindings;
mod document;
mod literal;
pub(super) mod notation;
mod read;
mod rename;
mod write;

pub use bindings::Bindings;
pub use document::{Document, DocumentBuilder, Item, no_document};
pub use literal::Literal;
pub use notation::{Spelling, misspelling};
