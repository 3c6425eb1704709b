//! Which children can come before which in the words of a model.

use crate::xml::direct::derive::Replaced;
use crate::xml::direct::letters::{Letter, SetId, Sets, Subject};
use crate::xml::direct::models::{Model, ModelId, Models};
use rustc_hash::{FxHashMap, FxHashSet};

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
