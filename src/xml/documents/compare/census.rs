//! The number of documents in a language.
//!
//! The engine counts trees of classes. That is the number of documents if each class that occurs
//! has just one name and value. A class with infinitely many makes the answer infinite.

use super::listing::in_normal_form;
use crate::automaton::Automaton;
use crate::base::Refusal;
use crate::base::limits::{Budget, Stop};
use crate::term::Symbol;
use crate::unranked::{LabelClasses, encoded_size, relabel};
use crate::xml::datatypes::Size;
use crate::xml::documents::language::Documents;
use num_bigint::BigUint;

fn uncounted() -> Refusal {
    Refusal::Said(
        "the number of values in one of its datatypes is not known".into(),
        "`enumerate` lists one value for each",
    )
}

impl Documents {
    /// Whether a trimmed automaton over its classes uses some class of this size.
    fn uses(&self, trimmed: &Automaton, size: Size) -> bool {
        let classes = self.classes();
        classes
            .all()
            .any(|class| classes.size(class) == size && !trimmed.sides_of(class).is_empty())
    }

    /// Nearly every schema shows in its first few documents that it has infinitely many.
    fn is_plainly_infinite(&self, size: Option<u64>, budget: &Budget) -> Result<bool, Stop> {
        let is_infinite = |class: Symbol| self.classes().size(class) == Size::Infinite;
        match size {
            Some(size) => self.drawn_have(size, &is_infinite, budget),
            None => self.smallest_have(&is_infinite, budget),
        }
    }

    pub fn is_finite(&self, budget: &Budget) -> Result<bool, Refusal> {
        Ok(self.finite_automaton(budget)?.is_some())
    }

    /// The automaton of its trees in normal form, unless it has infinitely many documents.
    fn finite_automaton(&self, budget: &Budget) -> Result<Option<Automaton>, Refusal> {
        if self.is_plainly_infinite(None, budget)? {
            return Ok(None);
        }
        let automaton = in_normal_form(self, &|_| true, budget)?;
        if self.uses(&automaton, Size::Infinite) || !automaton.is_finite(budget)? {
            return Ok(None);
        }
        if self.uses(&automaton, Size::Many) { Err(uncounted()) } else { Ok(Some(automaton)) }
    }

    /// The number of its documents, or of those of one size. `None` means infinitely many.
    pub fn count(&self, size: Option<u64>, budget: &Budget) -> Result<Option<BigUint>, Refusal> {
        let count = match size {
            Some(size) => self.count_of_size(size, budget)?,
            None => match self.finite_automaton(budget)? {
                Some(automaton) => automaton.count(budget)?,
                None => None,
            },
        };
        if count.is_none() || !self.classes().has_twins() {
            return Ok(count);
        }
        // Some of the trees are no documents, so the trees are listed and their documents counted.
        // The listing goes by size, so it needs the smaller trees too.
        let automaton = in_normal_form(self, &|_| true, budget)?;
        let mut listed = count.unwrap_or_default();
        for smaller in 1..size.unwrap_or(0) {
            listed += automaton.count_of_size(encoded_size(smaller), budget)?;
        }
        let listed = u64::try_from(listed).unwrap_or(u64::MAX);
        let documents = self.realised(&automaton.enumerate(listed, budget)?, listed, budget)?;
        let is_counted = |tree_size: usize| size.is_none_or(|size| size == tree_size as u64);
        Ok(Some(documents.iter().filter(|own| is_counted(own.tree().size())).count().into()))
    }

    fn count_of_size(&self, size: u64, budget: &Budget) -> Result<Option<BigUint>, Refusal> {
        if self.is_plainly_infinite(Some(size), budget)? {
            return Ok(None);
        }
        let (automaton, size) = (in_normal_form(self, &|_| true, budget)?, encoded_size(size));
        let count = automaton.count_of_size(size, budget)?;
        for many in [Size::Infinite, Size::Many] {
            if !self.uses(&automaton, many) {
                continue;
            }
            // Such a class occurs in a tree of this size if the count drops without it.
            let if_fewer =
                |class: Symbol| Some(class).filter(|&own| self.classes().size(own) < many);
            let without = relabel(&automaton, self.classes().alphabet(), &if_fewer, budget)?;
            if without.count_of_size(size, budget)? != count {
                return if many == Size::Infinite { Ok(None) } else { Err(uncounted()) };
            }
        }
        Ok(Some(count))
    }
}
