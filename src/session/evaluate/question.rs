//! Answers the questions of `check` and `assert`, each with its witness or its reason.

use super::evaluator::{Evaluator, Placed, require_ranked};
use crate::base::limits::Budget;
use crate::base::{Diagnostic, Refusal, Span};
use crate::language::{Example, Kind, Language, Membership};
use crate::syntax::ast::{Operand, Question, Relation};
use crate::syntax::vocabulary::{Property, Word};
use crate::term::{Alphabet, Quoting};
use crate::view::{self, Answer};

pub enum Judged {
    Run(Membership),
    /// What a schema has against a document, if anything.
    Validated(Option<String>),
}

impl Evaluator<'_> {
    /// `accepted` is the file after `except`.
    pub fn decide(
        &mut self,
        question: Question,
        accepted: Option<Span>,
        quoting: Quoting,
    ) -> Result<Answer, Diagnostic> {
        let budget = self.context.budget;
        match question {
            Question::Relation(left, relation, right) if accepted.is_some() => {
                let sides = [self.value(left)?, self.value(right)?];
                Ok(self.compare_by_causes(&sides, relation, accepted)?.answer())
            }
            Question::Relation(tree, relation @ (Relation::In | Relation::NotIn), language) => {
                let reason = match self.membership(tree, language, false)? {
                    Judged::Run(membership) => view::rejection(&membership, quoting, budget)?,
                    Judged::Validated(reason) => reason.map(Into::into),
                };
                let (is_wanted, is_accepted) = (relation == Relation::In, reason.is_none());
                let word = match (is_wanted, is_accepted) {
                    (true, true) => "accepted",
                    (true, false) => "rejected",
                    (false, true) => "no, it is accepted",
                    (false, false) => "yes, it is rejected",
                };
                Ok(Answer {
                    holds: is_accepted == is_wanted,
                    word: Some(word),
                    reason,
                    ..Answer::default()
                })
            }
            Question::Relation(left, relation, right) => {
                match self.type_check([left, right], relation)? {
                    Some(answer) => Ok(answer),
                    None => self.compare([left, right], relation),
                }
            }
            Question::Isomorphic { left, right, negated } => {
                let mut automata = Vec::new();
                for operand in [left, right] {
                    let value = self.value(operand)?;
                    value.require_closed()?;
                    automata.push(self.as_open_automaton(&value, "`isomorphic`")?);
                }
                let [left, right] = [&automata[0].automaton, &automata[1].automaton];
                let answer = Answer::isomorphism([left, right], left.renaming_to(right, budget)?);
                Ok(Answer { holds: answer.holds != negated, ..answer })
            }
            Question::Closed { language, system, negated } => {
                self.closed_under(language, system, negated, quoting)
            }
            Question::Is { language, property, negated } => {
                let value = self.value(language)?;
                use Property::*;
                if matches!(
                    property,
                    PathClosed | TopDownDeterministic | Minimal | Unambiguous | Ambiguous
                ) {
                    require_ranked(&format!("`{}`", property.name()), &value)?;
                }
                let answer = match self.examine_mapping(&value, property)? {
                    Some(answer) => answer,
                    None if let (Some(schema), Empty) = (value.value.large_schema(), property) => {
                        Answer::by_document(schema.outside(None, budget)?, "is in the language")
                    }
                    None => examine(&self.as_language(&value)?, property, quoting, budget)?,
                };
                Ok(Answer { holds: answer.holds != negated, ..answer })
            }
        }
    }

    /// Answers `image(T, L) <= M`, for which the image need not be regular. Returns `None` for any
    /// other comparison.
    pub fn type_check(
        &mut self,
        [left, right]: [Operand; 2],
        relation: Relation,
    ) -> Result<Option<Answer>, Diagnostic> {
        let (image, allowed, claim) = match relation {
            Relation::Included => (left, right, "is in the left language only"),
            Relation::Includes => (right, left, "is in the right language only"),
            _ => return Ok(None),
        };
        let Some((mapping, inputs)) = self.typed_image(image)? else { return Ok(None) };
        let allowed = self.language(allowed)?;
        if allowed.kind() == Kind::Documents {
            let sides = [mapping.image(&inputs, self.context.budget)?, allowed];
            let (found, budget) =
                (sides[0].outside(&sides[1], self.context.budget)?, self.context.budget);
            let Some(example) = found else {
                return Ok(Some(Answer { holds: true, ..Answer::default() }));
            };
            return Ok(Some(Answer::default().with_example(
                example,
                claim,
                [Some(&sides[0]), Some(&sides[1])],
                budget,
            )?));
        }
        let found = mapping.ill_typed(&inputs, &allowed, self.context.budget)?;
        let (witness, input) = found.map(|own| ((own.output, claim), own.input)).unzip();
        Ok(Some(Answer { holds: witness.is_none(), witness, input, ..Answer::default() }))
    }

    /// The `t` and the `L` of `t in L`. A large schema validates a document itself, unless the
    /// statement `wants_run` and the schema's automaton can be had.
    pub fn membership(
        &mut self,
        tree: Operand,
        language: Operand,
        wants_run: bool,
    ) -> Result<Judged, Diagnostic> {
        let (value, budget) = (self.value(language)?, self.context.budget);
        let schema =
            value.value.large_schema().filter(|own| !wants_run || own.documents(budget).is_err());
        if schema.is_none()
            && let Language::Ranked(built) = self.as_language(&value)?
        {
            self.require_declared(built.automaton.alphabet())?;
        }
        let (span, tree) = (tree.span, self.one_tree(tree)?);
        let placed = |refusal| Diagnostic::from(refusal).at(span, "this tree");
        if let Some((schema, document)) = schema.and_then(|own| Some((own, tree.one_document()?))) {
            return Ok(Judged::Validated(schema.rejection(&document, budget).map_err(placed)?));
        }
        let language = self.as_language(&value)?;
        let membership = language.judge().membership(&tree, budget).map_err(placed)?;
        if language.has_part_of(&tree, budget).map_err(placed)? && !membership.holds(budget)? {
            let warning = Diagnostic::warning(
                "this tree leaves a value open, and is in the language with only some values",
            );
            let warning = warning.at(span, "it is accepted only if it is with every value");
            (self.context.remark)(
                warning.help("give each a value, as in `\"@id=n1\"` or `\"=words\"`"),
            );
        }
        Ok(Judged::Run(membership))
    }

    /// Fails if the statement's tree has an undeclared symbol, and `alphabet` is the declared one.
    pub(super) fn require_declared(&mut self, alphabet: &Alphabet) -> Result<(), Diagnostic> {
        match (self.plan.undeclared.take(), &self.context.scope.current) {
            (Some(error), Some(current))
                if alphabet.len() == current.alphabet.len()
                    && current.alphabet.includes(alphabet) =>
            {
                Err(error)
            }
            _ => Ok(()),
        }
    }

    /// The two sides of a comparison.
    pub fn languages(&self, [left, right]: &[Placed; 2]) -> Result<[Language; 2], Diagnostic> {
        let sides = [self.as_language(left)?, self.as_language(right)?];
        if let [Language::Documents(left, _), Language::Documents(right, _)] = &sides {
            self.warn_of_identities(left.identity_changes(right, self.context.budget)?);
        }
        Ok(sides)
    }

    pub(super) fn warn_of_identities(&self, changes: Vec<String>) {
        let help = "whether IDs are unique and references have targets is left out of a comparison";
        for change in changes {
            (self.context.remark)(Diagnostic::warning(change).help(help));
        }
    }

    fn compare(
        &mut self,
        operands: [Operand; 2],
        relation: Relation,
    ) -> Result<Answer, Diagnostic> {
        let sides = [self.value(operands[0])?, self.value(operands[1])?];
        if let Some(answer) = self.compare_directly(&sides, relation)? {
            return Ok(answer);
        }
        let ([left, right], budget) = (self.languages(&sides)?, self.context.budget);
        let found = match relation {
            Relation::Included => left.outside(&right, budget)?.map(|example| (example, true)),
            Relation::Includes => right.outside(&left, budget)?.map(|example| (example, false)),
            _ => left.distinguish(&right, budget)?,
        };
        let side = found.as_ref().map(|&(_, is_left)| if is_left { "left" } else { "right" });
        let advice = match &found {
            Some((Example::Document(document), is_left)) => {
                self.advice(&sides, usize::from(!is_left), document)?
            }
            _ => Vec::new(),
        };
        let answer = Answer {
            advice,
            holds: found.is_none() != (relation == Relation::Unequal),
            witness_in: matches!(relation, Relation::Equal | Relation::Unequal).then_some(side),
            ..Answer::default()
        };
        Ok(match found {
            Some((example, true)) => answer.with_example(
                example,
                "is in the left language only",
                [Some(&left), Some(&right)],
                budget,
            )?,
            Some((example, false)) => answer.with_example(
                example,
                "is in the right language only",
                [Some(&right), Some(&left)],
                budget,
            )?,
            None => {
                if relation != Relation::Includes {
                    self.note_one_document(&left, &right, operands[0])?;
                }
                if relation != Relation::Included {
                    self.note_one_document(&right, &left, operands[1])?;
                }
                answer
            }
        })
    }

    /// Says so if an inclusion holds only because a typed tree is one document, and no pattern.
    fn note_one_document(
        &self,
        tree: &Language,
        other: &Language,
        operand: Operand,
    ) -> Result<(), Refusal> {
        if tree.is_wider_as_pattern(other, self.context.budget)? {
            let written = self.context.written(operand.span);
            (self.context.remark)(Diagnostic::note(format!(
                "`{written}` is read as one document here; as a pattern it would also match other \
                 prefixes and namespaces"
            )));
        }
        Ok(())
    }
}

fn examine(
    language: &Language,
    property: Property,
    quoting: Quoting,
    budget: &Budget,
) -> Result<Answer, Refusal> {
    let shown_by = |found: Option<Example>, claim, sides| match found {
        Some(example) => Answer::default().with_example(example, claim, sides, budget),
        None => Ok(Answer { holds: true, ..Answer::default() }),
    };
    let said =
        |reason: Option<_>| Ok(Answer { holds: reason.is_none(), reason, ..Answer::default() });
    let automaton = language.engine();
    match property {
        Property::Empty => {
            shown_by(language.smallest_tree(budget)?, "is in the language", [Some(language), None])
        }
        Property::Universal => shown_by(
            language.rejected_tree(budget)?,
            "is not in the language",
            [None, Some(language)],
        ),
        Property::PathClosed => {
            let outside = language.path_closure(budget)?.outside(language, budget)?;
            shown_by(outside, "is in the path closure, and not in the language", [None, None])
        }
        Property::Finite | Property::Infinite => {
            let (pump, reason) = match language.kind() {
                Kind::Ranked => {
                    let pump = automaton.pump(budget)?;
                    let reason = pump
                        .as_ref()
                        .map(|_| "a run can return to a state, as often as it likes".into());
                    (pump, reason)
                }
                Kind::Unranked | Kind::Documents if language.is_finite(budget)? => (None, None),
                Kind::Unranked | Kind::Documents => {
                    (None, Some(view::unranked::endless(language, quoting, budget)?))
                }
            };
            let holds = reason.is_some() == (property == Property::Infinite);
            Ok(Answer { holds, reason, pump, ..Answer::default() })
        }
        Property::TopDownDeterministic => Ok(Answer::top_down_determinism(automaton)),
        Property::Minimal => Ok(Answer::minimality(automaton, automaton.excess(budget)?)),
        Property::Unambiguous | Property::Ambiguous => {
            let witness =
                automaton.ambiguous_tree(budget)?.map(|tree| (tree, "has two accepting runs"));
            let holds = witness.is_some() == (property == Property::Ambiguous);
            Ok(Answer { holds, witness, ..Answer::default() })
        }
        // Only a transducer has the other qualities, and those have been answered.
        Property::Deterministic | Property::Linear | Property::Nondeleting | Property::Total => {
            said(automaton.ambiguous_side().map(|side| match language.kind() {
                Kind::Ranked => Answer::ambiguity(automaton, side),
                Kind::Unranked | Kind::Documents => {
                    "a node, with the children read so far, can be in two states".into()
                }
            }))
        }
        Property::Complete => {
            said(automaton.missing_side().map(|(symbol, children)| match language.kind() {
                Kind::Ranked => Answer::gap(automaton, symbol, &children),
                Kind::Unranked | Kind::Documents => {
                    "some label, or some next child, leads to no state".into()
                }
            }))
        }
    }
}
