//! Leaves the words that show a known cause out of a comparison.
//!
//! Most causes are taken out of the left model, as when it loses a removed attribute. If every word
//! shows the cause, that would leave nothing to compare, and would hide all other causes. Then the
//! right model is made to accept anything of those letters instead.

use super::precedence::Precedence;
use crate::base::limits::Stop;
use crate::xml::datatypes::Values;
use crate::xml::direct::count::Times;
use crate::xml::direct::derive::{Reach, Replaced};
use crate::xml::direct::grammar::{Grammar, NODE};
use crate::xml::direct::letters::{SetId, Sets, Subject};
use crate::xml::direct::models::{Leaf, ModelId, Models, Takes, TypeId};
use crate::xml::direct::search::Rival;
use rustc_hash::FxHashMap;

/// That a subject occurs so many times, and each time with one of these values.
#[derive(Clone, Debug)]
pub struct Condition {
    pub subject: Subject,
    pub times: Times,
    pub values: Values,
}

impl Condition {
    pub fn occurs(subject: Subject, times: Times) -> Condition {
        Condition { subject, times, values: Values::any() }
    }
}

#[derive(Clone, Default)]
pub struct Allowance {
    /// A word that breaks one of these shows a cause.
    pub conditions: Vec<Condition>,
    /// So does a word that has the first of one of these pairs before the second.
    pub orders: Vec<[Subject; 2]>,
    /// So does a word of one of these models.
    pub combinations: Vec<ModelId>,
    /// So does a word in which a wildcard of such a type has one of such names.
    pub wildcards: Vec<(TypeId, SetId)>,
    /// Whether a cause covers whatever else is refused here.
    pub covers_all: bool,
}

impl Allowance {
    pub fn merge(&mut self, other: Allowance) {
        self.conditions.extend(other.conditions);
        self.orders.extend(other.orders);
        self.wildcards.extend(other.wildcards);
        self.combinations.extend(other.combinations);
        self.covers_all |= other.covers_all;
    }

    /// A model whose wildcards have lost the names that a cause is about, unless that leaves no word.
    pub fn tamed(&self, models: &mut Models, left: ModelId) -> ModelId {
        let tamed = self.wildcards.iter().fold(left, |left, &(of, letters)| {
            models.replace(left, letters, &mut Replaced::default(), &mut |models, leaf| {
                if leaf.takes == Takes::Element(of) { Models::NOTHING } else { models.leaf(leaf) }
            })
        });
        if tamed == Models::NOTHING { left } else { tamed }
    }

    /// The words that meet as many of the conditions as can be met, and the letters of the others.
    pub fn narrow(
        &self,
        grammar: &mut Grammar,
        mut left: ModelId,
    ) -> Result<(ModelId, SetId), Stop> {
        let mut unmet = Sets::NONE;
        left = self.tamed(&mut grammar.models, left);
        for condition in &self.conditions {
            match grammar.given(left, condition)? {
                Models::NOTHING => {
                    unmet = grammar.models.sets.union([unmet, condition.subject.letters])
                }
                narrowed => left = narrowed,
            }
        }
        Ok((left, unmet))
    }

    /// Contents that differ only in words that show no cause. The first rivals stay in their order.
    pub fn apply(
        &self,
        grammar: &mut Grammar,
        left: ModelId,
        mut rivals: Vec<Rival>,
    ) -> Result<(ModelId, Vec<Rival>), Stop> {
        if self.covers_all {
            return Ok((Models::NOTHING, rivals));
        }
        let (left, unmet) = self.narrow(grammar, left)?;
        let free = grammar.anything(unmet)?;
        let models = &mut grammar.models;
        let unlisted = (!self.orders.is_empty())
            .then(|| Precedence::of(models, left).without(models, &self.orders));
        for (rival, _) in &mut rivals {
            if let Some(unlisted) = &unlisted {
                *rival = unlisted.loosen(models, *rival, &mut Replaced::default());
            }
            let parts = [models.erase(*rival, unmet), free];
            *rival = models.interleave(parts);
        }
        let all = rivals.iter().fold(0, |all, &(_, mask)| all | mask);
        rivals.extend(self.combinations.iter().map(|&model| (model, all)));
        Ok((left, rivals))
    }
}

impl Grammar<'_> {
    /// The words of a model that meet a condition.
    pub(super) fn given(
        &mut self,
        mut model: ModelId,
        condition: &Condition,
    ) -> Result<ModelId, Stop> {
        let Condition { subject: Subject { letters, .. }, times, ref values } = *condition;
        if !values.is_any() {
            let mut narrowed = FxHashMap::default();
            for leaf in self.models.leaves(&[model], letters, Reach::Anywhere) {
                let Some(Leaf { letters: own, takes: Takes::Attribute(set), .. }) =
                    self.models.as_leaf(leaf)
                else {
                    continue;
                };
                let own = self.models.sets.intersection(own, letters);
                let common = Values::intersection([self.strings[set].clone(), values.clone()]);
                narrowed.insert((own, Takes::Attribute(set)), self.attribute(own, common)?);
            }
            model =
                self.models.replace(model, letters, &mut Replaced::default(), &mut |_, leaf| {
                    narrowed.get(&(leaf.letters, leaf.takes)).copied().unwrap_or(Models::NOTHING)
                });
        }
        self.budget.spend(100)?;
        Ok(self.models.counter(letters).keep(model, times))
    }

    /// One of these letters, with one of these values and any content.
    pub(super) fn any_of(&mut self, letters: SetId, values: &Values) -> Result<ModelId, Stop> {
        let attributes = self.models.sets.intersection(letters, self.models.attributes);
        let (attribute, text) = (self.attribute(attributes, values.clone())?, self.text());
        let models = &mut self.models;
        let elements = models.sets.intersection(letters, models.elements);
        let element =
            models.leaf(Leaf { letters: elements, takes: Takes::Element(TypeId::ANY), cost: NODE });
        let text = models.restrict(text, letters);
        Ok(models.choice([attribute, element, text]))
    }

    /// All words of these letters.
    pub(super) fn anything(&mut self, letters: SetId) -> Result<ModelId, Stop> {
        let one = self.any_of(letters, &Values::any())?;
        Ok(self.models.star(one))
    }

    /// A model that asks nothing of the content of its elements.
    pub(super) fn by_names(&mut self, model: ModelId, known: &mut Replaced) -> ModelId {
        self.models.replace(model, self.models.elements, known, &mut |models, leaf| {
            models.leaf(Leaf { takes: Takes::Element(TypeId::ANY), cost: NODE, ..leaf })
        })
    }
}
