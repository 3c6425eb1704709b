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
//! No word is reserved, so a state may be called `Final`, and line ends mean nothing. A grammar
//! could not describe that. Instead `tokens` cuts the text into words, `headings` judges which of
//! them start a section, `sections` collects what each section says, and `read` makes an automaton
//! of it. Sections about rewriting are only set aside here, and `trs` reads them on demand.

mod headings;
mod read;
mod sections;
mod tokens;
mod write;

pub use read::{automaton, is_timbuk};
pub use sections::{Aside, Specification};
pub use tokens::TimbukToken;
pub use write::write;
