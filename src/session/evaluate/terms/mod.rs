//! Ranked terms: what their names stand for, and over which alphabet.

mod expression;
pub(super) mod places;
mod range;
pub(super) mod slips;
pub(super) mod symbols;
