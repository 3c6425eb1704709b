//! A regular tree expression as its syntax tree, in preorder.
//!
//! A node's first child is the next node, and its subtree is a range. A forward loop meets parents
//! before their children and a backward loop children before their parents, so nothing recurses.

use super::{Alphabet, Node, Op, Ranking, Signature, Symbol, Term};
use crate::base::store::Id;
use std::hint::select_unpredictable;
use std::sync::Arc;

#[derive(Clone, Debug)]
pub struct Expression {
    signature: Signature,
    ops: Vec<Op>,
    /// For each node, the first node after its subtree. One more entry, past the nodes, names itself.
    ends: Vec<Node>,
}

impl Expression {
    pub const ROOT: Node = Node(0);

    /// `ops` must be the preorder of exactly one term.
    pub fn from_preorder(signature: Signature, ops: Vec<Op>) -> Expression {
        let mut ends = vec![Node(0); ops.len() + 1];
        ends[ops.len()] = Node::new(ops.len());
        for (index, &op) in ops.iter().enumerate().rev() {
            ends[index] =
                (0..signature.arity(op)).fold(Node::new(index + 1), |child, _| ends[child]);
        }
        debug_assert_eq!(ends.first(), Some(&Node::new(ops.len())));
        Expression { signature, ops, ends }
    }

    /// The tree with these nodes in preorder, each a label and its number of children.
    pub fn from_labels<S: AsRef<str>>(
        ranking: Ranking,
        nodes: impl Iterator<Item = (S, usize)>,
    ) -> Expression {
        let mut alphabet = Alphabet::new(ranking);
        let ops =
            nodes.map(|(label, count)| Op::Symbol(alphabet.add(label.as_ref(), count))).collect();
        Expression::from_preorder(Signature::of(&Arc::new(alphabet)), ops)
    }

    /// `ends` has for each node the first node after its subtree.
    pub fn from_ends(signature: Signature, ops: Vec<Op>, mut ends: Vec<Node>) -> Expression {
        ends.push(Node::new(ops.len()));
        Expression { signature, ops, ends }
    }

    pub fn signature(&self) -> &Signature {
        &self.signature
    }

    pub fn ops(&self) -> &[Op] {
        &self.ops
    }

    /// |E|, the number of nodes.
    pub fn size(&self) -> usize {
        self.ops.len()
    }

    /// ‖E‖, the number of occurrences of symbols.
    pub fn width(&self) -> usize {
        self.ops.iter().filter(|op| matches!(op, Op::Symbol(_))).count()
    }

    pub fn nodes(&self) -> impl DoubleEndedIterator<Item = Node> + Clone + use<> {
        Node::range(self.size())
    }

    pub fn subtree_size(&self, node: Node) -> usize {
        self.ends[node].index() - node.index()
    }

    /// The first child of a node that has children.
    #[inline]
    pub fn left(&self, node: Node) -> Node {
        Node(node.0 + 1)
    }

    /// The second child of a union or product.
    #[inline]
    pub fn right(&self, node: Node) -> Node {
        self.ends[self.left(node)]
    }

    /// The children of a node that has at most three, with [`Expression::size`] in place of those that
    /// it lacks. A loop over children ends unpredictably, which costs more than a pass's own work.
    #[inline]
    pub fn few_children(&self, node: Node) -> Option<[Node; 3]> {
        let (end, none) = (self.ends[node], Node::new(self.size()));
        let within = |child: Node| select_unpredictable(child < end, child, none);
        let first = self.left(node);
        let second = self.ends[first];
        let third = self.ends[second];
        (self.ends[third] >= end).then_some([within(first), within(second), within(third)])
    }

    /// For each node, its distance from the root.
    pub fn depths(&self) -> Vec<u32> {
        let mut depths = vec![0; self.size()];
        for node in self.nodes() {
            self.children(node).for_each(|child| depths[child] = depths[node] + 1);
        }
        depths
    }

    pub fn is_tree(&self) -> bool {
        self.ops
            .iter()
            .all(|op| matches!(op, Op::Symbol(symbol) if symbol.placeholder_index().is_none()))
    }

    /// The name of the symbol at a node of a tree.
    pub fn label(&self, node: Node) -> &str {
        self.signature.alphabet.name(self.ops[node].symbol().unwrap_or_default())
    }

    /// The constant that occurs at a node: a leaf's own, or a closure's, since `F*c` contains `c`.
    #[inline]
    pub fn occurrence(&self, node: Node) -> Option<Symbol> {
        match self.ops[node] {
            Op::Symbol(symbol) if self.ends[node].0 == node.0 + 1 => Some(symbol),
            Op::Closure(symbol) => Some(symbol),
            _ => None,
        }
    }

    /// Calls `visit` with each occurrence of a constant `c` and its binder: the nearest ancestor
    /// that is a `*c`, or a `.c` with the occurrence on its left. A free occurrence has none.
    pub fn for_each_binder(&self, mut visit: impl FnMut(Node, Symbol, Option<Node>)) {
        let mut binder: Vec<Option<Node>> = vec![None; self.signature.len()];
        // For each open scope: where it ends, its constant, and the binder that it hides.
        let mut scopes: Vec<(Node, u32, Option<Node>)> = Vec::new();
        for node in self.nodes() {
            while let Some((_, constant, hidden)) = scopes.pop_if(|scope| scope.0 <= node) {
                binder[constant as usize] = hidden;
            }
            if let Some(constant) = self.occurrence(node) {
                visit(node, constant, binder[self.signature.number(constant)]);
            }
            if let Op::Product(constant) | Op::Closure(constant) = self.ops[node] {
                let constant = self.signature.number(constant);
                let hidden = binder[constant].replace(node);
                scopes.push((self.ends[self.left(node)], constant as u32, hidden));
            }
        }
    }

    /// The name of the first placeholder that is not substituted away.
    pub fn open_placeholder(&self) -> Option<&str> {
        if self.signature.placeholders.len() == 0 {
            return None;
        }
        let mut open = None;
        self.for_each_binder(|_, constant, binder| {
            if binder.is_none() {
                open = open.or(constant.placeholder_index());
            }
        });
        open.map(|index| self.signature.placeholders.get(index))
    }
}

impl Term for Expression {
    #[inline]
    fn op(&self, node: Node) -> Op {
        self.ops[node]
    }

    #[inline]
    fn children(&self, node: Node) -> impl Iterator<Item = Node> {
        let (mut next, end) = (self.left(node), self.ends[node]);
        std::iter::from_fn(move || {
            let child = Some(next).filter(|&child| child < end)?;
            next = self.ends[child];
            Some(child)
        })
    }
}
