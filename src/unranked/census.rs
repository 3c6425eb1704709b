//! The trees of a language, by their unranked nodes: how many, the smallest, and random ones.

use super::documents;
use super::labels::{Labels, Test, relabel};
use super::language::Language;
use crate::automaton::{Automaton, Trees};
use crate::base::Refusal;
use crate::base::limits::{Budget, Limit, Stop};
use crate::term::Symbol;
use crate::xml::datatypes::Size;
use num_bigint::BigUint;
use std::borrow::Cow;

/// The size of the binary tree of an unranked one.
fn encoded(size: u64) -> u64 {
    size.saturating_mul(2).saturating_sub(1)
}

fn uncounted() -> Refusal {
    Refusal::Said(
        "the number of values in one of its datatypes is not known".into(),
        "`enumerate` lists one value for each",
    )
}

impl Language {
    /// The trimmed automaton of the trees that count.
    fn counted(&self, budget: &Budget) -> Result<Cow<'_, Automaton>, Stop> {
        match &self.labels.documents {
            Some(classes) => documents::well_formed(self, classes, budget).map(Cow::Owned),
            None => self.automaton.trim(budget),
        }
    }

    fn uses(&self, trimmed: &Automaton, size: Size) -> bool {
        self.labels
            .classes()
            .any(|class| self.labels.size(class) == size && !trimmed.sides_of(class).is_empty())
    }

    /// Nearly every schema shows at once that it has infinitely many documents.
    fn is_plainly_infinite(&self, size: Option<u64>, budget: &Budget) -> Result<bool, Stop> {
        let Some(classes) = &self.labels.documents else { return Ok(false) };
        let is_infinite = |class: Symbol| classes.size(class) == Size::Infinite;
        match size {
            Some(size) => documents::drawn_have(self, classes, size, is_infinite, budget),
            None => documents::smallest_have(self, classes, is_infinite, budget),
        }
    }

    pub fn is_finite(&self, budget: &Budget) -> Result<bool, Refusal> {
        if self.is_plainly_infinite(None, budget)? {
            return Ok(false);
        }
        let automaton = self.counted(budget)?;
        let is_finite = !self.uses(&automaton, Size::Infinite) && automaton.is_finite(budget)?;
        if is_finite && self.uses(&automaton, Size::Many) {
            Err(uncounted())
        } else {
            Ok(is_finite)
        }
    }

    /// The number of its trees, or of those of one size. `None` is infinitely many.
    pub fn count(&self, size: Option<u64>, budget: &Budget) -> Result<Option<BigUint>, Refusal> {
        let Some(size) = size else {
            return Ok(if self.is_finite(budget)? {
                self.counted(budget)?.count(budget)?
            } else {
                None
            });
        };
        if self.is_plainly_infinite(Some(size), budget)? {
            return Ok(None);
        }
        let (automaton, size) = (self.counted(budget)?, encoded(size));
        let count = automaton.count_of_size(size, budget)?;
        for many in
            [Size::Infinite, Size::Many].into_iter().filter(|&many| self.uses(&automaton, many))
        {
            let fewer = |class: Symbol| Some(class).filter(|&class| self.labels.size(class) < many);
            if relabel(&automaton, &self.labels, fewer, budget)?.count_of_size(size, budget)?
                != count
            {
                return if many == Size::Infinite { Ok(None) } else { Err(uncounted()) };
            }
        }
        Ok(Some(count))
    }

    /// One fresh label stands for all that nobody has named, unless that leaves too few trees.
    pub fn enumerate(&self, count: u64, budget: &Budget) -> Result<Trees, Refusal> {
        if let Some(classes) = &self.labels.documents {
            return documents::enumerate(self, classes, count, budget);
        }
        let trees = self.automaton.enumerate(count, budget)?;
        let missing = count - trees.roots.len() as u64;
        if missing == 0 || !self.uses(&*self.counted(budget)?, Size::Infinite) {
            return Ok(self.labels.decode(&trees.dag, &trees.roots, budget)?);
        }
        budget.allow_words(Limit::Nodes, missing.saturating_mul(100), "the enumeration")?;
        let fresh: Vec<Test> = self
            .labels
            .unnamed()
            .take(missing as usize + 1)
            .map(|label| Test::Label(label.into()))
            .collect();
        let labels = Labels::common(&[&self.labels], &Vec::from_iter(&fresh), budget)?;
        let named = |class: Symbol| labels.sole(class).map(|label| self.labels.class(label));
        let trees = relabel(&self.automaton, &labels, named, budget)?.enumerate(count, budget)?;
        Ok(labels.decode(&trees.dag, &trees.roots, budget)?)
    }

    /// Uniform over the named labels and one fresh one. `None` if no tree has `size` nodes.
    pub fn sample(
        &self,
        count: u64,
        size: u64,
        seed: u64,
        budget: &Budget,
    ) -> Result<Option<Trees>, Refusal> {
        if let Some(classes) = &self.labels.documents {
            return documents::sample(self, classes, [count, size, seed], budget);
        }
        let trees = self.automaton.sample(count, encoded(size), seed, budget)?;
        Ok(trees.map(|trees| self.labels.decode(&trees.dag, &trees.roots, budget)).transpose()?)
    }
}
