//! Terms that share their equal subterms, so that equality is a comparison of ids and a term of
//! exponential size takes little room.

use super::{Expression, Node, Op, Signature, Term};
use crate::base::store::{Id, IdTable, Lists};
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;

/// Children come before their parents.
#[derive(Clone, Debug, Default)]
pub struct Dag {
    ops: Vec<Op>,
    children: Lists<Node, Node>,
    sizes: Vec<u64>,
    table: IdTable,
}

impl Dag {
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

    /// The term at `root`, written out in full.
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
