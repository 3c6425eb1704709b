//! What makes one language of others.

mod boolean;
mod intersection;
mod paths;
mod subtrees;

pub use boolean::Boolean;
