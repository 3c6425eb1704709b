//! Explains an inclusion or an equality, for each kind of language.

use super::notation::term;
use super::unranked::{SIDES, breaks, run_on_document, run_on_tree};
use super::working::{
    self,
    sheet::{MOST_ROWS, Sheet},
};
use crate::base::Refusal;
use crate::base::limits::Budget;
use crate::language::{Kind, Language, Membership};
use crate::render::{Document, Part, Role, Text};
use crate::term::{Quoting, Witness};

/// Each of `directions` is a side that must be included in the other.
pub fn comparison<'a>(
    languages: [&Language; 2],
    directions: &[usize],
    is_negated: bool,
    quoting: Quoting<'a>,
    budget: &Budget,
) -> Result<Document<'a>, Refusal> {
    let listed = match languages[0].kind_beside(languages[1]) {
        Kind::Ranked => {
            let automata = languages.map(Language::engine);
            Some(working::comparison(automata, directions, is_negated, quoting, budget)?)
        }
        Kind::Unranked => None,
        Kind::Documents => breaks(languages, directions, is_negated, quoting, budget)?,
    };
    listed.map_or_else(|| by_witness(languages, directions, is_negated, quoting, budget), Ok)
}

/// Shows a tree that is in one language only, with its run in each.
fn by_witness<'a>(
    languages: [&Language; 2],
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
    let Some((example, side)) = found else {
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
            "Both languages were given the same classes of labels, with one for all that neither \
             names. Then nodes were put together child by child, until no new pair of states came \
             up, and none is accepted on one side only.",
        );
        return Ok(sheet.document.field("holds", holds).field("witness", None::<Text>));
    };
    let witness = example.clone().into_witness();
    let text = sheet.term(&witness.dag, witness.root, &witness.signature);
    sheet.say(
        verdict.words(": ").then(text).words(format!(" is in the {} language only", SIDES[side])),
    );
    let whole = (witness.size() <= Witness::MOST_PRINTED)
        .then(|| term(&witness.dag, witness.root, &witness.signature, quoting).clipped(usize::MAX));
    if whole.is_some() {
        let tree = example.into_tree(budget)?;
        for (language, name) in languages.into_iter().zip(SIDES) {
            let document =
                match language.without_ranks(budget)?.judge().membership(&tree, budget)? {
                    Membership::Ranked(..) => continue,
                    Membership::Unranked(membership) => run_on_tree(&membership, budget)?,
                    Membership::Document(validation) => {
                        run_on_document(&validation.of_tree_alone(), budget)?
                    }
                };
            let mut parts = document.parts.into_iter();
            if let Some(Part::Prose(verdict)) = parts.next() {
                sheet.step(&format!("Its run on the {name}"), verdict);
            }
            sheet.document.parts.extend(parts.filter(|_| tree.term().size() <= MOST_ROWS));
        }
    }
    Ok(sheet.document.field("holds", holds).field("witness", whole))
}
