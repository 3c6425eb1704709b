//! Slips in patterns. A label needs no declaration, so a mistyped one silently matches nothing.

use crate::base::store::Names;
use crate::base::{Diagnostic, Span, excerpt, nearest};
use crate::resolve::resolver::Resolver;
use crate::syntax::ast::{Phrase, PhraseKind};
use crate::xml::misspelling;

/// The labels of one pattern that are looked at. A generated text has more, and no slips.
pub const MOST_EXAMINED: usize = 200;

impl Resolver<'_> {
    /// Looks at the labels of the pattern at `root`, but not inside its `parts`.
    pub(super) fn examine_labels(&self, root: u32, parts: &[u32]) {
        let (mut pending, mut examined, mut warned) = (vec![root], 0, Vec::new());
        while let Some(index) = pending.pop().filter(|_| examined < MOST_EXAMINED) {
            let node = self.phrase(index);
            if parts.binary_search(&index).is_ok() {
                continue;
            }
            pending.extend(self.terms.children_backwards(index));
            let written = node.span.of(&self.source.text);
            if !matches!(node.kind, PhraseKind::Name | PhraseKind::Node)
                || warned.contains(&written)
            {
                continue;
            }
            examined += 1;
            if let Some(warning) = self.label_slip(node) {
                (self.remark)(warning);
                warned.push(written);
            }
        }
    }

    fn label_slip(&self, node: Phrase) -> Option<Diagnostic> {
        let label = self.name(node.span);
        if self.is_quoted(node.span) {
            let warning =
                Diagnostic::warning(format!("`{}` is taken letter for letter", excerpt(&label)));
            return Some(
                warning.at(node.span, "hardly any document has this").help(misspelling(&label)?),
            );
        }
        self.bound_at(node.span).filter(|_| node.kind == PhraseKind::Node)?;
        let name = self.written(node.span);
        let warning =
            Diagnostic::warning(format!("`{name}` is bound, but before `[` it is a label"));
        Some(warning.at(node.span, "read as a label").help(format!(
            "a name stands for whole trees and takes no `[`; if the label is meant, quote it: \
             `\"{name}\"[…]`"
        )))
    }

    /// A leaf that is all but the name of a nonterminal or a value is hardly meant as a label. Nor
    /// are two such names with a hyphen between them.
    pub(super) fn examine_leaf(&self, span: Span, nonterminals: &Names) {
        let leaf = self.name(span);
        let is_like_name = leaf.len() > 3
            && leaf.starts_with(char::is_uppercase)
            && leaf.contains(char::is_lowercase);
        let near = || {
            let own = (0..nonterminals.len().min(1000)).map(|index| nonterminals.get(index));
            nearest(&leaf, own.chain(self.scope.names_like(&leaf)))
        };
        let help = if leaf.contains('-')
            && leaf.split('-').all(|word| self.scope.lookup(word).is_some())
        {
            "a difference has spaces around its `-`".to_owned()
        } else if is_like_name
            && let Some(name) = near().filter(|name| !name.eq_ignore_ascii_case(&leaf))
        {
            format!("did you mean `{name}`? If not, write `{leaf}[]`")
        } else {
            return;
        };
        let warning = Diagnostic::warning(format!("`{}` is read as a leaf", self.written(span)));
        (self.remark)(warning.at(span, "nothing has this name").help(help));
    }
}
