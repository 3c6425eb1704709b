//! Rules as `f(p, q) -> r`, which Timbuk files and scripts both use.
//!
//! In both, `a -> q` is an ε-rule if `a` is a state. So a constant that shares its name with a
//! state is written `a()`.

use crate::automaton::Automaton;
use std::io::{self, Write};

/// Writes each rule on a line of its own, with the given spellings of symbols and states. With
/// `is_top_down` the state comes first.
pub fn write_rules(
    automaton: &Automaton,
    symbols: &[String],
    states: &[String],
    (indent, is_top_down): (&str, bool),
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut line = String::new();
    for &(side, target) in automaton.rules() {
        line.clear();
        let state = &states[target.0 as usize];
        line.extend(if is_top_down { [indent, state, " -> "] } else { [indent, "", ""] });
        line.push_str(&symbols[automaton.symbol(side).0 as usize]);
        for (place, child) in automaton.children(side).iter().enumerate() {
            line.extend([if place == 0 { "(" } else { ", " }, &states[child.0 as usize]]);
        }
        line.push_str(match automaton.children(side) {
            [] if automaton.is_state_name(automaton.symbol(side)) => "()",
            [] => "",
            _ => ")",
        });
        line.extend(if is_top_down { ["", "", "\n"] } else { [" -> ", state, "\n"] });
        out.write_all(line.as_bytes())?;
    }
    Ok(())
}
