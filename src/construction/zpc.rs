//! The ZPC structure: the syntax tree with extra links, from which every continuation can be read.
//!
//! A γ link records what will be substituted into a subexpression. In `F .c G` it leads from F to
//! G, and in `F*c` from F to the closure itself. The continuation of fᵏ is the k-th child of f,
//! multiplied by the target of each link on the way from there up to the root:
//!
//! ```text
//! E = S .a b, where S = f(g(a), a)*a
//! links:                 f(…) -> S,  S -> b
//! continuation of f₁¹:   g(a) .a S .a b
//! ```
//!
//! The links need no storage, since they can be read off the preorder. What is stored is a way to
//! jump from any node to the next link above it.

use super::positions::{Positions, Slot};
use crate::term::{Expression, Lexeme, Node, Op, Precedence, Symbol, Term, print};
use std::sync::Arc;

pub struct Zpc {
    pub expression: Arc<Expression>,
    pub positions: Positions,
    /// For each node, the nearest node at or above it that has a γ link, or else the root. A spare
    /// entry at the end takes the writes for the children that `few_children` pads with.
    linked: Vec<Node>,
}

/// The link γ(`from`) = `to`, made by a product or a closure on `constant`.
#[derive(Clone, Copy, Debug)]
pub struct Link {
    pub from: Node,
    pub to: Node,
    pub constant: Symbol,
}

impl Zpc {
    pub fn new(expression: &Arc<Expression>) -> Zpc {
        let mut linked = vec![Expression::ROOT; expression.size() + 1];
        // Parents come first in preorder, so each node hands its answer down to its children.
        for node in expression.nodes() {
            let above = linked[node];
            match expression.few_children(node) {
                Some(children) => children.into_iter().for_each(|child| linked[child] = above),
                None => expression.children(node).for_each(|child| linked[child] = above),
            }
            // The first child of a product or a closure has a link, and so is its own answer.
            let left = expression.left(node);
            let has_link = matches!(expression.op(node), Op::Product(_) | Op::Closure(_));
            linked[left] = std::hint::select_unpredictable(has_link, left, linked[left]);
        }
        Zpc { expression: Arc::clone(expression), positions: Positions::new(expression), linked }
    }

    /// Returns the link that starts at `from`, if there is one.
    #[inline]
    pub fn gamma(&self, from: Node) -> Option<Link> {
        // Only first children have links, and in preorder a first child follows its parent.
        let parent = Node(from.0.checked_sub(1)?);
        match self.expression.op(parent) {
            Op::Product(constant) => {
                Some(Link { from, to: self.expression.right(parent), constant })
            }
            Op::Closure(constant) => Some(Link { from, to: parent, constant }),
            _ => None,
        }
    }

    /// The nearest node at or above `node` that has a γ link, or else the root.
    #[inline]
    pub fn linked(&self, node: Node) -> Node {
        self.linked[node]
    }

    /// Returns the node at which the next link above `link` starts, or else the root.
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
