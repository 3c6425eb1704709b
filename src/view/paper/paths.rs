//! Shows the pseudo-continuations, and the word automaton B that spells them.
//!
//! A pseudo-continuation is a continuation with each factor replaced by its number ψ, which makes
//! it a short word. B reads the name of a slot, and then that slot's word as it climbs the syntax
//! tree. It is shown in three forms: with an ε-transition at each node that has no γ link, without
//! those, and minimised. In the last form, slots with equal words lead to the same state.

use crate::base::store::Id;
use crate::construction::{Acyclic, Letter, Paths, Slot};
use crate::render::{Document, Edge, Figure, Graph, Json, Role, Shape, Text, Vertex};
use crate::term::{Node, Term};
use crate::view::notation::{Stages, extra_node, node, psi_number, set_lines};
use std::rc::Rc;

pub fn pseudo<'a>(stages: &'a Stages) -> Document<'a> {
    let (notation, count) = (stages.notation(), stages.zpc.positions.slot_count());
    let json_row = move |slot: Slot| {
        let mut fields = notation.slot_fields(slot);
        fields.push(("word", word(stages, slot).into()));
        Json::Object(fields)
    };
    Document::titled("The k-pseudo-continuations")
        .table(&["argument", "pseudo-continuation"], count, move |index| {
            vec![notation.slot(Slot::new(index)), word(stages, Slot::new(index))]
        })
        .field("rows", Json::list(Slot::range(count).map(json_row)))
}

/// Shows B with its ε-transitions. The construction never builds this form, so it is made here. Its
/// states are numbered with the slots first, and then all nodes of the syntax tree.
pub fn with_epsilon<'a>(stages: &'a Stages) -> Document<'a> {
    let (expression, slots) = (stages.expression(), stages.zpc.positions.slot_count());
    let mut parents: Vec<Option<Node>> = vec![None; expression.size()];
    expression.nodes().for_each(|parent| {
        expression.children(parent).for_each(|child| parents[child] = Some(parent))
    });
    let step = move |state: usize| match state.checked_sub(slots).map(Node::new) {
        None => {
            let factor =
                Paths::first_factor(expression, stages.zpc.positions.argument(Slot::new(state)));
            Some((Some(Letter::Factor(stages.psi.class[factor])), slots + factor.index()))
        }
        Some(at) => {
            let letter = stages
                .zpc
                .gamma(at)
                .map(|link| Letter::Product(link.constant, stages.psi.class[link.to]));
            parents[at].map(|parent| (letter, slots + parent.index()))
        }
    };
    let lines =
        move |state: usize| vec![name(stages, state, state.checked_sub(slots).map(Node::new))];
    Document::titled("The automaton B").picture(graph(
        stages,
        slots + expression.size(),
        each_slot(stages),
        step,
        lines,
    ))
}

pub fn epsilon_free<'a>(stages: &'a Stages) -> Document<'a> {
    let paths = &stages.paths;
    let step = |state: usize| paths.edge(state).map(|(letter, next)| (Some(letter), next));
    let lines = |state: usize| vec![name(stages, state, paths.node(state))];
    Document::titled("B without ε-transitions").picture(graph(
        stages,
        paths.state_count(),
        each_slot(stages),
        step,
        lines,
    ))
}

/// Shows the minimal automaton of B. Each class is one vertex, which lists its members and takes
/// its edge from the first of them.
pub fn minimal<'a>(stages: &'a Stages) -> Document<'a> {
    let (paths, merged, classes) = (&stages.paths, &stages.merged, &stages.classes);
    let first = |state: usize| merged.representative[merged.class[state]] as usize;
    let mut members: Vec<Vec<usize>> = vec![Vec::new(); paths.state_count()];
    (0..paths.state_count()).for_each(|state| members[first(state)].push(state));
    let step =
        move |state: usize| paths.edge(state).map(|(letter, next)| (Some(letter), first(next)));
    let lines = move |state: usize| {
        set_lines(members[state].iter().map(|&member| name(stages, member, paths.node(member))))
    };
    let entry = |class: usize| {
        let label = Text::joined(", ", move || {
            classes[class].iter().map(|&slot| stages.notation().slot(slot))
        });
        (label, first(classes[class][0].index()))
    };
    Document::titled("The minimal automaton of B")
        .picture(graph(
            stages,
            paths.state_count(),
            (0..classes.len()).map(entry).collect(),
            step,
            lines,
        ))
        .table(&["the language of B: one of", "followed by"], classes.len(), |class| {
            vec![stages.members(class), word(stages, classes[class][0])]
        })
}

/// Writes a single letter, as the label of an edge.
fn letter<'a>(stages: &'a Stages, letter: Letter) -> Text<'a> {
    match letter {
        Letter::Factor(class) => psi_number(class),
        Letter::Product(constant, class) => Text::of(Role::Sign, "·")
            .then(stages.notation().symbol(Role::Index, constant))
            .words(" ")
            .then(psi_number(class)),
    }
}

fn word<'a>(stages: &'a Stages, slot: Slot) -> Text<'a> {
    let spaced = move |next: Letter| match next {
        Letter::Factor(class) => psi_number(class),
        Letter::Product(constant, class) => {
            stages.notation().symbol(Role::Product, constant).then(psi_number(class))
        }
    };
    Text::streamed(move |emit| stages.paths.word(slot).try_for_each(|next| spaced(next).emit(emit)))
}

fn name<'a>(stages: &'a Stages, state: usize, at: Option<Node>) -> Text<'a> {
    at.map_or_else(
        || {
            Text::of(Role::Name, "C")
                .sign("(")
                .then(stages.notation().slot(Slot::new(state)))
                .sign(")")
        },
        node,
    )
}

fn each_slot<'a>(stages: &'a Stages) -> Vec<(Text<'a>, usize)> {
    Slot::range(stages.zpc.positions.slot_count())
        .map(|slot| (stages.notation().slot(slot), slot.index()))
        .collect()
}

/// Draws a form of B: the initial state `ν_T`, and all the states that can be reached from it.
/// `entries` are the edges out of `ν_T`, each a label and a state. Any other state has at most one
/// edge, which `step` gives, with `None` as the letter of an ε-transition. A state without an edge
/// is final.
fn graph<'a>(
    stages: &'a Stages,
    state_count: usize,
    entries: Vec<(Text<'a>, usize)>,
    step: impl Fn(usize) -> Option<(Option<Letter>, usize)> + 'a,
    lines: impl Fn(usize) -> Vec<Text<'a>> + 'a,
) -> Figure<'a> {
    // Vertex 0 is ν_T, so 0 also marks a state that has no vertex yet.
    let mut vertices = vec![0; state_count];
    let mut states = vec![0];
    let mut pending: std::collections::VecDeque<usize> =
        entries.iter().map(|&(_, state)| state).collect();
    while let Some(state) = pending.pop_front() {
        if vertices[state] == 0 {
            vertices[state] = states.len();
            states.push(state);
            pending.extend(step(state).map(|(_, next)| next));
        }
    }
    let shared = Rc::new((states, step));
    let (vertex_count, for_edges) = (shared.0.len(), Rc::clone(&shared));
    let vertex = move |index: usize| {
        let (states, step) = &*shared;
        match index {
            0 => Vertex::new(Shape::Round, extra_node()),
            _ => {
                let shape =
                    if step(states[index]).is_some() { Shape::Round } else { Shape::Double };
                Vertex { lines: lines(states[index]), shape, tone: Role::Words }
            }
        }
    };
    let edges = move |from: usize| {
        let (states, step) = &*for_edges;
        let edge = |(label, state): (Text<'a>, usize)| Edge { from, to: vertices[state], label };
        let spelled = |(found, next): (Option<Letter>, usize)| {
            (found.map_or(Text::of(Role::Name, "ε"), |found| letter(stages, found)), next)
        };
        match from {
            0 => entries.iter().cloned().map(edge).collect(),
            _ => step(states[from]).map(spelled).map(edge).into_iter().collect(),
        }
    };
    Figure::Graph(Graph::new(vertex_count, vertex, edges))
}
