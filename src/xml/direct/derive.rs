//! Derivatives of content models, and the other ways to make one model from another.
//!
//! A derivative is taken by a *token*: a letter, with the leaves that accept what stands there. The
//! caller has looked at the value or the subtree, so nothing here needs to.

use super::letters::{Letter, SetId};
use super::models::{Leaf, Model, ModelId, Models, TokenId};
use rustc_hash::{FxHashMap, FxHashSet};

/// Which parts of a sequence a token can reach.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reach {
    /// Those before which nothing is required.
    Next,
    /// All, and those before it are still to come. An attribute is like this.
    Anywhere,
    /// All, and those before it are given up. A validator goes on like this after a fault.
    Skipping,
}

/// What each model has become under [`Models::replace`].
pub type Replaced = FxHashMap<ModelId, ModelId>;

impl Models {
    pub fn token(&mut self, letter: Letter, reach: Reach, leaves: &[ModelId]) -> TokenId {
        if let [only] = *leaves {
            return self.tokens.intern(&[letter.0, reach as u32, only.0]);
        }
        let mut key = vec![letter.0, reach as u32];
        key.extend(leaves.iter().map(|leaf| leaf.0));
        key[2..].sort_unstable();
        self.tokens.intern(&key)
    }

    /// What may follow the token.
    pub fn derive(&mut self, model: ModelId, token: TokenId) -> ModelId {
        let (letter, reach) = (Letter(self.tokens[token][0]), self.tokens[token][1]);
        if !self.has(model, letter) {
            return Models::NOTHING;
        } else if self.as_leaf(model).is_some() {
            let is_taken = self.tokens[token][2..].binary_search(&model.0).is_ok();
            return if is_taken { Models::EMPTY } else { Models::NOTHING };
        } else if let Some(&known) = self.derivatives.get(&(model, token)) {
            return known;
        }
        let (shape, mut branches) = (self[model].clone(), Vec::new());
        let parts = shape.parts();
        for (index, &part) in parts.iter().enumerate() {
            let rest = self.derive(part, token);
            let is_ordered = matches!(shape, Model::Sequence(_)) && reach != Reach::Anywhere as u32;
            branches.push(match shape {
                _ if rest == Models::NOTHING => rest,
                Model::Choice(_) => rest,
                Model::Star(_) => self.sequence([rest, model]),
                _ if is_ordered => self.sequence([&[rest], &parts[index + 1..]].concat()),
                _ => self.rebuild(model, [&parts[..index], &[rest], &parts[index + 1..]].concat()),
            });
            if is_ordered && reach == Reach::Next as u32 && !self.is_nullable(part) {
                break;
            }
        }
        let derivative = self.choice(branches);
        self.derivatives.insert((model, token), derivative);
        derivative
    }

    /// The leaves within `reach` of the start of some `models` that have one of the `letters`.
    pub fn leaves(&self, models: &[ModelId], letters: SetId, reach: Reach) -> Vec<ModelId> {
        self.leaves_where(models, reach, &|model| self.touches(model, letters))
    }

    /// The same for one letter.
    pub fn takers(&self, models: &[ModelId], letter: Letter, reach: Reach) -> Vec<ModelId> {
        self.leaves_where(models, reach, &|model| self.has(model, letter))
    }

    fn leaves_where(
        &self,
        models: &[ModelId],
        reach: Reach,
        is_wanted: &dyn Fn(ModelId) -> bool,
    ) -> Vec<ModelId> {
        let (mut pending, mut seen, mut leaves) =
            (models.to_vec(), FxHashSet::default(), Vec::new());
        while let Some(model) = pending.pop() {
            match &self[model] {
                _ if !is_wanted(model) || !seen.insert(model) => {}
                Model::Leaf(_) => leaves.push(model),
                Model::Sequence(parts) if reach == Reach::Next => {
                    let optional = parts.iter().take_while(|&&part| self.is_nullable(part)).count();
                    pending.extend(parts.iter().take(optional + 1));
                }
                other => pending.extend(other.parts()),
            }
        }
        leaves.sort_unstable();
        leaves
    }

    /// The words of a model that use only these letters.
    pub fn restrict(&mut self, model: ModelId, letters: SetId) -> ModelId {
        if self.sets.is_subset(self.letters(model), letters) {
            return model;
        } else if !self.touches(model, letters) {
            return if self.is_nullable(model) { Models::EMPTY } else { Models::NOTHING };
        } else if let Some(&known) = self.restrictions.get(&(model, letters)) {
            return known;
        }
        let restricted = match self[model].clone() {
            Model::Leaf(leaf) => {
                let letters = self.sets.intersection(leaf.letters, letters);
                self.leaf(Leaf { letters, ..leaf })
            }
            shape => {
                let parts =
                    shape.parts().iter().map(|&part| self.restrict(part, letters)).collect();
                self.rebuild(model, parts)
            }
        };
        self.restrictions.insert((model, letters), restricted);
        restricted
    }

    /// The words of a model that use none of these letters.
    pub fn without(&mut self, model: ModelId, letters: SetId) -> ModelId {
        let others = self.sets.difference(self.all, letters);
        self.restrict(model, others)
    }

    /// Puts another model in place of each leaf, as far as it has these `letters`.
    pub fn replace(
        &mut self,
        model: ModelId,
        letters: SetId,
        known: &mut Replaced,
        new: &mut dyn FnMut(&mut Models, Leaf) -> ModelId,
    ) -> ModelId {
        if !self.touches(model, letters) {
            return model;
        } else if let Some(&known) = known.get(&model) {
            return known;
        }
        let replaced = match self[model].clone() {
            Model::Leaf(leaf) => {
                let letters = self.sets.intersection(leaf.letters, letters);
                let branches = [self.without(model, letters), new(self, Leaf { letters, ..leaf })];
                self.choice(branches)
            }
            shape => {
                let parts = shape.parts().iter();
                let parts = parts.map(|&part| self.replace(part, letters, known, new)).collect();
                self.rebuild(model, parts)
            }
        };
        known.insert(model, replaced);
        replaced
    }

    /// The words of a model, with these letters struck out.
    pub fn erase(&mut self, model: ModelId, letters: SetId) -> ModelId {
        self.replace(model, letters, &mut Replaced::default(), &mut |_, _| Models::EMPTY)
    }

    /// Groups the letters of some leaves by the leaves that have them. Nothing else in those
    /// models can tell the letters of one group apart.
    pub fn classes(&self, leaves: &[ModelId], among: SetId) -> Vec<(Vec<Letter>, Vec<ModelId>)> {
        let mut takers: Vec<(Letter, ModelId)> = Vec::new();
        for &leaf in leaves {
            let letters = self.sets.members(self.letters(leaf));
            takers.extend(
                letters.filter(|&own| self.sets.contains(among, own)).map(|own| (own, leaf)),
            );
        }
        takers.sort_unstable();
        takers.dedup();
        let (mut classes, mut places) = (Vec::new(), FxHashMap::default());
        for run in takers.chunk_by(|one, other| one.0 == other.0) {
            let leaves: Vec<ModelId> = run.iter().map(|&(_, leaf)| leaf).collect();
            let place = *places.entry(leaves).or_insert_with_key(|leaves| {
                classes.push((Vec::new(), leaves.clone()));
                classes.len() - 1
            });
            classes[place].0.push(run[0].0);
        }
        classes
    }
}
