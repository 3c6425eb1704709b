//! The causes at one site that concern a single name: it is gone, its values are fewer, or it must
//! occur more often or less.
//!
//! Each kind is looked for among the words that show none of the kinds before it. When `a | b`
//! becomes `b`, the cause is that `a` is gone, and not also that `b` is now required.

use super::allowance::{Allowance, Condition};
use crate::base::store::Id;
use crate::base::{Refusal, counted, excerpt};
use crate::xml::datatypes::Values;
use crate::xml::direct::count::Times;
use crate::xml::direct::derive::Reach;
use crate::xml::direct::letters::{Kind, Subject};
use crate::xml::direct::models::{ModelId, Models};
use crate::xml::direct::naming::{abridged, escaped, value_id, value_text};
use crate::xml::direct::search::Search;
use crate::xml::direct::words::Word;
use rustc_hash::FxHashMap;

/// If a list of values gives way to a datatype, and more than these are lost, that is one cause.
const MOST_LOST_VALUES: usize = 3;

/// One cause at one site.
pub struct Difference {
    /// The part of its id that says what has changed.
    pub change: String,
    pub sentence: String,
    pub subject: Option<Subject>,
    /// A content that shows it.
    pub word: Word,
}

pub struct Local<'l, 'a> {
    pub search: &'l mut Search<'a>,
    pub names: &'l [String],
    pub allowance: &'l mut Allowance,
    pub fingerprints: &'l mut FxHashMap<ModelId, String>,
    pub left: ModelId,
    /// All that the rivals accept, by names alone and then with the types of the children.
    pub right: ModelId,
    pub typed: ModelId,
    pub found: Vec<Difference>,
}

impl Local<'_, '_> {
    /// Adds to the allowance until it covers all that is refused, and says whether anything was.
    pub fn examine(&mut self) -> Result<bool, Refusal> {
        if self.refused()?.is_none() {
            return Ok(false);
        }
        let subjects = self.subjects();
        self.removals(&subjects, &[Kind::Attribute, Kind::Element])?;
        self.removals(&subjects, &[Kind::Text])?;
        self.values(&subjects)?;
        self.counts(&subjects)?;
        self.orders(&subjects)?;
        self.combinations(&subjects)?;
        Ok(true)
    }

    /// A word that is refused and shows no known cause, with the right model that refuses it.
    pub(super) fn refused(&mut self) -> Result<Option<(Word, ModelId)>, Refusal> {
        let (left, rivals) =
            self.allowance.apply(&mut self.search.grammar, self.left, vec![(self.right, 1)])?;
        let word = self.search.refused_word(left, rivals.iter().map(|&(model, _)| model))?;
        Ok(word.map(|word| (word, rivals[0].0)))
    }

    fn subjects(&mut self) -> Vec<Subject> {
        let (models, letters) = (&mut self.search.grammar.models, &self.search.grammar.letters);
        let leaves = models.leaves(&[self.left, self.right], models.all, Reach::Anywhere);
        let mut subjects = Vec::new();
        for (class, _) in models.classes(&leaves, models.all) {
            let open = Vec::from_iter(class.iter().copied().filter(|&own| letters.is_open(own)));
            if open.is_empty() {
                subjects.extend(
                    class
                        .into_iter()
                        .map(|letter| Subject { letters: models.sets.of([letter]), letter }),
                );
            } else {
                subjects.push(Subject {
                    letters: models.sets.of(class),
                    letter: letters.plainest(open.into_iter()),
                });
            }
        }
        subjects
    }

    /// The words that show no cause so far, and those of the subjects that are not yet given up.
    pub(super) fn remaining(
        &mut self,
        subjects: &[Subject],
    ) -> Result<(ModelId, Vec<Subject>), Refusal> {
        let (left, unmet) = self.allowance.narrow(&mut self.search.grammar, self.left)?;
        let is_open = |own: &&Subject| !self.search.grammar.models.sets.contains(unmet, own.letter);
        Ok((left, subjects.iter().filter(is_open).copied().collect()))
    }

    pub(super) fn kind(&self, subject: Subject) -> Kind {
        self.search.grammar.letters.kind(subject.letter)
    }

    pub(super) fn name(&self, subject: Subject) -> &str {
        &self.names[subject.letter.index()]
    }

    /// The subject in a sentence.
    pub(super) fn phrase(&self, subject: Subject) -> String {
        let noun = match self.kind(subject) {
            Kind::Text | Kind::String => return "text".into(),
            Kind::Attribute => "attribute",
            Kind::Element => "element",
        };
        match self.search.grammar.letters.is_open(subject.letter) {
            true => format!("an {noun} of any other name (`{}`)", self.name(subject)),
            false => format!("the {noun} `{}`", self.name(subject)),
        }
    }

    fn noun(&self, subject: Subject) -> &'static str {
        if self.kind(subject) == Kind::Element { "element" } else { "attribute" }
    }

    /// Notes a cause, which the words of `left` that meet the condition show.
    fn note(
        &mut self,
        left: ModelId,
        shown: Condition,
        change: String,
        sentence: String,
    ) -> Result<(), Refusal> {
        let showing = self.search.grammar.given(left, &shown)?;
        if showing != Models::NOTHING {
            let word = self.search.words.smallest(showing, &self.search.grammar);
            self.found.push(Difference { change, sentence, subject: Some(shown.subject), word });
        }
        Ok(())
    }

    fn removals(&mut self, subjects: &[Subject], kinds: &[Kind]) -> Result<(), Refusal> {
        let (left, subjects) = self.remaining(subjects)?;
        for subject in subjects {
            let has = |model| self.search.grammar.models.has(model, subject.letter);
            if !kinds.contains(&self.kind(subject)) || !has(left) || has(self.right) {
                continue;
            }
            let change = match self.kind(subject) {
                Kind::Text => "removed-text".into(),
                _ => format!("removed-{}:{}", self.noun(subject), self.name(subject)),
            };
            let sentence = format!("{} is no longer allowed", self.phrase(subject));
            self.note(left, Condition::occurs(subject, Times::at_least(1)), change, sentence)?;
            self.allowance.conditions.push(Condition::occurs(subject, Times::NEVER));
        }
        Ok(())
    }

    fn values(&mut self, subjects: &[Subject]) -> Result<(), Refusal> {
        let (left, subjects) = self.remaining(subjects)?;
        for subject in subjects {
            let grammar = &mut self.search.grammar;
            let sets = [left, self.right].map(|model| {
                grammar.value_sets(&grammar.models.takers(
                    &[model],
                    subject.letter,
                    Reach::Anywhere,
                ))
            });
            if sets[1].is_empty() || sets[0].iter().all(|set| sets[1].contains(set)) {
                continue;
            }
            let [old, new] = sets.map(|sets| grammar.strings.union(sets));
            let lost = grammar.strings.intern(Values::except(old.clone(), new.clone()));
            if grammar.strings.example(lost, grammar.budget)?.is_some() {
                self.lost_values(left, subject, &old, &new)?;
                self.allowance.conditions.push(Condition {
                    subject,
                    times: Times::ANY,
                    values: new,
                });
            }
        }
        Ok(())
    }

    fn lost_values(
        &mut self,
        left: ModelId,
        subject: Subject,
        old: &Values,
        new: &Values,
    ) -> Result<(), Refusal> {
        let (name, phrase) = (self.name(subject).to_owned(), self.phrase(subject));
        let shown = |values| Condition { subject, times: Times::at_least(1), values };
        let lost = Values::except(old.clone(), new.clone());
        if self.kind(subject) == Kind::String
            && [Values::blank(), Values::exactly("")].contains(new)
        {
            let (change, what) = match *old == Values::blank() {
                true => ("removed-white-space", "white space"),
                false => ("removed-text", "text"),
            };
            return self.note(
                left,
                shown(lost),
                change.into(),
                format!("{what} is no longer allowed"),
            );
        }
        let mut literals = old.literals();
        literals.retain(|(text, _)| lost.contains(text, &|_| None));
        if literals.len() > MOST_LOST_VALUES && new.literals().is_empty() {
            literals.clear();
        }
        for (text, _) in &literals {
            let change = format!("removed-value:{name}={}", abridged(&escaped(text, "")));
            let sentence = format!(
                "{phrase} can no longer be \"{}\"",
                excerpt(&text.replace(char::is_control, " "))
            );
            self.note(left, shown(Values::exactly(text)), change, sentence)?;
        }
        let rest = Values::except(lost, Values::union(literals.into_iter().map(|(_, set)| set)));
        let change = format!("narrowed-type:{name}={}", value_id(new));
        let sentence =
            format!("{phrase} must now be `{}`, and was `{}`", value_text(new), value_text(old));
        self.note(left, shown(rest), change, sentence)
    }

    fn counts(&mut self, subjects: &[Subject]) -> Result<(), Refusal> {
        let (mut left, subjects) = self.remaining(subjects)?;
        for subject in subjects {
            let (kind, grammar) = (self.kind(subject), &mut self.search.grammar);
            let mut counter = grammar.models.counter(subject.letters);
            let (old, mut new) = (counter.times(left), counter.times(self.right));
            if kind == Kind::Attribute && !grammar.letters.is_open(subject.letter) {
                // No tag has an attribute twice, whatever its pattern says.
                new.most = Times::UNBOUNDED;
            }
            if matches!(kind, Kind::Text | Kind::String) || new.most == 0 || new.includes(old) {
                continue;
            }
            let (name, phrase, Times { least, most }) =
                (self.name(subject), self.phrase(subject), new);
            let (change, must) = match (old.least < least, old.most > most) {
                (true, false) if least == 1 => {
                    (format!("required-{}:{name}", self.noun(subject)), "is now required".into())
                }
                (true, false) => (
                    format!("narrowed-count:{name}>={least}"),
                    format!("must now occur at least {}", counted(least, "time")),
                ),
                (false, _) => (
                    format!("narrowed-count:{name}<={most}"),
                    format!("may now occur at most {}", counted(most, "time")),
                ),
                (true, true) if least == most => (
                    format!("narrowed-count:{name}={least}"),
                    format!("must now occur exactly {}", counted(least, "time")),
                ),
                (true, true) => (
                    format!("narrowed-count:{name}={least}..{most}"),
                    format!("must now occur from {least} to {most} times"),
                ),
            };
            let shown = if old.least < least {
                Times::at_most(least - 1)
            } else {
                Times::at_least(most + 1)
            };
            self.note(left, Condition::occurs(subject, shown), change, format!("{phrase} {must}"))?;
            // Only the bounds that the id names are left out.
            let least = if old.least < least { least } else { 0 };
            let most = if old.most > most { most } else { Times::UNBOUNDED };
            self.allowance.conditions.push(Condition::occurs(subject, Times { least, most }));
            left = self.remaining(&[])?.0;
        }
        Ok(())
    }
}
