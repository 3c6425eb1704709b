//! Unranked trees as they are written: patterns without a choice in them.

use crate::base::Diagnostic;
use crate::base::limits::Limit;
use crate::base::store::Names;
use crate::session::Value;
use crate::session::evaluate::Context;
use crate::syntax::ast::{Kind, Phrase};
use crate::term::name::starts_placeholder;
use crate::term::{Expression, Ranking, Term};
use std::borrow::Cow;

impl<'a> Context<'a> {
    /// The value of a phrase that is one of the `parts`, or a bound name.
    pub(in crate::session::evaluate) fn given<'v>(
        &'v self,
        index: u32,
        parts: &'v [(u32, Value)],
    ) -> Option<&'v Value> {
        let part = parts.binary_search_by_key(&index, |&(place, _)| place).ok();
        part.map(|part| &parts[part].1).or_else(|| self.bound(self.phrase(index)))
    }

    pub(in crate::session::evaluate) fn label(
        &self,
        node: Phrase,
    ) -> Result<Cow<'a, str>, Diagnostic> {
        let (written, label) = (node.span.of(&self.source.text), self.name(node.span));
        if written.starts_with(starts_placeholder) {
            return Err(Diagnostic::error("a placeholder has no meaning for unranked trees")
                .at(node.span, "nothing substitutes for it")
                .help(format!("if it is a label, quote it: `\"{}\"`", self.written(node.span))));
        }
        if label.is_empty() {
            return Err(Diagnostic::error("a label cannot be empty")
                .at(node.span, "nothing is between these quotes")
                .help("a label of quotation marks is quoted itself, as in `\"''\"`"));
        }
        Ok(label)
    }

    /// The tree at `root`, if it is one tree.
    pub(in crate::session::evaluate) fn literal_tree(
        &self,
        root: u32,
        parts: &[(u32, Value)],
    ) -> Result<Option<Expression>, Diagnostic> {
        let mut labels = Names::default();
        // In preorder, each label with its number of children.
        let mut nodes: Vec<(usize, usize)> = Vec::new();
        let mut pending: Vec<(u32, Option<usize>)> = vec![(root, None)];
        while let Some((index, father)) = pending.pop() {
            self.budget.spend(4)?;
            let node = self.phrase(index);
            if node.kind == Kind::Sequence && father.is_some() {
                pending.extend(self.terms.children_backwards(index).map(|child| (child, father)));
                continue;
            }
            father.into_iter().for_each(|father| nodes[father].1 += 1);
            match (self.given(index, parts).map(Value::tree), node.kind) {
                (Some(Some(tree)), _) => {
                    self.budget.allow(
                        Limit::Nodes,
                        (nodes.len() + tree.size()) as u64,
                        "the size of the tree",
                    )?;
                    self.budget.spend(tree.size())?;
                    nodes.extend(
                        tree.nodes()
                            .map(|at| (labels.intern(tree.label(at)), tree.children(at).count())),
                    );
                }
                (None, Kind::Name | Kind::Call | Kind::Node) => {
                    pending.extend(
                        self.terms
                            .children_backwards(index)
                            .map(|child| (child, Some(nodes.len()))),
                    );
                    nodes.push((labels.intern(&self.label(node)?), 0));
                }
                _ => return Ok(None),
            }
        }
        self.budget.allow(Limit::Nodes, nodes.len() as u64, "the size of the tree")?;
        Ok(Some(Expression::from_labels(
            Ranking::Unranked,
            nodes.iter().map(|&(label, count)| (labels.get(label), count)),
        )))
    }
}
