//! An automaton as a grammar that both Tiburon and `import` read.

use super::stand_ins::{stand_in, write_comment};
use crate::automaton::{Automaton, State};
use crate::base::store::Names;
use std::io::{self, Write};

/// Returns each symbol that the format cannot hold, with the name that was written in its place.
///
/// The automaton must be trimmed, since a state without rules would read back as a symbol.
pub fn write(automaton: &Automaton, out: &mut dyn Write) -> io::Result<Vec<(String, String)>> {
    let alphabet = automaton.alphabet();
    // A leaf is told from a state by its name alone, so no state may be called as a symbol is.
    let mut taken = Names::default();
    for symbol in alphabet.symbols() {
        taken.intern(alphabet.name(symbol));
    }
    let mut fresh = |name: &str| {
        let id = taken.intern_fresh(name);
        taken.get(id).to_owned()
    };

    writeln!(out, "% TYPE RTG")?;
    let (mut symbols, mut renamed) = (Vec::<String>::new(), Vec::new());
    for symbol in alphabet.symbols() {
        let label = alphabet.name(symbol);
        match stand_in(label) {
            Some(name) => {
                let name = fresh(&name);
                write_comment(&name, label, out)?;
                symbols.push(spelled(&name));
                renamed.push((label.to_owned(), name));
            }
            None => symbols.push(spelled(label)),
        }
    }
    let mut states = Vec::new();
    for state in automaton.states() {
        let name = automaton.names().get(state);
        states.push(if is_bare(&name) { fresh(&name) } else { fresh(&format!("q{}", state.0)) });
    }

    // A grammar has one start, so several final states need a new one that leads to each.
    let finals: Vec<State> = automaton.finals().collect();
    if let [only] = finals[..] {
        writeln!(out, "{}", states[only])?;
    } else {
        let start = fresh("start");
        writeln!(out, "{start}")?;
        for state in finals {
            writeln!(out, "{start} -> {}", states[state])?;
        }
    }
    for state in automaton.states() {
        for &side in automaton.sides_into(state) {
            let symbol = &symbols[automaton.symbol(side)];
            write!(out, "{} -> {symbol}", states[state])?;
            let children: Vec<&str> =
                automaton.children(side).iter().map(|&child| &*states[child]).collect();
            if !children.is_empty() {
                write!(out, "({})", children.join(" "))?;
            }
            // Tiburon takes a `#` or `@` near the end of a line for a weight or a tie, even between
            // quotes. A real weight moves the label away from there.
            writeln!(out, "{}", if symbol.contains(['#', '@']) { " # 1" } else { "" })?;
        }
    }
    Ok(renamed)
}

fn spelled(label: &str) -> String {
    if is_bare(label) { label.to_owned() } else { format!("\"{label}\"") }
}

fn is_bare(name: &str) -> bool {
    // Tiburon drops a rule that has a lone `*` for a leaf.
    !matches!(name, "" | "*")
        && name.chars().all(|c| c.is_alphanumeric() || "_-+'`$,:?*".contains(c))
}
