//! What a statement inherits from the names that it uses: their exactness, and the range of their `_`.

use super::Context;
use crate::base::store::Names;
use crate::base::{Diagnostic, Span, excerpt};
use crate::syntax::ast::{Action, Kind};
use crate::syntax::vocabulary::BlockKind;
use crate::term::Alphabet;
use crate::view;
use std::sync::Arc;

impl Context<'_> {
    pub fn inherit_marks(&self, action: &Action) -> Result<(), Diagnostic> {
        if self.scope.exactness.is_empty() && self.scope.ranges.is_empty() {
            return Ok(());
        }
        let inherit = |span: Span| {
            let name = self.name(span);
            self.scope.exactness.get(&*name).into_iter().for_each(|mark| self.meet(mark));
            self.ranged
                .borrow_mut()
                .extend(self.scope.ranges.get(&*name).map(|range| (span, Arc::clone(range))));
        };
        if let Action::Bare(name) = *action {
            inherit(name);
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
                Kind::Block if self.terms.block(node).kind != BlockKind::Grammar => {
                    next -= node.size - 1
                }
                Kind::Block => grammars.push((next + 1 - node.size, self.nonterminals(next)?)),
                _ if grammars
                    .last()
                    .is_some_and(|(_, names)| self.nonterminal(node, names).is_some()) => {}
                _ if self.bound(node).is_some() => inherit(node.span),
                _ => {}
            }
        }
        Ok(())
    }

    /// What `_` and `~` range over in a ranked value of this statement, if no alphabet was declared for them.
    pub fn fixed_range(&self) -> Option<Arc<Alphabet>> {
        let inherited = self.ranged.borrow().first().map(|(_, range)| Arc::clone(range));
        inherited.or_else(|| self.range.get().filter(|_| self.scope.current.is_none()).cloned())
    }

    /// Such a name misses trees with other symbols, so a search would find too little, and a proof be too easy.
    pub fn warn_of_narrow_ranges(&self) -> Result<(), Diagnostic> {
        let ranged = self.ranged.take();
        let is_open = !ranged.is_empty() && self.is_open()?;
        if ranged.is_empty() || !(is_open || self.exactness().is_some()) {
            return Ok(());
        }
        let whole = if is_open { None } else { Some(self.gather()?) };
        let is_narrow = |range: &Alphabet| {
            let lacks = |whole: &Alphabet| {
                whole.symbols().any(|own| range.find(whole.name(own), whole.rank(own)).is_none())
            };
            whole.as_ref().is_none_or(lacks)
        };
        if let Some((span, range)) = ranged.iter().find(|(_, range)| is_narrow(range)) {
            let symbols = view::alphabet(range).clipped(200).to_plain();
            let symbols = if range.len() == 0 { "no symbols".into() } else { symbols };
            let warning = Diagnostic::warning(format!(
                "in `{}`, any tree means any over {symbols}",
                excerpt(&self.name(*span))
            ));
            (self.remark)(warning.at(*span, "it has no tree with another symbol").help(
                match is_open {
                    true => {
                        "bind it with a `[`, as in `_[_*]` or `has-subtree(a[])`, for all labels"
                    }
                    false => "declare the whole alphabet before it, or write it out here",
                },
            ));
        }
        Ok(())
    }
}
