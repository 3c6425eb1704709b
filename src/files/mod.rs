//! Opening, reading and replacing files, whatever is in them.
//!
//! A path can name more than a plain file: a link, a pipe, a terminal, or our own output. This
//! module keeps two promises for all of them. A wait can always be ended by Ctrl-C or the timeout,
//! which is the job of `waiting`. A write that fails leaves the old file whole, which is that of
//! `replace`.

mod beside;
mod paths;
mod patterns;
mod replace;
mod text;
#[cfg(unix)]
mod typing;
mod waiting;

pub use beside::read_beside;
pub use paths::{as_stored, folder_of};
pub use patterns::matching;
pub use replace::replace;
pub use text::{STANDARD_INPUT, open, open_standard_input, read_bytes, read_file};
#[cfg(unix)]
pub use {typing::Typing, waiting::duplicate};
