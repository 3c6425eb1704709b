//! Writes a language as a grammar, and a homomorphism as its rules.
//!
//! A grammar is an automaton read from the root down. Each state is a nonterminal, and the left
//! sides of the rules that lead to it are its alternatives:
//!
//! ```text
//! a -> q,  f(q, q) -> q      becomes      q -> a | f(q, q)
//! ```
//!
//! What is written here must read back as the same value. So a symbol is quoted wherever it could
//! be taken for a nonterminal, a variable or a bound name.

use super::notation::term;
use super::rules::{alphabet, applied};
use crate::automaton::{Automaton, Side, State};
use crate::base::store::{Id, Names};
use crate::language::Reading;
use crate::render::{Document, Role, Text};
use crate::term::name::spelled;
use crate::term::{Expression, Quoting, Symbol};
use crate::transducer::Homomorphism;
use std::rc::Rc;

/// Shows a block such as `grammar { … }`, whose `count` lines are made only as they are needed.
/// `field` is its keyword, and also names the JSON field that holds its whole text.
pub fn block<'a>(
    title: &str,
    field: &'static str,
    count: usize,
    line: impl Fn(usize) -> Text<'a> + 'a,
) -> Document<'a> {
    let row = Rc::new(move |index: usize| match index {
        0 => Text::of(Role::Code, field).sign(" {"),
        _ if index > count => Text::of(Role::Sign, "}"),
        _ => Text::from("  ").then(line(index - 1)),
    });
    let for_json = Rc::clone(&row);
    let whole = Text::joined("\n", move || {
        let row = Rc::clone(&for_json);
        (0..count + 2).map(move |index| row(index))
    });
    Document::titled(title).table(&[], count + 2, move |index| vec![row(index)]).field(field, whole)
}

/// Gives each state a name that needs no quotes. A state keeps its own name if it can, and
/// otherwise gets an unused one from `X1`, `X2` and so on.
pub fn nonterminals(automaton: &Automaton) -> Names {
    let mut names = Names::default();
    let own: Vec<_> = automaton.states().map(|state| automaton.names().get(state)).collect();
    let taken: rustc_hash::FxHashSet<&str> = own.iter().map(|name| &**name).collect();
    let mut fresh =
        (1u64..).map(|number| format!("X{number}")).filter(|name| !taken.contains(&**name));
    for name in &own {
        let is_bare = spelled(name) == **name;
        names.intern(&if is_bare { name.to_string() } else { fresh.next().unwrap_or_default() });
    }
    names
}

/// Writes a trimmed automaton as a grammar. With `declares`, the grammar lists its own alphabet,
/// which it needs where the session's alphabet would refuse its symbols.
pub fn grammar<'a>(automaton: &'a Automaton, declares: bool, quoting: Quoting<'a>) -> Document<'a> {
    let names = Rc::new(nonterminals(automaton));
    let mut order: Vec<State> = automaton.states().collect();
    order.sort_by_key(|&state| !automaton.is_final(state));
    let name = move |names: &Names, state: State| {
        Text::of(Role::State, names.get(state.index()).to_owned())
    };
    let mut heading: Vec<Text> = Vec::new();
    if automaton.alphabet().has_plain_labels {
        heading.push(Text::of(Role::Code, "reading ").words(Reading::Labels.name()));
    }
    if declares {
        heading.push(Text::of(Role::Code, "alphabet ").then(alphabet(automaton.alphabet())));
    }
    match automaton.finals().collect::<Vec<State>>() {
        finals if finals.is_empty() => heading.push(Text::of(Role::State, "S").sign(" -> ∅")),
        finals if finals.len() > 1 => {
            let starts: Vec<Text> = finals.into_iter().map(|state| name(&names, state)).collect();
            heading.push(
                Text::of(Role::Code, "start ")
                    .then(Text::joined(", ", move || starts.clone().into_iter())),
            );
        }
        _ => {}
    }
    block("Grammar", "grammar", heading.len() + order.len(), move |index| {
        let Some(state) = index.checked_sub(heading.len()).map(|index| order[index]) else {
            return heading[index].clone();
        };
        let (left, names) = (name(&names, state), Rc::clone(&names));
        left.sign(" -> ").then(Text::joined(" | ", move || {
            let names = Rc::clone(&names);
            automaton.sides_into(state).iter().map(move |&side: &Side| {
                // Some constants need quotes to read back. One with the name of a nonterminal would
                // be that nonterminal, and one with a capital would get a warning.
                let is_leaf = automaton.children(side).is_empty();
                let is_bound = |word: &str| {
                    (quoting.is_bound)(word)
                        || is_leaf
                            && (names.find(word).is_some() || word.starts_with(char::is_uppercase))
                };
                let symbol = Quoting { is_bound: &is_bound }
                    .symbol(automaton.alphabet(), automaton.symbol(side));
                applied(
                    Text::of(Role::Name, symbol),
                    automaton.children(side).iter().map(|&child| name(&names, child)),
                )
            })
        }))
    })
}

/// Writes a homomorphism so that it reads back where the names of `quoting` are bound.
pub fn homomorphism<'a>(homomorphism: &'a Homomorphism, quoting: Quoting<'a>) -> Document<'a> {
    let mut all_variables = rustc_hash::FxHashSet::default();
    for variables in homomorphism.images.iter().map(|image| &image.signature().placeholders) {
        all_variables.extend((0..variables.len()).map(|variable| variables.get(variable)));
    }
    let all_variables = Rc::new(all_variables);
    block("Homomorphism", "homomorphism", homomorphism.images.len(), move |index| {
        let all_variables = Rc::clone(&all_variables);
        let (source, image) = (Symbol::new(index), &*homomorphism.images[index]);
        let variables = &image.signature().placeholders;
        let arguments =
            (0..variables.len()).map(|variable| Text::of(Role::Name, variables.get(variable)));
        let left =
            applied(Text::of(Role::Name, spelled(homomorphism.sources.name(source))), arguments);
        let right = Text::streamed(move |emit| {
            // A constant that could be taken for a variable or a bound name is quoted.
            let is_taken = |word: &str| {
                word.starts_with(['x', 'y', 'z'])
                    || word.starts_with(char::is_uppercase)
                    || all_variables.contains(word)
                    || (quoting.is_bound)(word)
            };
            let is_bound =
                |word: &str| homomorphism.targets.find(word, 0).is_some() && is_taken(word);
            term(image, Expression::ROOT, image.signature(), Quoting { is_bound: &is_bound })
                .emit(emit)
        });
        left.sign(" -> ").then(right)
    })
}
