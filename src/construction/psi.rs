//! ψ, which gives equal subexpressions equal numbers, by minimising the automaton A_{T_E}.

use super::revuz::{Acyclic, Class, Partition, minimize};
use crate::limits::{Budget, Stop};
use crate::store::Id;
use crate::term::{Expression, Node, Op, Term};

/// The classes of A_{T_E}, whose states are the nodes and then ν_T. Class 0 is ν_T alone, so that
/// the class of a node is its ψ, counted from 1.
pub fn psi(expression: &Expression, budget: &Budget) -> Result<Partition, Stop> {
    minimize(&Subexpressions(expression), budget)
}

/// A_{T_E}: each node has an edge to each child, and a leaf has one to the final state ν_T.
struct Subexpressions<'a>(&'a Expression);

impl Acyclic for Subexpressions<'_> {
    /// What stands at a node settles the letters of its edges: f¹ … fⁿ, g₊ and d₊, and so on.
    type Letters = Option<Op>;

    fn state_count(&self) -> usize {
        self.0.size() + 1
    }

    #[inline]
    fn letters(&self, state: usize) -> Option<Op> {
        self.0.ops().get(state).copied()
    }

    #[inline]
    fn successors(&self, state: usize) -> impl Iterator<Item = usize> {
        let terminal = self.0.size();
        let mut children = (state < terminal).then(|| self.0.children(Node::new(state)));
        let mut from_leaf =
            (state < terminal && self.0.subtree_size(Node::new(state)) == 1).then_some(terminal);
        std::iter::from_fn(move || from_leaf.take().or_else(|| children.as_mut()?.next().map(Node::index)))
    }

    /// A leaf's constant, or else the highest class of a child.
    #[inline]
    fn bucket(&self, state: usize, class: &[Class]) -> usize {
        let node = Node::new(state);
        let constant = || self.0.op(node).symbol().map_or(0, |symbol| self.0.signature().number(symbol));
        self.0.children(node).map(|child| class[child.index()].index()).max().unwrap_or_else(constant)
    }
}
