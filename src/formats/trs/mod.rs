//! Rewriting systems: the ARI format, the older `.trs`, and the sections of a Timbuk specification.
//!
//! Whatever would change what a step is, such as a condition, a theory or a strategy, is refused by
//! name. To skip it would be to answer about another system.

mod ari;
mod cursor;
mod imported;
mod specification;
mod wst;

pub use imported::Imported;
pub use specification::read as read_specification;

use crate::base::Diagnostic;
use crate::base::limits::Budget;
use crate::rewriting::System;

/// The formats whose files hold one system and nothing else.
#[derive(Clone, Copy)]
pub enum Format {
    Ari,
    Wst,
}

impl Format {
    pub fn of(text: &str) -> Option<Format> {
        if ari::is_ari(text) { Some(Format::Ari) } else { wst::is_wst(text).then_some(Format::Wst) }
    }

    pub fn name(self) -> &'static str {
        match self {
            Format::Ari => "ARI",
            Format::Wst => "TRS",
        }
    }

    pub fn read(
        self,
        text: &str,
        remarks: &mut Vec<Diagnostic>,
        budget: &Budget,
    ) -> Result<System, Diagnostic> {
        match self {
            Format::Ari => ari::read(text, budget),
            Format::Wst => wst::read(text, remarks, budget),
        }
    }
}
