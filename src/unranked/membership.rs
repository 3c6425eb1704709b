//! Whether a tree is in a language, and why or why not.

use super::hedges::Hedges;
use super::language::Language;
use super::validator::{Expected, Validator};
use crate::automaton::Verdict;
use crate::limits::{Budget, Stop};
use crate::store::Id;
use crate::term::{Expression, Node, Symbol};

/// The first place, in the order of the text, after which no tree of the language goes on.
pub struct Rejection {
    /// The nodes that are open there, from the root.
    pub path: Vec<Node>,
    /// The child that cannot stand there, or none if the last of them ends too early.
    pub misplaced: Option<Node>,
    pub expected: Expected,
}

impl Language {
    fn classes(&self, tree: &Expression) -> Vec<Symbol> {
        tree.nodes().map(|node| self.labels.class(tree.label(node))).collect()
    }

    pub fn accepts(&self, tree: &Expression, budget: &Budget) -> Result<bool, Stop> {
        let (binary, _) = self.labels.encode(tree, &self.classes(tree));
        Ok(self.automaton.check(&binary, budget)? == Verdict::Accepted)
    }

    pub fn rejection(&self, tree: &Expression, budget: &Budget) -> Result<Option<Rejection>, Stop> {
        if self.accepts(tree, budget)? {
            return Ok(None);
        }
        let automaton = self.automaton.trim(budget)?;
        let (mut validator, classes) = (Validator::new(&automaton, budget)?, self.classes(tree));
        let (mut path, mut next) = (Vec::<Node>::new(), 0);
        let misplaced = loop {
            budget.spend(4)?;
            match path.last() {
                Some(&node) if node.index() + tree.subtree_size(node) == next => match validator.close()? {
                    true => _ = path.pop(),
                    false => break None,
                },
                None if next > 0 => return Ok(None),
                _ if validator.open(classes[next])? => {
                    path.push(Node::new(next));
                    next += 1;
                }
                _ => break Some(Node::new(next)),
            }
        };
        Ok(Some(Rejection { path, misplaced, expected: validator.expected(&self.labels)? }))
    }

    /// For each node, its nonterminal in an accepting run, or else all that its subtree derives from.
    pub fn derivation(
        &self,
        hedges: &Hedges,
        tree: &Expression,
        budget: &Budget,
    ) -> Result<Vec<Vec<usize>>, Stop> {
        let (binary, tops) = self.labels.encode(tree, &self.classes(tree));
        let run = hedges.automaton.run(&binary, budget)?;
        let chosen = run.accepting(budget)?;
        let nonterminals = |top: Node| {
            let states =
                chosen.as_ref().map_or_else(|| run.states(top), |chosen| std::slice::from_ref(&chosen[top]));
            let mut found: Vec<usize> =
                states.iter().filter_map(|&state| hedges.nonterminal[state]).collect();
            found.sort_unstable();
            found.dedup();
            found
        };
        Ok(tops.into_iter().map(nonterminals).collect())
    }
}
