//! Rewriting systems: the ARI format, the older `.trs`, and the sections of a Timbuk specification.
//!
//! All three list rules between terms, and differ mostly in how they tell a variable from a symbol.
//! Each has its own tokens, and reads them through the one `cursor`.
//!
//! A file may also have conditions, theories or a strategy. Those change which steps are possible,
//! so skipping them would give answers about another system. They are refused by name.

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
        if ari::is_ari(text) {
            Some(Format::Ari)
        } else if wst::is_wst(text) {
            Some(Format::Wst)
        } else {
            None
        }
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
