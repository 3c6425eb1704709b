//! From an unranked tree to its binary tree, and back.
//!
//! In preorder, a node with k children becomes k extensions, then its label, and then its children:
//!
//! ```text
//! S[a, b]   is   @(@(S, a), b)   in preorder   @ @ S a b
//! ```
//!
//! So both trees have their labels in the same order, and one pass turns either into the other.

use super::classes::EXTEND;
use super::hedges::Hedges;
use crate::automaton::{Automaton, Verdict};
use crate::base::limits::{Budget, Stop};
use crate::base::store::Id;
use crate::term::{Alphabet, Dag, Expression, Node, Op, Signature, Symbol, Term};
use std::sync::Arc;

/// The binary tree of an unranked one.
pub struct Encoded {
    binary: Expression,
    /// For each unranked node, the binary node that stands for its whole subtree.
    tops: Vec<Node>,
}

impl Encoded {
    /// Encodes the tree whose `nodes` come in preorder, each as its class and number of children.
    pub fn new(alphabet: &Arc<Alphabet>, nodes: impl Iterator<Item = (Symbol, usize)>) -> Encoded {
        let size = nodes.size_hint().0;
        let (mut ops, mut tops) = (Vec::with_capacity(2 * size), Vec::with_capacity(size));
        for (class, children) in nodes {
            tops.push(Node::new(ops.len()));
            ops.extend(std::iter::repeat_n(Op::Symbol(EXTEND), children));
            ops.push(Op::Symbol(class));
        }
        Encoded { binary: Expression::from_preorder(Signature::of(alphabet), ops), tops }
    }

    pub fn is_accepted_by(&self, automaton: &Automaton, budget: &Budget) -> Result<bool, Stop> {
        Ok(automaton.check(&self.binary, budget)? == Verdict::Accepted)
    }

    /// For each unranked node, its nonterminal in an accepting run. If there is no such run, it
    /// gives all the nonterminals that derive the node's subtree.
    pub fn derivation(&self, hedges: &Hedges, budget: &Budget) -> Result<Vec<Vec<usize>>, Stop> {
        let run = hedges.automaton.run(&self.binary, budget)?;
        let accepting = run.accepting(budget)?;
        let mut derivation = Vec::with_capacity(self.tops.len());
        for &top in &self.tops {
            let states = match &accepting {
                Some(chosen) => std::slice::from_ref(&chosen[top]),
                None => run.states(top),
            };
            let mut nonterminals: Vec<usize> =
                states.iter().filter_map(|&state| hedges.nonterminal[state]).collect();
            nonterminals.sort_unstable();
            nonterminals.dedup();
            derivation.push(nonterminals);
        }
        Ok(derivation)
    }
}

/// The size of the binary tree, for an unranked tree of this size.
pub fn encoded_size(size: u64) -> u64 {
    size.saturating_mul(2).saturating_sub(1)
}

/// The class and the children of the node that a binary tree stands for. They hang on the tree's
/// leftmost path, with the class at its end.
pub fn spine(binary: &Dag, mut node: Node) -> (Symbol, Vec<Node>) {
    let mut children = Vec::new();
    while let [before, last] = *binary.operands(node) {
        children.push(last);
        node = before;
    }
    children.reverse();
    (binary.op(node).symbol().unwrap_or_default(), children)
}
