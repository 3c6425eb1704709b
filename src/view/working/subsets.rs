//! Explains determinisation, completion and the complement.
//!
//! Determinisation makes a state of each set of states that some tree reaches. Completion adds a
//! *sink*, a state to which every missing rule leads. The complement does both, so that each tree
//! has exactly one run, and then exchanges the final states with the others.

use super::sheet::{MOST_ROWS, Sheet, built, finality};
use crate::automaton::{Automaton, Origin, Side, State};
use crate::base::counted;
use crate::base::limits::{Budget, Stop};
use crate::base::store::Id;
use crate::construction::Built;
use crate::render::{Document, Text};
use crate::term::Quoting;
use crate::view::rules::{applied, rule, state_name, state_set, symbol_name};
use std::sync::Arc;

pub fn determinize<'a>(
    operand: &Arc<Built>,
    quoting: Quoting<'a>,
    budget: &Budget,
) -> Result<Document<'a>, Stop> {
    let mut sheet = Sheet::new("Determinisation", quoting);
    sheet.operand("The automaton", operand, budget)?;
    let result = operand.automaton.determinize(budget)?;
    sets(&mut sheet, &result);
    sheet.result(
        "Each set is a state. The empty set is left out, so a tree that would reach it has no run.",
        built(result),
        budget,
    )
}

pub fn complete<'a>(
    operand: &Arc<Built>,
    quoting: Quoting<'a>,
    budget: &Budget,
) -> Result<Document<'a>, Stop> {
    let mut sheet = Sheet::new("Completion", quoting);
    sheet.operand("The automaton", operand, budget)?;
    let result = operand.automaton.complete(budget)?;
    sink(&mut sheet, &operand.automaton, &result);
    sheet.result(
        "Every tree now has a run, and the same trees are accepted.",
        built(result),
        budget,
    )
}

pub fn complement<'a>(
    operand: &Arc<Built>,
    quoting: Quoting<'a>,
    budget: &Budget,
) -> Result<Document<'a>, Stop> {
    let mut sheet = Sheet::new("The complement", quoting);
    sheet.operand("The automaton", operand, budget)?;
    let (deterministic, is_of_sets) = operand.automaton.deterministic_and_how(budget)?;
    if is_of_sets {
        sets(&mut sheet, &deterministic);
    } else {
        sheet.step(
            "Determinism",
            "Without its useless states it is deterministic already, so each set would have one \
             state.",
        );
    }
    let result = deterministic.complete_and_flip(budget)?;
    sink(&mut sheet, &deterministic, &result);
    let sentence = "Each tree has exactly one run, so exchanging the final states with the others \
                    gives the other trees.";
    sheet.result(sentence, built(result), budget)
}

/// Returns the first [`MOST_ROWS`] states, each with the left side of the rule by which it was
/// found. This relies on the algorithm numbering the states as it finds them, and keeping the rules
/// in that order too.
pub fn discoveries(automaton: &Automaton) -> Vec<(State, Side)> {
    let mut found = Vec::new();
    for &(side, target) in automaton.rules() {
        if found.len() == MOST_ROWS {
            break;
        }
        found.extend((target.index() == found.len()).then_some((target, side)));
    }
    found
}

/// Adds the step that lists the set behind each state of a determinised automaton.
pub fn sets(sheet: &mut Sheet, automaton: &Automaton) {
    let Some(Origin::Sets(names, sets)) = automaton.origin() else { return };
    sheet.step(
        "The sets of states",
        "A tree reaches the set of all the states that its runs end in. The constants give the \
         first sets, and a symbol over sets that are known gives the targets of all rules whose \
         children are in them. A set is final if a member is.",
    );
    let row = |(state, side): (State, Side)| {
        let children = automaton.children(side).iter().map(|&child| state_set(names, &sets[child]));
        let by = applied(symbol_name(automaton.alphabet(), automaton.symbol(side)), children)
            .clipped(600);
        vec![
            state_name(automaton.names(), state),
            state_set(names, &sets[state]),
            by,
            finality(automaton.is_final(state)),
        ]
    };
    sheet.table(
        &["state", "set", "found by", ""],
        automaton.state_count(),
        "set",
        discoveries(automaton).into_iter().map(row),
    );
}

/// Adds the step that lists the rules which completion added. They follow the old rules in `after`.
fn sink(sheet: &mut Sheet, before: &Automaton, after: &Automaton) {
    let added = &after.rules()[before.rules().len()..];
    let Some(&(_, sink)) = added.first() else {
        return sheet.step(
            "The sink",
            "Every symbol has a rule for every tuple of states, so no sink is needed.",
        );
    };
    let sentence =
        Text::from("A new state, ").then(state_name(after.names(), sink)).words(format!(
            ", stands for the empty set. Each left side that had no rule leads to it, which takes \
             {}.",
            counted(added.len(), "rule")
        ));
    sheet.step("The sink", sentence);
    sheet.table(&[], added.len(), "rule", added.iter().map(|&added| vec![rule(after, added)]));
}
