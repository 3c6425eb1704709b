//! Writes alphabets, states and rules as a script spells them, such as `f(p, q) -> r`. The other
//! views are put together from these pieces.

use crate::automaton::{Automaton, Side, State, StateNames};
use crate::base::counted;
use crate::render::{Json, Role, Text};
use crate::term::name::shown_state;
use crate::term::{Alphabet, Symbol};
use std::sync::Arc;

/// Writes an alphabet as `a/0, f/2`.
pub fn alphabet(alphabet: &Arc<Alphabet>) -> Text<'static> {
    let alphabet = Arc::clone(alphabet);
    if alphabet.len() == 0 {
        return Text::of(Role::Sign, "{}");
    }
    Text::joined(", ", move || {
        let alphabet = Arc::clone(&alphabet);
        alphabet.symbols().map(move |symbol| {
            symbol_name(&alphabet, symbol).sign("/").then(Text::number(alphabet.rank(symbol)))
        })
    })
}

/// Writes an alphabet, cut off after `most` characters if that is given. For one of more than 20
/// symbols, a terminal shows only a summary.
pub fn alphabet_line(symbols: &Arc<Alphabet>, most: Option<usize>) -> Text<'static> {
    let whole = most.map_or_else(|| alphabet(symbols), |most| alphabet(symbols).clipped(most));
    if symbols.len() <= 20 {
        return whole;
    }
    let ranks = || symbols.symbols().map(|symbol| symbols.rank(symbol));
    let constants = counted(ranks().filter(|&rank| rank == 0).count(), "constant");
    Text::abridged(
        whole,
        format!(
            "{} symbols ({constants}; ranks up to {})",
            symbols.len(),
            ranks().max().unwrap_or(0)
        )
        .into(),
    )
}

pub fn json_alphabet<'a>(alphabet: &Arc<Alphabet>) -> Json<'a> {
    let alphabet = Arc::clone(alphabet);
    Json::list(alphabet.symbols().map(move |symbol| {
        Json::object([
            ("symbol", alphabet.name(symbol).into()),
            ("rank", alphabet.rank(symbol).into()),
        ])
    }))
}

pub fn symbol_name(alphabet: &Alphabet, symbol: Symbol) -> Text<'static> {
    Text::of(Role::Name, crate::term::name::spelled(alphabet.name(symbol)).into_owned())
}

pub fn state_name(names: &StateNames, state: State) -> Text<'static> {
    let name = shown_state(&names.get(state));
    if !name.starts_with(['{', '(']) || name.contains('"') {
        return Text::of(Role::State, name);
    }
    // The members of a set or a tuple get their own subscripts.
    let (mut text, mut rest) = (Text::default(), &*name);
    let is_sign = |c: char| "{}(), ".contains(c);
    while let Some(first) = rest.chars().next() {
        let (piece, after) =
            rest.split_at(rest.find(|c| is_sign(c) != is_sign(first)).unwrap_or(rest.len()));
        text = text.and(if is_sign(first) { Role::Sign } else { Role::State }, piece.to_owned());
        rest = after;
    }
    text
}

/// Writes `f(p, q)`, given the texts of the symbol and of each argument. Without arguments there
/// are no brackets.
pub fn applied<'a>(symbol: Text<'a>, children: impl Iterator<Item = Text<'a>>) -> Text<'a> {
    let mut separator = "(";
    let text = children
        .fold(symbol, |text, child| text.sign(std::mem::replace(&mut separator, ", ")).then(child));
    if separator == "(" { text } else { text.sign(")") }
}

/// Writes the left side of a rule. A constant that has the name of a state is written `q()`, so
/// that it is not read back as that state.
pub fn left_side(automaton: &Automaton, symbol: Symbol, children: &[State]) -> Text<'static> {
    let side = applied(
        symbol_name(automaton.alphabet(), symbol),
        children.iter().map(|&child| state_name(automaton.names(), child)),
    );
    if children.is_empty() && automaton.is_state_name(symbol) { side.sign("()") } else { side }
}

pub fn side(automaton: &Automaton, side: Side) -> Text<'static> {
    left_side(automaton, automaton.symbol(side), automaton.children(side))
}

pub fn rule(automaton: &Automaton, (left, target): (Side, State)) -> Text<'static> {
    side(automaton, left).sign(" -> ").then(state_name(automaton.names(), target))
}

/// Writes a rule as a top-down automaton has it: `r -> f(p, q)`.
pub fn rule_from_root(automaton: &Automaton, (right, state): (Side, State)) -> Text<'static> {
    state_name(automaton.names(), state).sign(" -> ").then(side(automaton, right))
}

/// Writes a set of states as `{p, q}`, cut off if it is long.
pub fn state_set(names: &StateNames, states: &[State]) -> Text<'static> {
    Text::set(|| states.iter().map(|&state| state_name(names, state))).clipped(300)
}

/// Writes the size of an automaton, as in `2 states, 3 rules`.
pub fn size(automaton: &Automaton) -> String {
    format!(
        "{}, {}",
        counted(automaton.state_count(), "state"),
        counted(automaton.rules().len(), "rule")
    )
}
