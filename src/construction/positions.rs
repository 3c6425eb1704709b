//! The linearised expression Ē: its positions fⱼ, and their arguments fⱼᵏ.

use crate::store::{Id, id};
use crate::term::{Expression, Node, Op, Term};

id! {
    /// ε, or the k-th argument of a position: what the paper writes fⱼᵏ. Each has a continuation.
    /// They are numbered by position, then by k.
    Slot
}

impl Slot {
    pub const EPSILON: Slot = Slot(0);
}

/// Positions count from 1, left to right. Position 0 is ε, whose one argument is the whole of E.
pub struct Positions {
    /// The node of each position.
    nodes: Vec<Node>,
    /// The position at each node, or 0 if it has none.
    numbers: Vec<u32>,
    /// The first slot of each position, and then the number of slots.
    first_slots: Vec<Slot>,
    /// The node that fills each slot.
    arguments: Vec<Node>,
}

impl Positions {
    pub fn new(expression: &Expression) -> Positions {
        let mut positions = Positions {
            nodes: vec![Expression::ROOT],
            numbers: vec![0; expression.size()],
            first_slots: vec![Slot::EPSILON, Slot(1)],
            arguments: vec![Expression::ROOT],
        };
        for node in expression.nodes() {
            if matches!(expression.op(node), Op::Symbol(_)) && expression.subtree_size(node) > 1 {
                positions.numbers[node] = positions.nodes.len() as u32;
                positions.nodes.push(node);
                positions.arguments.extend(expression.children(node));
                positions.first_slots.push(Slot::new(positions.arguments.len()));
            }
        }
        positions
    }

    /// The number of positions, without ε.
    pub fn count(&self) -> usize {
        self.nodes.len() - 1
    }

    pub fn node(&self, position: usize) -> Node {
        self.nodes[position]
    }

    #[inline]
    pub fn at(&self, node: Node) -> Option<usize> {
        Some(self.numbers[node] as usize).filter(|&position| position > 0)
    }

    /// The number of slots, with ε.
    pub fn slot_count(&self) -> usize {
        self.arguments.len()
    }

    pub fn slots_of(&self, position: usize) -> impl ExactSizeIterator<Item = Slot> + use<> {
        (self.first_slots[position].0..self.first_slots[position + 1].0).map(Slot)
    }

    /// The position j and the k of fⱼᵏ.
    pub fn locate(&self, slot: Slot) -> (usize, usize) {
        let position = self.first_slots.partition_point(|&first| first <= slot) - 1;
        (position, slot.index() - self.first_slots[position].index() + 1)
    }

    /// The node that fills each slot.
    pub fn arguments(&self) -> &[Node] {
        &self.arguments
    }

    /// The k-th child of fⱼ, which the paper calls ν₀.
    pub fn argument(&self, slot: Slot) -> Node {
        self.arguments[slot]
    }
}
