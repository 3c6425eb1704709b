//! The ways to make a language of documents.
//!
//! | file | makes one from |
//! |---|---|
//! | `schema`, `attributes` | a DTD or a RELAX NG schema |
//! | `pattern`, `floating` | a pattern or a grammar, whose attributes may stand anywhere |
//! | `exact` | one document |
//! | `erase` | another language, without one attribute |
//! | `saved` | an automaton that `save` wrote |

mod attributes;
mod erase;
pub(super) mod exact;
mod floating;
mod pattern;
mod saved;
mod schema;
