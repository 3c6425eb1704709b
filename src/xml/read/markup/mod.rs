//! What documents and DTDs share: their encodings, their tokens, their general entities and the
//! addresses of other files.

mod address;
mod cursor;
mod declaration;
mod encoding;
mod expander;
mod outside;

pub use address::{Address, scheme, unescape};
pub use cursor::{Cursor, Fault, Reference};
pub use declaration::Declaration;
pub use encoding::{Decoder, Flaw, decode};
pub use expander::{Expander, check_nesting, collapse_spaces};
pub use outside::Outside;
