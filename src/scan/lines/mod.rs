//! Scans one tree a line, in the syntax of scripts.
//!
//! `quick` takes a chunk of the stream through the machine, in the `pieces` between its delimiters.
//! It hands any line that is not plain to `careful`, which uses the lexer of scripts. A line that
//! is a document goes on from there to `typed`, which builds the tree. `threads` shares out the
//! chunks.

mod careful;
mod pieces;
mod quick;
mod threads;
mod typed;

pub use careful::Careful;
