//! The names that a grammar gives rules. Within it they hide bindings and constants.

use super::Context;
use crate::store::Names;
use crate::syntax::Diagnostic;
use crate::syntax::ast::{Kind, Phrase};
use crate::term::name::starts_placeholder;

impl Context<'_> {
    /// Those of the grammar at `index`, in the order of their first rules.
    pub(super) fn nonterminals(&self, index: u32) -> Result<Names, Diagnostic> {
        let mut names = Names::default();
        for [left, _] in self.terms.rules(index) {
            self.budget.spend(4)?;
            let node = self.phrase(left);
            if node.kind != Kind::Name
                || self.is_quoted(node.span)
                || node.span.of(&self.source.text).starts_with(starts_placeholder)
            {
                return Err(Diagnostic::error("the left side of a grammar's rule is a nonterminal")
                    .at(node.span, "expected a bare name")
                    .help("write `X -> f(X, Y)`; rules such as `f(p, q) -> r` belong in `automaton { … }`"));
            }
            names.intern(&self.name(node.span));
        }
        Ok(names)
    }

    #[inline]
    pub(super) fn nonterminal(&self, node: Phrase, names: &Names) -> Option<usize> {
        (node.kind == Kind::Name && !self.is_quoted(node.span))
            .then(|| names.find(&self.name(node.span)))
            .flatten()
    }
}
