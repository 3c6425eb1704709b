//! Gathers the same change at many sites into one cause, with a document and its lines.

use super::inquiry::Inquiry;
use super::local::Difference;
use super::sites::Site;
use crate::base::Refusal;
use crate::base::limits::{Budget, Stop};
use crate::xml::direct::derive::Reach;
use crate::xml::direct::grammar::{DOUBT, Grammar};
use crate::xml::direct::letters::Kind;
use crate::xml::direct::naming::{all_of, digest, report_names};
use crate::xml::direct::search::Search;
use crate::xml::direct::witness::{Witness, Witnesses};
use crate::xml::direct::words::Word;
use crate::xml::schema::{Line, NameClass, Schema};
use std::collections::BTreeMap;

/// What the document around the root is called among the elements of a cause.
pub const ROOT: &str = "/";
/// The elements that an id lists.
const MOST_IN_ID: usize = 24;

#[derive(Clone, Debug)]
pub struct Cause {
    /// The change, then `@` and the elements.
    pub id: String,
    pub change: String,
    pub reason: String,
    pub elements: Vec<String>,
    /// A document that shows it, or else the open question about datatypes that it rests on.
    pub witness: Result<Witness, Refusal>,
    /// Where it is in the left schema and in the right one.
    pub lines: [Line; 2],
}

pub struct Report {
    pub causes: Vec<Cause>,
    /// Each element that has a cause, with a sentence and a document for its simplest.
    pub breaks: Vec<(String, String, Option<Witness>)>,
    /// The limit that struck before the list was proved complete, if one did.
    pub cut_short_by: Option<Refusal>,
}

impl Report {
    pub fn new(schemas: [&Schema; 2], budget: &Budget) -> Result<Report, Refusal> {
        let grammar = Grammar::new(&schemas, true, budget)?;
        let first = schemas[0].elements.first().and_then(|element| element.name.as_name());
        let names = report_names(&grammar.letters, first.map_or("", |(uri, _)| uri));
        let mut inquiry = Inquiry::new(grammar, names);
        let cut_short_by = match inquiry.run() {
            Ok(()) => None,
            Err(limit @ (Refusal::Stopped(Stop::Exceeded { .. }) | Refusal::Said(..)))
                if !inquiry.differences.is_empty() =>
            {
                Some(limit)
            }
            Err(stopped) => return Err(stopped),
        };

        let (differences, mut found) = (std::mem::take(&mut inquiry.differences), Vec::new());
        for (number, difference) in &differences {
            let site = &inquiry.sites.all[*number].0;
            let element = if *number == 0 { ROOT } else { &inquiry.names[site.letter] };
            let document = inquiry.sites.document(*number, difference.word, &mut inquiry.search);
            found.push(Found { site, element, difference, document });
        }
        found.sort_by_key(|own| own.document.cost);

        let mut witnesses = Witnesses::new(schemas[0], Some(schemas[1]), budget)?;
        let mut witness = |search: &mut Search, word: Word| match witnesses.make(search, word) {
            Err(open @ Refusal::Said(..)) if word.cost >= DOUBT => Ok(Err(open)),
            made => made.map(Ok),
        };
        let mut causes = Vec::new();
        for (change, found) in grouped(&found, |own| &own.difference.change) {
            let mut elements: Vec<String> = found.iter().map(|own| own.element.into()).collect();
            elements.sort_unstable();
            elements.dedup();
            let Found { site, difference, document, .. } = *found[0];
            causes.push(Cause {
                id: id(change, &elements),
                change: change.into(),
                reason: format!("{}, {}", place(&elements), difference.sentence),
                elements,
                witness: witness(&mut inquiry.search, document)?,
                lines: lines(&inquiry.search.grammar, schemas, site, difference),
            });
        }
        causes.sort_by_key(|own| {
            (own.witness.is_err(), own.lines[1].file.clone(), own.lines[1].number)
        });

        // A root that is refused is itself the element that breaks.
        let mut breaks = Vec::new();
        for (element, found) in grouped(&found, |own| match own.difference.subject {
            Some(subject) if own.element == ROOT => &inquiry.names[subject.letter],
            _ => own.element,
        }) {
            let witness = witness(&mut inquiry.search, found[0].document)?.ok();
            breaks.push((element.into(), found[0].difference.sentence.clone(), witness));
        }
        Ok(Report { causes, breaks, cut_short_by })
    }
}

/// A difference, with a whole document that shows it.
#[derive(Clone, Copy)]
struct Found<'f> {
    site: &'f Site,
    element: &'f str,
    difference: &'f Difference,
    document: Word,
}

fn grouped<'f>(
    found: &'f [Found<'f>],
    key: impl Fn(&'f Found<'f>) -> &'f str,
) -> BTreeMap<&'f str, Vec<&'f Found<'f>>> {
    let mut groups: BTreeMap<&str, Vec<&Found>> = BTreeMap::new();
    for own in found {
        groups.entry(key(own)).or_default().push(own);
    }
    groups
}

fn id(change: &str, elements: &[String]) -> String {
    let listed = elements.join(",");
    match elements.len() {
        ..=MOST_IN_ID => format!("{change}@{listed}"),
        count => format!("{change}@{}+{}~{}", elements[..3].join(","), count - 3, digest(&listed)),
    }
}

fn place(elements: &[String]) -> String {
    match elements {
        [root] if root == ROOT => "as the root".into(),
        [root, others @ ..] if root == ROOT => format!("as the root and in {}", all_of(others)),
        _ => format!("in {}", all_of(elements)),
    }
}

/// On each side, the declaration of the attribute or of the removed element that a difference is
/// about. Failing that, it is the declaration of the site's element.
fn lines(
    grammar: &Grammar,
    schemas: [&Schema; 2],
    site: &Site,
    difference: &Difference,
) -> [Line; 2] {
    let letter = difference.subject.map(|subject| subject.letter);
    let has_it = |names: &NameClass| {
        letter.is_some_and(|letter| {
            grammar.letters.matching(Kind::Attribute, names).contains(&letter)
        })
    };
    let [mut left, right] =
        [(0, std::slice::from_ref(&site.own)), (1, &site.rivals)].map(|(side, types)| {
            let elements = || types.iter().filter_map(|&of| grammar.element(side, of));
            let attribute =
                elements().find_map(|element| schemas[side].attribute_line(element, &has_it));
            attribute.unwrap_or_else(|| schemas[side].line(elements().next()))
        });
    if let Some(letter) = letter.filter(|_| difference.change.starts_with("removed-element")) {
        let leaves = grammar.models.takers(&[grammar.contents[site.own]], letter, Reach::Anywhere);
        left = grammar
            .types(&leaves)
            .first()
            .map_or(left, |&of| schemas[0].line(grammar.element(0, of)));
    }
    [left, right]
}
