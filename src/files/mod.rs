//! Opening, reading and replacing files, whatever is in them.

mod paths;
mod replace;
mod text;
#[cfg(unix)]
mod typing;
mod waiting;

pub use paths::{as_stored, folder_of};
pub use replace::replace;
pub use text::{STANDARD_INPUT, open, open_standard_input, read_bytes, read_file};
#[cfg(unix)]
pub use {typing::Typing, waiting::duplicate};
