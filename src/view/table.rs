//! Shows the rules of an automaton as a transition table.
//!
//! Each binary symbol gets a grid, like the multiplication table of a group. The row is the first
//! child, the column is the second, and the cell holds the targets:
//!
//! ```text
//! f   p   q
//! p   ·   q         f(p, q) -> q
//! q   p   {p, q}    f(q, p) -> p,  f(q, q) -> p,  f(q, q) -> q
//! ```
//!
//! The constants share one table, and so do the unary symbols. Rules of a higher rank are listed.

use super::rules::{rule, size, state_name, state_set, symbol_name};
use crate::automaton::{Automaton, Side, State};
use crate::base::store::Id;
use crate::render::{Document, Part, Role, Text};
use crate::term::Symbol;

/// How many states a grid shows. With n states it has n² cells, which soon is too many to read.
const MOST_STATES: usize = 200;

pub fn table(automaton: &Automaton) -> Document<'_> {
    let (alphabet, names) = (automaton.alphabet(), automaton.names());
    let of_rank = |ranks: std::ops::Range<usize>| -> Vec<Symbol> {
        alphabet.symbols().filter(|&symbol| ranks.contains(&alphabet.rank(symbol))).collect()
    };
    let cell = move |side: Option<Side>| match side.map_or(&[][..], |side| automaton.targets(side))
    {
        [] => Text::of(Role::Dim, "·"),
        &[only] => state_name(names, only),
        several => state_set(names, several),
    };
    let shown = automaton.state_count().min(MOST_STATES);
    let finals: Vec<State> = automaton.finals().collect();
    let mut document = Document::titled("The transition table")
        .prose(Text::from(format!("{}; final: ", size(automaton))).then(state_set(names, &finals)));
    if shown < automaton.state_count() {
        document = document.prose(format!(
            "The grids leave out the {} states after the first {shown}; `show` lists every rule.",
            automaton.state_count() - shown
        ));
    }
    let constants = of_rank(0..1);
    if !constants.is_empty() {
        document = document.table(&["constant", "state"], constants.len(), move |index| {
            vec![
                symbol_name(alphabet, constants[index]),
                cell(automaton.sides_of(constants[index]).first().copied()),
            ]
        });
    }
    // Finds the left sides of rules that have this state as their first child.
    let from = move |state: usize| {
        automaton
            .uses(State::new(state))
            .iter()
            .filter(|found| found.argument.place == 0)
            .map(|found| found.side)
    };
    let unary = of_rank(1..2);
    if !unary.is_empty() {
        let header = [Text::default()]
            .into_iter()
            .chain(unary.iter().map(|&symbol| symbol_name(alphabet, symbol)))
            .collect();
        document = document.grid(header, shown, move |state| {
            let cells = unary
                .iter()
                .map(|&symbol| cell(from(state).find(|&side| automaton.symbol(side) == symbol)));
            [state_name(names, State::new(state))].into_iter().chain(cells).collect()
        });
    }
    for symbol in of_rank(2..3).into_iter().filter(|&symbol| !automaton.sides_of(symbol).is_empty())
    {
        let header = [symbol_name(alphabet, symbol)]
            .into_iter()
            .chain(State::range(shown).map(|state| state_name(names, state)))
            .collect();
        document = document.grid(header, shown, move |state| {
            let mut sides = vec![None; shown];
            for side in from(state).filter(|&side| automaton.symbol(side) == symbol) {
                sides
                    .get_mut(automaton.children(side)[1].index())
                    .into_iter()
                    .for_each(|slot| *slot = Some(side));
            }
            [state_name(names, State::new(state))]
                .into_iter()
                .chain(sides.into_iter().map(cell))
                .collect()
        });
    }
    let higher: Vec<_> = automaton
        .rules()
        .iter()
        .copied()
        .filter(|&(side, _)| automaton.children(side).len() > 2)
        .collect();
    if !higher.is_empty() {
        document = document.with(Part::Prose("Symbols of higher rank have no grid:".into()));
        document =
            document.table(&[], higher.len(), move |index| vec![rule(automaton, higher[index])]);
    }
    document
}
