//! The yield of a tree is the word of its leaves, from left to right. The yields of a regular tree
//! language are a context-free language: drop the symbols with children from its grammar.
//!
//! ```text
//! S -> f(A, S, B) | c      becomes      S -> A S B | c
//! ```

use super::grammar::nonterminals;
use crate::automaton::{Automaton, Side, State};
use crate::base::store::Id;
use crate::render::{Document, Json, Role, Text};
use crate::term::name::{quoted, spelled};
use rustc_hash::FxHashSet;
use std::rc::Rc;

/// The automaton must be trimmed.
pub fn yields(automaton: &Automaton) -> Document<'_> {
    let names = Rc::new(nonterminals(automaton));
    let mut order: Vec<State> = automaton.states().collect();
    order.sort_by_key(|&state| !automaton.is_final(state));
    // Sides that differ only in their symbol give one production, and `X -> X` is none.
    let alternatives = move |state: State| {
        let mut seen = FxHashSet::from_iter([vec![state]]);
        let is_new = move |&side: &Side| {
            automaton.children(side).is_empty() || seen.insert(automaton.children(side).to_vec())
        };
        automaton.sides_into(state).iter().copied().filter(is_new)
    };
    let terminal = move |side: Side| automaton.alphabet().name(automaton.symbol(side));

    let own = Rc::clone(&names);
    let name = move |state: State| own.get(state.index()).to_owned();
    let (starts, for_json) = (Vec::from_iter(automaton.finals().map(&name)), name.clone());
    let production = move |(state, side): (State, Side)| {
        let right: Vec<Json> = match automaton.children(side) {
            [] => vec![Json::object([("terminal", terminal(side).into())])],
            all => all
                .iter()
                .map(|&own| Json::object([("nonterminal", for_json(own).into())]))
                .collect(),
        };
        Json::object([("left", for_json(state).into()), ("right", Json::list(right.into_iter()))])
    };
    let productions = order
        .clone()
        .into_iter()
        .flat_map(move |own| alternatives(own).map(move |side| (own, side)));

    let row = move |index: usize| {
        let mut line = Text::of(Role::State, name(order[index]));
        for (place, side) in alternatives(order[index]).enumerate() {
            line = line.sign(if place == 0 { " -> " } else { " | " });
            if automaton.children(side).is_empty() {
                let word = terminal(side);
                line = line.and(
                    Role::Name,
                    names.find(word).map_or(spelled(word).into(), |_| quoted(word)),
                );
            }
            for (place, &child) in automaton.children(side).iter().enumerate() {
                line = line.words(if place == 0 { "" } else { " " }).and(Role::State, name(child));
            }
        }
        vec![line]
    };
    let listed = starts.clone();
    let heading = match starts.len() {
        0 => Text::from("The language is empty, so its yield has no word."),
        _ => Text::from("start ").then(Text::joined(", ", move || {
            listed.clone().into_iter().map(|start| Text::of(Role::State, start))
        })),
    };
    let document = Document::titled("The yield").prose(heading);
    let document = if starts.is_empty() {
        document
    } else {
        document.table(&[], automaton.state_count(), row)
    };
    document
        .field("start", Json::list(starts.into_iter()))
        .field("productions", Json::list(productions.map(production)))
}
