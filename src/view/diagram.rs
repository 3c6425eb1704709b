//! An automaton as a graph.

use crate::automaton::{Side, State};
use crate::construction::Built;
use crate::render::{Edge, Figure, Graph, Shape, Text, Vertex};
use crate::store::Id;
use std::sync::Arc;

/// The states, then a box for each rule.
pub fn diagram<'a>(
    built: Arc<Built>,
    state: impl Fn(State) -> Vertex<'a> + 'a,
    symbol: impl Fn(Side) -> Text<'a> + 'a,
) -> Figure<'a> {
    let (states, rules) = (built.automaton.state_count(), built.automaton.rules().len());
    let for_edges = Arc::clone(&built);
    let vertex = move |index: usize| match index.checked_sub(states) {
        Some(rule) => Vertex::new(Shape::Box, symbol(built.automaton.rules()[rule].0)),
        None => state(State::new(index)),
    };
    let edges = move |index: usize| {
        let Some(rule) = index.checked_sub(states) else { return Vec::new() };
        let (side, target) = for_edges.automaton.rules()[rule];
        let numbered = |(child, place): (&State, u32)| Edge {
            from: child.index(),
            to: index,
            label: Text::number(place),
        };
        let out = Edge { from: index, to: target.index(), label: Text::default() };
        for_edges.automaton.children(side).iter().zip(1..).map(numbered).chain([out]).collect()
    };
    Figure::Graph(Graph { vertex_count: states + rules, vertex: Box::new(vertex), edges: Box::new(edges) })
}
