//! Answering questions, each with its witness or its reason.

use super::Context;
use crate::automaton::Automaton;
use crate::limits::{Budget, Stop};
use crate::syntax::Diagnostic;
use crate::syntax::ast::{Operand, Question, Relation};
use crate::term::Quoting;
use crate::view::{Answer, rejection};
use crate::vocabulary::Property;

impl Context<'_> {
    pub fn decide(&self, question: Question, quoting: Quoting) -> Result<Answer, Diagnostic> {
        match question {
            Question::Relation(tree, relation @ (Relation::In | Relation::NotIn), language) => {
                self.membership(tree, relation == Relation::In, language, quoting)
            }
            Question::Relation(left, relation, right) => {
                let [left, right] = self.languages([left, right])?;
                Ok(compare(&left.automaton, relation, &right.automaton, self.budget)?)
            }
            Question::Is { language, property, negated } => {
                let answer = examine(&self.language(language)?.automaton, property, self.budget)?;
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
        let automaton = &self.language(language)?.automaton;
        let tree = self.tree(tree, Some(automaton.alphabet()))?;
        let reason = rejection(automaton, &tree, &automaton.check(&tree, self.budget)?, quoting);
        let word = match (is_wanted, reason.is_none()) {
            (true, true) => "accepted",
            (true, false) => "rejected",
            (false, true) => "no, it is accepted",
            (false, false) => "yes, it is rejected",
        };
        Ok(Answer { holds: reason.is_none() == is_wanted, word: Some(word), reason, ..Answer::default() })
    }
}

fn compare(left: &Automaton, relation: Relation, right: &Automaton, budget: &Budget) -> Result<Answer, Stop> {
    let found = match relation {
        Relation::Included => left.outside(right, budget)?.map(|witness| (witness, true)),
        Relation::Includes => right.outside(left, budget)?.map(|witness| (witness, false)),
        _ => left.distinguish(right, budget)?,
    };
    let side = found.as_ref().map(|&(_, is_left)| if is_left { "left" } else { "right" });
    let claim = |is_left: bool| {
        if is_left { "is in the left language only" } else { "is in the right language only" }
    };
    Ok(Answer {
        holds: found.is_none() != (relation == Relation::Unequal),
        witness: found.map(|(witness, is_left)| (witness, claim(is_left))),
        witness_in: matches!(relation, Relation::Equal | Relation::Unequal).then_some(side),
        ..Answer::default()
    })
}

fn examine(automaton: &Automaton, property: Property, budget: &Budget) -> Result<Answer, Stop> {
    let (mut witness, mut reason) = (None, None);
    match property {
        Property::Finite | Property::Infinite => {
            let pump = automaton.pump(budget)?;
            let reason = pump.as_ref().map(|_| "a run can return to a state, as often as it likes".into());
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
            reason =
                automaton.missing_side().map(|(symbol, children)| Answer::gap(automaton, symbol, &children))
        }
    }
    Ok(Answer { holds: witness.is_none() && reason.is_none(), witness, reason, ..Answer::default() })
}
