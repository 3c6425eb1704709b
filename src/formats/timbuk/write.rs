//! The Timbuk dialect that VATA reads: full `Ops` and `States`, and one rule a line.
//!
//! The format has no quotes. A name that a reader could take for a sign, a comment or a heading is
//! therefore replaced by a fresh one, so that `a b` becomes `a_b_1`.

use super::headings::HEADINGS;
use super::tokens::{bracketed_length, range};
use crate::automaton::Automaton;
use crate::base::store::Names;
use crate::formats::rules::write_rules;
use crate::term::name::is_invisible;
use rustc_hash::FxHashMap;
use std::io::{self, Write};

/// Returns each name that the format cannot hold, with what was written in its place.
pub fn write(
    automaton: &Automaton,
    name: &str,
    out: &mut dyn Write,
) -> io::Result<Vec<(String, String)>> {
    let alphabet = automaton.alphabet();
    let mut symbols: Vec<String> =
        alphabet.symbols().map(|symbol| alphabet.name(symbol).to_owned()).collect();
    let mut states: Vec<String> =
        automaton.states().map(|state| automaton.names().get(state).into_owned()).collect();
    let renamed = rename(&mut symbols, &mut states);

    write!(out, "Ops")?;
    for symbol in alphabet.symbols() {
        write!(out, " {}:{}", symbols[symbol], alphabet.rank(symbol))?;
    }
    write!(out, "\n\nAutomaton {}\nStates", if is_writable(name) { name } else { "A" })?;
    for state in &states {
        write!(out, " {state}")?;
    }
    write!(out, "\nFinal States")?;
    for state in automaton.finals() {
        write!(out, " {}", states[state])?;
    }
    writeln!(out, "\nTransitions")?;
    write_rules(automaton, &symbols, &states, ("", false), out)?;
    Ok(renamed)
}

fn rename(symbols: &mut [String], states: &mut [String]) -> Vec<(String, String)> {
    let mut renamed = Vec::new();
    // VATA takes the commas of AutoQ's `[0,1]` in a symbol, but not in a state.
    let is_symbol = |name: &str| {
        is_writable(name)
            || (bracketed_length(name) == Some(name.len()) && is_writable(&name.replace(',', "")))
    };
    if symbols.iter().all(|name| is_symbol(name)) && states.iter().all(|name| is_writable(name)) {
        return renamed;
    }
    let mut taken = Names::default();
    for name in symbols.iter().chain(&*states) {
        taken.intern(name);
    }
    let mut replacements: FxHashMap<String, String> = FxHashMap::default();
    for name in symbols
        .iter_mut()
        .filter(|name| !is_symbol(name))
        .chain(states.iter_mut().filter(|name| !is_writable(name)))
    {
        let replacement = replacements.entry(name.clone()).or_insert_with(|| {
            let letters: String =
                name.chars().map(|c| if c.is_alphanumeric() { c } else { '_' }).collect();
            let fresh = taken.intern_fresh(&format!("{letters}_{}", renamed.len() + 1));
            renamed.push((name.clone(), taken.get(fresh).to_owned()));
            taken.get(fresh).to_owned()
        });
        name.clone_from(replacement);
    }
    renamed
}

fn is_writable(name: &str) -> bool {
    let is_bad = |c: char| {
        c.is_whitespace() || c.is_control() || is_invisible(c) || "(),:%\"“„’→".contains(c)
    };
    // After a bracket, a `*` would open a comment. A `.` at the end would be skipped, as the full
    // stop that ends a rule in Prolog.
    let misleads = name.starts_with('*') || name.ends_with('.') || name.contains("->");
    !(name.is_empty()
        || name.contains(is_bad)
        || misleads
        || HEADINGS[..13].contains(&name)
        || range(name).is_some())
}
