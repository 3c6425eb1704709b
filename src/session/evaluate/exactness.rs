//! Whether a statement rests on an inexact result of `reachable`. The mark goes with the statement
//! and the name that it binds, so no operation can lose it, whatever kind of value it makes.

use super::Context;
use crate::session::Exactness;
use crate::store::Names;
use crate::syntax::ast::{Action, Kind};
use crate::syntax::{Diagnostic, Span, excerpt};
use crate::vocabulary::BlockKind;

impl Exactness {
    pub fn is_exact(&self) -> bool {
        matches!(self, Exactness::Exact)
    }
}

impl Context<'_> {
    /// `None` if the statement has met no result of `reachable`.
    pub fn exactness(&self) -> Option<Exactness> {
        self.exactness.borrow().clone()
    }

    /// The first inexact result counts.
    pub(super) fn meet(&self, exactness: &Exactness) {
        let mut known = self.exactness.borrow_mut();
        if known.as_ref().is_none_or(Exactness::is_exact) {
            *known = Some(exactness.clone());
        }
    }

    /// Takes the marks of the names that a statement uses.
    pub fn inherit_exactness(&self, action: &Action) -> Result<(), Diagnostic> {
        if self.scope.exactness.is_empty() {
            return Ok(());
        }
        let mark = |span: Span| self.scope.exactness.get(&*self.name(span));
        if let Action::Bare(name) = *action {
            mark(name).into_iter().for_each(|mark| self.meet(mark));
        }
        // The grammars around a phrase: where each starts, and the names that it hides.
        let mut grammars: Vec<(u32, Names)> = Vec::new();
        let mut next = self.terms.nodes.len() as u32;
        while next > 0 {
            next -= 1;
            self.budget.spend(2)?;
            let node = self.phrase(next);
            while grammars.pop_if(|(first, _)| next < *first).is_some() {}
            match node.kind {
                Kind::Block if self.terms.block(node).kind != BlockKind::Grammar => next -= node.size - 1,
                Kind::Block => grammars.push((next + 1 - node.size, self.nonterminals(next)?)),
                _ if grammars.last().is_some_and(|(_, names)| self.nonterminal(node, names).is_some()) => {}
                _ if self.bound(node).is_some() => {
                    mark(node.span).into_iter().for_each(|mark| self.meet(mark))
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// One line, since every statement about the result repeats it.
    pub fn note_inexactness(&self) {
        if let Some(Exactness::Inexact(reason)) = self.exactness() {
            (self.remark)(Diagnostic::note(format!(
                "this rests on an inexact completion, whose terms only may be reachable: {reason}"
            )));
        }
    }

    pub fn warn_of_unsaved_inexactness(&self, path: Span) {
        if let Some((name, _)) = self.scope.exactness.iter().find(|(_, known)| !known.is_exact()) {
            let warning =
                Diagnostic::warning(format!("`{}` is inexact, and `load` will not know that", excerpt(name)));
            (self.remark)(
                warning
                    .at(path, "only a comment in this file says so")
                    .help("to get the note back, build it again with `reachable`"),
            );
        }
    }
}
