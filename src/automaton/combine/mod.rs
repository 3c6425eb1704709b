//! What makes one language of others.

mod boolean;

mod paths;
mod subtrees;

pub use boolean::Boolean;
