//! New languages from old ones. An operation on unranked trees is applied under each reading that
//! its result may still need.

use super::kinds::{Kind, Language};
use crate::automaton::{Automaton, Boolean};
use crate::base::Refusal;
use crate::base::limits::{Budget, Stop};
use crate::term::Alphabet;

/// The operations that change an automaton and keep its language.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Simplification {
    Trim,
    Determinize,
    Complete,
    Minimize,
    Reduce,
}

impl Simplification {
    fn apply(self, automaton: &Automaton, budget: &Budget) -> Result<Automaton, Stop> {
        match self {
            Simplification::Trim => Ok(automaton.trim(budget)?.into_owned()),
            Simplification::Determinize => automaton.determinize(budget),
            Simplification::Complete => automaton.complete(budget),
            Simplification::Minimize => automaton.minimize(budget),
            Simplification::Reduce => automaton.reduce(budget),
        }
    }
}

impl Language {
    pub fn simplified(&self, how: Simplification, budget: &Budget) -> Result<Language, Refusal> {
        match self.kind() {
            Kind::Ranked => Ok(Language::ranked(how.apply(self.engine(), budget)?)),
            Kind::Unranked | Kind::Documents => self.clues().build(
                &mut || {
                    let language = self.as_unranked(budget)?;
                    Ok(language.with(how.apply(&language.automaton, budget)?))
                },
                &mut || {
                    let language = self.as_documents(budget)?;
                    Ok(language.with(how.apply(&language.trees.automaton, budget)?))
                },
                self.typed_tree().cloned(),
            ),
        }
    }

    /// The union, the intersection or the difference.
    pub fn combine(
        &self,
        other: &Language,
        operation: Boolean,
        budget: &Budget,
    ) -> Result<Language, Refusal> {
        match self.kind_beside(other) {
            Kind::Ranked => {
                Ok(Language::ranked(self.engine().boolean(operation, other.engine(), budget)?))
            }
            Kind::Unranked | Kind::Documents => {
                let (left, right) = (self.without_ranks(budget)?, other.without_ranks(budget)?);
                left.clues().and(right.clues()).build(
                    &mut || {
                        let right = right.as_unranked(budget)?;
                        left.as_unranked(budget)?.combine(&right, operation, budget)
                    },
                    &mut || {
                        let right = right.as_documents(budget)?;
                        left.as_documents(budget)?.combine(&right, operation, budget)
                    },
                    None,
                )
            }
        }
    }

    /// The other trees. Ranked ones are those over its alphabet.
    pub fn complement(&self, budget: &Budget) -> Result<Language, Refusal> {
        match self.kind() {
            Kind::Ranked => Ok(Language::ranked(self.engine().complement(budget)?)),
            Kind::Unranked | Kind::Documents => self.clues().build(
                &mut || {
                    let language = self.as_unranked(budget)?;
                    Ok(language.with(language.automaton.complement(budget)?))
                },
                &mut || Ok(self.as_documents(budget)?.complement(budget)?),
                None,
            ),
        }
    }

    /// The trees with a subtree in the language. Ranked ones are those over `range`.
    pub fn has_subtree(&self, range: &Alphabet, budget: &Budget) -> Result<Language, Refusal> {
        match self.kind() {
            Kind::Ranked => Ok(Language::ranked(self.engine().has_subtree(range, budget)?)),
            Kind::Unranked | Kind::Documents => self.clues().build(
                &mut || Ok(self.as_unranked(budget)?.has_subtree(budget)?),
                &mut || Ok(self.as_documents(budget)?.has_subtree(budget)?),
                None,
            ),
        }
    }

    /// Returns its documents with an attribute erased, and whether any had that attribute.
    pub fn without_attribute(
        &self,
        name: &str,
        budget: &Budget,
    ) -> Result<(Language, bool), Refusal> {
        let (erased, is_changed) = self.as_documents(budget)?.without_attribute(name, budget)?;
        Ok((Language::of_documents(erased), is_changed))
    }

    pub fn path_closure(&self, budget: &Budget) -> Result<Language, Refusal> {
        let automaton = &self.as_ranked("the path closure")?.automaton;
        Ok(Language::ranked(automaton.path_closure(budget)?))
    }
}
