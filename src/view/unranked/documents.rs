//! Witnesses as XML, and every element at which one schema breaks another.

use super::faults::in_document;
use crate::base::limits::Budget;
use crate::base::{Refusal, counted};
use crate::language::{Example, Language};
use crate::render::{Document, Json, Role, Text};
use crate::term::{Quoting, to_text};
use crate::view::answers::{Answer, with_xml};
use crate::view::working::sheet::Sheet;
use crate::xml::{self, Break, Documents, Validation};
use std::sync::Arc;

pub const SIDES: [&str; 2] = ["left", "right"];

/// The XML of a witness, or why no validator would confirm it.
fn xml(
    document: &xml::Document,
    holder: Option<&Documents>,
    other: Option<&Documents>,
) -> Result<String, String> {
    match holder.and_then(|holder| holder.doubt(other, document)) {
        Some(doubt) => Err(doubt),
        None => document.to_xml(),
    }
}

impl Answer {
    /// Adds a witness, of which `claim` is true. It is in the language `holder` and not in `other`.
    /// A document comes with its XML, and with the reason that `other` has against it.
    pub fn with_example(
        mut self,
        example: Example,
        claim: &'static str,
        [holder, other]: [Option<&Language>; 2],
        budget: &Budget,
    ) -> Result<Answer, Refusal> {
        if let Example::Document(document) = &example
            && document.is_element()
        {
            let [holder, other] =
                [holder, other].map(|side| side.map(|own| own.as_documents(budget)));
            let (holder, other) = (holder.transpose()?, other.transpose()?);
            if let Some(other) = &other {
                let validation = Validation::new(Arc::clone(document), Arc::clone(other), budget)?;
                self.reason = in_document(&validation, budget)?.map(|(_, reason)| reason);
            }
            self.xml = Some(xml(document, holder.as_deref(), other.as_deref()));
        }
        self.witness = Some((example.into_witness(), claim));
        Ok(self)
    }
}

/// Lists every element at which an inclusion fails. Each of `directions` is a side that must be
/// included in the other. The result is `None` if it fails though no element is to blame.
pub fn breaks<'a>(
    languages: [&Language; 2],
    directions: &[usize],
    is_negated: bool,
    quoting: Quoting<'a>,
    budget: &Budget,
) -> Result<Option<Document<'a>>, Refusal> {
    let documents = [languages[0].as_documents(budget)?, languages[1].as_documents(budget)?];
    let mut all: Vec<(usize, Break)> = Vec::new();
    for &side in directions {
        let mut found =
            languages[side].as_included(budget)?.breaks(&documents[1 - side], budget)?;
        found.sort_by_key(|found| (found.document.is_none(), found.is_unknown));
        all.extend(found.into_iter().map(|found| (side, found)));
    }
    let count = all.iter().filter(|(_, found)| found.document.is_some()).count();
    // Only the question itself can tell a "yes" from an open one.
    for &side in directions.iter().filter(|_| count == 0) {
        if languages[side].outside(languages[1 - side], budget)?.is_some() {
            return Ok(None);
        }
    }
    let (mut sheet, holds) = (Sheet::new("Schemas compared", quoting), (count == 0) != is_negated);
    let verdict = if holds { Text::of(Role::Good, "yes") } else { Text::of(Role::Bad, "no") };
    sheet.say(verdict.words(match (count, directions) {
        (0, &[side]) => format!(
            ": every document of the {} schema is valid for the {} one",
            SIDES[side],
            SIDES[1 - side]
        ),
        (0, _) => ": the schemas have the same documents".into(),
        (_, &[side]) => format!(
            ": it breaks at {}. For each, here is what the {} schema says of a document that is \
             valid on the {}.",
            counted(count, "element"),
            SIDES[1 - side],
            SIDES[side]
        ),
        _ => format!(
            ": they differ at {}. Each has a document that one schema accepts, and what the other \
             says of it.",
            counted(count, "element")
        ),
    }));
    let (mut objects, mut first) = (Vec::new(), None);
    for (side, Break { element, sentence, document, .. }) in all {
        let heading = if directions.len() == 1 {
            element.clone()
        } else {
            format!("{element}, valid on the {}", SIDES[side])
        };
        sheet.step(&heading, sentence.clone());
        let text = document.as_ref().map(|own| {
            to_text(&**own.tree(), xml::Document::ROOT, own.tree().signature(), quoting)
        });
        let xml = document
            .as_ref()
            .map(|tree| xml(tree, Some(&documents[side]), Some(&documents[1 - side])));
        if let Some((xml, text)) = xml.as_ref().zip(text.as_ref()) {
            sheet
                .document
                .parts
                .extend(xml.is_err().then(|| crate::render::Part::Formula(text.clone().into())));
            sheet.document = with_xml(sheet.document, xml);
        }
        let document = xml.clone().and_then(Result::ok);
        first.get_or_insert_with(|| (text.clone(), document.clone()));
        objects.push([
            ("element", Some(element)),
            ("reason", Some(sentence)),
            ("witness_in", Some(SIDES[side].into())),
            ("witness", text),
            ("document", document),
            ("unconfirmed", xml.and_then(Result::err)),
        ]);
    }
    let (witness, document) = first.unwrap_or_default();
    let objects = objects
        .into_iter()
        .map(|fields| Json::object(fields.map(|(name, value)| (name, value.into()))));
    Ok(Some(
        sheet
            .document
            .field("holds", holds)
            .field("witness", witness)
            .field("document", document)
            .field("breaks", Json::list(objects)),
    ))
}
