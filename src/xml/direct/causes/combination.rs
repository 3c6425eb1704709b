//! Causes that concern several names at once, as when two attributes now exclude each other.
//!
//! A refused word is described by all that is true of it: which names it has and lacks, how often,
//! and with which values. Then one fact after another is dropped, as long as the right model has
//! no word of which the rest are true. What remains is a cause, and nothing in it is needless.

use super::allowance::Condition;
use super::local::{Difference, Local};
use super::precedence::Precedence;
use crate::base::{Refusal, counted, one_of};
use crate::xml::datatypes::Values;
use crate::xml::direct::count::Times;
use crate::xml::direct::derive::Reach;
use crate::xml::direct::letters::{Kind, Letters, Subject};
use crate::xml::direct::models::{ModelId, Models};
use crate::xml::direct::naming::{abridged, all_of, value_id, value_text};
use crate::xml::direct::strings::Example;
use crate::xml::direct::words::{Item, Word};

/// A content that has lost more combinations than these was rewritten, which is one cause.
const MOST_COMBINATIONS: usize = 8;
/// The pairs of a word's children whose order is tried as a part of its cause.
const MOST_PAIRS: usize = 30;

#[derive(Clone, Default)]
struct Combination {
    conditions: Vec<Condition>,
    /// The first comes before the second. No condition is about either.
    order: Option<[Subject; 2]>,
}

impl Local<'_, '_> {
    pub(super) fn combinations(&mut self, subjects: &[Subject]) -> Result<(), Refusal> {
        let (earlier, mut first) = (self.found.len(), None);
        for count in 0.. {
            let Some((word, right)) = self.refused()? else { break };
            let combination = if count < MOST_COMBINATIONS {
                self.generalise(word, right, subjects)?
            } else {
                None
            };
            let first = *first.get_or_insert(word);
            let Some(combination) = combination else {
                self.found.truncate(earlier);
                return self.changed_content(first);
            };
            let model = self.model_of(&combination)?;
            self.allowance.combinations.push(model);
            let is_listed =
                |pair| combination.conditions.is_empty() && self.allowance.orders.contains(&pair);
            if !combination.order.is_some_and(is_listed) {
                let (change, sentence) = self.describe(combination);
                self.found.push(Difference { change, sentence, subject: None, word });
            }
        }
        Ok(())
    }

    fn generalise(
        &mut self,
        word: Word,
        right: ModelId,
        subjects: &[Subject],
    ) -> Result<Option<Combination>, Refusal> {
        let items = self.search.words.items(word, &mut self.search.grammar)?;
        let mut present: Vec<(Subject, &Item)> = Vec::new();
        for item in &items {
            let letter = match item {
                Item::Text => Letters::TEXT,
                Item::Value(letter, _) => *letter,
                Item::Element(child) => child.letter,
            };
            let has_it =
                |own: &&Subject| self.search.grammar.models.sets.contains(own.letters, letter);
            present.extend(subjects.iter().find(has_it).map(|&subject| (subject, item)));
        }
        let conditions = subjects.iter().filter_map(|&own| self.condition(own, &present, right));
        let whole = Combination { conditions: conditions.collect(), order: None };

        let children = present.iter().filter(|(_, item)| !matches!(item, Item::Value(..)));
        let children: Vec<Subject> = children.map(|&(subject, _)| subject).collect();
        let pairs =
            (0..children.len()).flat_map(|second| (0..second).map(move |first| [first, second]));
        let pairs =
            pairs.map(|pair| pair.map(|index| children[index])).filter(|[one, other]| one != other);
        for order in [None].into_iter().chain(pairs.take(MOST_PAIRS).map(Some)) {
            let mut combination = Combination { order, ..whole.clone() };
            combination
                .conditions
                .retain(|own| order.is_none_or(|pair| !pair.contains(&own.subject)));
            if self.excludes(right, &combination)? {
                return self.minimise(combination, right).map(Some);
            }
        }
        Ok(None)
    }

    /// All that a word says of one subject.
    fn condition(
        &self,
        subject: Subject,
        present: &[(Subject, &Item)],
        right: ModelId,
    ) -> Option<Condition> {
        let own: Vec<&Item> =
            present.iter().filter(|(own, _)| *own == subject).map(|&(_, item)| item).collect();
        let count = own.len() as u32;
        let times = match self.kind(subject) {
            // No model asks for text, or can count the pieces of one.
            Kind::Text | Kind::String if count == 0 => return None,
            Kind::Text | Kind::String => Times::at_least(1),
            Kind::Attribute | Kind::Element => Times { least: count, most: count },
        };
        let [Item::Value(_, Example::Known(value))] = own[..] else {
            return Some(Condition::occurs(subject, times));
        };
        // Any value will do that the same declarations of the right refuse.
        let grammar = &self.search.grammar;
        let sets = |model| {
            grammar.value_sets(&grammar.models.takers(&[model], subject.letter, Reach::Anywhere))
        };
        let mut refusing = sets(right);
        refusing.retain(|&set| !grammar.strings[set].contains(value, &|_| None));
        let (refusing, mut literals) =
            (grammar.strings.union(refusing), grammar.strings.union(sets(self.left)).literals());
        literals.retain(|(text, _)| !refusing.contains(text, &|_| None));
        let values = match literals.iter().any(|(text, _)| **text == **value) {
            true if !refusing.is_none() => Values::union(literals.into_iter().map(|(_, set)| set)),
            _ => Values::except(Values::any(), refusing),
        };
        Some(Condition { subject, times, values })
    }

    /// Whether no word of a model has the combination.
    fn excludes(&mut self, mut model: ModelId, combination: &Combination) -> Result<bool, Refusal> {
        let grammar = &mut self.search.grammar;
        let (absent, present): (Vec<_>, Vec<_>) =
            combination.conditions.iter().partition(|own| own.times.most == 0);
        let absent = grammar.models.sets.union(absent.iter().map(|own| own.subject.letters));
        model = grammar.models.without(model, absent);
        for condition in present {
            model = grammar.given(model, condition)?;
        }
        let Some(pair) = combination.order.filter(|_| model != Models::NOTHING) else {
            return Ok(model == Models::NOTHING);
        };
        let order = Precedence::of(&mut grammar.models, model);
        Ok(!order.allows(&grammar.models, pair))
    }

    fn minimise(
        &mut self,
        mut combination: Combination,
        right: ModelId,
    ) -> Result<Combination, Refusal> {
        // Most names are absent, and seldom does one of those matter.
        for kind in [Kind::Attribute, Kind::Element] {
            let mut fewer = combination.clone();
            fewer.conditions.retain(|own| own.times.most > 0 || self.kind(own.subject) != kind);
            if self.excludes(right, &fewer)? {
                combination = fewer;
            }
        }
        for index in (0..combination.conditions.len()).rev() {
            let mut fewer = combination.clone();
            fewer.conditions.remove(index);
            if self.excludes(right, &fewer)? {
                combination = fewer;
                continue;
            }
            let weakenings: [fn(&mut Condition); 4] = [
                |own| own.values = Values::any(),
                |own| own.times.most = Times::UNBOUNDED,
                |own| own.times.least = own.times.least.min(1),
                |own| own.times.least = if own.values.is_any() { 0 } else { own.times.least },
            ];
            for weaken in weakenings {
                let mut weaker = combination.clone();
                weaken(&mut weaker.conditions[index]);
                if self.excludes(right, &weaker)? {
                    combination = weaker;
                }
            }
        }
        Ok(combination)
    }

    /// All the words that have a combination.
    fn model_of(&mut self, combination: &Combination) -> Result<ModelId, Refusal> {
        let grammar = &mut self.search.grammar;
        let mut parts =
            Vec::from_iter(combination.order.map(|pair| grammar.some_before(pair)).transpose()?);
        let mut named = Vec::from_iter(combination.order.iter().flatten().map(|own| own.letters));
        for Condition { subject, times, values } in &combination.conditions {
            let one = grammar.any_of(subject.letters, values)?;
            let any_number = grammar.models.star(one);
            parts.push(grammar.models.counter(subject.letters).keep(any_number, *times));
            named.push(subject.letters);
        }
        let named = grammar.models.sets.union(named);
        let others = grammar.models.sets.difference(grammar.models.all, named);
        parts.push(grammar.anything(others)?);
        Ok(grammar.models.interleave(parts))
    }

    /// The name of a subject where attributes and elements stand side by side.
    fn marked(&self, subject: Subject) -> String {
        format!(
            "{}{}",
            if self.kind(subject) == Kind::Attribute { "@" } else { "" },
            self.name(subject)
        )
    }

    fn describe(&self, Combination { mut conditions, order }: Combination) -> (String, String) {
        conditions.sort_by_key(|own| self.marked(own.subject));
        let (absent, present): (Vec<_>, Vec<_>) =
            conditions.iter().partition(|own| own.times.most == 0);
        let shown_absent: Vec<String> = absent.iter().map(|own| self.marked(own.subject)).collect();
        // That a name of the right alone is absent goes without saying, and the next version may add
        // another such.
        let is_old =
            |own: &&&Condition| self.search.grammar.models.has(self.left, own.subject.letter);
        let mut old_absent: Vec<String> =
            absent.iter().filter(is_old).map(|own| self.marked(own.subject)).collect();
        if present.is_empty() && order.is_none() {
            if old_absent.is_empty() {
                old_absent.clone_from(&shown_absent);
            }
            let change = format!("required-one-of:{}", abridged(&old_absent.join("|")));
            return (change, format!("one of {} is now required", all_of(&shown_absent)));
        }

        let (mut ids, mut phrases) = (Vec::new(), Vec::new());
        for Condition { subject, times, values } in present {
            let (mut id, mut phrase) = (self.marked(*subject), self.phrase(*subject));
            if self.kind(*subject) == Kind::String {
                phrase = "a content with no child element".into();
            }
            if !values.is_any() {
                id += &format!("={}", value_id(values));
                phrase += &format!(" as `{}`", value_text(values));
            }
            if times.least > 1 || (times.least == 1 && times.most != Times::UNBOUNDED) {
                id += &format!(">={}", times.least);
                phrase += &format!(" at least {}", counted(times.least, "time"));
            }
            if times.most != Times::UNBOUNDED {
                id += &format!("<={}", times.most);
                phrase += &format!(" at most {}", counted(times.most, "time"));
            }
            ids.push(id);
            phrases.push(phrase);
        }
        if let Some([first, second]) = order {
            ids.push(format!("{}<{}", self.name(first), self.name(second)));
            phrases.push(format!("{} before {}", self.phrase(first), self.phrase(second)));
        }
        ids.extend(old_absent.iter().map(|name| format!("!{name}")));
        let mut sentence = format!("{} is no longer allowed", phrases.join(" together with "));
        if !shown_absent.is_empty() {
            let mut names =
                Vec::from_iter(shown_absent.iter().take(6).map(|name| format!("`{name}`")));
            names.extend(
                (shown_absent.len() > 6).then(|| format!("one of {} more", shown_absent.len() - 6)),
            );
            sentence += &format!(" without {}", one_of(names));
        }
        (format!("removed-combination:{}", abridged(&ids.join("+"))), sentence)
    }
}
