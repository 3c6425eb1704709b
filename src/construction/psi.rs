//! ψ, which gives equal subexpressions equal numbers, by minimising the automaton A_{T_E}.

use super::revuz::{Acyclic, Class, Edges, Partition, minimize};
use crate::base::limits::{Budget, Stop};
use crate::base::store::{Id, Interner};
use crate::term::{Expression, Node, Op, Term};
use std::cell::RefCell;

/// The classes of A_{T_E}, whose states are the nodes and then ν_T. Class 0 is ν_T alone, so that
/// the class of a node is its ψ, counted from 1.
pub fn psi(expression: &Expression, budget: &Budget) -> Result<Partition, Stop> {
    minimize(&Subexpressions { expression, long_rows: RefCell::default() }, budget)
}

/// A_{T_E}: each node has an edge to each child, and a leaf has one to the final state ν_T.
struct Subexpressions<'a> {
    expression: &'a Expression,
    /// A number for the classes of the children from the third on, of a node with more than three.
    long_rows: RefCell<Interner<Class, Class>>,
}

impl Acyclic for Subexpressions<'_> {
    fn state_count(&self) -> usize {
        self.expression.size() + 1
    }

    #[inline]
    fn tallest_successor(&self, state: usize, heights: &[u32]) -> u32 {
        let height = |child: Node| heights[child.index()];
        match self.expression.few_children(Node::new(state)) {
            Some([x, y, z]) => height(x).max(height(y)).max(height(z)),
            None => self.expression.children(Node::new(state)).map(height).max().unwrap_or(0),
        }
    }

    /// What stands at a node settles the letters of its edges: f¹ … fⁿ, g₊ and d₊, and so on.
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
        // A class takes 30 bits, which leaves room for the kind of operator.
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

    /// A leaf's constant, or else the higher class of the first two children.
    #[inline]
    fn bucket((first, others): Edges) -> usize {
        let low = |bits: u64| bits as usize % (1 << 30);
        if low(first) == 0 { low(first >> 32) } else { low(first).max(low(others >> 32)) }
    }
}
