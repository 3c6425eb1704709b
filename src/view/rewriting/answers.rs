//! The answers about a system: the steps of `rewrite`, the verdict of `closed under`, and the note
//! on a result that is not exact.
//!
//! The terms of a derivation can be far larger than the derivation itself, which shares them. So
//! each is spelled only while it is being written out.

use super::notation::Notation;
use crate::base::counted;
use crate::render::{Document, Json, Role, Text};
use crate::rewriting::{Derivation, Equations, Escape, Inexact, System};
use crate::term::Quoting;
use crate::view::answers::{Answer, Step};
use crate::view::notation::term;

/// The term after so many steps.
pub(super) fn term_after<'a>(
    derivation: &'a Derivation,
    steps: usize,
    quoting: Quoting<'a>,
) -> Text<'a> {
    Text::streamed(move |emit| {
        let snapshot = derivation.after(steps);
        term(&snapshot, snapshot.root(), &derivation.signature, quoting).emit(emit)
    })
}

/// Lists the steps while their terms have at most `most_nodes` in all.
pub fn derivation<'a>(
    system: &'a System,
    derivation: &'a Derivation,
    most_nodes: u64,
    quoting: Quoting<'a>,
) -> Document<'a> {
    let (notation, count) = (Notation::of_system(system, quoting), derivation.step_count());
    let listed = derivation.steps_within(most_nodes);
    let after = move |steps: usize| term_after(derivation, steps, quoting);
    let row = move |steps: usize| {
        let rule = steps.checked_sub(1).map(|step| notation.rule(derivation.rule(step)));
        vec![Text::number(steps), after(steps), rule.unwrap_or_default()]
    };
    let step = move |step: usize| {
        Json::object([
            ("rule", (derivation.rule(step) + 1).into()),
            ("position", Json::list(derivation.after(step + 1).position().into_iter())),
            ("term", after(step + 1).into()),
        ])
    };
    let document = match count {
        0 => Document::titled("Rewriting").prose(after(0).words(" is a normal form")),
        _ => {
            let mut document =
                Document::titled("Rewriting").table(&["step", "term", "by"], listed + 1, row);
            if listed < count {
                let rest = counted(count - listed, "step");
                document = document
                    .prose(Text::of(Role::Dim, format!("Left out: {rest} more, past max_nodes.")));
            }
            document.prose(
                Text::from(format!("normal form after {}: ", counted(count, "step")))
                    .then(after(count)),
            )
        }
    };
    document
        .field("term", after(0))
        .field("step_count", count)
        .field("steps", Json::list((0..listed).map(step)))
        .field("normal_form", after(count))
}

/// The answer to whether a language is closed under `system`, or with `is_negated` whether it is
/// not.
pub fn closure(
    system: &System,
    escape: Option<Escape>,
    is_negated: bool,
    quoting: Quoting,
) -> Answer {
    let holds = escape.is_some() == is_negated;
    let (witness, step) = escape
        .map(|Escape { from, rule, to }| {
            let text = Notation::of_system(system, quoting).rule(rule).clipped(300);
            ((from, "is in the language"), Step { rule: (rule + 1, text), result: to })
        })
        .unzip();
    Answer { holds, witness, step: Some(step), ..Answer::default() }
}

/// Why a result of completion may hold more than the reachable terms.
pub fn inexact_note(inexact: Inexact, system: &System, equations: Option<&Equations>) -> String {
    match (inexact, equations) {
        (Inexact::Copied(rule), _) => format!(
            "{}, copies a variable that stands for several terms",
            Notation::of_system(system, Quoting::STANDALONE).cited("rule", rule)
        ),
        (Inexact::Merged(equation), Some(equations)) => format!(
            "{}, merges states",
            Notation::of_equations(equations, Quoting::STANDALONE).cited("equation", equation)
        ),
        (Inexact::Merged(_), None) => "an equation merges states".into(),
    }
}
