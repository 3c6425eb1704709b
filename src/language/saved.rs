//! An unranked language as ranked automata that a script can hold, and back.
//!
//! A grammar would lose the states, and its content models can be exponentially longer. So `save`
//! writes the stepwise automaton, inside `from-stepwise(…)`. A typed language with two readings has
//! an automaton for each, and the reading that it has when it stands alone comes first.

use super::kinds::{Language, Origin, Readings};
use crate::automaton::Automaton;
use crate::base::Refusal;
use crate::base::limits::Budget;
use crate::term::Expression;
use crate::unranked::Unranked;
use crate::xml::{Documents, Spelling};
use std::borrow::Cow;
use std::sync::Arc;

impl Language {
    /// The tree that it was typed as, if its two readings cannot tell that.
    pub fn typed_tree(&self) -> Option<&Arc<Expression>> {
        match self {
            Language::Ranked(_) => None,
            Language::Unranked(_, origin) | Language::Documents(_, origin) => match origin {
                Origin::Typed(readings) => readings.tree.as_ref(),
                Origin::Words | Origin::Fixed => None,
            },
        }
    }

    /// The automata that [`Language::from_stepwise`] takes back. A ranked language needs none.
    pub fn to_stepwise(&self) -> Vec<Cow<'_, Automaton>> {
        match self {
            Language::Ranked(_) => Vec::new(),
            Language::Unranked(labels, origin) => match origin {
                Origin::Words => vec![Cow::Borrowed(&labels.automaton)],
                Origin::Fixed => vec![Cow::Owned(labels.automaton.with_plain_labels())],
                Origin::Typed(readings) => {
                    vec![
                        Cow::Borrowed(&labels.automaton),
                        Cow::Owned(readings.documents.to_stepwise()),
                    ]
                }
            },
            Language::Documents(documents, origin) => {
                let mut automata = vec![Cow::Owned(documents.to_stepwise())];
                match origin {
                    Origin::Words | Origin::Fixed => {}
                    Origin::Typed(readings) => {
                        automata.push(Cow::Borrowed(&readings.labels.automaton))
                    }
                }
                automata
            }
        }
    }

    pub fn from_stepwise(
        first: &Automaton,
        second: Option<&Automaton>,
        budget: &Budget,
    ) -> Result<Language, Refusal> {
        let typed = |labels: &Arc<Unranked>, documents: &Arc<Documents>| {
            let (labels, documents) = (Arc::clone(labels), Arc::clone(documents));
            Origin::Typed(Arc::new(Readings { labels, documents, tree: None }))
        };
        if let Some(documents) = Documents::from_stepwise(first, budget)?.map(Arc::new) {
            let origin = match second {
                Some(second) => {
                    typed(&Arc::new(Unranked::from_stepwise(second, budget)?), &documents)
                }
                None => Origin::Fixed,
            };
            return Ok(Language::Documents(documents, origin));
        }

        let labels = Arc::new(Unranked::from_stepwise(first, budget)?);
        let are_words = labels.classes.named().all(|label| Spelling::of(label) == Spelling::Word);
        let documents = match second {
            Some(second) => {
                Some(Documents::from_stepwise(second, budget)?.ok_or(Refusal::Said(
                    "one of two stepwise automata must be for documents".into(),
                    "`save` writes two for a typed language: one for each reading of its labels",
                ))?)
            }
            None if first.alphabet().has_plain_labels => None,
            None if are_words => return Ok(Language::Unranked(labels, Origin::Words)),
            // Format version 2 saved one automaton as long as no node could match two of its
            // labels.
            None => match Documents::of_labels(&labels, budget) {
                Err(Refusal::Said(..)) => None,
                documents => documents?,
            },
        };
        let origin = documents.map_or(Origin::Fixed, |own| typed(&labels, &Arc::new(own)));
        Ok(Language::Unranked(labels, origin))
    }
}
