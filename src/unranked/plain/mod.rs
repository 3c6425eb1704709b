//! Languages of unranked trees with plain labels, and the questions about them.
//!
//! Every binary tree over the classes stands for a tree here. So the engine answers each question,
//! and all that is left to do is to decode the trees in its answer.

mod census;
mod membership;
mod questions;

pub use membership::{Membership, Rejection};
