//! Ranked terms: what their names stand for, and over which alphabet.
//!
//! | file | its job |
//! |---|---|
//! | `places` | whether a phrase is an operation, a symbol, or a part with a value of its own |
//! | `symbols` | from a name with a rank to a symbol, by the rules of the alphabet in force |
//! | `expression` | expressions and trees, with the bound ones spliced in |
//! | `content` | the operators between `[` and `]` |
//! | `negations` | many `~` inside each other |
//! | `slips` | the warnings for a word that was likely meant as something else |

pub(super) mod content;
mod expression;
mod negations;
pub(super) mod places;
pub(super) mod slips;
pub(super) mod symbols;
