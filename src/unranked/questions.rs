//! The questions that a tree answers. Of documents, only well-formed ones count.

use super::documents;
use super::language::Language;
use crate::automaton::{Automaton, Builder};
use crate::base::Refusal;
use crate::base::limits::Budget;
use crate::term::Witness;

impl Language {
    /// A tree of this language that `other` rejects, if there is one.
    pub fn outside(&self, other: &Language, budget: &Budget) -> Result<Option<Witness>, Refusal> {
        let ([left, right], labels) = self.aligned(other, budget)?;
        if labels.documents.is_some() {
            return documents::outside([&left, &right], &labels, self.checked.as_deref(), budget);
        }
        Ok(left
            .outside(&right, budget)?
            .map(|found| labels.decode_one(&found, budget))
            .transpose()?)
    }

    /// A tree in exactly one of the languages, and whether that is this one.
    pub fn distinguish(
        &self,
        other: &Language,
        budget: &Budget,
    ) -> Result<Option<(Witness, bool)>, Refusal> {
        let ([left, right], labels) = self.aligned(other, budget)?;
        if labels.documents.is_none() {
            let Some((found, is_left)) = left.distinguish(&right, budget)? else { return Ok(None) };
            return Ok(Some((labels.decode_one(&found, budget)?, is_left)));
        }
        // One direction is enough, even if the other is an open question.
        match documents::outside([&left, &right], &labels, self.checked.as_deref(), budget) {
            Ok(Some(found)) => Ok(Some((found, true))),
            first => match documents::outside(
                [&right, &left],
                &labels,
                other.checked.as_deref(),
                budget,
            )? {
                Some(found) => Ok(Some((found, false))),
                None => first.map(|_| None),
            },
        }
    }

    pub fn smallest_tree(&self, budget: &Budget) -> Result<Option<Witness>, Refusal> {
        if self.labels.documents.is_some() {
            return self.outside(
                &self.with(Builder::new(self.labels.alphabet(), budget).finish()),
                budget,
            );
        }
        let found = self.automaton.smallest_tree(budget)?;
        Ok(found.map(|found| self.labels.decode_one(&found, budget)).transpose()?)
    }

    pub fn rejected_tree(&self, budget: &Budget) -> Result<Option<Witness>, Refusal> {
        self.with(Automaton::universal(self.labels.alphabet(), budget)?).outside(self, budget)
    }
}
