//! Many `~` inside each other, as in `g(~g(~g(~a)))`.
//!
//! Taken one at a time, each complement works through all that is inside it, which takes quadratic
//! time. But a negation can be pushed down to the leaves: a tree is in `~f(X, Y)` if its root is
//! not `f`, or it is in `f(~X, _)` or `f(_, ~Y)`. So each node needs just one state, for its
//! language or for the complement, by whether an even or an odd number of `~` stands above it.

use super::places::Wanted;
use super::symbols::Symbols;
use crate::base::Diagnostic;
use crate::resolve::plan::{Negations, PartId, Piece};
use crate::resolve::resolver::Resolver;
use crate::syntax::ast::PhraseKind;
use crate::term::name::starts_placeholder;

/// Up to this depth, each `~` is built as a textbook builds it.
const MOST_NESTED: u32 = 32;

impl Resolver<'_> {
    /// Whether a phrase is a `~` or a symbol, and so no part of its own.
    fn is_negated_term(&self, index: u32) -> bool {
        let node = self.phrase(index);
        let is_symbol = matches!(node.kind, PhraseKind::Name | PhraseKind::Call)
            && self.bound(node).is_none()
            && !self.is_part(index, Wanted::Expression)
            && !node.span.of(&self.source.text).starts_with(starts_placeholder);
        is_symbol || node.kind == PhraseKind::Not
    }

    /// The parts below the `~` at `root`, from left to right, if many `~` nest there.
    pub(in crate::resolve) fn below_negations(
        &self,
        root: u32,
    ) -> Result<Option<Vec<u32>>, Diagnostic> {
        let (mut parts, mut deepest, mut pending) = (Vec::new(), 0, vec![(root, 0)]);
        while let Some((index, above)) = pending.pop() {
            self.budget.spend(4)?;
            if self.is_negated_term(index) {
                let depth = above + u32::from(self.phrase(index).kind == PhraseKind::Not);
                deepest = depth.max(deepest);
                pending.extend(self.terms.children_backwards(index).map(|child| (child, depth)));
            } else {
                parts.push(index);
            }
        }
        Ok((deepest > MOST_NESTED).then_some(parts))
    }

    pub(in crate::resolve) fn negations(
        &self,
        root: u32,
        parts: &[(u32, PartId)],
    ) -> Result<Negations, Diagnostic> {
        // Taking the last child first gives the postorder backwards.
        let (mut backwards, mut pending) = (Vec::new(), vec![(root, false)]);
        while let Some((index, is_negated)) = pending.pop() {
            let hole = parts.binary_search_by_key(&index, |&(place, _)| place).ok();
            if self.phrase(index).kind == PhraseKind::Not {
                pending.push((index - 1, !is_negated));
                continue;
            }
            backwards.push((index, hole, is_negated));
            if hole.is_none() {
                pending.extend(
                    self.terms.children(index).into_iter().map(|child| (child, is_negated)),
                );
            }
        }
        let (mut symbols, mut pieces) = (Symbols::new(self, self.discipline()), Vec::new());
        for (index, hole, is_negated) in backwards.into_iter().rev() {
            let node = self.phrase(index);
            let piece = match hole {
                Some(hole) => Piece::Hole(hole as u32),
                None => Piece::Node(
                    symbols.symbol(&self.name(node.span), node.arity as usize, node.span)?,
                    node.arity,
                ),
            };
            pieces.push((piece, is_negated));
        }
        Ok(Negations { alphabet: symbols.finish(), pieces })
    }
}
