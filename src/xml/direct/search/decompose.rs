//! Splits a question about content models into questions about independent letters.
//!
//! ```text
//! a? & b? & (c, d)   in   a? & b* & (c | d)*
//! is    a? in a?    and    b? in b*    and    (c, d) in c* & d*
//! ```
//!
//! An interleave whose branches have different letters accepts a word exactly if each branch
//! accepts the word's projection to its own letters. If the left model's parts fall into the same
//! groups, their words can be chosen independently. So n branches cost n questions, not 2ⁿ states.
//! A sequence on the right counts as an interleave wherever the left model keeps its order anyway.

use super::goals::{Reader, Search};
use super::outcomes::{MOST_RIVALS, Mask, Outcomes, Rival, numbered};
use crate::base::Refusal;
use crate::xml::direct::letters::Letter;
use crate::xml::direct::models::{Model, ModelId, Models};
use crate::xml::direct::words::Words;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

/// The parts of the left model, as they are tied into groups.
struct Groups {
    is_ordered: bool,
    /// The first and the last part in which each letter occurs.
    places: FxHashMap<Letter, (usize, usize)>,
    /// A part of the same group that is not later. The first of a group has itself.
    earlier: Vec<usize>,
    count: usize,
}

impl Groups {
    fn new(models: &Models, parts: &[ModelId], is_ordered: bool) -> Groups {
        let (places, earlier) = (FxHashMap::default(), (0..parts.len()).collect());
        let mut groups = Groups { is_ordered, places, earlier, count: parts.len() };
        for (index, &part) in parts.iter().enumerate() {
            for letter in models.sets.members(models.letters(part)) {
                let place = groups.places.entry(letter).or_insert((index, index));
                let previous = std::mem::replace(&mut place.1, index);
                groups.tie(previous, index);
            }
        }
        groups
    }

    fn first(&mut self, mut part: usize) -> usize {
        while self.earlier[part] != part {
            self.earlier[part] = self.earlier[self.earlier[part]];
            part = self.earlier[part];
        }
        part
    }

    /// In a sequence the parts between the two join them, so that the words of the groups can
    /// simply be put end to end.
    fn tie(&mut self, one: usize, other: usize) {
        let (one, other) = (self.first(one), self.first(other));
        let (low, mut high) = (one.min(other), one.max(other));
        while high > low {
            (self.earlier[high], self.count) = (low, self.count - 1);
            high = if self.is_ordered { self.first(high - 1) } else { low };
        }
    }

    /// The first part of each letter of a model.
    fn parts_of(&self, models: &Models, model: ModelId) -> Vec<usize> {
        models.sets.members(models.letters(model)).map(|letter| self.places[&letter].0).collect()
    }

    /// Adds models whose interleave agrees with `rival` on all words of the left model.
    fn factors(&self, models: &mut Models, rival: ModelId, factors: &mut Vec<ModelId>) {
        match models[rival].clone() {
            Model::Empty => {}
            Model::Interleave(parts) => {
                parts.iter().for_each(|&part| self.factors(models, part, factors))
            }
            Model::Sequence(parts) if self.is_ordered => {
                let span = |&part: &ModelId| {
                    let places =
                        models.sets.members(models.letters(part)).map(|own| self.places[&own]);
                    places.fold((usize::MAX, 0), |all, own| (all.0.min(own.0), all.1.max(own.1)))
                };
                let mut spans: Vec<(usize, usize)> = parts.iter().map(span).collect();
                for index in (1..spans.len()).rev() {
                    spans[index - 1].0 = spans[index - 1].0.min(spans[index].0);
                }
                let (mut start, mut latest) = (0, 0);
                for end in 1..=parts.len() {
                    latest = latest.max(spans[end - 1].1);
                    if spans.get(end).is_none_or(|&(earliest, _)| latest < earliest) {
                        match parts[start..end] {
                            [only] => self.factors(models, only, factors),
                            _ => factors.push(models.sequence(parts[start..end].iter().copied())),
                        }
                        start = end;
                    }
                }
            }
            _ => factors.push(rival),
        }
    }
}

impl Search<'_> {
    /// The outcomes of a model, if the question falls apart.
    pub(super) fn decompose(
        &mut self,
        left: ModelId,
        rivals: &[Rival],
        reader: Reader,
    ) -> Result<Option<Outcomes>, Refusal> {
        let models = &mut self.grammar.models;
        let shape = models[left].clone();
        let (Model::Sequence(parts) | Model::Interleave(parts)) = &shape else { return Ok(None) };
        let mut groups = Groups::new(models, parts, matches!(shape, Model::Sequence(_)));
        let rivals = branches(models, rivals);
        let mut factors = vec![Vec::new(); rivals.len()];
        for (&(rival, _), factors) in rivals.iter().zip(&mut factors) {
            if groups.count == 1 {
                break;
            }
            groups.factors(models, rival, factors);
            // The star of a wildcard is an interleave of stars, so it ties nothing.
            for &factor in factors.iter().filter(|&&factor| !models.is_loop(factor)) {
                for pair in groups.parts_of(models, factor).windows(2) {
                    groups.tie(pair[0], pair[1]);
                }
            }
        }
        self.grammar.budget.spend(16 * (parts.len() + groups.places.len()))?;
        if groups.count == 1 {
            return Ok(None);
        }

        // Each group has its parts of the left model, and its factors of each rival.
        let mut questions: BTreeMap<usize, (Vec<ModelId>, Vec<Vec<ModelId>>)> = BTreeMap::new();
        for (index, &part) in parts.iter().enumerate() {
            let question = questions.entry(groups.first(index));
            question.or_insert_with(|| (Vec::new(), vec![Vec::new(); rivals.len()])).0.push(part);
        }
        for (number, factors) in factors.iter().enumerate() {
            for &factor in factors {
                let mut firsts = groups.parts_of(models, factor);
                firsts.iter_mut().for_each(|part| *part = groups.first(*part));
                firsts.sort_unstable();
                firsts.dedup();
                for first in firsts {
                    questions.entry(first).or_default().1[number].push(factor);
                }
            }
        }

        let mut whole = Outcomes::default();
        whole.offer(Mask::MAX, Words::EMPTY);
        for (parts, factors) in questions.into_values() {
            let models = &mut self.grammar.models;
            let own = models.rebuild(left, parts);
            let others = numbered(factors.into_iter().map(|factors| models.interleave(factors)))?;
            let outcomes = self.solve(own, &others, reader)?;
            whole = self.product(&whole, &outcomes)?;
        }
        Ok(Some(whole.earned(&rivals, 0)))
    }

    /// A rival accepts two independent words together if it accepts each.
    fn product(&mut self, firsts: &Outcomes, seconds: &Outcomes) -> Result<Outcomes, Refusal> {
        let mut product = Outcomes::default();
        for first in &firsts.0 {
            self.grammar.budget.spend(seconds.0.len() * (1 + product.0.len()))?;
            for second in &seconds.0 {
                let accepting = first.accepting & second.accepting;
                if !product.cover(accepting, first.word.cost.saturating_add(second.word.cost)) {
                    product.offer(accepting, self.words.join(first.word, second.word));
                }
            }
        }
        Ok(product)
    }
}

/// Makes each branch of a choice a rival of its own, as far as there are bits for that.
fn branches(models: &Models, rivals: &[Rival]) -> Vec<Rival> {
    let mut all = Vec::new();
    for (index, &(rival, mask)) in rivals.iter().enumerate() {
        match &models[rival] {
            Model::Choice(parts)
                if all.len() + parts.len() + rivals.len() - index <= MOST_RIVALS =>
            {
                all.extend(parts.iter().map(|&part| (part, mask)))
            }
            _ => all.push((rival, mask)),
        }
    }
    all
}

impl Models {
    /// The model once for each branch of its widest choice, if one ties several letters together.
    pub(super) fn cases(&mut self, model: ModelId) -> Option<Vec<ModelId>> {
        let parts = match self[model].clone() {
            _ if self.knot(model) == 0 => return None,
            Model::Choice(branches) => return Some(branches.to_vec()),
            shape => shape.parts().to_vec(),
        };
        let widest = (0..parts.len()).max_by_key(|&index| self.knot(parts[index]))?;
        let with = |case| [&parts[..widest], &[case], &parts[widest + 1..]].concat();
        let cases = self.cases(parts[widest])?;
        Some(cases.into_iter().map(|case| self.rebuild(model, with(case))).collect())
    }

    /// The number of letters in the widest choice that has an interleave or a sequence as a branch.
    fn knot(&self, model: ModelId) -> usize {
        let is_product =
            |&own: &ModelId| matches!(self[own], Model::Sequence(_) | Model::Interleave(_));
        match &self[model] {
            Model::Choice(branches) if branches.iter().any(is_product) => {
                self.sets.members(self.letters(model)).count()
            }
            Model::Sequence(parts) | Model::Interleave(parts) => {
                parts.iter().map(|&part| self.knot(part)).max().unwrap_or(0)
            }
            _ => 0,
        }
    }
}
