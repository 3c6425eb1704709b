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
//! Its keywords are ordinary names elsewhere, and most of a full specification is to be set aside, so
//! it is read by a loop over sections rather than by a grammar. `trs` reads what is set aside.

mod headings;
mod read;
mod sections;
mod tokens;
mod write;

pub use read::{automaton, is_timbuk};
pub use sections::{Aside, Specification};
pub use tokens::TimbukToken;
pub use write::write;
