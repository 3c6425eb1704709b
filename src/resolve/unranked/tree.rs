//! An unranked tree as it is typed, which is a pattern without any choice in it.

use crate::base::Diagnostic;
use crate::base::limits::Limit;
use crate::base::store::Id;
use crate::language::{Tree, Value};
use crate::resolve::plan::{Making, PartId, Piece, Plan, Sort, Template};
use crate::resolve::resolver::Resolver;
use crate::syntax::ast::PhraseKind;
use crate::term::{Expression, Ranking, Symbol};

/// The part at the phrase `index`, among `parts` that are in the order of their phrases.
pub fn part_at(index: u32, parts: &[(u32, PartId)]) -> Option<PartId> {
    parts.binary_search_by_key(&index, |&(place, _)| place).ok().map(|found| parts[found].1)
}

impl<'a> Resolver<'a> {
    /// The part for the phrase at `root`, if that is written as one tree.
    pub(super) fn literal_tree(
        &self,
        root: u32,
        parts: &[(u32, PartId)],
        plan: &mut Plan,
    ) -> Result<Option<PartId>, Diagnostic> {
        let (mut template, mut holes) = (Template::default(), Vec::new());
        let mut pending: Vec<(u32, Option<usize>)> = vec![(root, None)];
        while let Some((index, parent)) = pending.pop() {
            self.budget.spend(4)?;
            let node = self.phrase(index);
            if node.kind == PhraseKind::Sequence && parent.is_some() {
                pending.extend(self.terms.children_backwards(index).map(|child| (child, parent)));
                continue;
            }
            if let Some(Piece::Node(_, children)) =
                parent.map(|parent| &mut template.pieces[parent])
            {
                *children += 1;
            }
            let part = part_at(index, parts);
            let known = part.map_or(self.bound(node), |part| plan.known(part));
            if known.is_some_and(|value| value.tree().is_none()) || node.kind == PhraseKind::Any {
                return Ok(None);
            } else if part.is_some() || known.is_some() {
                template.pieces.push(Piece::Hole(holes.len() as u32));
                holes.push((part, node));
            } else if matches!(node.kind, PhraseKind::Name | PhraseKind::Call | PhraseKind::Node) {
                let own = Some(template.pieces.len());
                pending.extend(self.terms.children_backwards(index).map(|child| (child, own)));
                let label = template.labels.intern(&self.label(node)?);
                template.pieces.push(Piece::Node(Symbol::new(label), 0));
            } else {
                return Ok(None);
            }
        }
        self.budget.allow(Limit::Nodes, template.pieces.len() as u64, "the size of the tree")?;

        let span = self.phrase(root).span;
        if holes.is_empty() {
            let nodes = template.pieces.iter().filter_map(|&piece| match piece {
                Piece::Node(label, children) => {
                    Some((template.labels.get(label.index()), children as usize))
                }
                Piece::Hole(_) => None,
            });
            let tree = Tree::of_term(Expression::from_labels(Ranking::Unranked, nodes));
            return Ok(Some(plan.given(Value::Tree(tree), span)));
        }
        let mut operands = Vec::new();
        for (part, node) in holes {
            let bound = || self.bound(node).map(|value| plan.given(value.clone(), node.span));
            operands.extend(part.or_else(bound));
        }
        Ok(Some(plan.push(Making::Tree(Box::new(template)), operands, Sort::Unranked, span)))
    }
}
