//! Answering questions, each with its witness or its reason.

use super::Context;
use super::convert::ranked_only;
use super::language::Pair;
use crate::automaton::Automaton;
use crate::base::limits::{Budget, Stop};
use crate::base::{Diagnostic, Refusal};
use crate::session::Value;
use crate::syntax::ast::{Operand, Question, Relation};
use crate::syntax::vocabulary::Property;
use crate::term::{Quoting, Witness};
use crate::unranked::Language;
use crate::view::{Answer, rejection, unranked};
use std::sync::Arc;

impl Context<'_> {
    pub fn decide(&self, question: Question, quoting: Quoting) -> Result<Answer, Diagnostic> {
        match question {
            Question::Relation(tree, relation @ (Relation::In | Relation::NotIn), language) => {
                self.membership(tree, relation == Relation::In, language, quoting)
            }
            Question::Relation(left, relation, right) => match self.languages([left, right])? {
                Pair::Ranked([left, right]) => {
                    let sides = [&left.automaton, &right.automaton];
                    Ok(compared(
                        find(
                            sides,
                            relation,
                            Automaton::outside,
                            Automaton::distinguish,
                            self.budget,
                        )?,
                        relation,
                    ))
                }
                Pair::Unranked(sides) => {
                    let found = find(
                        [&*sides[0], &*sides[1]],
                        relation,
                        Language::outside,
                        Language::distinguish,
                        self.budget,
                    )?;
                    let holder = usize::from(found.as_ref().is_some_and(|&(_, is_left)| !is_left));
                    Ok(compared(found, relation).with_document(
                        Some(&sides[holder]),
                        Some(&sides[1 - holder]),
                        self.budget,
                    )?)
                }
            },
            Question::Closed { language, system, negated } => {
                self.closed_under(language, system, negated, quoting)
            }
            Question::Is { language, property, negated } => {
                let answer = match self.any_language(language)? {
                    value @ Value::Unranked(_) if property == Property::PathClosed => {
                        return Err(ranked_only("`path-closed`", &value, language.span));
                    }
                    Value::Unranked(language) => {
                        examine_unranked(&language, property, quoting, self.budget)?
                    }
                    value => examine(
                        &self.as_automaton(&value, language.span)?.automaton,
                        property,
                        self.budget,
                    )?,
                };
                Ok(Answer { holds: answer.holds != negated, ..answer })
            }
        }
    }

    fn membership(
        &self,
        tree: Operand,
        is_wanted: bool,
        language: Operand,
        quoting: Quoting,
    ) -> Result<Answer, Diagnostic> {
        let value = self.any_language(language)?;
        let reason = match self.unranked_membership(tree, &value, language.span)? {
            Some(membership) => unranked::rejection(&membership, self.budget)?,
            None => {
                let automaton = &self.as_automaton(&value, language.span)?.automaton;
                let tree = self.tree(tree, Some(automaton.alphabet()))?;
                rejection(automaton, &tree, &automaton.check(&tree, self.budget)?, quoting)
            }
        };
        let word = match (is_wanted, reason.is_none()) {
            (true, true) => "accepted",
            (true, false) => "rejected",
            (false, true) => "no, it is accepted",
            (false, false) => "yes, it is rejected",
        };
        Ok(Answer {
            holds: reason.is_none() == is_wanted,
            word: Some(word),
            reason,
            ..Answer::default()
        })
    }
}

/// A tree that is in one language only, and whether that is the left one.
type Found = Option<(Witness, bool)>;

fn find<L, E>(
    [left, right]: [&L; 2],
    relation: Relation,
    outside: fn(&L, &L, &Budget) -> Result<Option<Witness>, E>,
    distinguish: fn(&L, &L, &Budget) -> Result<Found, E>,
    budget: &Budget,
) -> Result<Found, E> {
    Ok(match relation {
        Relation::Included => outside(left, right, budget)?.map(|witness| (witness, true)),
        Relation::Includes => outside(right, left, budget)?.map(|witness| (witness, false)),
        _ => distinguish(left, right, budget)?,
    })
}

fn compared(found: Found, relation: Relation) -> Answer {
    let side = found.as_ref().map(|&(_, is_left)| if is_left { "left" } else { "right" });
    let claim = |is_left: bool| {
        if is_left { "is in the left language only" } else { "is in the right language only" }
    };
    Answer {
        holds: found.is_none() != (relation == Relation::Unequal),
        witness: found.map(|(witness, is_left)| (witness, claim(is_left))),
        witness_in: matches!(relation, Relation::Equal | Relation::Unequal).then_some(side),
        ..Answer::default()
    }
}

fn examine(automaton: &Automaton, property: Property, budget: &Budget) -> Result<Answer, Stop> {
    let (mut witness, mut reason) = (None, None);
    match property {
        Property::Finite | Property::Infinite => {
            let pump = automaton.pump(budget)?;
            let reason =
                pump.as_ref().map(|_| "a run can return to a state, as often as it likes".into());
            return Ok(Answer {
                holds: pump.is_some() == (property == Property::Infinite),
                reason,
                pump,
                ..Answer::default()
            });
        }
        Property::PathClosed => {
            let outside = automaton.path_closure(budget)?.outside(automaton, budget)?;
            witness = outside.map(|tree| (tree, "is in the path closure, and not in the language"))
        }
        Property::Empty => {
            witness = automaton.smallest_tree(budget)?.map(|tree| (tree, "is in the language"))
        }
        Property::Universal => {
            witness = automaton.rejected_tree(budget)?.map(|tree| (tree, "is not in the language"))
        }
        Property::Deterministic => {
            reason = automaton.ambiguous_side().map(|side| Answer::ambiguity(automaton, side))
        }
        Property::Complete => {
            reason = automaton
                .missing_side()
                .map(|(symbol, children)| Answer::gap(automaton, symbol, &children))
        }
    }
    Ok(Answer {
        holds: witness.is_none() && reason.is_none(),
        witness,
        reason,
        ..Answer::default()
    })
}

fn examine_unranked(
    language: &Arc<Language>,
    property: Property,
    quoting: Quoting,
    budget: &Budget,
) -> Result<Answer, Refusal> {
    let (mut witness, mut reason) = (None, None);
    match property {
        Property::Finite | Property::Infinite => {
            let is_finite = language.is_finite(budget)?;
            let reason =
                (!is_finite).then(|| unranked::endless(language, quoting, budget)).transpose()?;
            return Ok(Answer {
                holds: is_finite == (property == Property::Finite),
                reason,
                ..Answer::default()
            });
        }
        Property::Empty => {
            witness = language.smallest_tree(budget)?.map(|tree| (tree, "is in the language"))
        }
        Property::Universal => {
            witness = language.rejected_tree(budget)?.map(|tree| (tree, "is not in the language"))
        }
        Property::Deterministic => {
            reason = language
                .automaton
                .ambiguous_side()
                .map(|_| "a node, with the children read so far, can be in two states".into())
        }
        _ => {
            reason = language
                .automaton
                .missing_side()
                .map(|_| "some label, or some next child, leads to no state".into())
        }
    }
    let answer = Answer {
        holds: witness.is_none() && reason.is_none(),
        witness,
        reason,
        ..Answer::default()
    };
    let is_inside = property == Property::Empty;
    answer.with_document(is_inside.then_some(language), (!is_inside).then_some(language), budget)
}
