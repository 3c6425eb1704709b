//! What documents and DTDs share: their encodings, their tokens and their general entities.

mod cursor;
mod declaration;
mod encoding;
mod expander;

pub use cursor::{Cursor, Fault, Reference};
pub use declaration::Declaration;
pub use encoding::{Decoder, Flaw, decode};
pub use expander::{Expander, check_nesting, collapse_spaces};
