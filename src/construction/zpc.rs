//! The ZPC structure: the syntax tree with its γ links, from which every continuation can be read.
//!
//! γ takes the left operand of a product to the right one, and the operand of a closure to the
//! closure. The continuation of fᵏ is f's k-th child, multiplied by the target of each γ link on the
//! way from f up to the root.

use super::positions::{Positions, Slot};
use crate::term::{Expression, Lexeme, Node, Op, Precedence, Symbol, Term, print};
use std::sync::Arc;

pub struct Zpc {
    pub expression: Arc<Expression>,
    pub positions: Positions,
    /// For each node, the nearest one at or above it that has a γ link, or else the root.
    linked: Vec<Node>,
}

/// γ(`from`) = `to`, made by a product or closure on `constant`.
#[derive(Clone, Copy, Debug)]
pub struct Link {
    pub from: Node,
    pub to: Node,
    pub constant: Symbol,
}

impl Zpc {
    pub fn new(expression: &Arc<Expression>) -> Zpc {
        let mut linked = vec![Expression::ROOT; expression.size() + 1];
        for node in expression.nodes() {
            let above = linked[node];
            match expression.few_children(node) {
                Some(children) => children.into_iter().for_each(|child| linked[child] = above),
                None => expression.children(node).for_each(|child| linked[child] = above),
            }
            let (left, has_link) = (
                expression.left(node),
                matches!(expression.op(node), Op::Product(_) | Op::Closure(_)),
            );
            linked[left] = std::hint::select_unpredictable(has_link, left, linked[left]);
        }
        Zpc { expression: Arc::clone(expression), positions: Positions::new(expression), linked }
    }

    #[inline]
    pub fn gamma(&self, from: Node) -> Option<Link> {
        // Only first children have links, and in preorder a first child follows its father.
        let father = Node(from.0.checked_sub(1)?);
        match self.expression.op(father) {
            Op::Product(constant) => {
                Some(Link { from, to: self.expression.right(father), constant })
            }
            Op::Closure(constant) => Some(Link { from, to: father, constant }),
            _ => None,
        }
    }

    /// The nearest node at or above `node` that has a γ link, or else the root.
    #[inline]
    pub fn linked(&self, node: Node) -> Node {
        self.linked[node]
    }

    /// The nearest node strictly above a link that has one too, or else the root.
    #[inline]
    pub fn linked_above(&self, link: Link) -> Node {
        self.linked[Node(link.from.0 - 1)]
    }

    /// Γ: the links on the way from `node` up to the root.
    pub fn links_from(&self, node: Node) -> impl Iterator<Item = Link> {
        std::iter::successors(self.gamma(self.linked[node]), |&link| {
            self.gamma(self.linked_above(link))
        })
    }

    /// Streams the continuation of a slot, which can be quadratic in |E| and so is never built.
    pub fn print_continuation<E>(
        &self,
        slot: Slot,
        emit: &mut impl FnMut(Lexeme) -> Result<(), E>,
    ) -> Result<(), E> {
        let argument = self.positions.argument(slot);
        let is_product = self.links_from(argument).next().is_some();
        let context = if is_product { Precedence::Product } else { Precedence::Union };
        print(&*self.expression, argument, context, emit)?;
        self.links_from(argument).try_for_each(|link| {
            emit(Lexeme::Product(link.constant))?;
            print(&*self.expression, link.to, Precedence::Closure, emit)
        })
    }
}
