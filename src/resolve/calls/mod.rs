//! Definitions, their calls, and the variables of loops.
//!
//! Which clause a call takes depends on numbers alone, never on a language. So all the calls of a
//! statement can be followed before any value is worked out:
//!
//! ```text
//! count E(2)      0  a
//!                 1  f(b, ⟨0⟩) + k_1
//!                 2  f(b, ⟨1⟩) + k_3
//!                 3  count ⟨2⟩
//! ```
//!
//! That list is an [`Expansion`]. An endless definition fails here, at little cost, and a call that
//! occurs again is the same entry.
//!
//! | file | its job |
//! |---|---|
//! | `body` | reads a text with holes, and fixes what its names mean |
//! | `define` | adds a clause to a definition |
//! | `expand` | follows the calls |
//! | `turns` | the numbers or paths that a loop goes through |

mod body;
mod define;
mod expand;
mod turns;

pub use body::{needs_filling, reference};
pub use define::define;
pub use expand::{Entry, EntryId, Expansion, Filled, Instance, expand};
pub use turns::{Turns, range, turns};
