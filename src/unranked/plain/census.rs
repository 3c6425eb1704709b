//! The trees of a language: how many there are, the smallest, and random ones.
//!
//! The engine counts a class as one label. That is right for all classes but that of the unnamed
//! labels, so a tree with that class stands for infinitely many.

use crate::automaton::Trees;
use crate::base::Refusal;
use crate::base::limits::{Budget, Limit, Stop};
use crate::term::Symbol;
use crate::unranked::{LabelClasses, Labels, Unranked, encoded_size, relabel};
use num_bigint::BigUint;

impl Unranked {
    /// Whether some tree of the language has a label that nobody has named.
    fn has_unnamed_labels(&self, budget: &Budget) -> Result<bool, Stop> {
        Ok(!self.automaton.trim(budget)?.sides_of(Labels::OTHER).is_empty())
    }

    pub fn is_finite(&self, budget: &Budget) -> Result<bool, Stop> {
        Ok(!self.has_unnamed_labels(budget)? && self.automaton.is_finite(budget)?)
    }

    /// The number of its trees, or of those of one size. `None` means infinitely many.
    pub fn count(&self, size: Option<u64>, budget: &Budget) -> Result<Option<BigUint>, Stop> {
        let automaton = self.automaton.trim(budget)?;
        let has_unnamed = !automaton.sides_of(Labels::OTHER).is_empty();
        let Some(size) = size.map(encoded_size) else {
            return if has_unnamed { Ok(None) } else { automaton.count(budget) };
        };
        let count = automaton.count_of_size(size, budget)?;
        if has_unnamed {
            let if_named = |class: Symbol| (class != Labels::OTHER).then_some(class);
            let named = relabel(&automaton, self.classes.alphabet(), &if_named, budget)?;
            if named.count_of_size(size, budget)? != count {
                return Ok(None);
            }
        }
        Ok(Some(count))
    }

    /// The smallest trees. One fresh label stands for all that nobody has named, unless that leaves
    /// fewer than `count` trees.
    pub fn enumerate(&self, count: u64, budget: &Budget) -> Result<Trees, Refusal> {
        let trees = self.automaton.enumerate(count, budget)?;
        let missing = count - trees.roots.len() as u64;
        if missing == 0 || !self.has_unnamed_labels(budget)? {
            return Ok(self.classes.decode(&trees.dag, &trees.roots, budget)?);
        }
        budget.allow_words(Limit::Nodes, missing.saturating_mul(100), "the enumeration")?;
        let fresh: Vec<Box<str>> =
            self.classes.unnamed().take(missing as usize + 1).map(Box::from).collect();
        let labels = Labels::common(&[&self.classes], &Vec::from_iter(&fresh), budget)?;
        let source = |class: Symbol| labels.sole(class).map(|label| self.classes.class(label));
        let automaton = relabel(&self.automaton, labels.alphabet(), &source, budget)?;
        let trees = automaton.enumerate(count, budget)?;
        Ok(labels.decode(&trees.dag, &trees.roots, budget)?)
    }

    /// Draws uniformly, over the named labels and one fresh one. The result is `None` if no tree
    /// has `size` nodes.
    pub fn sample(
        &self,
        count: u64,
        size: u64,
        seed: u64,
        budget: &Budget,
    ) -> Result<Option<Trees>, Stop> {
        let Some(trees) = self.automaton.sample(count, encoded_size(size), seed, budget)? else {
            return Ok(None);
        };
        self.classes.decode(&trees.dag, &trees.roots, budget).map(Some)
    }
}
