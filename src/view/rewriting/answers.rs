//! The steps of `rewrite`, the answer to `closed under`, and the note on a result that is not exact.

use super::notation::Notation;
use crate::render::{Document, Json, Role, Text};
use crate::rewriting::{Derivation, Equations, Escape, Inexact, System};
use crate::term::{Quoting, Witness};
use crate::view::notation::term;
use crate::vocabulary::counted;

/// The term after so many steps.
pub(super) fn term_after<'a>(derivation: &'a Derivation, steps: usize, quoting: Quoting<'a>) -> Text<'a> {
    Text::streamed(move |emit| {
        let snapshot = derivation.after(steps);
        term(&snapshot, snapshot.root(), &derivation.signature, quoting).emit(emit)
    })
}

pub fn derivation<'a>(system: &'a System, derivation: &'a Derivation, quoting: Quoting<'a>) -> Document<'a> {
    let (notation, count) = (Notation::of_system(system, quoting), derivation.step_count());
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
        _ => Document::titled("Rewriting")
            .table(&["step", "term", "by"], count + 1, row)
            .prose(Text::from(format!("normal form after {}: ", counted(count, "step"))).then(after(count))),
    };
    document
        .field("term", after(0))
        .field("steps", Json::list((0..count).map(step)))
        .field("normal_form", after(count))
}

/// The answer to whether a language is closed under `system`, or with `is_negated` whether it is not.
pub fn closure<'a>(
    system: &'a System,
    escape: Option<&'a Escape>,
    is_negated: bool,
    quoting: Quoting<'a>,
) -> Document<'a> {
    let holds = escape.is_some() == is_negated;
    let mut line = if holds { Text::of(Role::Good, "yes") } else { Text::of(Role::Bad, "no") };
    let (mut tree, mut step, mut script) = (None, None, Vec::new());
    if let Some(Escape { from, rule, to }) = escape {
        let printed = |witness: &'a Witness| {
            (witness.size() <= Witness::MOST_PRINTED)
                .then(|| term(&witness.dag, witness.root, &witness.signature, quoting))
        };
        let (by, result) = (Notation::of_system(system, quoting).rule(*rule), printed(to));
        tree = printed(from);
        script.extend(tree.is_none().then(|| from.script(quoting)).into_iter().flatten());
        line = (line.words(": ").then(tree.clone().unwrap_or("the last tree bound below".into())))
            .words(" is in the language, and ")
            .then(by.clone())
            .words(" takes it to ")
            .then(result.clone().unwrap_or("a tree too large to print".into()))
            .words(", which is not");
        step = Some(Json::object([("rule", (rule + 1).into()), ("by", by.into()), ("term", result.into())]));
    }
    let document =
        Document::default().prose(line).field("holds", holds).field("witness", tree).field("step", step);
    if script.is_empty() {
        return document;
    }
    let lines = script.iter().map(|line| vec![line.clone().into()]).collect();
    document.field("witness_script", script.join("\n")).rows(&[], lines)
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
