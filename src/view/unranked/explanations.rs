//! Runs, comparisons and sizes.

use super::documents::SIDES;
use super::faults::reason;
use super::grammar::grammar;
use super::naming::{label, nonterminals, short_label};
use crate::base::Refusal;
use crate::base::limits::{Budget, Stop};
use crate::base::store::Id;
use crate::render::{Document, Figure, Json, Part, Role, Shape, Text, Vertex};
use crate::syntax::vocabulary::Operation;
use crate::term::{Expression, Node, Quoting, Witness};
use crate::unranked::{Hedges, Language, Membership};
use crate::view::expression::{expression_text, tree as figure};
use crate::view::notation::term;
use crate::view::sizes::figures;
use crate::view::working::sheet::{MOST_ROWS, Sheet};
use std::rc::Rc;
use std::sync::Arc;

pub fn outline<'a>(tree: &'a Expression, quoting: Quoting<'a>) -> Document<'a> {
    let picture =
        Figure::Forest(figure(tree, |at| Vertex::new(Shape::Round, label(tree.label(at)))));
    Document { gives_parts: true, ..Document::titled("The tree") }
        .picture(picture)
        .field("expression", expression_text(tree, quoting))
}

pub fn stats<'a>(language: &Language, budget: &Budget) -> Result<Document<'a>, Stop> {
    let (hedges, labels) = (Hedges::new(language, budget)?, &language.labels);
    Ok(figures(&[
        ("states", "states (nonterminals)", hedges.members.len()),
        (
            "final_states",
            "final states",
            (0..hedges.members.len()).filter(|&own| hedges.is_start(own)).count(),
        ),
        ("rules", "rules (labels with a content model)", hedges.productions.len()),
        ("labels", "classes of labels, beside that of all others", labels.classes().count() - 1),
        ("transitions", "transitions in the content models", hedges.transitions()),
    ]))
}

/// The first trees of an infinite language.
pub fn endless(
    language: &Language,
    quoting: Quoting,
    budget: &Budget,
) -> Result<Text<'static>, Refusal> {
    let trees = match language.enumerate(3, budget) {
        Err(Refusal::Stopped(Stop::Exceeded { .. })) => return Ok("its trees never end".into()),
        trees => trees?,
    };
    let texts = trees
        .roots
        .iter()
        .map(|&root| term(&trees.dag, root, &trees.signature, quoting).clipped(200));
    Ok(texts
        .fold(Text::from("it has "), |text, tree| text.then(tree).words(", "))
        .words("and so on without end"))
}

/// The tree with an accepting run, or else with the place where it fails and what each subtree could be.
pub fn run<'a>(membership: &Membership, budget: &Budget) -> Result<Document<'a>, Stop> {
    let Membership { language, tree, .. } = membership;
    let (hedges, rejection) = (Hedges::new(language, budget)?, membership.rejection(budget)?);
    let (names, derivation) =
        (nonterminals(&hedges, &language.labels), membership.derivation(&hedges, budget)?);
    let states = Rc::new(move |at: Node| {
        Vec::from_iter(derivation[at].iter().map(|&own| names.get(own).to_owned()))
    });
    let reason = rejection.as_ref().map(|rejection| reason(rejection, tree, &language.labels));
    let fault =
        rejection.and_then(|rejection| rejection.misplaced.or(rejection.path.last().copied()));
    let (for_vertex, for_json, json_states) =
        (Arc::clone(tree), Arc::clone(tree), Rc::clone(&states));
    let vertex = move |at: Node| {
        let (here, name) = (states(at), |name: String| Text::of(Role::State, name));
        let (note, tone) = match fault {
            None => {
                (name(here.concat()), if at == Expression::ROOT { Role::Good } else { Role::Words })
            }
            Some(fault) => (
                Text::set(move || here.clone().into_iter().map(name)),
                if at == fault { Role::Bad } else { Role::Words },
            ),
        };
        let vertex =
            Vertex::new(Shape::Round, short_label(&for_vertex, at)).noted(note).toned(tone);
        if fault == Some(at) { vertex.noted(Text::of(Role::Bad, "fails here")) } else { vertex }
    };
    let json_node = move |(at, depth): (Node, u32)| {
        let states = Json::list(json_states(at).into_iter());
        Json::object([
            ("symbol", for_json.label(at).into()),
            ("depth", depth.into()),
            ("states", states),
        ])
    };
    let verdict = match &reason {
        None => Text::of(Role::Good, "accepted")
            .words(": each node's children fit a content model of its nonterminal"),
        Some(reason) => Text::of(Role::Bad, "rejected").words(": ").then(reason.clone()),
    };
    Ok(Document::titled("The run on a tree")
        .prose(verdict)
        .picture(Figure::Forest(figure(tree, vertex)))
        .field("holds", reason.is_none())
        .field("reason", reason)
        .field("fails_at", fault.map(Node::index))
        .field("nodes", Json::list(tree.nodes().zip(tree.depths()).map(json_node))))
}

/// Each of `directions` is the side that must be included in the other.
pub fn comparison<'a>(
    languages: [&Arc<Language>; 2],
    directions: &[usize],
    is_negated: bool,
    quoting: Quoting<'a>,
    budget: &Budget,
) -> Result<Document<'a>, Refusal> {
    let found = match *directions {
        [side] => {
            languages[side].outside(languages[1 - side], budget)?.map(|witness| (witness, side))
        }
        _ => languages[0]
            .distinguish(languages[1], budget)?
            .map(|(witness, is_left)| (witness, usize::from(!is_left))),
    };
    let mut sheet =
        Sheet::new(if directions.len() == 1 { "Inclusion" } else { "Equality" }, quoting);
    let holds = found.is_none() != is_negated;
    let verdict = if holds { Text::of(Role::Good, "yes") } else { Text::of(Role::Bad, "no") };
    let Some((witness, side)) = found else {
        sheet.say(verdict.words(match *directions {
            [side] => {
                format!(
                    ": every tree of the {} language is in the {} one",
                    SIDES[side],
                    SIDES[1 - side]
                )
            }
            _ => ": the languages have the same trees".into(),
        }));
        sheet.say(
            "Both languages were given the same classes of labels, with one for all that neither names. Then nodes were \
             put together child by child, until no new pair of states came up, and none is accepted on one side only.",
        );
        return Ok(sheet.document.field("holds", holds).field("witness", None::<Text>));
    };
    let text = sheet.term(&witness.dag, witness.root, &witness.signature);
    sheet.say(
        verdict.words(": ").then(text).words(format!(" is in the {} language only", SIDES[side])),
    );
    let whole = (witness.size() <= Witness::MOST_PRINTED)
        .then(|| term(&witness.dag, witness.root, &witness.signature, quoting).clipped(usize::MAX));
    if whole.is_some() {
        let tree = Arc::new(witness.written_out(budget)?);
        for (language, name) in languages.into_iter().zip(SIDES) {
            let mut parts =
                run(&Membership::new(&tree, language, budget)?, budget)?.parts.into_iter();
            if let Some(Part::Prose(verdict)) = parts.next() {
                sheet.step(&format!("Its run on the {name}"), verdict);
            }
            sheet.document.parts.extend(parts.filter(|_| tree.size() <= MOST_ROWS));
        }
    }
    Ok(sheet.document.field("holds", holds).field("witness", whole))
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
        "A node is read as its label and then one child at a time, and a state tells how far its content has come. \
         One class stands for all labels that nobody has named.",
    );
    if let Some(operation) = operation {
        sheet.say(format!(
            "On such an automaton, this operation gives {}.",
            operation.help().summary
        ));
    }
    let (states, rules) = language.size(budget)?;
    sheet.step("The result", "States that no father tells apart are one nonterminal, and each rule has the content model of its paths.");
    sheet.document.parts.extend(grammar(language, quoting, budget)?.parts);
    if let Some(tree) = language.smallest_tree(budget)? {
        sheet.step("A smallest tree", sheet.term(&tree.dag, tree.root, &tree.signature));
    }
    Ok(sheet.document.field("states", states).field("rules", rules))
}
