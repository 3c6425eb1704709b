//! Reads the syntax of XML, from bytes to tags and declarations. It validates nothing.
//!
//! | folder | its job |
//! |---|---|
//! | `markup` | what documents and DTDs share: encodings, tokens, general entities and addresses |
//! | `document` | a document, as a stream of events or as a tree |
//! | `subset` | the declarations of a DTD |
//! | `locate` | finding the files that a schema names |

pub mod document;
pub mod locate;
pub mod markup;
pub mod subset;
