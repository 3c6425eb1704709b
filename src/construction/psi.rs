//! ψ, which gives equal subexpressions equal numbers.
//!
//! In `f(g(a), g(a))`, both `a` get 1, both `g(a)` get 2, and the whole gets 3. From then on a
//! subexpression of any size can be compared as one number.
//!
//! The paper reads the syntax tree as a word automaton, A_{T_E}. Its states are the nodes, and an
//! edge leads from each node to each child, with a letter that names the operator and the child's
//! place. Two nodes accept the same words exactly when they are the same expression, so minimising
//! this automaton yields ψ.

use super::revuz::{Acyclic, Class, Edges, Partition, minimize};
use crate::base::limits::{Budget, Stop};
use crate::base::store::{Id, Interner};
use crate::term::{Expression, Node, Op, Term};
use std::cell::RefCell;

/// Computes ψ, as the class of each node. The final state ν_T comes after the nodes and has class 0
/// to itself, so ψ counts from 1.
pub fn psi(expression: &Expression, budget: &Budget) -> Result<Partition, Stop> {
    minimize(&Subexpressions { expression, long_rows: RefCell::default() }, budget)
}

/// A_{T_E}: each node has an edge to each child, and a leaf has one to the final state ν_T.
struct Subexpressions<'a> {
    expression: &'a Expression,
    /// `Edges` has room for three children. A node with more uses the third place for a number from
    /// this table, which stands for the classes of all its children from the third on.
    long_rows: RefCell<Interner<Class, Class>>,
}

impl Acyclic for Subexpressions<'_> {
    fn state_count(&self) -> usize {
        self.expression.size() + 1
    }

    #[inline]
    fn tallest_successor(&self, state: usize, heights: &[u32]) -> u32 {
        // A missing child is given as the node past the last, which is ν_T, of height 0.
        let height = |child: Node| heights[child.index()];
        match self.expression.few_children(Node::new(state)) {
            Some([x, y, z]) => height(x).max(height(y)).max(height(z)),
            None => self.expression.children(Node::new(state)).map(height).max().unwrap_or(0),
        }
    }

    /// The operator of a node determines the letters on all its edges, so it is packed once,
    /// followed by the classes of the children.
    #[inline]
    fn edges(&self, state: usize, class: &[Class]) -> Edges {
        let (node, class_of) = (Node::new(state), |child: Node| class[child.index()]);
        let [x, y, z] = match self.expression.few_children(node) {
            Some(children) => children.map(class_of),
            None => {
                let row: Vec<Class> = self.expression.children(node).map(class_of).collect();
                [row[0], row[1], self.long_rows.borrow_mut().intern(&row[2..])]
            }
        };
        // A class takes 30 bits, which leaves two for the kind of operator. `∅` can share a kind
        // with the union, since only a leaf has class 0 in place of a first child.
        let (kind, symbol) = match self.expression.op(node) {
            Op::Symbol(symbol) => (0, symbol.0),
            Op::Product(constant) => (1, constant.0),
            Op::Closure(constant) => (2, constant.0),
            Op::Union | Op::Empty => (3, 0),
        };
        (
            u64::from(symbol) << 32 | kind << 30 | u64::from(x.0),
            u64::from(y.0) << 32 | u64::from(z.0),
        )
    }

    /// Uses the constant of a leaf, and otherwise the higher class of the first two children.
    #[inline]
    fn bucket((first, others): Edges) -> usize {
        let low = |bits: u64| bits as usize % (1 << 30);
        if low(first) == 0 { low(first >> 32) } else { low(first).max(low(others >> 32)) }
    }
}
