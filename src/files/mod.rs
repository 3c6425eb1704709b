//! Opening, reading and replacing files, whatever is in them.

mod input;
mod paths;
mod replace;
mod text;

pub use input::StandardInput;
pub use paths::as_stored;
pub use replace::replace;
pub use text::{open, read_file};
