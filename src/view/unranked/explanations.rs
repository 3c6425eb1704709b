//! The views of one unranked tree or language: its outline, its sizes, and how it was made.

use super::grammar::grammar;
use super::naming::{label, with_naming};
use crate::base::Refusal;
use crate::base::limits::{Budget, Stop};
use crate::language::{Example, Language};
use crate::render::{Document, Figure, Shape, Text, Vertex};
use crate::syntax::vocabulary::Operation;
use crate::term::{Expression, Quoting};
use crate::unranked::Hedges;
use crate::view::expression::{expression_text, tree as figure};
use crate::view::notation::term;
use crate::view::sizes::figures;
use crate::view::working::sheet::Sheet;

pub fn outline<'a>(tree: &'a Expression, quoting: Quoting<'a>) -> Document<'a> {
    let picture =
        Figure::Forest(figure(tree, |at| Vertex::new(Shape::Round, label(tree.label(at)))));
    Document { gives_parts: true, ..Document::titled("The tree") }
        .picture(picture)
        .field("expression", expression_text(tree, quoting))
}

pub fn stats<'a>(language: &Language, budget: &Budget) -> Result<Document<'a>, Refusal> {
    with_naming(language, budget, &|automaton, naming| {
        let hedges = Hedges::new(automaton, budget)?;
        Ok(figures(&[
            ("states", "states (nonterminals)", hedges.members.len()),
            (
                "final_states",
                "final states",
                (0..hedges.members.len()).filter(|&own| hedges.is_start(own)).count(),
            ),
            ("rules", "rules (labels with a content model)", hedges.productions.len()),
            ("labels", "classes of labels, beside that of all others", naming.class_count() - 1),
            ("transitions", "transitions in the content models", hedges.transitions()),
        ]))
    })
}

/// The first trees of an infinite language.
pub fn endless(
    language: &Language,
    quoting: Quoting,
    budget: &Budget,
) -> Result<Text<'static>, Refusal> {
    let trees = match language.enumerate(3, budget) {
        Err(Refusal::Stopped(Stop::Exceeded { .. })) => return Ok("its trees never end".into()),
        examples => examples?.trees,
    };
    let texts = trees
        .roots
        .iter()
        .map(|&root| term(&trees.dag, root, &trees.signature, quoting).clipped(200));
    Ok(texts
        .fold(Text::from("it has "), |text, tree| text.then(tree).words(", "))
        .words("and so on without end"))
}

/// What an operation does, if one made the language, and its grammar.
pub fn portrait<'a>(
    language: &Language,
    operation: Option<Operation>,
    quoting: Quoting<'a>,
    budget: &Budget,
) -> Result<Document<'a>, Refusal> {
    let mut sheet = Sheet::new(
        operation.map_or("An unranked language", |operation| operation.help().usage),
        quoting,
    );
    sheet.step(
        "How it works",
        "A node is read as its label and then one child at a time, and a state tells how far its \
         content has come. One class stands for all labels that nobody has named.",
    );
    if let Some(operation) = operation {
        sheet.say(format!(
            "On such an automaton, this operation gives {}.",
            operation.help().summary
        ));
    }
    let (states, rules) = language.size(budget)?;
    sheet.step(
        "The result",
        "States that no parent tells apart are one nonterminal, and each rule has the content \
         model of its paths.",
    );
    sheet.document.parts.extend(grammar(language, quoting, budget)?.parts);
    if let Some(tree) = language.smallest_tree(budget)?.map(Example::into_witness) {
        sheet.step("A smallest tree", sheet.term(&tree.dag, tree.root, &tree.signature));
    }
    Ok(sheet.document.field("states", states).field("rules", rules))
}
