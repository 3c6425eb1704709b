//! Languages of XML documents.
//!
//! The attributes of an element have no order, but the children of a tree do. So each document has
//! one *normal form*, with its attributes first and sorted by name, and an automaton need only be
//! right on such trees. That keeps it small: twenty optional attributes are one loop. In return,
//! whatever looks for trees in an automaton must keep to the normal form itself.
//!
//! | where | its job |
//! |---|---|
//! | `language` | a language of documents, and the operations on such |
//! | `order` | which trees of classes are in normal form |
//! | `make/` | a language from a schema, a pattern or a document |
//! | `validate/` | whether a document is in a language, and what is wrong if it is not |
//! | `compare/` | the search for documents: witnesses, breaks, listings and counts |

mod compare;
mod language;
mod make;
mod order;
mod validate;

pub use compare::Break;
pub use language::Documents;
pub use validate::identities::{identity_changes, identity_fault};
pub use validate::{Fault, Normaliser, Run, Validation};
