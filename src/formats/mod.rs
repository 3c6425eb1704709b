//! Files that hold languages: a reader and a writer for each format.
//!
//! Other tools write automata, grammars and rewriting systems each in their own way. `recognise`
//! tells the format from the text, and its reader yields the one `Automaton` or `System`. A reader
//! takes what the real tools write, quirks and all. Where it has to guess or to drop something, it
//! adds a remark, and where that would change an answer, it refuses.
//!
//! What is written reads back. A writer that cannot spell a name gives it another and says so, or
//! else refuses. It never writes a name that would be read as something else.

mod recognise;
mod remarks;
pub mod rtg;
mod rules;
pub mod sexp;
pub mod timbuk;
pub mod tre;
mod trs;
mod vtf;

pub use recognise::{importable, is_like_script, read, read_any, xml_kind};
pub use remarks::epsilon_note;
pub use trs::Imported;
