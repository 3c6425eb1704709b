//! Rules as `f(p, q) -> r`, which Timbuk files and scripts both use.

use crate::automaton::{Automaton, Side, State};
use std::io::{self, Write};

/// Writes each rule on a line of its own, with the given spellings of symbols and states.
pub fn write_rules(
    automaton: &Automaton,
    symbols: &[String],
    states: &[String],
    indent: &str,
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut line = String::new();
    let mut write = |&(side, target): &(Side, State)| {
        line.clear();
        line.extend([indent, &symbols[automaton.symbol(side).0 as usize]]);
        for (place, child) in automaton.children(side).iter().enumerate() {
            line.extend([if place == 0 { "(" } else { ", " }, &states[child.0 as usize]]);
        }
        line.push_str(match automaton.children(side) {
            [] if automaton.is_state_name(automaton.symbol(side)) => "()",
            [] => "",
            _ => ")",
        });
        line.extend([" -> ", &states[target.0 as usize], "\n"]);
        out.write_all(line.as_bytes())
    };
    automaton.rules().iter().try_for_each(&mut write)
}
