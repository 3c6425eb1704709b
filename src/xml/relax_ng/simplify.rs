//! Expands references, and simplifies `notAllowed` and `empty` away where it can, all in place.
//!
//! ```text
//! group(p, notAllowed)  = notAllowed       group(p, empty)  = p
//! choice(p, notAllowed) = p                oneOrMore(empty) = empty
//! ```
//!
//! Expanding copies nothing: an edge to a reference is redirected to the definition. The walk goes
//! depth first, but stops at an element and visits its content later. So it can meet an open vertex
//! only if a definition refers to itself with no element between, which is an error.

use super::graph::{Graph, MOST_NESTED, NodeKind, VertexId, too_deep};
use crate::base::store::Id;
use crate::base::{Diagnostic, excerpt};

#[derive(Clone, Copy)]
enum State {
    Unseen,
    Open,
    Done { replacement: VertexId, height: usize },
}

struct Simplifier<'a> {
    graph: &'a mut Graph,
    states: Vec<State>,
    /// The elements whose content is still to be visited.
    pending: Vec<VertexId>,
    order: Vec<VertexId>,
}

/// Simplifies the graph, and returns the new start and the vertices that are still reachable. Each
/// vertex comes after its children, unless it is an element. Later passes rely on that order.
pub fn simplify(
    graph: &mut Graph,
    start: VertexId,
) -> Result<(VertexId, Vec<VertexId>), Diagnostic> {
    let states = vec![State::Unseen; graph.len()];
    let mut simplifier = Simplifier { graph, states, pending: Vec::new(), order: Vec::new() };
    let (start, _) = simplifier.visit(start, 0)?;
    while let Some(element) = simplifier.pending.pop() {
        let content = simplifier.graph[element].children[0];
        simplifier.graph[element].children[0] = simplifier.visit(content, 0)?.0;
    }
    let mut order = simplifier.order;
    let (mut is_reached, mut pending) = (vec![false; graph.len()], vec![start]);
    while let Some(id) = pending.pop() {
        if !std::mem::replace(&mut is_reached[id.index()], true) {
            pending.extend(&graph[id].children);
        }
    }
    order.retain(|&id| is_reached[id]);
    Ok((start, order))
}

impl Simplifier<'_> {
    /// Simplifies a vertex, and returns the vertex that replaces it and the height of its pattern.
    fn visit(&mut self, id: VertexId, depth: usize) -> Result<(VertexId, usize), Diagnostic> {
        if let State::Done { replacement, height } = self.states[id] {
            return Ok((replacement, height));
        }
        self.states[id] = State::Open;
        let mut height = 0;
        if matches!(self.graph[id].kind, NodeKind::Element(_)) {
            self.pending.push(id);
        } else {
            for index in 0..self.graph[id].children.len() {
                let (child, below) = self.visit_child(id, self.graph[id].children[index], depth)?;
                self.graph[id].children[index] = child;
                height = height.max(below + 1);
            }
        }
        let replacement = self.absorb(id);
        // A child that is already done is not entered again, so the check on `depth` misses its
        // height.
        if height > MOST_NESTED {
            return Err(too_deep(&self.graph[id].place));
        }
        self.order.extend((replacement == id).then_some(id));
        self.states[id] = State::Done { replacement, height };
        Ok((replacement, height))
    }

    fn visit_child(
        &mut self,
        id: VertexId,
        child: VertexId,
        depth: usize,
    ) -> Result<(VertexId, usize), Diagnostic> {
        let vertex = &self.graph[id];
        match (&vertex.kind, self.states[child]) {
            (NodeKind::Reference { name, .. }, State::Open) => Err(vertex
                .place
                .error(format!("`{}` refers to itself with no element between", excerpt(name)))),
            _ if depth >= MOST_NESTED => Err(too_deep(&vertex.place)),
            _ => self.visit(child, depth + 1),
        }
    }

    /// Applies sections 4.20 and 4.21 to a vertex whose children are already simplified, and
    /// returns its replacement.
    fn absorb(&mut self, id: VertexId) -> VertexId {
        let mut children = std::mem::take(&mut self.graph[id].children);
        let is_empty = |child: &VertexId| matches!(self.graph[*child].kind, NodeKind::Empty);
        let is_refused = |child: &VertexId| matches!(self.graph[*child].kind, NodeKind::NotAllowed);
        let first = children.first().copied().unwrap_or(id);
        let replacement = match self.graph[id].kind {
            NodeKind::Reference { .. } => first,
            NodeKind::Element(_) => id,
            NodeKind::Data(..) => {
                children.retain(|child| !is_refused(child));
                id
            }
            NodeKind::Choice => {
                children.retain(|child| !is_refused(child));
                let is_one = children.len() == 1 || children.iter().all(is_empty);
                if is_one { children.first().copied().unwrap_or(first) } else { id }
            }
            _ if let Some(refused) = children.iter().copied().find(is_refused) => refused,
            NodeKind::Group | NodeKind::Interleave => {
                children.retain(|child| !is_empty(child));
                if children.len() > 1 { id } else { children.first().copied().unwrap_or(first) }
            }
            NodeKind::OneOrMore if is_empty(&first) => first,
            _ => id,
        };
        self.graph[id].children = children;
        replacement
    }
}
