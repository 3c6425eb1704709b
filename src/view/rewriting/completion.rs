//! The working of completion, as `explain reachable(…)` shows it.
//!
//! It runs completion with a record. Then it shows the start automaton, a table of critical pairs
//! and one of merges for each round, and the result. The JSON has the same cells as the tables.

use super::answers::inexact_note;
use super::notation::Notation;
use crate::automaton::{Automaton, State};
use crate::base::counted;
use crate::base::limits::Budget;
use crate::base::store::{Id, Names};
use crate::render::{Document, Json, Role, Text};
use crate::rewriting::{CriticalPair, Equations, Failure, Merge, Record, System};
use crate::term::name::state_spelling;
use crate::term::{Alphabet, Quoting};
use crate::view::rules::{applied, symbol_name};
use crate::view::working::sheet::{MOST_ROWS, Sheet, built};

const LONGEST_CELL: usize = 400;

pub fn completion<'a>(
    system: &System,
    start: &Automaton,
    equations: Option<&Equations>,
    quoting: Quoting<'a>,
    budget: &Budget,
) -> Result<Document<'a>, Failure> {
    let mut record = Record { most_changes: MOST_ROWS, ..Record::default() };
    let reachable = system.reachable(start, equations, Some(&mut record), budget)?;
    let rows = Rows {
        system,
        rules: Notation::of_system(system, quoting),
        equations: equations.map(|equations| Notation::of_equations(equations, quoting)),
        alphabet: reachable.automaton.alphabet(),
        names: &record.names,
    };
    let mut sheet = Sheet::new("Completion", quoting);
    sheet.step(
        "The start",
        "It is trimmed first. A critical pair is a rule with states for its variables, whose left \
         side reaches a state that its right side does not. The right side then gets rules of its \
         own, and a link from its top to that state. `_` is a variable that the right side drops.",
    );
    sheet.automaton(built(start.trim(budget)?.into_owned()), budget)?;
    let mut rounds = Vec::new();
    for (round, number) in record.rounds.iter().zip(1..) {
        budget.spend(LONGEST_CELL * (round.pairs.len() + round.merges.len()))?;
        let pairs: Vec<_> = round.pairs.iter().map(|pair| rows.pair(pair)).collect();
        let merges: Vec<_> = round.merges.iter().map(|merge| rows.merge(merge)).collect();
        rounds.push(Json::object([
            ("critical_pair_count", round.pair_count.into()),
            ("critical_pairs", objects(["rule", "left", "state", "new_rules", "link"], &pairs)),
            ("merge_count", round.merge_count.into()),
            ("merges", objects(["equation", "state", "into"], &merges)),
        ]));
        let merged = if round.merge_count > 0 {
            format!(", {}", counted(round.merge_count, "merge"))
        } else {
            String::new()
        };
        sheet.step(
            &format!("Round {number}"),
            format!("{}{merged}.", counted(round.pair_count, "critical pair")),
        );
        let header = ["rule", "left side", "reaches", "new rules", "link"];
        sheet.table(&header, round.pair_count, "critical pair", pairs.into_iter().map(Vec::from));
        sheet.table(
            &["equation", "merges", "into"],
            round.merge_count,
            "merge",
            merges.into_iter().map(Vec::from),
        );
    }
    let accepted = match reachable.inexact {
        None => "exactly the reachable terms".to_owned(),
        Some(inexact) => format!(
            "every reachable term, and may accept more: {}",
            inexact_note(inexact, system, equations)
        ),
    };
    sheet.step(
        "Nothing is new",
        format!("No critical pair is left. The automaton accepts {accepted}."),
    );
    let is_exact = reachable.is_exact();
    let sentence = "Each rule is copied along the links, which then go.";
    let document = sheet.result(sentence, built(reachable.automaton), budget)?;
    Ok(document.field("exact", is_exact).field("rounds", Json::list(rounds.into_iter())))
}

fn objects<'a, const N: usize>(fields: [&'static str; N], rows: &[[Text<'a>; N]]) -> Json<'a> {
    let object = |row: &[Text<'a>; N]| {
        Json::Object(fields.into_iter().zip(row.clone().map(Json::from)).collect())
    };
    Json::list(rows.iter().map(object).collect::<Vec<_>>().into_iter())
}

struct Rows<'a> {
    system: &'a System,
    rules: Notation<'a>,
    equations: Option<Notation<'a>>,
    alphabet: &'a Alphabet,
    names: &'a Names,
}

impl Rows<'_> {
    fn state(&self, state: State) -> Text<'static> {
        Text::of(Role::State, state_spelling(self.names.get(state.index())))
    }

    fn pair<'t>(&self, pair: &CriticalPair) -> [Text<'t>; 5] {
        let rule = &self.system.rules()[pair.rule];
        let left = self.rules.pattern(&rule.left, |variable| {
            if rule.right.variables().any(|kept| kept == variable) {
                self.state(pair.values[variable])
            } else {
                Text::of(Role::Sign, "_")
            }
        });
        let transitions = Text::joined(";  ", || {
            pair.transitions.iter().map(|(symbol, children, target)| {
                let side = applied(
                    symbol_name(self.alphabet, *symbol),
                    children.iter().map(|&child| self.state(child)),
                );
                side.sign(" -> ").then(self.state(*target))
            })
        });
        let link = self.state(pair.top).sign(" -> ").then(self.state(pair.target));
        [self.rules.rule(pair.rule), left, self.state(pair.target), transitions, link].map(owned)
    }

    fn merge<'t>(&self, merge: &Merge) -> [Text<'t>; 3] {
        let equation = self.equations.as_ref().map(|equations| equations.rule(merge.equation));
        [equation.unwrap_or_default(), self.state(merge.gone), self.state(merge.kept)].map(owned)
    }
}

/// Copies the start of a text, so that the cell can outlive the record that it came from.
fn owned<'t>(text: Text) -> Text<'t> {
    text.clipped(LONGEST_CELL)
}
