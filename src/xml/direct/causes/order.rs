//! Changes of order: pairs of children that may still occur together, but only the other way round.
//!
//! When an interleave of 60 elements becomes a sequence, 1,770 pairs are lost. That is one change,
//! so the pairs that share an element are one cause.

use super::allowance::Subject;
use super::local::{Difference, Local};
use super::report::all_of;
use crate::base::Refusal;
use crate::base::limits::Stop;
use crate::xml::datatypes::Values;
use crate::xml::direct::derive::Replaced;
use crate::xml::direct::grammar::Grammar;
use crate::xml::direct::letters::{Kind, Letter, SetId, Sets};
use crate::xml::direct::models::{Model, ModelId, Models};
use crate::xml::direct::naming::abridged;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeMap;

/// For each child, the children that come after it in some word.
pub struct Precedence(FxHashMap<Letter, SetId>);

impl Precedence {
    pub fn of(models: &mut Models, model: ModelId) -> Precedence {
        let mut later: FxHashMap<Letter, Vec<SetId>> = FxHashMap::default();
        let (mut pending, mut seen) = (vec![model], FxHashSet::default());
        while let Some(model) = pending.pop() {
            let shape = models[model].clone();
            let mut parts = shape.parts().to_vec();
            parts.retain(|&part| models.summary(part).has_children);
            pending.extend(parts.iter().filter(|&&part| seen.insert(part)));
            // In each of these lists, any part may come before all that follow it.
            let lists = match shape {
                Model::Sequence(_) => vec![parts],
                Model::Interleave(_) => vec![parts.iter().rev().copied().collect(), parts],
                Model::Star(inner) => vec![vec![inner; 2]],
                _ => Vec::new(),
            };
            for list in lists {
                let mut following = Sets::NONE;
                for &part in list.iter().rev() {
                    let own = models.sets.intersection(models.letters(part), models.children);
                    models
                        .sets
                        .members(own)
                        .for_each(|letter| later.entry(letter).or_default().push(following));
                    following = models.sets.union([following, own]);
                }
            }
        }
        Precedence(
            later.into_iter().map(|(letter, sets)| (letter, models.sets.union(sets))).collect(),
        )
    }

    fn after(&self, letter: Letter) -> SetId {
        self.0.get(&letter).copied().unwrap_or(Sets::NONE)
    }

    pub fn allows(&self, models: &Models, [first, second]: [Subject; 2]) -> bool {
        models.sets.contains(self.after(first.letter), second.letter)
    }

    pub fn without(mut self, models: &mut Models, pairs: &[[Subject; 2]]) -> Precedence {
        for [first, second] in pairs {
            for letter in Vec::from_iter(models.sets.members(first.letters)) {
                self.0.insert(letter, models.sets.difference(self.after(letter), second.letters));
            }
        }
        self
    }

    /// Turns the sequences of a model into interleaves, wherever none of these pairs would cross the
    /// gap. A left word that only the loosened model has thus holds a pair that is not among these.
    pub fn loosen(&self, models: &mut Models, model: ModelId, known: &mut Replaced) -> ModelId {
        if let Some(&known) = known.get(&model) {
            return known;
        }
        let shape = models[model].clone();
        let parts: Vec<ModelId> =
            shape.parts().iter().map(|&part| self.loosen(models, part, known)).collect();
        let loosened = if let Model::Sequence(_) = shape {
            // What may come after something of the parts from each place on.
            let mut overtaken = vec![Sets::NONE; parts.len() + 1];
            for (index, &part) in parts.iter().enumerate().rev() {
                let sets = Vec::from_iter(
                    models.sets.members(models.letters(part)).map(|own| self.after(own)),
                );
                overtaken[index] =
                    models.sets.union(sets.into_iter().chain([overtaken[index + 1]]));
            }
            let (mut pieces, mut start, mut earlier) = (Vec::new(), 0, Sets::NONE);
            for end in 1..=parts.len() {
                earlier = models.sets.union([earlier, models.letters(parts[end - 1])]);
                if !models.sets.overlap(earlier, overtaken[end]) {
                    pieces.push(models.sequence(parts[start..end].iter().copied()));
                    start = end;
                }
            }
            models.interleave(pieces)
        } else {
            models.rebuild(model, parts)
        };
        known.insert(model, loosened);
        loosened
    }
}

impl Grammar<'_> {
    /// All words in which no `first` comes before a `second`.
    pub(super) fn never_before(&mut self, [first, second]: [Subject; 2]) -> Result<ModelId, Stop> {
        let both = self.models.sets.union([first.letters, second.letters]);
        let others = self.models.sets.difference(self.models.all, both);
        let ordered = [self.anything(second.letters)?, self.anything(first.letters)?];
        let parts = [self.models.sequence(ordered), self.anything(others)?];
        Ok(self.models.interleave(parts))
    }

    /// The words of just these two in which some `first` comes before some `second`.
    pub(super) fn some_before(&mut self, [first, second]: [Subject; 2]) -> Result<ModelId, Stop> {
        let both = self.models.sets.union([first.letters, second.letters]);
        let parts = [
            self.anything(second.letters)?,
            self.any_of(first.letters, &Values::any())?,
            self.anything(first.letters)?,
            self.any_of(second.letters, &Values::any())?,
            self.anything(both)?,
        ];
        Ok(self.models.sequence(parts))
    }
}

impl Local<'_, '_> {
    pub(super) fn orders(&mut self, subjects: &[Subject]) -> Result<(), Refusal> {
        let (left, _) = self.remaining(&[])?;
        let is_child = |own: &&Subject| matches!(self.kind(**own), Kind::Element | Kind::Text);
        let children: Vec<Subject> = subjects.iter().filter(is_child).copied().collect();
        let models = &mut self.search.grammar.models;
        let old = Precedence::of(models, left).without(models, &self.allowance.orders);
        let new = Precedence::of(models, self.right);
        let mut pairs = Vec::new();
        for &first in &children {
            self.search.grammar.budget.spend(children.len())?;
            let is_lost = |&pair: &[Subject; 2]| {
                old.allows(models, pair)
                    && !new.allows(models, pair)
                    && new.allows(models, [pair[1], first])
            };
            pairs.extend(children.iter().map(|&second| [first, second]).filter(is_lost));
        }
        self.allowance.orders.extend(&pairs);
        for group in connected(pairs) {
            let ordered = self.search.grammar.never_before(group[0])?;
            if let Some(word) = self.search.refused_word(left, [ordered])? {
                let (change, sentence) = self.describe_order(&group);
                self.found.push(Difference { change, sentence, subject: None, word });
            }
        }
        Ok(())
    }

    /// The id says what must now come first: `a<b,c` is `a` before `b` and before `c`.
    fn describe_order(&self, lost: &[[Subject; 2]]) -> (String, String) {
        let mut followers: BTreeMap<&str, Vec<&str>> = BTreeMap::new();
        for &[first, second] in lost {
            followers.entry(self.name(second)).or_default().push(self.name(first));
        }
        followers.values_mut().for_each(|names| names.sort_unstable());
        let rules = followers.iter().map(|(first, others)| format!("{first}<{}", others.join(",")));
        let change = format!("changed-order:{}", abridged(&Vec::from_iter(rules).join(";")));
        let [later, earlier] = lost[0].map(|subject| self.phrase(subject));
        let mut sentence = format!("{earlier} must now come before {later}");
        if lost.len() > 1 {
            let mut names = Vec::from_iter(lost.iter().flatten().map(|&own| self.name(own)));
            names.sort_unstable();
            names.dedup();
            sentence +=
                &format!(", and {} pairs in all are ordered among {}", lost.len(), all_of(&names));
        }
        (change, sentence)
    }
}

/// Groups the pairs that are linked by the subjects they share.
fn connected(pairs: Vec<[Subject; 2]>) -> Vec<Vec<[Subject; 2]>> {
    let mut groups: Vec<(FxHashSet<Letter>, Vec<[Subject; 2]>)> = Vec::new();
    for pair in pairs {
        let is_linked = |group: &mut (FxHashSet<Letter>, _)| {
            pair.iter().any(|own| group.0.contains(&own.letter))
        };
        let mut linked: Vec<_> = groups.extract_if(.., is_linked).collect();
        let mut whole = if linked.is_empty() { Default::default() } else { linked.remove(0) };
        for (letters, pairs) in linked {
            whole.0.extend(letters);
            whole.1.extend(pairs);
        }
        whole.0.extend(pair.map(|own| own.letter));
        whole.1.push(pair);
        groups.push(whole);
    }
    groups.into_iter().map(|(_, pairs)| pairs).collect()
}
