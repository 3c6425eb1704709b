//! Questions about languages, each with a witness where there is one.

mod inclusion;
mod properties;

pub use inclusion::Proof;
