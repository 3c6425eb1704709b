//! Writes scripts that bind a value again, over the same alphabet. `save` and `as tre` use them.
//!
//! A script must mean the same whatever names are bound when it runs. So a symbol that could be
//! taken for a bound name is quoted, and an automaton lists its own alphabet.

use super::rules::write_rules;
use crate::automaton::Automaton;
use crate::language::{Language, Reading, Tree};
use crate::term::name::{
    as_placeholder, guarded_spelling, quoted, spelled, spelled_label, state_spelling,
};
use crate::term::{Alphabet, Expression, Lexeme, Quoting, Ranking, print_whole, to_text};

use std::io::{self, Write};
use std::sync::Arc;

pub fn language_script(
    language: &Language,
    name: &str,
    quoting: Quoting,
    out: &mut dyn Write,
) -> io::Result<()> {
    match language {
        Language::Ranked(built) => {
            let keyword =
                if built.automaton.open_placeholder().is_some() { "let" } else { "build" };
            write!(out, "{keyword} {name} = ")?;
            automaton_block(&built.automaton, built.is_top_down(), out)?;
        }
        _ if let Some(tree) = language.typed_tree() => {
            write!(out, "build {name} = ")?;
            unranked_tree(tree, quoting, out)?;
        }
        Language::Unranked(..) | Language::Documents(..) => {
            write!(out, "build {name} = from-stepwise(")?;
            for (index, automaton) in language.to_stepwise().iter().enumerate() {
                write!(out, "{}", if index > 0 { ", " } else { "" })?;
                automaton_block(automaton, false, out)?;
            }
            write!(out, ")")?;
        }
    }
    writeln!(out)
}

pub fn tree_script(
    tree: &Tree,
    name: &str,
    quoting: Quoting,
    out: &mut dyn Write,
) -> io::Result<()> {
    let (before, after) = match tree {
        Tree::Ranked(term) => return enclosed_binding(term, name, quoting, false, out),
        Tree::Unranked(_) => ("", ""),
        Tree::Document(_) => ("xml-document(", ")"),
    };
    write!(out, "let {name} = {before}")?;
    unranked_tree(tree.term(), quoting, out)?;
    writeln!(out, "{after}")
}

/// Writes a tree with `[`. A label that is also a bound name is quoted, which spares it a warning.
fn unranked_tree(tree: &Expression, quoting: Quoting, out: &mut dyn Write) -> io::Result<()> {
    let alphabet = &tree.signature().alphabet;
    let mut signature = tree.signature().clone();
    Arc::make_mut(&mut signature.alphabet).ranking = Ranking::Unranked;
    print_whole(tree, Expression::ROOT, &signature, &mut |lexeme| match lexeme {
        Lexeme::Sign(sign) => write!(out, "{sign}"),
        Lexeme::Symbol(symbol, _) | Lexeme::Product(symbol) | Lexeme::Closure(symbol) => {
            let label = alphabet.name(symbol);
            if (quoting.is_bound)(label) {
                write!(out, "{}", quoted(label))
            } else {
                write!(out, "{}", spelled_label(label))
            }
        }
    })
}

/// Says so if the names of an alphabet are plain labels, though they look like XML's.
fn reading_line(alphabet: &Alphabet, out: &mut dyn Write) -> io::Result<()> {
    if alphabet.has_plain_labels {
        writeln!(out, "  reading {}", Reading::Labels.name())?;
    }
    Ok(())
}

fn automaton_block(
    automaton: &Automaton,
    is_top_down: bool,
    out: &mut dyn Write,
) -> io::Result<()> {
    let alphabet = automaton.alphabet();
    let symbols: Vec<String> =
        alphabet.symbols().map(|symbol| state_spelling(alphabet.name(symbol))).collect();
    let spelling = if is_top_down { guarded_spelling } else { state_spelling };
    let states: Vec<String> =
        automaton.states().map(|state| spelling(&automaton.names().get(state))).collect();
    writeln!(out, "automaton {{")?;
    reading_line(alphabet, out)?;
    list("  alphabet", declarations(alphabet), out)?;
    list("  states", states.iter().cloned(), out)?;
    write_rules(automaton, &symbols, &states, ("  ", is_top_down), out)?;
    list(
        if is_top_down { "  initial" } else { "  final" },
        automaton.finals().map(|state| states[state].clone()),
        out,
    )?;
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
    if alphabet.has_plain_labels {
        return enclosed_binding(expression, name, quoting, true, out);
    }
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

/// Writes a binding that gives the expression its own alphabet where none is current. With
/// `declares`, it lists that alphabet even if the expression shows all of it, as strict mode needs.
pub fn enclosed_binding(
    expression: &Expression,
    name: &str,
    quoting: Quoting,
    declares: bool,
    out: &mut dyn Write,
) -> io::Result<()> {
    let alphabet = &expression.signature().alphabet;
    if !declares
        && !alphabet.has_plain_labels
        && shows_its_alphabet(expression)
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
    reading_line(alphabet, out)?;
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
    for symbol in expression.ops().iter().filter_map(|op| op.symbol()) {
        is_used[signature.number(symbol)] = true;
    }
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
