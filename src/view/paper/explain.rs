//! The document that `explain E` prints: the whole construction for one expression, in the order of
//! the paper's Section 5.
//!
//! Each section is a short text, followed by the same views that `show` gives one at a time.

use super::stages::stage;
use crate::base::limits::{Budget, Stop};
use crate::construction::{Construction, construct};
use crate::render::{Document, Part, Role, Text};
use crate::syntax::vocabulary::View;
use crate::term::Expression;
use crate::view::notation::{Marks, Stages};
use crate::view::{alphabet_line, automaton, sizes};
use std::sync::Arc;

/// For each stage: its heading, a text on what it is and what it is for, and the views that show
/// it.
const STAGES: [(&str, &str, &[View]); 12] = [
    (
        "Positions",
        "Each occurrence of a symbol with arguments gets a number, so that equal symbols in \
         different places can be told apart.",
        &[View::Linear, View::Positions],
    ),
    (
        "Continuations",
        "The continuation of an argument of a position describes the subtrees that can stand \
         there; that of ε is the whole expression. They will be the states.",
        &[View::Continuations],
    ),
    (
        "First and Follow",
        "First is what can stand at the root of a tree, and Follow what can stand directly under \
         an argument. Each member will be a rule.",
        &[View::First, View::Follow],
    ),
    (
        "The k-C-continuation automaton",
        "It has a state for each continuation and a rule for each member of its First. Without \
         the marks, it accepts the language of the expression; the remaining stages find which of \
         its states to merge.",
        &[View::Marked],
    ),
    (
        "The ZPC structure",
        "A γ link leads from the left operand of a product to the right one, and from the operand \
         of a closure to the closure. A continuation is an argument followed by the targets of \
         the links above it, so none needs to be stored.",
        &[View::Zpc],
    ),
    (
        "The automaton of the subexpressions",
        "Read from the root down, the syntax tree is an acyclic word automaton, in which two \
         nodes accept the same words exactly when their subexpressions are equal. The letters g \
         and d mean left and right.",
        &[View::Subexpressions],
    ),
    (
        "Its minimal automaton",
        "Revuz's algorithm merges those nodes in linear time, level by level from the leaves, \
         which leaves one state for each distinct subexpression.",
        &[View::SubexpressionsMin],
    ),
    (
        "The numbering ψ and the pseudo-continuations",
        "ψ numbers those states. Writing each factor of a continuation as its number gives a \
         short word, and two continuations are equal without their marks exactly when their words \
         are.",
        &[View::Psi, View::Pseudo],
    ),
    (
        "The automaton B",
        "Read from the leaves up, the tree spells all these words at once and shares their ends, \
         so that they take linear room together.",
        &[View::Paths],
    ),
    (
        "B without ε-transitions",
        "Skipping the nodes without a link makes B deterministic, as Revuz's algorithm needs.",
        &[View::PathsFree],
    ),
    (
        "The minimal automaton of B",
        "Revuz's algorithm runs a second time, and merges the arguments that are followed by the \
         same word.",
        &[View::PathsMin],
    ),
    (
        "The classes",
        "The merged arguments have equal continuations once the marks are dropped, so each class \
         can be one state.",
        &[View::Classes],
    ),
];

pub fn explain<'a>(
    stages: &'a Stages<'a>,
    name: String,
    budget: &Budget,
) -> Result<Document<'a>, Stop> {
    let expression = stages.notation().subexpression(Expression::ROOT, Marks::Without);
    let mut document = Document::titled("From an expression to its equation automaton")
        .formula(Text::of(Role::Name, name).sign(" = ").then(expression))
        .prose(
            Text::from("over the alphabet ")
                .then(alphabet_line(&stages.expression().signature().alphabet, None)),
        );
    let mut number = 0;
    let mut section = |heading: &str, sentence: &'a str, contents: Vec<Document<'a>>| {
        number += 1;
        document
            .parts
            .extend([Part::Heading(format!("{number}. {heading}")), Part::Prose(sentence.into())]);
        document.parts.extend(contents.into_iter().flat_map(|content| content.parts));
    };
    for (heading, sentence, views) in STAGES {
        section(
            heading,
            sentence,
            views.iter().map(|&view| stage(view, stages, budget)).collect::<Result<_, _>>()?,
        );
    }
    let equation = Arc::new(construct(Construction::Equation, &stages.zpc.expression, budget)?);
    section(
        "The equation automaton",
        "Its states are the classes from which the final one can be reached, and its rules are \
         those of one member of each. It is the automaton of the partial derivatives, found \
         without computing any.",
        vec![automaton(equation, stages.quoting, budget)?],
    );
    section(
        "Sizes",
        "All five constructions accept the same trees, and differ in how much they merge.",
        vec![sizes::comparison(stages, false, budget)?],
    );
    Ok(document)
}
