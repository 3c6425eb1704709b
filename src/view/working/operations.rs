//! Explains reduction, trimming and intersection step by step.
//!
//! An operation that has no such working is `described` in a sentence or two, followed by its
//! result. An automaton that is explained by itself, with no operation, gets a `portrait`.

use super::sheet::{MOST_ROWS, Sheet, built, finality};
use super::subsets::discoveries;
use crate::automaton::{Boolean, Examples, Origin, Reduction, Side, State};
use crate::base::limits::{Budget, Stop};
use crate::base::store::Id;
use crate::construction::Built;
use crate::render::{Document, Role, Text};
use crate::syntax::vocabulary::Operation;
use crate::term::Quoting;
use crate::view::answers::Answer;
use crate::view::notation::term;
use crate::view::rules::{
    alphabet_line, applied, left_side, rule, size, state_name, state_set, symbol_name,
};
use crate::view::sizes::automaton_stats;
use std::sync::Arc;

pub fn reduce<'a>(
    operand: &Arc<Built>,
    quoting: Quoting<'a>,
    budget: &Budget,
) -> Result<Document<'a>, Stop> {
    let mut sheet = Sheet::new("Reduction by simulation", quoting);
    sheet.operand("The automaton", operand, budget)?;
    let mut record = Reduction { most_states: MOST_ROWS, ..Reduction::default() };
    let (result, trimmed) = (
        operand.automaton.reduce_recording(Some(&mut record), budget)?,
        operand.automaton.trim(budget)?,
    );
    sheet.step(
        "The simulation",
        "Among the useful states, q simulates p if each rule into p has a rule into q with the \
         same symbol, whose children simulate its own. Then q takes every tree that p takes.",
    );
    let row = |(state, simulators): (State, &Vec<State>)| {
        vec![state_name(trimmed.names(), state), state_set(trimmed.names(), simulators)]
    };
    sheet.table(
        &["state", "is simulated by"],
        trimmed.state_count(),
        "state",
        trimmed.states().zip(&record.simulators).map(row),
    );
    if let Some(merged) = &record.merged
        && let Some(Origin::Sets(names, sets)) = merged.origin()
    {
        let merges = || merged.states().filter(|&state| sets[state].len() > 1);
        let sentence = "States that simulate each other take the same trees, and become one.";
        sheet.step(
            "What is merged",
            if merges().next().is_some() { sentence } else { "No two states simulate each other." },
        );
        sheet.table(
            &[],
            merges().count(),
            "merge",
            merges().map(|state| vec![state_set(names, &sets[state])]),
        );
        let sentence = "A rule goes if another with its symbol and target has children that \
                        simulate its own. So does a state that only such rules used.";
        sheet.step(
            "What is dropped",
            if record.dropped.is_empty() { "No rule is covered by another." } else { sentence },
        );
        let row = |&(side, target): &(Side, State)| {
            let first = |state: State| sets[state][0];
            let children: Vec<State> = merged.children(side).iter().copied().map(first).collect();
            vec![
                left_side(&trimmed, merged.symbol(side), &children)
                    .sign(" -> ")
                    .then(state_name(names, first(target))),
            ]
        };
        sheet.table(&[], record.dropped.len(), "rule", record.dropped.iter().map(row));
    }
    sheet.result(
        "It accepts the same trees, and need not be the smallest automaton that does.",
        built(result),
        budget,
    )
}

pub fn trim<'a>(
    operand: &Arc<Built>,
    quoting: Quoting<'a>,
    budget: &Budget,
) -> Result<Document<'a>, Stop> {
    let mut sheet = Sheet::new("Trimming", quoting);
    sheet.operand("The automaton", operand, budget)?;
    let automaton = &operand.automaton;
    let (is_reached, (is_useful, _)) = (automaton.productive(budget)?, automaton.useful(budget)?);
    let removed = || automaton.states().filter(|&state| !is_useful[state]);
    let sentence = "From the leaves up, the states that some tree reaches are found. From the \
                    final states down, those of them that an accepting run uses are kept.";
    sheet.step("The useless states", sentence);
    if removed().next().is_none() {
        sheet.say("All are kept.");
    }
    let why = |state: State| {
        if is_reached[state] {
            "no run goes on from it to a final state"
        } else {
            "no tree reaches it"
        }
    };
    let row = |state: State| vec![state_name(automaton.names(), state), why(state).into()];
    sheet.table(&["removed", "because"], removed().count(), "state", removed().map(row));
    let culprit = |&(side, target): &(Side, State)| {
        automaton.children(side).iter().copied().chain([target]).find(|&state| !is_useful[state])
    };
    let lost = || automaton.rules().iter().filter_map(|found| Some((*found, culprit(found)?)));
    if lost().next().is_some() {
        sheet.step("Their rules", "A rule goes with any of its states.");
        let row = |(lost, state)| vec![rule(automaton, lost), state_name(automaton.names(), state)];
        sheet.table(&["removed", "with"], lost().count(), "rule", lost().map(row));
    }
    sheet.result(
        "The states keep their names.",
        built(automaton.trim(budget)?.into_owned()),
        budget,
    )
}

pub fn intersect<'a>(
    [left, right]: [&Arc<Built>; 2],
    quoting: Quoting<'a>,
    budget: &Budget,
) -> Result<Document<'a>, Stop> {
    let mut sheet = Sheet::new("Intersection", quoting);
    sheet.operand("The left automaton", left, budget)?;
    sheet.operand("The right automaton", right, budget)?;
    let result = left.automaton.boolean(Boolean::Intersection, &right.automaton, budget)?;
    sheet.step(
        "The pairs",
        "Both automata read a tree at once. From the constants up, two rules with one symbol over \
         pairs that are known give the pair of their targets. A pair is final if both its states \
         are.",
    );
    if let Some(Origin::Pairs(names, pairs)) = result.origin() {
        let pair = |state: State| {
            applied(
                Text::default(),
                names.iter().zip(pairs[state]).map(|(names, member)| state_name(names, member)),
            )
        };
        let row = |(state, side): (State, Side)| {
            let by = applied(
                symbol_name(result.alphabet(), result.symbol(side)),
                result.children(side).iter().copied().map(pair),
            );
            vec![
                state_name(result.names(), state),
                pair(state),
                by.clipped(600),
                finality(result.is_final(state)),
            ]
        };
        sheet.table(
            &["state", "pair", "found by", ""],
            result.state_count(),
            "pair",
            discoveries(&result).into_iter().map(row),
        );
    } else {
        sheet.say("The pairs were too many, so both automata were made smaller first.");
    }
    sheet.result("Only the pairs that some tree reaches are states.", built(result), budget)
}

/// Describes an operation that has no working of its own, and shows its result. `result` is `Ok`
/// with an automaton, or `Err` with the text of a term, which is no failure.
pub fn described<'a>(
    operation: Operation,
    result: Result<Arc<Built>, Text<'a>>,
    quoting: Quoting<'a>,
    budget: &Budget,
) -> Result<Document<'a>, Stop> {
    let mut sheet = Sheet::new(operation.help().usage, quoting);
    sheet.step(
        "How it works",
        match operation {
            Operation::Equation => {
                "Arguments with equal continuations become one state, with a rule for each member \
                 of its First. `explain E` shows every stage."
            }
            Operation::Derivative => {
                "The states are the expression and its partial derivatives, and each tuple of a \
                 derivative is a rule. `show derivatives E` lists them."
            }
            Operation::Continuation | Operation::Position => {
                "Each argument of each position is a state, with a rule for each symbol that can \
                 stand there. `explain E` shows every stage."
            }
            Operation::Quotient => {
                "Arguments with equal continuations become one state, whether or not a final state \
                 can be reached from it. `explain E` shows every stage."
            }
            Operation::Follow => {
                "Arguments with equal Follow sets become one state, with a rule for each member of \
                 that set. `show follow E` lists the sets."
            }
            Operation::Import => {
                "The file's rules are read as they stand, each once, and its ε-rules are \
                 eliminated."
            }
            Operation::Union => {
                "The two automata stand side by side, and a run chooses one of them at its leaves."
            }
            Operation::Difference => {
                "A state is one of the left automaton's with the set that the same tree reaches on \
                 the right. It is final if the state is, and no member of the set."
            }
            Operation::HasSubtree => {
                "One state takes every tree. Another takes the trees of the language, and any \
                 symbol over one such child."
            }
            Operation::PathClosure => {
                "From the set of final states down, each argument of a symbol gets the set of all \
                 children that the rules have there, which forgets what went with what."
            }
            Operation::SmallestTree => {
                "Each state gets a smallest tree in the order of their sizes, as in Dijkstra's \
                 algorithm, until a final state has one."
            }
            Operation::Image => {
                "A state is one of the transducer's with one of the language's; a homomorphism has \
                 only one. Each pair of rules for a symbol becomes the transducer's right side over \
                 such states, with a new state for each inner node."
            }
            Operation::Preimage => {
                "A symbol leads from some states to each state that its right side reaches from \
                 them. If a variable is copied, the automaton is determinised first; or, for a \
                 top-down transducer, a state lists what each of its states can make of a tree."
            }
            Operation::Reducible => {
                "One state takes every tree, and stands for each variable. Each part of a left \
                 side has a state, and the final one takes the left sides and any symbol over such \
                 a child."
            }
            Operation::Irreducible => {
                "A state is the set of parts of left sides that a tree is an instance of. Those \
                 with a whole left side are dropped, and the others are final."
            }
            _ => operation.help().summary,
        },
    );
    match result {
        Ok(automaton) => sheet.result("This is what it gives.", automaton, budget),
        Err(term) => {
            sheet.step("The result", term.clipped(10_000));
            Ok(sheet.document)
        }
    }
}

/// Shows an automaton's sizes and properties, a smallest tree for each state, and its rules.
pub fn portrait<'a>(
    name: String,
    built: &Arc<Built>,
    quoting: Quoting<'a>,
    budget: &Budget,
) -> Result<Document<'a>, Stop> {
    let (automaton, mut sheet) =
        (&built.automaton, Sheet::new(&format!("The automaton {name}"), quoting));
    sheet.step(
        "Sizes",
        Text::of(Role::Name, name)
            .words(format!(" has {}, over ", size(automaton)))
            .then(alphabet_line(automaton.alphabet(), Some(1000))),
    );
    sheet.document.parts.extend(automaton_stats(automaton).parts);
    let examples = Examples::new(automaton, "□", budget)?;
    let (is_useful, _) = automaton.useful(budget)?;
    let tree = |state: State| {
        examples.trees[state].map(|tree| sheet.term(&examples.dag, tree, &examples.signature))
    };
    let smallest = automaton
        .finals()
        .filter_map(|state| Some((examples.dag.size(examples.trees[state]?), state)))
        .min();
    let pump = automaton
        .pump(budget)?
        .map(|pump| term(&pump.dag, pump.root, &pump.signature, quoting).clipped(400));
    let useless = automaton.states().find(|&state| !is_useful[state]);
    let objections = [
        (
            "deterministic",
            automaton.ambiguous_side().map(|side| Answer::ambiguity(automaton, side)),
        ),
        (
            "complete",
            automaton
                .missing_side()
                .map(|(symbol, children)| Answer::gap(automaton, symbol, &children)),
        ),
        (
            "trimmed",
            useless.map(|state| {
                Text::from("no accepting run uses ").then(state_name(automaton.names(), state))
            }),
        ),
        (
            "empty",
            smallest
                .and_then(|(_, state)| tree(state))
                .map(|tree| Text::from("it accepts ").then(tree)),
        ),
        ("finite", pump.map(|pump| Text::from("it accepts all of ").then(pump))),
    ];
    let row = |state: State| {
        let tree = tree(state).unwrap_or(Text::of(Role::Dim, "none"));
        vec![state_name(automaton.names(), state), tree, finality(automaton.is_final(state))]
    };
    let trees: Vec<_> = State::range(automaton.state_count().min(MOST_ROWS)).map(row).collect();
    sheet.step("Properties", "Each \"no\" comes with what shows it.");
    let answer = |(property, objection): (&'static str, Option<Text<'static>>)| {
        let word = if objection.is_some() {
            Text::of(Role::Bad, "no")
        } else {
            Text::of(Role::Good, "yes")
        };
        vec![property.into(), word, objection.unwrap_or_default()]
    };
    sheet.table(&[], objections.len(), "property", objections.into_iter().map(answer));
    sheet.step(
        "The states",
        "A state stands for the trees that reach it. This is a smallest one for each.",
    );
    sheet.table(
        &["state", "a smallest tree", ""],
        automaton.state_count(),
        "state",
        trees.into_iter(),
    );
    sheet.step("The rules", "A tree is accepted if its root can reach a final state by these.");
    sheet.automaton(Arc::clone(built), budget)?;
    Ok(sheet
        .document
        .field("states", automaton.state_count())
        .field("rules", automaton.rules().len()))
}
