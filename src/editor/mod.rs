//! What can be said of a script without running it.
//!
//! The resolve pass needs a scope, and a scope holds values. But to check `count minimize(E)` it is
//! enough to know that `minimize(E)` will be an automaton. So the [`Checker`] goes through a script
//! as a session does, and binds each name to a cheap *stand-in* of the right sort. Where not even
//! the sort is known, as of an imported file, an error counts only if it holds for every sort.
//!
//! | file | its job |
//! |---|---|
//! | `checker` | the walk through scripts, loops and `load`, and the errors that it finds |
//! | `stand_ins` | the values that take the place of results, and the errors of their sorts |
//! | `index` | where each name is given its meaning, and where it is used |
//! | `colours` | what each token is, for an editor to colour |
//! | `completion` | what could be typed next |
//!
//! `--check`, the language server and the prompt all draw on these.

mod checker;
mod colours;
mod completion;
mod index;
mod stand_ins;

pub use checker::{Checker, Finding};
pub use colours::{Colour, colours};
pub use completion::complete;
pub use index::{Index, Site, SiteKind};
