//! Shows a run from the root down.
//!
//! A top-down automaton guesses a rule at each node, and hands a state to each child. The engine has
//! already found which states accept each subtree, so the guesses here are good ones. If the tree is
//! rejected, each node takes the rule that satisfies most of its children, and the run is shown as far
//! as it gets.

use super::expression::tree as figure;
use super::notation::{label, term};
use super::rules::{rule_from_root, state_name};
use super::working::sheet::MOST_ROWS;
use crate::automaton::{Automaton, Side, State};
use crate::base::limits::{Budget, Stop};
use crate::render::{Document, Figure, Role, Shape, Text, Vertex};
use crate::term::{Expression, Node, Quoting, Term};

/// The JSON fields are those of the run from the leaves up.
pub fn run<'a>(
    automaton: &'a Automaton,
    tree: &'a Expression,
    quoting: Quoting<'a>,
    budget: &Budget,
) -> Result<Document<'a>, Stop> {
    let reached = automaton.run(tree, budget)?;
    let accepts = |node: Node, state: State| reached.states(node).binary_search(&state).is_ok();
    let chosen = reached.accepting(budget)?;
    let symbols = tree.signature().alphabet.translate(automaton.alphabet());

    // Each node's state, if the run gets there, and its rule, if the state has one.
    let mut states: Vec<Option<State>> = vec![None; tree.size()];
    let mut sides: Vec<Option<Side>> = vec![None; tree.size()];
    let rules = |node: Node, state: State| {
        let symbol = tree.op(node).symbol().and_then(|own| symbols[own]);
        automaton
            .sides_into(state)
            .iter()
            .copied()
            .filter(move |&own| Some(automaton.symbol(own)) == symbol)
    };
    states[Expression::ROOT] = match &chosen {
        Some(chosen) => Some(chosen[Expression::ROOT]),
        None => {
            automaton.finals().min_by_key(|&state| rules(Expression::ROOT, state).next().is_none())
        }
    };
    for node in tree.nodes() {
        let Some(state) = states[node] else { continue };
        budget.spend(4 + automaton.sides_into(state).len())?;
        let misfits = |&side: &Side| {
            let fits = |&(child, &own): &(Node, &State)| match &chosen {
                Some(chosen) => chosen[child] == own,
                None => accepts(child, own),
            };
            tree.children(node).zip(automaton.children(side)).filter(|pair| !fits(pair)).count()
        };
        sides[node] = rules(node, state).min_by_key(misfits);
        for (child, &own) in
            tree.children(node).zip(sides[node].map_or(&[][..], |own| automaton.children(own)))
        {
            states[child] = Some(own);
        }
    }

    let name = move |state: State| state_name(automaton.names(), state);
    let subtree = move |node: Node| term(tree, node, tree.signature(), quoting).clipped(120);
    let stuck =
        tree.nodes().find_map(|node| Some((node, states[node].filter(|_| sides[node].is_none())?)));
    let verdict = match (&chosen, stuck) {
        (Some(_), _) => Text::of(Role::Good, "accepted").words(
            ": this run starts at the root in an initial state, and each node follows a rule",
        ),
        (None, None) => Text::of(Role::Bad, "rejected").words(": there is no initial state"),
        (None, Some((node, state))) => (Text::of(Role::Bad, "rejected")
            .words(": every run gets stuck. This one comes to "))
        .then(subtree(node))
        .words(" in the state ")
        .then(name(state))
        .words(", which has no rule for ")
        .then(label(tree.op(node), tree.signature(), quoting)),
    };
    let steps = tree.nodes().filter_map(|node| Some((node, sides[node]?, states[node]?)));
    let rows: Vec<Vec<Text>> = steps
        .take(MOST_ROWS)
        .map(|(node, side, state)| vec![subtree(node), rule_from_root(automaton, (side, state))])
        .collect();
    let is_cut = sides.iter().flatten().count() > rows.len();
    let holds = chosen.is_some();
    let vertex = move |node: Node| {
        let vertex = Vertex::new(Shape::Round, label(tree.op(node), tree.signature(), quoting));
        match (states[node], sides[node]) {
            (None, _) => vertex.toned(Role::Dim),
            (Some(state), None) => vertex.noted(name(state)).toned(Role::Bad),
            (Some(state), Some(_)) if holds && node == Expression::ROOT => {
                vertex.noted(name(state)).toned(Role::Good)
            }
            (Some(state), Some(_)) => vertex.noted(name(state)),
        }
    };
    let mut document = Document::titled("The run from the root")
        .prose(verdict)
        .picture(Figure::Forest(figure(tree, vertex)));
    if !rows.is_empty() {
        document = document.rows(&["at the subtree", "rule"], rows);
    }
    if is_cut {
        document = document
            .prose(Text::of(Role::Dim, format!("Only the first {MOST_ROWS} steps are listed.")));
    }
    document.fields = super::run::run(automaton, tree, quoting, budget)?.fields;
    Ok(document.field("top_down", true))
}
