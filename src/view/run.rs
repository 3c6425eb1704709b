//! Shows why a tree is accepted or rejected.
//!
//! An accepted tree is drawn with one accepting run, so each node has one state. A rejected tree
//! has no such run, so each node has all the states that its subtree reaches. The blame then falls
//! on the lowest nodes that reach no state, or on the root if none of its states is final.

use super::expression::tree as figure;
use super::notation::{label, term};
use super::rules::{applied, state_name};
use crate::automaton::{Automaton, State, Verdict};
use crate::base::limits::{Budget, Stop};
use crate::base::one_of;
use crate::render::{Document, Figure, Forest, Json, Part, Picture, Role, Shape, Text, Vertex};
use crate::term::{Expression, Node, Quoting, Term};
use std::rc::Rc;

/// How many characters of a subtree or a set a sentence may quote.
const MOST_QUOTED: usize = 120;

fn states<'a>(automaton: &'a Automaton, states: Vec<State>) -> Text<'a> {
    Text::set(move || states.clone().into_iter().map(|state| state_name(automaton.names(), state)))
}

/// Says in one sentence why the tree is rejected, or returns `None` if it is accepted.
pub fn rejection(
    automaton: &Automaton,
    tree: &Expression,
    verdict: &Verdict,
    quoting: Quoting,
) -> Option<Text<'static>> {
    let (signature, known) = (tree.signature(), automaton.alphabet());
    let set = |members: &Vec<State>| states(automaton, members.clone()).clipped(MOST_QUOTED);
    let (node, children) = match verdict {
        Verdict::Accepted => return None,
        Verdict::NotFinal(reached) => {
            return Some(
                Text::from("the root reaches ").then(set(reached)).words(", and no final state"),
            );
        }
        Verdict::Stuck { node, children } => (*node, children),
    };
    let name = |at: Node| label(tree.op(at), signature, quoting).clipped(MOST_QUOTED);
    let translated = signature.alphabet.translate(known);
    let foreign = |at: Node| tree.op(at).symbol().filter(|&symbol| translated[symbol].is_none());
    if let Some((at, symbol)) = tree.nodes().find_map(|at| Some((at, foreign(at)?))) {
        let ranks: Vec<String> = known
            .named(signature.alphabet.name(symbol))
            .map(|other| known.rank(other).to_string())
            .collect();
        let reason = Text::from("the alphabet has no symbol ")
            .then(name(at))
            .words(format!(" of rank {}", signature.alphabet.rank(symbol)));
        return Some(if ranks.is_empty() {
            reason
        } else {
            reason.words(format!(", only of rank {}", one_of(ranks)))
        });
    }
    let subtree = term(tree, node, signature, quoting).clipped(MOST_QUOTED);
    let side =
        applied(name(node), children.iter().take(MOST_QUOTED).map(set)).clipped(2 * MOST_QUOTED);
    Some(
        Text::from("no state takes the subtree ")
            .then(subtree)
            .words(": there is no rule for ")
            .then(side),
    )
}

/// Shows the tree with an accepting run if it has one, and otherwise with all the states that each
/// subtree reaches.
pub fn run<'a>(
    automaton: &'a Automaton,
    tree: &'a Expression,
    quoting: Quoting<'a>,
    budget: &Budget,
) -> Result<Document<'a>, Stop> {
    let run = automaton.run(tree, budget)?;
    let reason = rejection(automaton, tree, &run.verdict, quoting);
    let chosen = run.accepting(budget)?;
    let reached = Rc::new(move |at: Node| {
        chosen.as_ref().map_or_else(|| run.states(at).to_vec(), |chosen| vec![chosen[at]])
    });
    let (holds, json_reached) = (reason.is_none(), Rc::clone(&reached));
    let vertex = move |at: Node| {
        let here = reached(at);
        let is_stuck = here.is_empty() && tree.children(at).all(|child| !reached(child).is_empty());
        let is_last = at == Expression::ROOT && !here.is_empty();
        let tone = match holds {
            true if is_last => Role::Good,
            false if is_last || is_stuck => Role::Bad,
            _ => Role::Words,
        };
        let note =
            if holds { state_name(automaton.names(), here[0]) } else { states(automaton, here) };
        Vertex::new(Shape::Round, label(tree.op(at), tree.signature(), quoting))
            .noted(note)
            .toned(tone)
    };
    let json_node = move |(at, depth): (Node, u32)| {
        let names =
            json_reached(at).into_iter().map(|state| automaton.names().get(state).into_owned());
        let symbol = tree.op(at).symbol().map(|symbol| tree.signature().alphabet.name(symbol));
        Json::object([
            ("symbol", symbol.into()),
            ("depth", depth.into()),
            ("states", Json::list(names)),
        ])
    };
    let verdict = match &reason {
        None => Text::of(Role::Good, "accepted")
            .words(": in this run each node follows a rule, and the root's state is final"),
        Some(reason) => Text::of(Role::Bad, "rejected").words(": ").then(reason.clone()),
    };
    Ok(Document::titled("The run on a tree")
        .prose(verdict)
        .picture(Figure::Forest(figure(tree, vertex)))
        .field("holds", holds)
        .field("reason", reason)
        .field("nodes", Json::list(tree.nodes().zip(tree.depths()).map(json_node))))
}

/// Returns the verdict and the picture of [`run`], with only the first `most` nodes. They are
/// copied out, so that they can outlive the automaton and the tree.
pub fn run_parts<'a>(
    automaton: &Automaton,
    tree: &Expression,
    most: usize,
    quoting: Quoting,
    budget: &Budget,
) -> Result<(Text<'a>, Vec<Part<'a>>), Stop> {
    let (mut verdict, mut parts) = (Text::default(), Vec::new());
    for part in run(automaton, tree, quoting, budget)?.parts {
        match part {
            Part::Prose(text) => verdict = text.clipped(2000),
            Part::Picture(Picture { figure: Figure::Forest(forest), .. }) => {
                let (depths, rest) = forest.depths.split_at(forest.depths.len().min(most));
                let owned = |vertex: Vertex| {
                    (
                        vertex.lines.iter().map(|line| line.clipped(300)).collect::<Vec<_>>(),
                        vertex.shape,
                        vertex.tone,
                    )
                };
                let vertices: Vec<_> =
                    (0..depths.len()).map(|index| owned((forest.vertex)(index))).collect();
                let vertex = Box::new(move |index: usize| {
                    let (lines, shape, tone) = vertices[index].clone();
                    Vertex { lines, shape, tone }
                });
                parts.extend(
                    Document::default()
                        .picture(Figure::Forest(Forest {
                            depths: depths.to_vec(),
                            vertex,
                            links: Vec::new(),
                        }))
                        .parts,
                );
                parts.extend((!rest.is_empty()).then(|| {
                    Part::Prose(Text::of(
                        Role::Dim,
                        format!("Left out: {} nodes more.", rest.len()),
                    ))
                }));
            }
            _ => {}
        }
    }
    Ok((verdict, parts))
}
