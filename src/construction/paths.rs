//! Finds the equal continuations, by spelling each as a word and minimising the automaton B of
//! those words.
//!
//! A continuation is a product of subexpressions. With each factor replaced by its number ψ, it
//! becomes a word, the paper's *pseudo-continuation*:
//!
//! ```text
//! ε     S .a b            ψ(S)      ·a ψ(b)
//! f₁¹   g(a) .a S .a b    ψ(g(a))   ·a ψ(S)   ·a ψ(b)
//! f₁²   a .a S .a b       ψ(a)      ·a ψ(S)   ·a ψ(b)
//! g₂¹   a .a S .a b       ψ(a)      ·a ψ(S)   ·a ψ(b)
//! ```
//!
//! The words share their endings, because all paths climb the same γ links. So B has linear size,
//! even where the words together have not. Revuz merges the states of two slots exactly when their
//! words are equal. That relation is the paper's ∼ₑ.
//!
//! B differs from the paper's in two ways, without which equal continuations would stay apart.
//! First, ε has a path too, since E can equal one of its own continuations. Second, an edge carries
//! one letter and never a word, since equal words could be cut into edges differently. An argument
//! `F .c G` is therefore spelled by starting at F, whose own γ link supplies "·c ψ(G)".

use super::positions::Slot;
use super::revuz::{Acyclic, Class, Edges, Partition, minimize};
use super::zpc::Zpc;
use crate::base::limits::{Budget, Stop};
use crate::base::store::Id;
use crate::term::{Expression, Node, Op, Symbol, Term};

/// A letter of a pseudo-continuation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Letter {
    /// ψ(F), for the first factor of a continuation.
    Factor(Class),
    /// ·c ψ(G), for each further one.
    Product(Symbol, Class),
}

/// The automaton B, without its ε-edges.
///
/// Its states are the slots, then the nodes with a γ link, and last the root, which is final. The
/// initial state ν_T has an edge to each slot and equals no other state, so it is left out.
pub struct Paths {
    /// For each state but the last, the letter and the target of its only edge.
    edges: Vec<(Letter, u32)>,
    /// The node of each state after the slots.
    nodes: Vec<Node>,
}

impl Paths {
    pub fn new(zpc: &Zpc, psi: &Partition) -> Paths {
        let slots = zpc.positions.slot_count();
        // The linked nodes are numbered backwards, because edges climb the tree and `Acyclic` wants
        // them to lead to higher numbers. Every node is written down, but only a linked one or the
        // root advances `count`, which saves a branch.
        let (mut nodes, mut state, mut count) =
            (vec![0u32; zpc.expression.size()], vec![0u32; zpc.expression.size()], 0);
        for node in zpc.expression.nodes().rev() {
            (nodes[count], state[node]) = (node.0, (slots + count) as u32);
            count += usize::from(zpc.linked(node) == node);
        }
        let nodes: Vec<Node> = nodes[..count].iter().map(|&node| Node(node)).collect();
        let mut edges = Vec::with_capacity(slots + nodes.len());
        edges.extend(Slot::range(slots).map(|slot| {
            let factor = Paths::first_factor(&zpc.expression, zpc.positions.argument(slot));
            (Letter::Factor(psi.class[factor]), state[zpc.linked(factor)])
        }));
        edges.extend(nodes.iter().filter_map(|&node| zpc.gamma(node)).map(|link| {
            (Letter::Product(link.constant, psi.class[link.to]), state[zpc.linked_above(link)])
        }));
        Paths { edges, nodes }
    }

    /// Descends through left operands for as long as `node` is a product. For `F .a G .b H` it
    /// returns F.
    pub fn first_factor(expression: &Expression, mut node: Node) -> Node {
        while matches!(expression.op(node), Op::Product(_)) {
            node = expression.left(node);
        }
        node
    }

    /// Returns the class of each state. Restricted to the slots, the classes are those of ∼ₑ.
    pub fn minimize(&self, budget: &Budget) -> Result<Partition, Stop> {
        minimize(self, budget)
    }

    pub fn edge(&self, state: usize) -> Option<(Letter, usize)> {
        self.edges.get(state).map(|&(letter, next)| (letter, next as usize))
    }

    /// The node that a state stands for, unless it is a slot.
    pub fn node(&self, state: usize) -> Option<Node> {
        state.checked_sub(self.state_count() - self.nodes.len()).map(|index| self.nodes[index])
    }

    /// The k-pseudo-continuation of a slot.
    pub fn word(&self, slot: Slot) -> impl Iterator<Item = Letter> {
        std::iter::successors(self.edge(slot.index()), |&(_, next)| self.edge(next))
            .map(|(letter, _)| letter)
    }
}

impl Acyclic for Paths {
    fn state_count(&self) -> usize {
        self.edges.len() + 1
    }

    #[inline]
    fn tallest_successor(&self, state: usize, heights: &[u32]) -> u32 {
        heights[self.edges[state].1 as usize]
    }

    #[inline]
    fn edges(&self, state: usize, class: &[Class]) -> Edges {
        let (letter, next) = self.edges[state];
        let (constant, psi) = match letter {
            Letter::Factor(psi) => (u64::MAX, psi),
            Letter::Product(constant, psi) => (u64::from(constant.0), psi),
        };
        (constant, u64::from(psi.0) << 32 | u64::from(class[next as usize].0))
    }

    #[inline]
    fn bucket((_, classes): Edges) -> usize {
        (classes >> 32) as usize + classes as u32 as usize
    }
}
