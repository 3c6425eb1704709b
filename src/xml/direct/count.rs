//! How often some letters can occur in the words of a model, and the words that have them so often.

use super::letters::{Letter, SetId};
use super::models::{Model, ModelId, Models};
use rustc_hash::FxHashMap;

/// From `least` to `most` times.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Times {
    pub least: u32,
    pub most: u32,
}

impl Times {
    pub const UNBOUNDED: u32 = u32::MAX;
    pub const NEVER: Times = Times::at_most(0);
    pub const ANY: Times = Times::at_least(0);

    pub const fn at_least(least: u32) -> Times {
        Times { least, most: Times::UNBOUNDED }
    }

    pub const fn at_most(most: u32) -> Times {
        Times { least: 0, most }
    }

    pub fn includes(self, other: Times) -> bool {
        self.least <= other.least && other.most <= self.most
    }

    /// What is left to do after `done` times.
    fn after(self, done: u32) -> Times {
        let most = if self.most == Times::UNBOUNDED { self.most } else { self.most - done };
        Times { least: self.least.saturating_sub(done), most }
    }
}

/// Counts the occurrences of any of some letters.
pub struct Counter<'m> {
    models: &'m mut Models,
    letters: SetId,
    /// The one letter, if there is just one. It is quicker to look for than a set.
    only: Option<Letter>,
    times: FxHashMap<ModelId, Times>,
    kept: FxHashMap<(ModelId, Times), ModelId>,
}

impl Models {
    pub fn counter(&mut self, letters: SetId) -> Counter<'_> {
        let only = self
            .sets
            .members(letters)
            .next()
            .filter(|_| self.sets.members(letters).nth(1).is_none());
        Counter {
            models: self,
            letters,
            only,
            times: FxHashMap::default(),
            kept: FxHashMap::default(),
        }
    }
}

impl Counter<'_> {
    #[inline]
    fn is_in(&self, model: ModelId) -> bool {
        match self.only {
            Some(letter) => self.models.has(model, letter),
            None => self.models.touches(model, self.letters),
        }
    }

    /// The fewest and the most occurrences in a word.
    pub fn times(&mut self, model: ModelId) -> Times {
        if !self.is_in(model) {
            return Times::NEVER;
        } else if let Some(&known) = self.times.get(&model) {
            return known;
        }
        let shape = self.models[model].clone();
        let parts = shape.parts().iter().map(|&part| self.times(part));
        let times = match shape {
            Model::Star(_) => Times::ANY,
            Model::Leaf(leaf) => Times {
                least: self.models.sets.is_subset(leaf.letters, self.letters).into(),
                most: 1,
            },
            Model::Choice(_) => parts.fold(Times { least: u32::MAX, most: 0 }, |all, part| Times {
                least: all.least.min(part.least),
                most: all.most.max(part.most),
            }),
            _ => parts.fold(Times::NEVER, |all, part| Times {
                least: all.least.saturating_add(part.least),
                most: all.most.saturating_add(part.most),
            }),
        };
        self.times.insert(model, times);
        times
    }

    /// The words that have the letters so many `times`.
    pub fn keep(&mut self, model: ModelId, times: Times) -> ModelId {
        let own = self.times(model);
        if times.includes(own) {
            return model;
        } else if own.most < times.least || times.most < own.least {
            return Models::NOTHING;
        } else if times.most == 0 {
            return self.models.without(model, self.letters);
        } else if let Some(&known) = self.kept.get(&(model, times)) {
            return known;
        }
        let kept = match self.models[model].clone() {
            Model::Empty | Model::Nothing => model,
            Model::Leaf(_) => self.models.restrict(model, self.letters),
            Model::Choice(branches) => {
                let branches: Vec<_> = branches.iter().map(|&own| self.keep(own, times)).collect();
                self.models.choice(branches)
            }
            Model::Star(inner) => self.keep_of_star(model, inner, times),
            Model::Sequence(parts) | Model::Interleave(parts) => {
                self.keep_of_product(model, &parts, times)
            }
        };
        self.kept.insert((model, times), kept);
        kept
    }

    /// The ways for a first part to have the letters at least `from` times, each with what the rest
    /// must then do.
    fn shares(&mut self, first: ModelId, from: u32, times: Times) -> Vec<(ModelId, Times)> {
        let is_open = times.most == Times::UNBOUNDED;
        let last = if is_open { times.least } else { times.most };
        let mut shares = Vec::new();
        for count in from..=last.min(self.times(first).most) {
            let most = if is_open && count == last { Times::UNBOUNDED } else { count };
            shares.push((self.keep(first, Times { least: count, most }), times.after(count)));
        }
        shares
    }

    /// Some rounds go by without the letters, and then one has them.
    fn keep_of_star(&mut self, star: ModelId, inner: ModelId, times: Times) -> ModelId {
        let idle = self.models.without(star, self.letters);
        let mut branches = Vec::from_iter((times.least == 0).then_some(Models::EMPTY));
        for (first, left) in self.shares(inner, 1, times) {
            let rest = self.keep(star, left);
            branches.push(self.models.sequence([first, rest]));
        }
        let busy = self.models.choice(branches);
        self.models.sequence([idle, busy])
    }

    /// The parts that have nothing to do with the letters stay outside the new choice, so that they
    /// remain independent.
    fn keep_of_product(&mut self, model: ModelId, parts: &[ModelId], times: Times) -> ModelId {
        let is_involved = |part: &ModelId| self.is_in(*part);
        let mut parts = parts.to_vec();
        if let Model::Interleave(_) = self.models[model] {
            parts.sort_by_key(is_involved);
        }
        let start = parts.iter().position(is_involved).unwrap_or(0);
        let end = parts.iter().rposition(is_involved).unwrap_or(0) + 1;
        let kept = if end - start == 1 {
            self.keep(parts[start], times)
        } else {
            let middle = (start + end) / 2;
            let first = self.models.rebuild(model, parts[start..middle].to_vec());
            let second = self.models.rebuild(model, parts[middle..end].to_vec());
            let mut branches = Vec::new();
            for (first, left) in self.shares(first, 0, times) {
                let second = self.keep(second, left);
                branches.push(self.models.rebuild(model, vec![first, second]));
            }
            self.models.choice(branches)
        };
        parts.splice(start..end, [kept]);
        self.models.rebuild(model, parts)
    }
}
