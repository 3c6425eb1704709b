//! A line that is read as a document, or may be. Its tree is built, and is judged just as `check`
//! would judge it. That is slow beside the machine, but such lines are rare, and the two must
//! agree.

use crate::base::limits::Budget;
use crate::base::store::Id;
use crate::base::{Refusal, Span};
use crate::language::{Judge, Tree};
use crate::syntax::lexer::{label_of, name_of};
use crate::term::{Expression, Ranking};

/// The nodes of one line.
#[derive(Default)]
pub struct TypedTree {
    /// In preorder, where each label is and how many children it has.
    nodes: Vec<(Span, usize)>,
    unfinished: Vec<usize>,
}

impl TypedTree {
    pub fn start(&mut self, label: Span) {
        if let Some(&parent) = self.unfinished.last() {
            self.nodes[parent].1 += 1;
        }
        self.unfinished.push(self.nodes.len());
        self.nodes.push((label, 0));
    }

    pub fn finish(&mut self) {
        self.unfinished.pop();
    }

    /// Whether the tree is accepted. With `finds_matches`, it also gives the offset of each subtree
    /// that is accepted.
    pub fn judged(
        &self,
        line: &str,
        is_unranked: bool,
        judge: &Judge,
        finds_matches: bool,
        budget: &Budget,
    ) -> Result<(bool, Vec<u32>), Refusal> {
        let (ranking, read): (_, fn(&str) -> std::borrow::Cow<str>) =
            if is_unranked { (Ranking::Unranked, label_of) } else { (Ranking::Ranked, name_of) };
        let nodes = self.nodes.iter().map(|&(label, children)| (read(label.of(line)), children));
        let tree = Tree::of_term(Expression::from_labels(ranking, nodes));
        let is_accepted = judge.membership(&tree, budget)?.holds(budget)?;
        let mut offsets = Vec::new();
        for node in tree.term().nodes().filter(|_| finds_matches) {
            budget.spend(tree.term().subtree_size(node))?;
            let is_match = match judge.membership(&tree.subtree(node), budget) {
                Ok(membership) => membership.holds(budget)?,
                // A part of a document, such as a declaration, may be no tree by itself.
                Err(Refusal::Said(..)) => false,
                Err(stopped) => return Err(stopped),
            };
            if is_match {
                offsets.push(self.nodes[node.index()].0.start);
            }
        }
        Ok((is_accepted, offsets))
    }
}
