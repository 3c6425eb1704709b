//! Documents as unranked trees, and back.

mod read;
mod write;

pub use read::read_tree;
pub use write::write_tree;
