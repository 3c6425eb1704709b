//! Witnesses as XML, and every element at which one schema breaks another.

use super::faults::rejection;
use crate::base::limits::Budget;
use crate::base::{Refusal, counted};
use crate::render::{Document, Json, Role, Text};
use crate::term::{Expression, Quoting, Ranking, Witness, to_text};
use crate::unranked::{Break, Language, Membership};
use crate::view::answers::{Answer, with_xml};
use crate::view::working::sheet::Sheet;
use crate::xml::write_tree;
use std::sync::Arc;

pub(super) const SIDES: [&str; 2] = ["left", "right"];

/// The XML of a witness, or why no validator would confirm it.
fn xml(
    tree: &Expression,
    holder: Option<&Language>,
    other: Option<&Language>,
) -> Result<String, String> {
    holder
        .and_then(|holder| holder.doubt(other, tree))
        .map_or_else(|| write_tree(tree, Expression::ROOT, tree.signature()), Err)
}

impl Answer {
    /// If its witness is a document, adds the XML, and why the language that lacks it does.
    pub fn with_document(
        mut self,
        holder: Option<&Arc<Language>>,
        other: Option<&Arc<Language>>,
        budget: &Budget,
    ) -> Result<Answer, Refusal> {
        let is_document =
            |witness: &&Witness| witness.signature.alphabet.ranking == Ranking::Document;
        let Some(witness) = self.witness.as_ref().map(|(witness, _)| witness).filter(is_document)
        else {
            return Ok(self);
        };
        let tree = Arc::new(witness.clone().written_out(budget)?);
        if let Some(other) = other {
            self.reason = rejection(&Membership::beside(&tree, other, holder, budget)?, budget)?;
        }
        self.xml = Some(xml(&tree, holder.map(Arc::as_ref), other.map(Arc::as_ref)));
        Ok(self)
    }
}

/// `None` unless the trees are documents. Each of `directions` is a side that must be included in the other.
pub fn breaks<'a>(
    languages: [&Arc<Language>; 2],
    directions: &[usize],
    is_negated: bool,
    quoting: Quoting<'a>,
    budget: &Budget,
) -> Result<Option<Document<'a>>, Refusal> {
    let mut all: Vec<(usize, Break)> = Vec::new();
    for &side in directions {
        let Some(mut found) = languages[side].breaks(languages[1 - side], budget)? else {
            return Ok(None);
        };
        found.sort_by_key(|found| (found.document.is_none(), found.is_unknown));
        all.extend(found.into_iter().map(|found| (side, found)));
    }
    let count = all.iter().filter(|(_, found)| found.document.is_some()).count();
    // Only the question itself can tell a "yes" from an open one.
    if count == 0
        && directions.iter().try_fold(false, |fails, &side| {
            languages[side]
                .outside(languages[1 - side], budget)
                .map(|found| fails || found.is_some())
        })?
    {
        return Ok(None);
    }
    let (mut sheet, holds) = (Sheet::new("Schemas compared", quoting), (count == 0) != is_negated);
    let verdict = if holds { Text::of(Role::Good, "yes") } else { Text::of(Role::Bad, "no") };
    sheet.say(verdict.words(match (count, directions) {
        (0, &[side]) => format!(": every document of the {} schema is valid for the {} one", SIDES[side], SIDES[1 - side]),
        (0, _) => ": the schemas have the same documents".into(),
        (_, &[side]) => format!(
            ": it breaks at {}. For each, here is what the {} schema says of a document that is valid on the {}.",
            counted(count, "element"), SIDES[1 - side], SIDES[side]
        ),
        _ => format!(": they differ at {}. Each has a document that one schema accepts, and what the other says of it.", counted(count, "element")),
    }));
    let (mut objects, mut first) = (Vec::new(), None);
    for (side, Break { element, sentence, document, .. }) in all {
        let heading = if directions.len() == 1 {
            element.clone()
        } else {
            format!("{element}, valid on the {}", SIDES[side])
        };
        sheet.step(&heading, sentence.clone());
        let text = document
            .as_ref()
            .map(|tree| to_text(tree, Expression::ROOT, tree.signature(), quoting));
        let xml = document
            .as_ref()
            .map(|tree| xml(tree, Some(languages[side]), Some(languages[1 - side])));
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
