//! The trees of a language, by their unranked nodes: how many, the smallest, and random ones.

use super::labels::{Labels, Test, relabel};
use super::language::Language;
use super::refusal::Refusal;
use crate::automaton::{Automaton, Trees};
use crate::limits::{Budget, Limit, Stop};
use crate::term::Symbol;
use num_bigint::BigUint;

/// The size of the binary tree of an unranked one.
fn encoded(size: u64) -> u64 {
    size.saturating_mul(2).saturating_sub(1)
}

impl Language {
    /// The automaton without the classes of many labels, if any of its trees has one.
    fn without_open_classes(&self, budget: &Budget) -> Result<Option<Automaton>, Stop> {
        let (automaton, labels) = (self.automaton.trim(budget)?, &self.labels);
        let is_closed = |class: &Symbol| labels.sole(*class).is_some();
        if labels.classes().all(|class| is_closed(&class) || automaton.sides_of(class).is_empty()) {
            return Ok(None);
        }
        relabel(&automaton, labels, |class| Some(class).filter(is_closed), budget).map(Some)
    }

    pub fn is_finite(&self, budget: &Budget) -> Result<bool, Refusal> {
        Ok(self.automaton.is_finite(budget)? && self.without_open_classes(budget)?.is_none())
    }

    /// The number of its trees, or of those of one size. `None` is infinitely many.
    pub fn count(&self, size: Option<u64>, budget: &Budget) -> Result<Option<BigUint>, Refusal> {
        let closed = self.without_open_classes(budget)?;
        let Some(size) = size.map(encoded) else {
            return Ok(if closed.is_some() { None } else { self.automaton.count(budget)? });
        };
        let count = self.automaton.count_of_size(size, budget)?;
        let named = closed.map(|closed| closed.count_of_size(size, budget)).transpose()?;
        Ok(named.is_none_or(|named| named == count).then_some(count))
    }

    /// One fresh label stands for all that nobody has named, unless that leaves too few trees.
    pub fn enumerate(&self, count: u64, budget: &Budget) -> Result<Trees, Refusal> {
        let trees = self.automaton.enumerate(count, budget)?;
        let missing = count - trees.roots.len() as u64;
        if missing == 0 || self.without_open_classes(budget)?.is_none() {
            return Ok(self.labels.decode(&trees.dag, &trees.roots, budget)?);
        }
        budget.allow_words(Limit::Nodes, missing.saturating_mul(100), "the enumeration")?;
        let fresh: Vec<Test> =
            self.labels.unnamed().take(missing as usize + 1).map(|label| Test::Label(label.into())).collect();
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
        let trees = self.automaton.sample(count, encoded(size), seed, budget)?;
        Ok(trees.map(|trees| self.labels.decode(&trees.dag, &trees.roots, budget)).transpose()?)
    }
}
