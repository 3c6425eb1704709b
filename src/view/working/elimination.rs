//! Explains how an automaton becomes an expression, by state elimination.
//!
//! The rules are read as equations, whose unknowns are placeholders for states. The equations are
//! solved one at a time, and each solution is put into the others. A table shows how the expression
//! grows as each state goes.

use super::sheet::{MOST_ROWS, Sheet, built};
use crate::automaton::{Automaton, Elimination};
use crate::base::limits::{Budget, Stop};
use crate::render::{Document, Part};
use crate::term::{Expression, Node, Quoting};
use crate::view::notation::term;
use crate::view::rules::state_name;

pub fn elimination<'a>(
    automaton: &Automaton,
    quoting: Quoting<'a>,
    budget: &Budget,
) -> Result<Document<'a>, Stop> {
    let (mut sheet, mut record) =
        (Sheet::new("State elimination", quoting), Elimination::default());
    let expression = automaton.to_expression_recording(Some(&mut record), budget)?;
    let Elimination { signature, dag, reduced: Some(reduced), equations, start, steps } = record
    else {
        return Ok(sheet.document);
    };
    let text = |sheet: &Sheet, node: Node| sheet.term(&dag, node, &signature);
    let row = |&(state, placeholder, right)| {
        vec![state_name(reduced.names(), state), text(&sheet, placeholder), text(&sheet, right)]
    };
    let rows: Vec<_> = equations.iter().take(MOST_ROWS).map(row).collect();
    sheet.step(
        "The automaton",
        "It is reduced first, since each state that is merged spares the expression a copy.",
    );
    sheet.automaton(built(reduced), budget)?;
    sheet.step(
        "The equations",
        "A state is the union of the left sides that lead to it. One that is used once, or is a \
         constant, is written in its place. Each other gets a placeholder and an equation.",
    );
    sheet.table(&["state", "placeholder", "equals"], equations.len(), "equation", rows.into_iter());
    if !steps.is_empty() {
        sheet.step(
            "The states go",
            "If R is the part of an equation that has its own placeholder @x, and B the rest, its \
             solution is R*@x .@x B. That is put into the other equations and into the whole. The \
             state whose solution is copied least goes first.",
        );
        let rows: Vec<_> = steps
            .iter()
            .take(MOST_ROWS)
            .map(|step| step.iter().map(|&node| text(&sheet, node)).collect())
            .collect();
        let first = vec!["at first".into(), "".into(), text(&sheet, start)];
        sheet.table(
            &["goes", "its solution", "the whole"],
            steps.len() + 1,
            "step",
            [first].into_iter().chain(rows),
        );
    }
    sheet.step(
        "The expression",
        "No placeholder is open any more. This is what `expression(L)` gives.",
    );
    let whole = term(&expression, Expression::ROOT, expression.signature(), quoting);
    sheet.document.parts.push(Part::Formula(whole.clipped(10_000)));
    Ok(sheet.document.field("expression", whole.clipped(usize::MAX)))
}
