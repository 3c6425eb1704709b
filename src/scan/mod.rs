//! Checks a stream of trees against a language, without building any of the trees.
//!
//! The start of the stream tells its form, and each form has its own reader:
//!
//! | form | is read by | its labels are |
//! |---|---|---|
//! | `f(a, b)` or `S[NP, VP]`, one a line | `lines/` | typed, so a line is judged as `check` would |
//! | `(S (NP she) (VP runs))` | `treebank/` | plain |
//! | one XML document | `document` | those of documents |
//!
//! All of them run the lazily determinised automaton of `machine`, and can note `matches` on the
//! way. `faults` is apart from these: it lists all that a schema has against many documents.

mod batch;
mod chunks;
mod delimiters;
mod document;
mod faults;
mod input;
mod lines;
mod machine;
mod matches;
mod run;
mod task;
mod treebank;

pub use batch::{Finding, Totals};
pub use faults::{Audit, Examined, Fault};
pub use input::{Form, Input};
pub use task::{Event, Scan};
