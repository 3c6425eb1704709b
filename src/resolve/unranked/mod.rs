//! What is written with `[`: trees, patterns and grammars of unranked trees.
//!
//! Labels are kept here just as they were typed. Whether `"@id"` is an attribute or a plain label
//! is for `language` to say, when the value meets others.

mod pattern;
mod slips;
mod tree;
