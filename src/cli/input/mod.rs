//! Statements that arrive one at a time, from a person or from another program.
//!
//! A script is parsed whole before it runs. Here the rest has not been written yet, so `lines`
//! gathers lines until they make a statement, which then runs at once. That is all that `--stream`
//! needs. `prompt` adds a line editor, with `highlight`, `history` and the completion of `editor`.

pub mod highlight;
mod history;
pub mod lines;
pub mod prompt;
