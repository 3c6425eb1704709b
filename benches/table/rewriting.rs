//! Real rewriting systems.

pub fn rows() {}
