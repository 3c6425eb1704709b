//! Shows how equal subexpressions are found, and the numbering ψ that results.
//!
//! The paper reads the syntax tree as a word automaton, `A_{T_E}`. An edge leads from each node to
//! each of its children, and from each leaf to one final state. Two nodes accept the same words
//! exactly when their subexpressions are equal. So the minimal automaton has a state for each
//! distinct subexpression, and ψ numbers those states.

use crate::base::store::Id;
use crate::construction::Class;
use crate::render::{Document, Edge, Figure, Graph, Json, Role, Shape, Text, Vertex};
use crate::term::{Node, Op, Term};
use crate::view::expression::tree;
use crate::view::notation::{Marks, Stages, extra_node, node, psi_number};

pub fn automaton<'a>(stages: &'a Stages) -> Document<'a> {
    let terminal = stages.expression().size();
    let vertex = move |state: usize| match state == terminal {
        true => Vertex::new(Shape::Double, extra_node()),
        false => Vertex::new(Shape::Round, node(Node::new(state))),
    };
    let edges = move |state: usize| {
        if state == terminal { Vec::new() } else { edges(stages, Node::new(state), |state| state) }
    };
    let graph = Graph::new(terminal + 1, vertex, edges);
    Document::titled("The automaton of the subexpressions").picture(Figure::Graph(graph))
}

pub fn minimal<'a>(stages: &'a Stages) -> Document<'a> {
    let psi = &stages.psi;
    let vertex = |class: usize| match class {
        0 => Vertex::new(Shape::Double, extra_node()),
        _ => Vertex::new(Shape::Round, psi_number(Class::new(class))),
    };
    let edges = move |class: usize| match class {
        0 => Vec::new(),
        _ => edges(stages, Node(psi.representative[class]), |state| psi.class[state].index()),
    };
    let graph = Graph {
        is_reversed: false,
        vertex_count: psi.representative.len(),
        vertex: Box::new(vertex),
        edges: Box::new(edges),
    };
    Document::titled("The minimal automaton of the subexpressions").picture(Figure::Graph(graph))
}

/// Returns the edges out of a node. `vertex` maps each state of the word automaton to the vertex
/// that stands for it.
fn edges<'a>(stages: &'a Stages, from: Node, vertex: impl Fn(usize) -> usize) -> Vec<Edge<'a>> {
    let (expression, label) = (stages.expression(), stages.notation().label(from, Marks::Without));
    let edge =
        |to: usize, label: Text<'a>| Edge { from: vertex(from.index()), to: vertex(to), label };
    if expression.subtree_size(from) == 1 {
        return vec![edge(expression.size(), label)];
    }
    let letter = |place: usize| match expression.op(from) {
        Op::Symbol(_) => label.clone().and(Role::Sup, (place + 1).to_string()),
        // The paper writes g and d for left and right, from the French gauche and droite.
        Op::Union | Op::Product(_) => Text::from(["g", "d"][place]).then(label.clone()),
        _ => label.clone(),
    };
    expression
        .children(from)
        .enumerate()
        .map(|(place, child)| edge(child.index(), letter(place)))
        .collect()
}

pub fn psi<'a>(stages: &'a Stages) -> Document<'a> {
    let (psi, notation) = (&stages.psi, stages.notation());
    let expression =
        move |class: usize| notation.subexpression(Node(psi.representative[class]), Marks::Without);
    let numbered = move |at: Node| {
        Vertex::new(Shape::Round, notation.label(at, Marks::Without))
            .noted(Text::of(Role::Sign, "ψ=").then(psi_number(psi.class[at])))
    };
    let json_row = move |class: usize| {
        Json::object([("psi", class.into()), ("expression", expression(class).into())])
    };
    Document::titled("The numbering ψ")
        .table(&["ψ", "subexpression"], psi.representative.len() - 1, move |index| {
            vec![Text::number(index + 1), expression(index + 1)]
        })
        .extra_picture(Figure::Forest(tree(stages.expression(), numbered)))
        .field("rows", Json::list((1..psi.representative.len()).map(json_row)))
}
