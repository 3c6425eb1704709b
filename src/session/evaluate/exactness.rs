//! Whether a statement rests on an inexact result of `reachable`. The mark goes with the statement
//! and the name that it binds, so no operation can lose it, whatever kind of value it makes.

use super::Context;
use crate::base::{Diagnostic, Span, excerpt};
use crate::session::Exactness;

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
            let warning = Diagnostic::warning(format!(
                "`{}` is inexact, and `load` will not know that",
                excerpt(name)
            ));
            (self.remark)(
                warning
                    .at(path, "only a comment in this file says so")
                    .help("to get the note back, build it again with `reachable`"),
            );
        }
    }
}
