//! Trees as binary ones, and back. A node with k children is k extensions, its label, and then its
//! children, so both have their labels in the same preorder.

use super::labels::{EXTEND, Labels};
use crate::automaton::{Automaton, Trees, Verdict};
use crate::base::limits::{Budget, Limit, Stop};
use crate::base::store::Id;
use crate::term::{Alphabet, Dag, Expression, Node, Op, Ranking, Signature, Symbol, Term, Witness};
use std::sync::Arc;

impl Labels {
    /// The binary tree, and the node there that each node of `tree` has become.
    pub(super) fn encode(&self, tree: &Expression, classes: &[Symbol]) -> (Expression, Vec<Node>) {
        let (mut ops, mut tops) =
            (Vec::with_capacity(2 * tree.size()), Vec::with_capacity(tree.size()));
        for node in tree.nodes() {
            tops.push(Node::new(ops.len()));
            ops.extend(tree.children(node).map(|_| Op::Symbol(EXTEND)));
            ops.push(Op::Symbol(classes[node.index()]));
        }
        (Expression::from_preorder(Signature::of(self.alphabet()), ops), tops)
    }

    /// Whether an automaton over these labels accepts the tree, whose nodes have these classes.
    pub(super) fn accepts(
        &self,
        automaton: &Automaton,
        tree: &Expression,
        classes: &[Symbol],
        budget: &Budget,
    ) -> Result<bool, Stop> {
        Ok(automaton.check(&self.encode(tree, classes).0, budget)? == Verdict::Accepted)
    }

    /// The trees that binary ones stand for, still sharing their subtrees.
    pub(super) fn decode(
        &self,
        binary: &Dag,
        roots: &[Node],
        budget: &Budget,
    ) -> Result<Trees, Stop> {
        let mut is_whole = vec![false; binary.len()];
        roots.iter().for_each(|&root| is_whole[root] = true);
        for node in Node::range(binary.len()).rev() {
            if is_whole[node] {
                let (_, children) = spine(binary, node);
                budget.spend(1 + children.len())?;
                children.into_iter().for_each(|child| is_whole[child] = true);
            }
        }
        let unnamed = self.unnamed().next().unwrap_or_default();
        let (mut alphabet, mut dag) = (Alphabet::new(Ranking::Unranked), Dag::default());
        let mut decoded = vec![Node(0); binary.len()];
        for node in Node::range(binary.len()).filter(|&node| is_whole[node]) {
            let (class, mut children) = spine(binary, node);
            children.iter_mut().for_each(|child| *child = decoded[*child]);
            let symbol = alphabet.add(self.sole(class).unwrap_or(&unnamed), children.len());
            decoded[node] = dag.add(Op::Symbol(symbol), &children);
            budget.allow_words(Limit::Nodes, dag.words() as u64, "the size of the trees")?;
        }
        let roots = roots.iter().map(|&root| decoded[root]).collect();
        Ok(Trees { signature: Signature::of(&Arc::new(alphabet)), dag, roots })
    }

    pub(super) fn decode_one(&self, binary: &Witness, budget: &Budget) -> Result<Witness, Stop> {
        let Trees { signature, dag, roots } = self.decode(&binary.dag, &[binary.root], budget)?;
        Ok(Witness { signature, dag, root: roots[0] })
    }
}

/// The label and the children of the node that a binary tree stands for.
pub(super) fn spine(binary: &Dag, mut node: Node) -> (Symbol, Vec<Node>) {
    let mut children = Vec::new();
    while let [before, last] = *binary.operands(node) {
        children.push(last);
        node = before;
    }
    children.reverse();
    (binary.op(node).symbol().unwrap_or_default(), children)
}
