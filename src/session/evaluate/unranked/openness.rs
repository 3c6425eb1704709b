//! Whether a statement is about unranked trees. If it is, its `_` and `~` range over all labels.

use crate::base::Diagnostic;
use crate::base::store::Names;
use crate::session::Value;
use crate::session::evaluate::Context;
use crate::session::evaluate::terms::places::Wanted;
use crate::syntax::ast::Kind;
use crate::syntax::vocabulary::{BlockKind, Operation};

impl Context<'_> {
    pub fn is_open(&self) -> Result<bool, Diagnostic> {
        if let Some(&known) = self.is_open.get() {
            return Ok(known);
        }
        let mut is_open = false;
        for root in self.terms.roots() {
            is_open = is_open || self.has_unranked_part(root)?;
        }
        Ok(*self.is_open.get_or_init(|| is_open))
    }

    /// Whether the operand at `root` is written with `[`, or holds a value that is unranked.
    pub fn has_unranked_part(&self, root: u32) -> Result<bool, Diagnostic> {
        if self.terms.has_brackets(root) {
            return Ok(true);
        }
        let is_any_bound = self.scope.bindings.values().any(Value::is_unranked);
        let wanted = |index: u32| match index == root {
            _ if self.tree_root == Some(root) => Wanted::Tree,
            true => Wanted::Language,
            false => Wanted::Expression,
        };
        // The grammars around a phrase: where each starts, and the names that it hides.
        let mut grammars: Vec<(u32, Names)> = Vec::new();
        let (mut next, first) = (root + 1, root + 1 - self.phrase(root).size);
        while next > first {
            next -= 1;
            self.budget.spend(1)?;
            let node = self.phrase(next);
            while grammars.pop_if(|(first, _)| next < *first).is_some() {}
            let is_hidden = || {
                grammars.last().is_some_and(|(_, names)| self.nonterminal(node, names).is_some())
            };
            match node.kind {
                Kind::Name
                    if is_any_bound
                        && self.bound(node).is_some_and(Value::is_unranked)
                        && !is_hidden() =>
                {
                    return Ok(true);
                }
                Kind::Call => match self.operation_at(next, wanted(next)) {
                    Some(
                        Operation::FromStepwise
                        | Operation::XmlDocument
                        | Operation::WithoutAttribute,
                    ) => {
                        return Ok(true);
                    }
                    Some(Operation::Import)
                        if self
                            .self_contained(next, wanted(next))?
                            .is_some_and(|value| value.is_unranked()) =>
                    {
                        return Ok(true);
                    }
                    _ => {}
                },
                Kind::Block if self.terms.block(node).kind != BlockKind::Grammar => {
                    next -= node.size - 1
                }
                Kind::Block if is_any_bound => {
                    grammars.push((next + 1 - node.size, self.nonterminals(next)?))
                }
                _ => {}
            }
        }
        Ok(false)
    }
}
