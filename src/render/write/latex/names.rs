//! The names of TikZ nodes, by which a slide's overlays can point at states.
//!
//! ```text
//! state   q_1    {p, r}    q_⊥      α
//! node    q_1    p-r       q_bot    alpha
//! ```

use super::glyphs::symbol;
use rustc_hash::FxHashSet;

/// Gives each state a different name. One that needs no change has the first claim to it.
pub fn node_names(states: &[&str]) -> Vec<String> {
    let mut taken: FxHashSet<String> =
        states.iter().filter(|own| **own == safe(own)).map(|&own| own.to_owned()).collect();
    let mut claimed = FxHashSet::default();
    let mut names = Vec::new();
    for &state in states {
        let stem = safe(state);
        let mut name = stem.clone();
        if name != state || !claimed.insert(state) {
            for number in 2.. {
                if taken.insert(name.clone()) {
                    break;
                }
                name = format!("{stem}-{number}");
            }
        }
        names.push(name);
    }
    names
}

/// TikZ reads dots, commas, colons and brackets as parts of a coordinate.
fn safe(state: &str) -> String {
    let mut name = String::new();
    for c in state.chars() {
        match c {
            _ if c.is_ascii_alphanumeric() || matches!(c, '_' | '\'') => name.push(c),
            _ if let Some(command) = symbol(c) => name += command,
            _ if !c.is_ascii() => name += &format!("u{:x}", u32::from(c)),
            _ if name.ends_with('-') => {}
            _ => name.push('-'),
        }
    }
    match name.trim_matches('-') {
        "" => "empty".into(),
        name => name.into(),
    }
}
