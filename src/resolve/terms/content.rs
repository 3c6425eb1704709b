//! What patterns and hedge automata share: the operators between `[` and `]`, and the labels before.

use crate::base::{Diagnostic, Span};
use crate::resolve::resolver::Resolver;
use crate::syntax::ast::{Phrase, PhraseKind};
use crate::syntax::lexer::label_of;
use crate::term::name::starts_placeholder;
use crate::unranked::{Content, Contents, Head};
use std::borrow::Cow;

/// Applies a sign of content models to what is below it, if the phrase is one.
pub fn regular_operator(
    kind: PhraseKind,
    below: &[Content],
    all: &mut Contents,
) -> Option<Content> {
    Some(match kind {
        PhraseKind::Sequence => all.sequence(below.iter().copied()),
        PhraseKind::Union => all.choice(below[0], below[1]),
        PhraseKind::Star => all.star(below[0]),
        PhraseKind::Plus => all.plus(below[0]),
        PhraseKind::Optional => all.optional(below[0]),
        PhraseKind::Empty => Content::NOTHING,
        _ => return None,
    })
}

impl<'a> Resolver<'a> {
    pub(in crate::resolve) fn label(&self, node: Phrase) -> Result<Cow<'a, str>, Diagnostic> {
        let written = node.span.of(&self.source.text);
        if written.starts_with(starts_placeholder) {
            return Err(Diagnostic::error("a placeholder has no meaning for unranked trees")
                .at(node.span, "nothing substitutes for it")
                .help(format!("if it is a label, quote it: `\"{}\"`", self.written(node.span))));
        }
        let label = label_of(written);
        if label.is_empty() {
            return Err(Diagnostic::error("a label cannot be empty")
                .at(node.span, "nothing is between these quotes")
                .help("a label of quotation marks is quoted itself, as in `\"''\"`"));
        }
        Ok(label)
    }

    /// The phrases whose content a phrase's own is made of, from the last.
    pub(in crate::resolve) fn contents_below(&self, index: u32) -> impl Iterator<Item = u32> {
        let node = self.phrase(index);
        self.terms
            .children_backwards(index)
            .take(node.arity as usize - usize::from(node.kind == PhraseKind::OpenNode))
    }

    /// The set of labels before a `[`.
    pub(in crate::resolve) fn head(&self, mut index: u32) -> Result<Head<Box<str>>, Diagnostic> {
        let mut except = Vec::new();
        while self.phrase(index).kind == PhraseKind::Minus {
            except.extend(self.labels(index - 1)?);
            self.require_spaced(self.phrase(index).span)?;
            index = self.terms.children(index)[0];
        }
        let among = match self.phrase(index).kind {
            PhraseKind::Any => None,
            PhraseKind::Not => {
                except.extend(self.labels(index - 1)?);
                None
            }
            _ => Some(self.labels(index)?),
        };
        Ok(Head { among, except })
    }

    fn labels(&self, root: u32) -> Result<Vec<Box<str>>, Diagnostic> {
        let test = |node: &Phrase| match node.kind {
            PhraseKind::Name => Ok(self.label(*node)?.into()),
            _ => Err(Diagnostic::error("only labels stand before `[`")
                .at(node.span, "expected a label")
                .help("write `a[…]`, `_[…]`, `{a, b}[…]` or `(_ - {a, b})[…]`")),
        };
        self.terms
            .subtree(root)
            .iter()
            .filter(|node| node.kind != PhraseKind::Union)
            .map(test)
            .collect()
    }

    fn require_spaced(&self, minus: Span) -> Result<(), Diagnostic> {
        if self.source.text[..minus.start as usize].ends_with(char::is_alphanumeric) {
            return Err(Diagnostic::error("this is read as a difference of labels")
                .at(minus, "`-` is a sign here")
                .help("quote a label with a hyphen, or put spaces around the sign"));
        }
        Ok(())
    }
}
