//! Validating against a schema, and comparing two, without building their automata.
//!
//! An interleave of n optional elements has 2ⁿ states, since an automaton must remember which have
//! come. As a pattern it has n branches. So this module works on the patterns themselves, and makes
//! a state only when a document or a search arrives at it. The state is the *derivative*: the
//! pattern for what may still come.
//!
//! ```text
//! a? & b? & c?   after b   is   a? & c?
//! ```
//!
//! Datatypes stay apart in the same way. A validator only tests a string against a type, and a
//! comparison splits only the types that meet at one attribute or one text.
//!
//! | where | its job |
//! |---|---|
//! | `letters`, `strings` | the names, and the values, that some schemas tell apart |
//! | `models`, `derive`, `count` | content models, their derivatives, and how often a letter occurs |
//! | `grammar`, `twins` | schemas as content models, in which what is unchanged is one |
//! | `validate/` | every fault of a document |
//! | `search/` | a document that one schema accepts and another refuses |
//! | `words`, `outline`, `witness` | from what a search finds to a real document |
//! | `causes/`, `naming` | every reason why an inclusion fails, and what it is called |
//! | `lazy` | a schema as a value, which builds its automaton only on demand |

mod causes;
mod count;
mod derive;
mod grammar;
mod lazy;
mod letters;
mod models;
mod naming;
mod outline;
mod search;
mod strings;
mod twins;
mod validate;
mod witness;
mod words;

pub use causes::{Accepted, Cause, Report};
pub use lazy::{LazySchema, namespace_word};
pub use validate::Validator;
pub use witness::Witness;
