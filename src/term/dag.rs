//! Terms that share their equal subterms.
//!
//! ```text
//! node 0: a     node 1: f(0, 0)     node 2: f(1, 1), which is f(f(a, a), f(a, a))
//! ```
//!
//! Adding a term that is already there returns the old node. So two terms are equal exactly when
//! their ids are, and a term of exponential size can take little room.

use super::{Expression, Node, Op, Signature, Term};
use crate::base::store::{Id, IdTable, Lists};
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;

/// A set of shared terms. A child always has a lower number than its parent.
#[derive(Clone, Debug, Default)]
pub struct Dag {
    ops: Vec<Op>,
    children: Lists<Node, Node>,
    /// For each node, the size of its term when written out.
    sizes: Vec<u64>,
    table: IdTable,
}

impl Dag {
    /// Returns the node for `op` above `children`, which is added if it is new.
    pub fn add(&mut self, op: Op, children: &[Node]) -> Node {
        let fresh = Node::new(self.len());
        let matches = |node: Node| self.ops[node] == op && &self.children[node] == children;
        let node = self.table.intern(FxBuildHasher.hash_one((op, children)), fresh, matches);
        if node == fresh {
            self.sizes.push(
                children.iter().fold(1, |size, &child| self.sizes[child].saturating_add(size)),
            );
            self.ops.push(op);
            self.children.push(children.iter().copied());
        }
        node
    }

    /// Adds every subexpression, and returns the node of the whole.
    pub fn add_expression(&mut self, expression: &Expression) -> Node {
        let mut added = vec![Node(0); expression.size()];
        let mut children = Vec::new();
        for node in expression.nodes().rev() {
            children.clear();
            children.extend(expression.children(node).map(|child| added[child]));
            added[node] = self.add(expression.op(node), &children);
        }
        added[Expression::ROOT]
    }

    /// Writes out the term at `root` in full. The caller must first check its [`Dag::size`].
    pub fn expand(&self, root: Node, signature: Signature) -> Expression {
        let mut ops = Vec::new();
        let mut pending = vec![root];
        while let Some(node) = pending.pop() {
            ops.push(self.ops[node]);
            pending.extend(self.children[node].iter().rev());
        }
        Expression::from_preorder(signature, ops)
    }

    /// The size of a term when written out, or `u64::MAX` if it is larger than that.
    pub fn size(&self, node: Node) -> u64 {
        self.sizes[node]
    }

    pub fn operands(&self, node: Node) -> &[Node] {
        &self.children[node]
    }

    pub fn len(&self) -> usize {
        self.ops.len()
    }

    /// Roughly the memory held, in 32-bit words.
    pub fn words(&self) -> usize {
        self.children.total() + 8 * self.len()
    }
}

impl Term for Dag {
    fn op(&self, node: Node) -> Op {
        self.ops[node]
    }

    fn children(&self, node: Node) -> impl Iterator<Item = Node> {
        self.children[node].iter().copied()
    }
}
