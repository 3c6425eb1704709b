//! First of a continuation, as reachability among the nodes of the syntax tree. No set is stored.
//!
//! - `F + G` leads to both operands, and `F .c G` and `F*c` lead to `F`.
//! - A bound occurrence of `c` leads to what replaces it: its closure, or its product's right
//!   operand. A free one yields `c`. A closure `F*c` is also an occurrence of `c`.
//! - `f(…)` yields its position and leads nowhere.

use super::positions::Slot;
use super::zpc::Zpc;
use crate::limits::{Budget, Stop};
use crate::term::{Node, Op, Symbol, Term};

/// What can stand at the root of a tree of Ē.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Head {
    Constant(Symbol),
    Position(u32),
}

/// Where the search goes from one node.
#[derive(Clone, Copy)]
enum Move {
    End,
    Yield(Head),
    Go(Node),
    Fork(Node, Node),
    /// Yields a free constant, and goes on.
    FreeClosure(Symbol, Node),
}

/// The graph, and the memory of the searches in it.
pub struct Heads<'a> {
    zpc: &'a Zpc,
    /// With each step, the number of the last search that took it, so that nothing needs clearing.
    steps: Vec<(Move, u32)>,
    search: u32,
    pending: Vec<Node>,
}

impl<'a> Heads<'a> {
    pub fn new(zpc: &'a Zpc) -> Heads<'a> {
        let expression = &*zpc.expression;
        let step = |node: Node| match expression.op(node) {
            Op::Union => Move::Fork(expression.left(node), expression.right(node)),
            Op::Product(_) => Move::Go(expression.left(node)),
            _ => zpc.positions.at(node).map_or(Move::End, |at| Move::Yield(Head::Position(at as u32))),
        };
        let mut steps: Vec<(Move, u32)> = expression.nodes().map(|node| (step(node), 0)).collect();
        expression.for_each_binder(|node, constant, binder| {
            let replacement = binder.and_then(|binder| zpc.gamma(expression.left(binder)));
            steps[node].0 = match (expression.op(node), replacement) {
                (Op::Closure(_), Some(link)) => Move::Fork(expression.left(node), link.to),
                (Op::Closure(_), None) => Move::FreeClosure(constant, expression.left(node)),
                (_, Some(link)) => Move::Go(link.to),
                (_, None) => Move::Yield(Head::Constant(constant)),
            };
        });
        // Each search would walk the same chains of `Go`, so they are cut short once. Only a step to
        // a closure leads backwards, and that is no `Go`.
        for node in expression.nodes().rev() {
            let skip = |next: Node| if let Move::Go(end) = steps[next].0 { end } else { next };
            steps[node].0 = match steps[node].0 {
                Move::Go(next) => Move::Go(skip(next)),
                Move::Fork(next, later) => Move::Fork(skip(next), skip(later)),
                other => other,
            };
        }
        Heads { zpc, steps, search: 0, pending: Vec::new() }
    }

    /// Calls `found` with each member of First of a slot's continuation. Constants may repeat.
    /// Returns the number of nodes visited.
    #[inline]
    pub fn search(&mut self, slot: Slot, mut found: impl FnMut(Head)) -> usize {
        self.search += 1;
        let mut visits = 0;
        self.pending.push(self.zpc.positions.argument(slot));
        while let Some(mut node) = self.pending.pop() {
            while std::mem::replace(&mut self.steps[node].1, self.search) != self.search {
                visits += 1;
                match self.steps[node].0 {
                    Move::End => {}
                    Move::Yield(head) => found(head),
                    Move::Go(next) => node = next,
                    Move::Fork(next, later) => {
                        self.pending.push(later);
                        node = next;
                    }
                    Move::FreeClosure(constant, next) => {
                        found(Head::Constant(constant));
                        node = next;
                    }
                }
            }
        }
        visits
    }

    /// Where a slot's search first yields or forks. Slots that agree on it have the same First.
    pub fn start(&self, slot: Slot) -> Node {
        let argument = self.zpc.positions.argument(slot);
        if let Move::Go(next) = self.steps[argument].0 { next } else { argument }
    }

    /// First of a slot's continuation: the constants, then the positions, each in order.
    pub fn of(&mut self, slot: Slot, budget: &Budget) -> Result<Vec<Head>, Stop> {
        let mut heads = Vec::new();
        budget.spend(self.search(slot, |head| heads.push(head)))?;
        heads.sort_unstable();
        heads.dedup();
        Ok(heads)
    }
}
