//! The steps of rewriting one term.
//!
//! Storing the whole term after each step would take room in proportion to the depth of the redex.
//! So a step is stored as its contractum and the context around it. A context is a linked list of
//! frames, from the hole out to the root, and later steps share the outer frames. A [`Snapshot`]
//! reads a context and a contractum as one term, without building it.

use crate::base::store::Id;
use crate::term::{Dag, Expression, Node, Op, Signature, Term};

/// The steps from a term to its normal form.
#[derive(Debug)]
pub struct Derivation {
    pub signature: Signature,
    pub(super) dag: Dag,
    pub(super) frames: Vec<Frame>,
    pub(super) start: Node,
    pub(super) steps: Vec<Step>,
}

/// The innermost level of a context: a node, one of whose children is the hole.
#[derive(Clone, Copy, Debug)]
pub(super) struct Frame {
    pub(super) outer: Option<usize>,
    pub(super) node: Node,
    pub(super) place: usize,
    /// The size of the whole context.
    pub(super) size: u64,
}

#[derive(Debug)]
pub(super) struct Step {
    pub(super) rule: usize,
    pub(super) context: Option<usize>,
    pub(super) contractum: Node,
}

/// A term of a derivation. The nodes on the way to the hole are numbered after those of the DAG.
pub struct Snapshot<'a> {
    dag: &'a Dag,
    spine: Vec<Frame>,
    hole: Node,
}

impl Derivation {
    pub fn step_count(&self) -> usize {
        self.steps.len()
    }

    /// The rule of a step. They count from 0.
    pub fn rule(&self, step: usize) -> usize {
        self.steps[step].rule
    }

    /// How many of the first steps give terms of at most so many nodes in all.
    pub fn steps_within(&self, mut nodes: u64) -> usize {
        for (count, step) in self.steps.iter().enumerate() {
            let size = self.size(step.context, step.contractum);
            if size > nodes {
                return count;
            }
            nodes -= size;
        }
        self.steps.len()
    }

    /// The size of a context with `node` in its hole.
    pub(super) fn size(&self, context: Option<usize>, node: Node) -> u64 {
        context.map_or(0, |at| self.frames[at].size).saturating_add(self.dag.size(node))
    }

    /// The term after so many steps.
    pub fn after(&self, steps: usize) -> Snapshot<'_> {
        let last = self.steps[..steps].last();
        let contexts =
            std::iter::successors(last.and_then(|step| step.context), |&at| self.frames[at].outer);
        let mut spine: Vec<Frame> = contexts.map(|at| self.frames[at]).collect();
        spine.reverse();
        Snapshot { dag: &self.dag, spine, hole: last.map_or(self.start, |step| step.contractum) }
    }

    /// Writes out the term after so many steps.
    pub fn term(&self, steps: usize) -> Expression {
        let snapshot = self.after(steps);
        let (mut ops, mut pending) = (Vec::new(), vec![snapshot.root()]);
        while let Some(node) = pending.pop() {
            ops.push(snapshot.op(node));
            let first = pending.len();
            pending.extend(snapshot.children(node));
            pending[first..].reverse();
        }
        Expression::from_preorder(self.signature.clone(), ops)
    }
}

impl Snapshot<'_> {
    pub fn root(&self) -> Node {
        self.at_depth(0)
    }

    /// The way from the root to where the last step was taken. Arguments count from 1.
    pub fn position(&self) -> Vec<usize> {
        self.spine.iter().map(|frame| frame.place + 1).collect()
    }

    fn at_depth(&self, depth: usize) -> Node {
        if depth < self.spine.len() { Node::new(self.dag.len() + depth) } else { self.hole }
    }

    /// Returns the node of the DAG that `node` stands for. On the way to the hole, one child of
    /// that node is out of date, and the depth is returned too so that the caller can replace it.
    fn resolve(&self, node: Node) -> (Node, Option<usize>) {
        let depth = node.index().checked_sub(self.dag.len());
        (depth.map_or(node, |depth| self.spine[depth].node), depth)
    }
}

impl Term for Snapshot<'_> {
    fn op(&self, node: Node) -> Op {
        self.dag.op(self.resolve(node).0)
    }

    fn children(&self, node: Node) -> impl Iterator<Item = Node> {
        let (node, depth) = self.resolve(node);
        self.dag.children(node).enumerate().map(move |(place, child)| match depth {
            Some(depth) if self.spine[depth].place == place => self.at_depth(depth + 1),
            _ => child,
        })
    }
}
