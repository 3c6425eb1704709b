//! Shows schemas, and the report on why one does not include another.

use super::answers::{Answer, with_xml};
use super::grammar::block;
use super::sizes::figures;
use super::unranked::SIDES;
use crate::base::{Diagnostic, counted};
use crate::language::Example;
use crate::render::{Document, Json, Part, Role, Text};
use crate::term::{Quoting, to_text};
use crate::xml::{self, Cause, Line, Renaming, Report, Schema, Witness, namespace_word};
use serde_json::{Value, json};

/// With `has_lines`, it says where each part was declared, as a saved session must.
pub fn schema<'a>(schema: &Schema, has_lines: bool) -> Document<'a> {
    let rules = schema.records(has_lines);
    let mut document = block("Schema", "schema", rules.len(), move |index| {
        let (name, record) = &rules[index];
        Text::of(Role::State, name.to_string()).sign(" -> ").words(record.to_string())
    });
    // A program finds the text of every unranked language in this field.
    document.fields.iter_mut().for_each(|field| field.0 = "grammar");
    document
}

/// The size of a schema as it is kept, under the field names that an automaton's size has.
pub fn schema_stats<'a>(schema: &Schema) -> Document<'a> {
    let (names, uses) = schema.name_and_use_counts();
    figures(&[
        ("states", "declarations of elements", schema.elements.len()),
        ("final_states", "those that may be the root", schema.roots().len()),
        ("rules", "patterns, each stored once", schema.patterns.len()),
        ("labels", "names of elements and attributes", names),
        ("transitions", "uses of a pattern within another", uses),
    ])
}

pub fn renaming<'a>(renaming: &Renaming) -> Document<'a> {
    let moves = renaming.0.clone();
    block("Namespaces", "namespaces", moves.len(), move |index| {
        let (old, new) = &moves[index];
        Text::from(namespace_word(old)).sign(" -> ").words(namespace_word(new))
    })
}

/// Stands in for the run of a document, where the schema has no automaton to run.
pub fn validated(reason: Option<String>) -> Document<'static> {
    let verdict = match &reason {
        Some(reason) => Text::of(Role::Bad, "rejected").words(format!(": {reason}")),
        None => Text::of(Role::Good, "accepted"),
    };
    Document::titled("Validation")
        .prose(verdict)
        .prose("The automaton of this schema is beyond the limits, so there is no run to show.")
        .field("holds", reason.is_none())
        .field("reason", reason)
}

impl Answer {
    /// A "no" with a document of which `claim` is true, or else a "yes".
    pub fn by_document(witness: Option<Witness>, claim: &'static str) -> Answer {
        let Some(Witness { document, xml, reason }) = witness else {
            return Answer { holds: true, ..Answer::default() };
        };
        let witness = Some((Example::Document(document).into_witness(), claim));
        Answer { witness, xml: Some(xml), reason: reason.map(Into::into), ..Answer::default() }
    }
}

pub struct Comparison {
    pub files: [String; 2],
    pub directions: Vec<Direction>,
    pub is_negated: bool,
    /// The file of accepted causes, if there is one.
    pub accepted_in: Option<String>,
}

/// Why one side is not included in the other.
pub struct Direction {
    pub side: usize,
    pub report: Report,
    /// For each cause, whether it is accepted, and what its document lacks because it was erased.
    pub is_accepted: Vec<bool>,
    pub lacking: Vec<Option<String>>,
    pub suggestion: Option<String>,
}

/// A cause, with all that is known of it.
#[derive(Clone, Copy)]
struct Entry<'c> {
    cause: &'c Cause,
    side: usize,
    is_accepted: bool,
    lacks: Option<&'c str>,
}

impl Comparison {
    fn entries(&self) -> impl Iterator<Item = Entry<'_>> {
        self.directions.iter().flat_map(|own| {
            own.report.causes.iter().enumerate().map(|(index, cause)| Entry {
                cause,
                side: own.side,
                is_accepted: own.is_accepted[index],
                lacks: own.lacking[index].as_deref(),
            })
        })
    }

    fn open(&self) -> impl Iterator<Item = Entry<'_>> {
        self.entries().filter(|entry| !entry.is_accepted)
    }

    pub fn holds(&self) -> bool {
        self.open().next().is_none() != self.is_negated
    }

    /// The limit that ended the search for causes, if one did.
    fn cut_short(&self) -> Option<String> {
        let refusal = self.directions.iter().find_map(|own| own.report.cut_short_by.clone())?;
        Some(format!("There may be more causes, since {}.", Diagnostic::from(refusal).message))
    }

    /// The answer of `check` and `assert`, with the document of the first cause that is not accepted.
    pub fn answer(&self) -> Answer {
        let first = self.open().next();
        let witness = first.and_then(|entry| entry.cause.witness.clone().ok());
        let claim = ["is in the left language only", "is in the right language only"];
        let mut answer = Answer::by_document(witness, claim[first.map_or(0, |entry| entry.side)]);
        if let Some(Entry { cause, lacks, .. }) = first {
            let ids = Vec::from_iter(self.open().map(|entry| format!("`{}`", entry.cause.id)));
            let file = self.accepted_in.as_deref().unwrap_or_default();
            answer.reason = Some(cause.reason.clone().into());
            answer.advice.extend(lacks.map(|own| ("lacks", own.into())));
            answer.advice.push((
                "unlisted",
                format!("{file} lacks {}: {}.", counted(ids.len(), "cause"), ids.join(", ")),
            ));
            answer
                .advice
                .extend(self.directions[0].suggestion.clone().map(|own| ("suggestion", own)));
            answer.advice.extend(self.cut_short().map(|own| ("cut_short", own)));
        }
        answer.fields.push(("causes", self.open().map(json_cause).collect()));
        answer.fields.push(("accepted", self.accepted_ids()));
        answer
    }

    fn accepted_ids(&self) -> Value {
        self.entries()
            .filter(|entry| entry.is_accepted)
            .map(|entry| entry.cause.id.clone())
            .collect()
    }

    fn verdict(&self) -> Text<'static> {
        let (open, all) = (self.open().count(), self.entries().count());
        let side = self.directions[0].side;
        let (old, new) = (&self.files[side], &self.files[1 - side]);
        let mut sentence = match (open, self.directions.len()) {
            (0, 1) if all == 0 => format!(": every document of {old} is valid for {new}"),
            (0, 1) => {
                format!(": every document of {old} is valid for {new}, or shows an accepted cause")
            }
            (0, _) => format!(": {old} and {new} have the same documents"),
            (_, 1) => format!(": {new} refuses documents of {old}, for {}", counted(open, "cause")),
            _ => format!(": {old} and {new} differ, by {}", counted(open, "cause")),
        };
        if let Some(file) = self.accepted_in.as_ref().filter(|_| all > open) {
            sentence += &format!(
                ". {file} accepts {}",
                counted(all - open, if open > 0 { "more cause" } else { "cause" })
            );
        }
        let word =
            if self.holds() { Text::of(Role::Good, "yes") } else { Text::of(Role::Bad, "no") };
        word.words(sentence + ".")
    }

    /// The report of `explain`.
    pub fn document<'a>(&self, quoting: Quoting) -> Document<'a> {
        let mut document = Document { gives_parts: true, ..Document::titled("Schemas compared") }
            .prose(self.verdict());
        let suggestion = self.directions.iter().find_map(|own| own.suggestion.clone());
        for (name, sentence) in [("cut_short", self.cut_short()), ("suggestion", suggestion)] {
            document.parts.extend(sentence.clone().map(|own| Part::Prose(own.into())));
            document.fields.extend(sentence.map(|own| (name, own.into())));
        }
        let tree = |witness: &Witness| {
            let tree = witness.document.tree();
            to_text(&**tree, xml::Document::ROOT, tree.signature(), quoting)
        };
        for (number, Entry { cause, side, lacks, .. }) in self.open().enumerate() {
            let mut reason = cause.reason.clone() + ".";
            reason[..1].make_ascii_uppercase();
            let [old, new] = &cause.lines;
            document =
                document.with(Part::Heading(format!("{}. {}", number + 1, cause.id))).prose(reason);
            document = match &cause.witness {
                Ok(witness) => {
                    let (holder, other) = (&self.files[side], &self.files[1 - side]);
                    let lines = format!(
                        "See {old} and {new}. This is valid for {holder}, and not for {other}:"
                    );
                    let mut document = document.prose(lines);
                    document
                        .parts
                        .extend(witness.xml.is_err().then(|| Part::Formula(tree(witness).into())));
                    with_xml(document, &witness.xml)
                }
                Err(open) => {
                    let why = Diagnostic::from(open.clone()).message.clone();
                    document
                        .prose(format!("See {old} and {new}. This may break no document: {why}."))
                }
            };
            document.parts.extend(lacks.map(|own| Part::Prose(own.to_owned().into())));
        }

        let mut breaks = Vec::new();
        for Direction { side, report, .. } in &self.directions {
            for (element, reason, witness) in &report.breaks {
                let xml = witness.as_ref().map(|own| own.xml.clone());
                breaks.push(json!({
                    "element": element,
                    "reason": reason,
                    "witness_in": SIDES[*side],
                    "witness": witness.as_ref().map(tree),
                    "document": xml.clone().and_then(Result::ok),
                    "unconfirmed": xml.and_then(Result::err),
                }));
            }
        }
        let first = self.open().find_map(|entry| entry.cause.witness.as_ref().ok());
        document.fields.extend(
            self.accepted_in.as_ref().map(|_| ("accepted", Json::Plain(self.accepted_ids()))),
        );
        document
            .field("causes", Json::Plain(self.open().map(json_cause).collect()))
            .field("holds", self.holds())
            .field("witness", first.map(tree))
            .field("document", first.and_then(|own| own.xml.clone().ok()))
            .field("breaks", Json::Plain(breaks.into()))
    }
}

/// `left` and `right` are the sides of the statement, whichever of them has the document.
fn json_cause(Entry { cause, side, lacks, .. }: Entry) -> Value {
    let line = |Line { file, number }: &Line| json!({ "file": &**file, "line": number });
    let xml = match &cause.witness {
        Ok(witness) => witness.xml.clone(),
        Err(open) => Err(Diagnostic::from(open.clone()).message.clone()),
    };
    json!({
        "id": cause.id,
        "reason": cause.reason,
        "elements": cause.elements,
        "document": xml.clone().ok(),
        "left": line(&cause.lines[side]),
        "right": line(&cause.lines[1 - side]),
        "witness_in": SIDES[side],
        "unconfirmed": xml.err(),
        "lacks": lacks,
    })
}
