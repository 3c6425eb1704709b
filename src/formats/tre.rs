//! Scripts that bind a value again, over the same alphabet.

use super::rules::write_rules;
use crate::automaton::Automaton;
use crate::term::name::{as_placeholder, spelled, state_spelling};
use crate::term::{Alphabet, Expression, Quoting, to_text};
use crate::unranked::Language;
use std::io::{self, Write};

pub fn automaton_script(automaton: &Automaton, name: &str, out: &mut dyn Write) -> io::Result<()> {
    let keyword = if automaton.open_placeholder().is_some() { "let" } else { "build" };
    write!(out, "{keyword} {name} = ")?;
    automaton_block(automaton, out)?;
    writeln!(out)
}

/// A grammar would lose the states, and its content models can be exponentially longer.
pub fn unranked_script(language: &Language, name: &str, out: &mut dyn Write) -> io::Result<()> {
    write!(out, "build {name} = from-stepwise(")?;
    automaton_block(&language.to_stepwise(), out)?;
    writeln!(out, ")")
}

fn automaton_block(automaton: &Automaton, out: &mut dyn Write) -> io::Result<()> {
    let alphabet = automaton.alphabet();
    let symbols: Vec<String> =
        alphabet.symbols().map(|symbol| state_spelling(alphabet.name(symbol))).collect();
    let states: Vec<String> =
        automaton.states().map(|state| state_spelling(&automaton.names().get(state))).collect();
    writeln!(out, "automaton {{")?;
    list("  alphabet", declarations(alphabet), out)?;
    list("  states", states.iter().cloned(), out)?;
    write_rules(automaton, &symbols, &states, "  ", out)?;
    list("  final", automaton.finals().map(|state| states[state].clone()), out)?;
    write!(out, "}}")
}

/// The alphabet is declared only if the expression does not show all of it.
pub fn expression_script(
    expression: &Expression,
    name: &str,
    quoting: Quoting,
    out: &mut dyn Write,
) -> io::Result<()> {
    let alphabet = &expression.signature().alphabet;
    if !shows_its_alphabet(expression) {
        alphabet_script(None, alphabet, out)?;
    }
    let mut name = name.to_owned();
    while alphabet.named(&name).next().is_some() {
        name.push('\'');
    }
    plain_binding(expression, &name, quoting, out)
}

pub fn plain_binding(
    expression: &Expression,
    name: &str,
    quoting: Quoting,
    out: &mut dyn Write,
) -> io::Result<()> {
    writeln!(
        out,
        "let {name} = {}",
        to_text(expression, Expression::ROOT, expression.signature(), quoting)
    )
}

/// Where no alphabet is current, it gives the expression with its own, and declares none.
pub fn enclosed_binding(
    expression: &Expression,
    name: &str,
    quoting: Quoting,
    out: &mut dyn Write,
) -> io::Result<()> {
    let alphabet = &expression.signature().alphabet;
    if shows_its_alphabet(expression)
        && alphabet.symbols().all(|symbol| alphabet.homonym(symbol).is_none())
    {
        // A bare capital would get a warning.
        let is_bound = |word: &str| {
            (quoting.is_bound)(word)
                || (word.starts_with(char::is_uppercase) && alphabet.find(word, 0).is_some())
        };
        return plain_binding(expression, name, Quoting { is_bound: &is_bound }, out);
    }
    writeln!(out, "let {name} = expression {{")?;
    list("  alphabet", declarations(alphabet), out)?;
    writeln!(
        out,
        "  ({})\n}}",
        to_text(expression, Expression::ROOT, expression.signature(), Quoting::STANDALONE)
    )
}

pub fn alphabet_script(
    name: Option<&str>,
    alphabet: &Alphabet,
    out: &mut dyn Write,
) -> io::Result<()> {
    let keyword = name.map_or("alphabet".into(), |name| format!("alphabet {name} ="));
    if alphabet.len() == 0 {
        writeln!(out, "{keyword} {{}}")
    } else {
        list(&keyword, declarations(alphabet), out)
    }
}

fn shows_its_alphabet(expression: &Expression) -> bool {
    let signature = expression.signature();
    let mut is_used = vec![false; signature.len()];
    expression
        .ops()
        .iter()
        .filter_map(|op| op.symbol())
        .for_each(|symbol| is_used[signature.number(symbol)] = true);
    !is_used[..signature.alphabet.len()].contains(&false)
}

fn declarations(alphabet: &Alphabet) -> impl Iterator<Item = String> {
    let symbols =
        alphabet.symbols().filter(|&symbol| as_placeholder(alphabet.name(symbol)).is_none());
    symbols.map(|symbol| format!("{}/{}", spelled(alphabet.name(symbol)), alphabet.rank(symbol)))
}

/// A keyword and its items. A line that ends in a comma goes on.
fn list(keyword: &str, items: impl Iterator<Item = String>, out: &mut dyn Write) -> io::Result<()> {
    write!(out, "{keyword}")?;
    let mut column = keyword.len();
    for (index, item) in items.enumerate() {
        let separator = match column {
            _ if index == 0 => " ",
            ..80 => ", ",
            _ => ",\n    ",
        };
        write!(out, "{separator}{item}")?;
        column = if column < 80 { column } else { 0 } + separator.len() + item.len();
    }
    writeln!(out)
}
