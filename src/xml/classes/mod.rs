//! XML as trees: what the labels of a document are, and how schemas tell them apart.
//!
//! ```text
//! <a href="x">see <b/></a>   is   a["@href=x", "=see ", b]
//! ```
//!
//! There are infinitely many names and values, but two schemas tell only finitely many classes of
//! them apart. Those are the constants of their automata.
//!
//! | file | its job |
//! |---|---|
//! | `label` | elements, attributes and text, spelled as labels |
//! | `names`, `split`, `classes` | the classes of names, of values, and of labels |
//! | `describe`, `stored` | classes as a pattern would write them, and as a saved script does |
//! | `arrange` | a tree as a schema sees it: attributes in order, and no mere spacing |
//! | `pattern` | a DTD or a RELAX NG schema, once it is read |
//! | `facts` | what a schema says beyond its trees: IDs and entities |

mod arrange;
mod classes;
mod describe;
mod facts;
mod label;
mod names;

mod split;
mod stored;

pub use arrange::no_document;
pub use classes::{Class, Classes, Test};
pub use describe::Choice;
pub use facts::{Facts, Identities};
pub use label::{Label, Name, Value, declared_prefix, need_classes};
pub use names::{Atom, Reading};
