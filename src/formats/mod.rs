//! Files that hold languages: a reader and a writer for each format. What is written reads back.

mod recognise;
mod remarks;
pub mod rtg;
mod rules;
pub mod sexp;
pub mod timbuk;
pub mod tre;
mod trs;
mod vtf;

pub use recognise::{importable, read, read_any, xml_kind};
pub use remarks::epsilon_note;
pub use trs::Imported;
