//! Numbers the occurrences of symbols, which gives the paper's linearised expression Ē.
//!
//! ```text
//! E   f(g(a), a)*a .a b
//! Ē   f₁(g₂(a), a)*a .a b       slots: ε, f₁¹, f₁², g₂¹
//! ```
//!
//! A *position* is an occurrence of a symbol that has arguments; constants get no number. A *slot*
//! is one argument of a position. Slots are what the later stages merge into states. Ē is never
//! built: the numbers are kept in tables beside E.

use crate::base::store::{Id, id};
use crate::term::{Expression, Node, Op, Term};

id! {
    /// A slot is ε, or the k-th argument of a position, which the paper writes fⱼᵏ. Slots are
    /// numbered by position, then by k.
    Slot
}

impl Slot {
    pub const EPSILON: Slot = Slot(0);
}

/// The positions and slots of an expression.
///
/// Positions count from 1, left to right. Position 0 is ε, whose one argument is the whole of E, so
/// that ε needs no special case later.
pub struct Positions {
    /// For each position, the node that bears it. These are in ascending order.
    nodes: Vec<Node>,
    /// For each position, its first slot. One more entry holds the number of slots.
    first_slots: Vec<Slot>,
    /// The node that fills each slot.
    arguments: Vec<Node>,
}

impl Positions {
    pub fn new(expression: &Expression) -> Positions {
        // The loop avoids a branch on the kind of node, which the processor could not predict. It
        // writes every node down as if it were a position, but advances the counts only for a real
        // one, so the next node overwrites the rest. `room` allows for those extra writes.
        let room = expression.size() + 4;
        let (mut nodes, mut first_slots, mut arguments) =
            (vec![0u32; room], vec![0u32; room], vec![0u32; room]);
        let (mut count, mut slots) = (1, 1);
        for node in expression.nodes() {
            (nodes[count], first_slots[count]) = (node.0, slots as u32);
            let rank = match expression.few_children(node) {
                Some(children) => {
                    arguments[slots..slots + 3].copy_from_slice(&children.map(|child| child.0));
                    children.iter().filter(|child| child.index() < expression.size()).count()
                }
                None => expression
                    .children(node)
                    .zip(&mut arguments[slots..])
                    .map(|(child, slot)| *slot = child.0)
                    .count(),
            };
            let is_position = matches!(expression.op(node), Op::Symbol(_)) & (rank > 0);
            count += usize::from(is_position);
            slots += usize::from(is_position) * rank;
        }
        first_slots[count] = slots as u32;
        nodes.truncate(count);
        first_slots.truncate(count + 1);
        arguments.truncate(slots);
        Positions {
            nodes: nodes.into_iter().map(Node).collect(),
            first_slots: first_slots.into_iter().map(Slot).collect(),
            arguments: arguments.into_iter().map(Node).collect(),
        }
    }

    /// The number of positions, without ε.
    pub fn count(&self) -> usize {
        self.nodes.len() - 1
    }

    pub fn node(&self, position: usize) -> Node {
        self.nodes[position]
    }

    /// Returns the position at `node`, if the node is one.
    pub fn at(&self, node: Node) -> Option<usize> {
        self.nodes[1..].binary_search(&node).ok().map(|index| index + 1)
    }

    /// The number of slots, with ε.
    pub fn slot_count(&self) -> usize {
        self.arguments.len()
    }

    pub fn slots_of(&self, position: usize) -> impl ExactSizeIterator<Item = Slot> + use<> {
        (self.first_slots[position].0..self.first_slots[position + 1].0).map(Slot)
    }

    /// Returns the j and the k of the slot fⱼᵏ. Both count from 1, except that ε has j = 0.
    pub fn locate(&self, slot: Slot) -> (usize, usize) {
        let position = self.first_slots.partition_point(|&first| first <= slot) - 1;
        (position, slot.index() - self.first_slots[position].index() + 1)
    }

    /// The node that fills each slot.
    pub fn arguments(&self) -> &[Node] {
        &self.arguments
    }

    /// Returns the node that fills a slot: the k-th child of fⱼ, which the paper calls ν₀.
    pub fn argument(&self, slot: Slot) -> Node {
        self.arguments[slot]
    }
}
