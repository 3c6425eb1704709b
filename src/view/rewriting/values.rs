//! A system or a set of equations, as a block that reads back.
//!
//! The block has an `alphabet` line only if it needs one, for instance because some symbol occurs
//! in no rule. That symbol still matters, since the normal forms may contain it.

use super::notation::Notation;
use crate::render::{Document, Json, Role, Text};
use crate::rewriting::{Equations, Rules, System};
use crate::term::Quoting;
use crate::view::grammar::block;
use crate::view::rules::{alphabet, json_alphabet};

/// With `declares`, the block always lists its alphabet. That is needed where the current alphabet
/// would refuse the rules.
pub fn system<'a>(system: &'a System, declares: bool, quoting: Quoting<'a>) -> Document<'a> {
    rules("Rewriting system", "rewriting", system, Notation::of_system(system, quoting), declares)
}

pub fn equations<'a>(
    equations: &'a Equations,
    declares: bool,
    quoting: Quoting<'a>,
) -> Document<'a> {
    rules("Equations", "equations", equations, Notation::of_equations(equations, quoting), declares)
}

/// The two sides of each rule.
pub fn sides(system: &System) -> Vec<(String, String)> {
    let notation = Notation::of_system(system, Quoting::STANDALONE);
    (0..system.rules().len())
        .map(|index| notation.sides(index).map(|side| side.to_plain()).into())
        .collect()
}

fn rules<'a>(
    title: &str,
    keyword: &'static str,
    rules: &'a Rules,
    notation: Notation<'a>,
    declares: bool,
) -> Document<'a> {
    let (variables, count) = (notation.variables(), rules.rules().len());
    let mut heading: Vec<Text> = Vec::new();
    if (declares && rules.alphabet().len() > 0) || !rules.shows_alphabet() {
        heading.push(Text::of(Role::Code, "alphabet ").then(alphabet(rules.alphabet())));
    }
    if !variables.is_empty() {
        heading.push(Text::of(Role::Code, "vars ").and(Role::Name, variables.join(", ")));
    }
    let for_json = notation.clone();
    let sides = move |index| {
        let [left, right] = for_json.sides(index);
        Json::object([("left", left.into()), ("right", right.into())])
    };
    block(title, keyword, heading.len() + count, move |index| {
        match index.checked_sub(heading.len()) {
            Some(index) => notation.rule(index),
            None => heading[index].clone(),
        }
    })
    .field("alphabet", json_alphabet(rules.alphabet()))
    .field("variables", Json::list(variables.into_iter()))
    .field("rules", Json::list((0..count).map(sides)))
}
