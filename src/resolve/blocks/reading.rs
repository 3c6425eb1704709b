//! The `reading` line of a block, which says how its labels are read.
//!
//! eqta writes one where a grammar or an automaton would otherwise read back with other trees.

use crate::base::{Diagnostic, nearest, one_of};
use crate::language::Reading;
use crate::resolve::resolver::Resolver;
use crate::syntax::ast::{Block, Phrase, PhraseKind};

impl Resolver<'_> {
    pub(in crate::resolve) fn reading(&self, block: &Block) -> Result<Option<Reading>, Diagnostic> {
        let Some(span) = block.reading else { return Ok(None) };
        let (word, names) = (self.name(span), Reading::ALL.map(Reading::name));
        match Reading::ALL.into_iter().find(|reading| reading.name().eq_ignore_ascii_case(&word)) {
            Some(reading) => Ok(Some(reading)),
            None => Err(Diagnostic::error(format!("`{}` is not a reading", self.written(span)))
                .at(span, format!("expected {}", one_of(names)))
                .suggest(nearest(&word, names), "write one of those in its place")),
        }
    }

    /// Whether a phrase is a block that says that its trees are documents.
    pub(in crate::resolve) fn reads_documents(&self, node: Phrase) -> bool {
        node.kind == PhraseKind::Block
            && matches!(self.reading(self.terms.block(node)), Ok(Some(Reading::Documents(_))))
    }

    /// Whether a block of ranked trees says that its names are plain labels.
    pub(in crate::resolve) fn has_plain_labels(&self, block: &Block) -> Result<bool, Diagnostic> {
        match self.reading(block)? {
            None => Ok(false),
            Some(Reading::Labels) => Ok(true),
            Some(Reading::Documents(_)) => {
                Err(Diagnostic::error("only a grammar can be read as documents")
                    .at(block.reading.unwrap_or(block.keyword), "expected `labels`")
                    .help("write `grammar { reading dtd; A -> a[A*] }`"))
            }
        }
    }
}
