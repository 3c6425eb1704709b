//! The Timbuk format, as Timbuk, VATA, Forester and DFTA each write it.
//!
//! ```text
//! Ops a:0 f:2
//! Automaton Name
//! States p q
//! Final States q
//! Transitions
//! a -> p   f(p, p) -> q
//! ```
//!
//! Its keywords are ordinary names elsewhere, and most of a full specification is to be skipped, so
//! it is read by a loop over sections rather than by a grammar.

mod headings;
mod read;
mod sections;
mod tokens;
mod write;

pub use read::{is_timbuk, read};
pub use write::write;
