//! The one model of a schema, whichever language it was written in.
//!
//! It is the simplified form of RELAX NG, which can say all that a DTD can. A schema is a list of
//! elements, each with a set of names and a pattern for its attributes and children.
//!
//! ```text
//! start      Element(0)
//! element 0  list    Group[Attribute(id, text), OneOrMore(Element(1))]
//! element 1  item    Choice[Text, Element(0)]
//! ```
//!
//! A pattern refers to an element only by its number, so patterns have no cycles even if the schema
//! is recursive. They are hash-consed: equal patterns are stored once and have the same id.
//!
//! | file | its job |
//! |---|---|
//! | `patterns`, `model` | the patterns; the elements and the rest |
//! | `places` | the line that declares each part |
//! | `derived` | a schema with one root, or in other namespaces |
//! | `records`, `restore` | a schema as a block of a script, and back |

mod derived;
mod model;
mod patterns;
mod places;
mod records;
mod restore;

pub use derived::Renaming;
pub use model::{Dialect, Element, Entities, Entity, Erased, ExpandedName, Schema};
pub use patterns::{ElementId, NameClass, Pattern, PatternId, Patterns};
pub use places::{Line, Places};
pub use records::Record;
pub use restore::BadRecord;
