//! Makes a graph of a tree automaton.
//!
//! An edge has one tail, but a rule such as `f(p, q) -> r` has a tail for each child. So each rule
//! gets a vertex of its own, a *junction*, with an edge from each child and one to the target.

use crate::automaton::{Side, State};
use crate::base::store::Id;
use crate::construction::Built;
use crate::render::{Edge, Figure, Graph, Shape, Text, Vertex};
use std::sync::Arc;

/// Returns the graph whose vertices are the states, and then a junction for each rule. When it is
/// drawn, a rule with fewer than two children becomes a plain arrow, and rules that differ only in
/// their symbol share an arrow. With `is_top_down` the arrows are turned round, and each initial state
/// gets one more vertex, from which its arrow comes.
pub fn diagram<'a>(
    built: Arc<Built>,
    is_top_down: bool,
    state: impl Fn(State) -> Vertex<'a> + 'a,
    symbol: impl Fn(Side) -> Text<'a> + 'a,
) -> Figure<'a> {
    let (states, rules) = (built.automaton.state_count(), built.automaton.rules().len());
    let initial: Vec<State> = built.automaton.finals().filter(|_| is_top_down).collect();
    let (for_edges, vertex_count) = (Arc::clone(&built), states + rules + initial.len());
    let vertex = move |index: usize| match index.checked_sub(states) {
        Some(rule) if rule >= rules => Vertex::new(Shape::Start, Text::default()),
        Some(rule) => Vertex::new(Shape::Junction, symbol(built.automaton.rules()[rule].0)),
        None => state(State::new(index)),
    };
    let edges = move |index: usize| {
        let Some(rule) = index.checked_sub(states) else { return Vec::new() };
        let edge = |from: usize, to: usize| Edge { from, to, label: Text::default() };
        let Some(&(side, target)) = for_edges.automaton.rules().get(rule) else {
            return vec![edge(initial[rule - rules].index(), index)];
        };
        let children = for_edges.automaton.children(side).iter();
        children
            .map(|child| edge(child.index(), index))
            .chain([edge(index, target.index())])
            .collect()
    };
    Figure::Graph(Graph { is_reversed: is_top_down, ..Graph::new(vertex_count, vertex, edges) })
}
