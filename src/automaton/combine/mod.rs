//! What makes one language of others.

mod boolean;
mod homomorphism;
mod paths;
mod subtrees;
