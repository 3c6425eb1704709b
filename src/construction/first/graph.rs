//! The graph in which First is reachability.
//!
//! - `F + G` leads to both operands, and `F .c G` and `F*c` lead to `F`.
//! - A bound occurrence of `c` leads to what replaces it: its closure, or its product's right
//!   operand. A free one yields `c`. A closure `F*c` is also an occurrence of `c`.
//! - `f(…)` yields its position and leads nowhere.
//!
//! Only unions and closures lead two ways. They are the forks, and all other nodes are cut out.
//!
//! For example, `f(g(a), a)*a .a b` has a single fork, the closure. One of its edges yields f₁ and
//! the other yields `b`. Both leaves `a` are bound by the closure, so a search for either starts at
//! that fork. See `Expression::for_each_binder` for what "bound" means.

use crate::base::store::{Id, id};
use crate::construction::zpc::Zpc;
use crate::term::{Node, Op, Symbol, Term};

/// What can stand at the root of a tree of Ē.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Head {
    Constant(Symbol),
    Position(u32),
}

id! {
    /// A union or a closure. Forks are numbered in preorder.
    Fork
}

/// An [`End`] packed into four bytes: two bits for the variant, and 30 for its number.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Lead(u32);

/// Where an edge ends.
pub enum End {
    /// A fork that may lead back to where the edge starts.
    Inner(Fork),
    /// A fork that cannot lead back: the edge enters another strongly connected component. Edges
    /// are marked so only by [`Forks::find_entries`].
    Entry(Fork),
    /// A member of First.
    Yield(Head),
    /// The edge of `∅`, which starts with nothing.
    Nowhere,
}

impl Lead {
    pub const NOWHERE: Lead = Lead(u32::MAX);
    const NUMBER: u32 = (1 << 30) - 1;

    pub fn inner(fork: Fork) -> Lead {
        Lead(fork.0)
    }

    pub fn entry(fork: Fork) -> Lead {
        Lead(1 << 30 | fork.0)
    }

    #[inline]
    pub fn yielding(head: Head) -> Lead {
        match head {
            Head::Position(position) => Lead(2 << 30 | position),
            Head::Constant(symbol) => Lead(3 << 30 | symbol.0),
        }
    }

    #[inline]
    pub fn end(self) -> End {
        let number = self.0 & Lead::NUMBER;
        match self.0 >> 30 {
            0 => End::Inner(Fork(number)),
            1 => End::Entry(Fork(number)),
            2 => End::Yield(Head::Position(number)),
            _ if self == Lead::NOWHERE => End::Nowhere,
            _ => End::Yield(Head::Constant(Symbol(number))),
        }
    }

    pub fn as_inner(self) -> Option<Fork> {
        (self.0 <= Lead::NUMBER).then_some(Fork(self.0))
    }
}

/// The graph of an expression.
pub struct Forks {
    /// The two edges of each fork, in the order in which a search takes them.
    pub forks: Vec<[Lead; 2]>,
    /// Where the search for each slot starts.
    pub starts: Vec<Lead>,
}

impl Forks {
    pub fn new(zpc: &Zpc) -> Forks {
        let expression = &*zpc.expression;
        // `leads` will say where a search that arrives at each node goes. A fork leads to itself,
        // and that is filled in first, because a bound constant may lead up to a closure. What this
        // pass writes for any other node is overwritten below.
        let mut leads = vec![Lead::NOWHERE; expression.size()];
        let mut count = 0;
        for (lead, op) in leads.iter_mut().zip(expression.ops()) {
            *lead = Lead(count);
            count += u32::from(matches!(op, Op::Union | Op::Closure(_)));
        }
        let mut forks = vec![[Lead::NOWHERE; 2]; count as usize];
        // The bound occurrences with their binders, in preorder.
        let mut occurrences: Vec<(Node, Node)> = Vec::new();
        expression.for_each_binder(|node, _, binder| {
            if let Some(binder) = binder {
                occurrences.push((node, binder));
            }
        });
        let mut position = zpc.positions.count() as u32 + 1;
        // Going backwards, a node's children are done before it, and the right operand of a product
        // is done before the occurrences in the left one that it replaces.
        for node in expression.nodes().rev() {
            let bound = occurrences.pop_if(|(occurrence, _)| *occurrence == node);
            let replacement = bound.map(|(_, binder)| match expression.op(binder) {
                Op::Closure(_) => leads[binder],
                _ => leads[expression.right(binder)],
            });
            let occurrence =
                |constant: Symbol| replacement.unwrap_or(Lead::yielding(Head::Constant(constant)));
            let left = || leads[expression.left(node)];
            match expression.op(node) {
                Op::Union => {
                    forks[leads[node].0 as usize] = [left(), leads[expression.right(node)]]
                }
                // The order of the edges fixes the order of the rules. A free constant comes before
                // the closure's operand, and a replacement after it.
                Op::Closure(constant) if replacement.is_none() => {
                    forks[leads[node].0 as usize] = [occurrence(constant), left()]
                }
                Op::Closure(constant) => {
                    forks[leads[node].0 as usize] = [left(), occurrence(constant)]
                }
                Op::Product(_) => leads[node] = left(),
                Op::Symbol(constant) if expression.subtree_size(node) == 1 => {
                    leads[node] = occurrence(constant)
                }
                Op::Symbol(_) => {
                    position -= 1;
                    leads[node] = Lead::yielding(Head::Position(position));
                }
                Op::Empty => leads[node] = Lead::NOWHERE,
            }
        }
        Forks {
            forks,
            starts: zpc.positions.arguments().iter().map(|&argument| leads[argument]).collect(),
        }
    }

    /// Finds the strongly connected components by Tarjan's algorithm, and marks each edge that
    /// enters one from outside as an entry. Returns a number for the component of each fork.
    pub fn find_entries(&mut self) -> Vec<u32> {
        const OPEN: u32 = u32::MAX;
        let count = self.forks.len();
        let (mut lowest, mut component) = (vec![0u32; count], vec![OPEN; count]);
        let (mut open, mut time) = (Vec::new(), 0);
        // `path` replaces the recursion. It has each fork being searched, its time of arrival, and
        // how many of its edges have been taken.
        let mut path: Vec<(Fork, u32, usize)> = Vec::new();
        for root in Fork::range(count) {
            let mut next = Some(root).filter(|&root| lowest[root] == 0);
            loop {
                if let Some(fork) = next.take() {
                    time += 1;
                    lowest[fork] = time;
                    open.push(fork);
                    path.push((fork, time, 0));
                }
                let Some(&mut (fork, arrival, ref mut taken)) = path.last_mut() else { break };
                match self.forks[fork].get(*taken).map(|lead| lead.as_inner()) {
                    Some(Some(other)) if lowest[other] == 0 => next = Some(other),
                    Some(other) => {
                        *taken += 1;
                        if let Some(other) = other.filter(|&other| component[other] == OPEN) {
                            lowest[fork] = lowest[fork].min(lowest[other]);
                        }
                    }
                    None => {
                        path.pop();
                        while lowest[fork] == arrival
                            && component[fork] == OPEN
                            && let Some(member) = open.pop()
                        {
                            component[member] = fork.0;
                        }
                    }
                }
            }
        }
        // A start belongs to no component, so one that leads to a fork is always an entry.
        let edges = self
            .forks
            .iter_mut()
            .zip(&component)
            .flat_map(|(leads, &own)| leads.iter_mut().map(move |lead| (lead, own)));
        for (lead, own) in edges.chain(self.starts.iter_mut().map(|lead| (lead, OPEN))) {
            *lead =
                lead.as_inner().filter(|&other| component[other] != own).map_or(*lead, Lead::entry);
        }
        component
    }
}
