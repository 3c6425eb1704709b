//! A regular tree expression, stored as the preorder of its syntax tree.
//!
//! ```text
//! f(a, b) + c     node   0   1   2   3   4
//!                 op     +   f   a   b   c
//!                 end    5   4   3   4   5
//! ```
//!
//! The subtree of a node is the range from that node up to its end. Its first child is the next
//! node, and each further child starts where the one before ends. A forward loop meets parents
//! before their children and a backward loop children before their parents, so nothing recurses,
//! however deep the expression is.

use super::{Alphabet, Node, Op, Ranking, Signature, Symbol, Term};
use crate::base::store::Id;
use std::hint::select_unpredictable;
use std::sync::Arc;

#[derive(Clone, Debug)]
pub struct Expression {
    signature: Signature,
    ops: Vec<Op>,
    /// For each node, the first node after its subtree. An extra entry at the end points to itself,
    /// so that `few_children` can follow ends without testing for the last node.
    ends: Vec<Node>,
}

impl Expression {
    pub const ROOT: Node = Node(0);

    /// Builds an expression from `ops`, which must be the preorder of exactly one term.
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

    /// Builds an expression for a caller that already knows the first node after each subtree.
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

    /// Returns the children of a node that has at most three, or `None` if it has more. Missing
    /// children are given as the node past the last, whose number is [`Expression::size`].
    ///
    /// The hot passes use this instead of a loop over the children, whose end the processor cannot
    /// predict. That misprediction would cost more than the work of the pass.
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
            for child in self.children(node) {
                depths[child] = depths[node] + 1;
            }
        }
        depths
    }

    /// Whether the expression is a single tree: it has no operator and no placeholder.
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

    /// Calls `visit` with each occurrence of a constant, the constant, and its binder, in preorder.
    ///
    /// The *binder* of an occurrence of `c` is the operator that replaces it: the nearest ancestor
    /// that is a `*c`, or a `.c` with the occurrence on its left. A *free* occurrence has none. In
    /// `f(a, b) .a a`, the product binds the first `a`, and `b` and the second `a` are free.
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

    /// The expression with each of some placeholders replaced by an expression. Its alphabet is the
    /// union of them all, and the other placeholders stay.
    pub fn filled(&self, fillings: &[(Symbol, &Expression)]) -> Expression {
        let mut alphabet = Arc::clone(&self.signature.alphabet);
        let mut filling_of = vec![None; self.signature.placeholders.len()];
        for &(hole, filling) in fillings {
            alphabet = Alphabet::union(&alphabet, &filling.signature.alphabet);
            filling_of[hole.placeholder_index().unwrap_or_default()] = Some(filling);
        }
        let (mut signature, mut ops) = (Signature::of(&alphabet), Vec::new());
        let mut copy = |op: Op, from: &Signature| {
            ops.push(op.map_symbol(|symbol| match symbol.placeholder_index() {
                Some(index) => {
                    Symbol::placeholder(signature.placeholders.intern(from.placeholders.get(index)))
                }
                None => {
                    let (name, rank) = (from.alphabet.name(symbol), from.alphabet.rank(symbol));
                    alphabet.find(name, rank).unwrap_or_default()
                }
            }));
        };
        for &op in &self.ops {
            let hole = if let Op::Symbol(symbol) = op { symbol.placeholder_index() } else { None };
            match hole.and_then(|hole| filling_of[hole]) {
                Some(filling) => {
                    for &op in &filling.ops {
                        copy(op, &filling.signature);
                    }
                }
                None => copy(op, &self.signature),
            }
        }
        Expression::from_preorder(signature, ops)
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
