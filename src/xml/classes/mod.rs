//! The classes of the nodes of documents, which are the constants of their automata.
//!
//! There are infinitely many names and values, but a few schemas and patterns tell only finitely
//! many classes of them apart. If one schema wants `width` to be an integer and another wants it to
//! be `auto` or a decimal, there are four classes of that attribute: integers, other decimals,
//! `auto`, and the rest.
//!
//! | file | its job |
//! |---|---|
//! | `atom`, `names` | a test of names, and the classes that such tests make |
//! | `split` | the classes of one attribute's values |
//! | `reading` | what the languages behind some classes can see of a document |
//! | `test`, `partition` | a test of nodes, and the classes that such tests make |
//! | `describe`, `stored` | classes as a pattern would write them, and as a saved script does |
//! | `facts` | what a schema says beyond its trees: IDs and entities |

mod atom;
mod describe;
mod facts;
mod names;
mod partition;
mod reading;
mod split;
mod stored;
mod test;

pub use atom::Atom;
pub use describe::Choice;
pub use facts::{Facts, Identities};
pub use partition::{Class, Classes};
pub use reading::{Listing, Reading};
pub use stored::is_saved_reading;
pub use test::Test;
