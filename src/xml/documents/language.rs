//! A language of documents, and the operations on such languages.

use crate::automaton::{Automaton, Boolean, Draft};
use crate::base::Refusal;
use crate::base::limits::{Budget, Stop};
use crate::term::Alphabet;
use crate::unranked::{EXTEND, LabelClasses, Stepwise};
use crate::xml::classes::{Classes, Facts, Listing};
use std::sync::Arc;

pub struct Documents {
    pub trees: Stepwise<Classes>,
    /// The facts of the DTD whose IDs and references its documents must have right.
    pub checked: Option<Arc<Facts>>,
    pub(super) made: Made,
}

/// The most delicate operation that went into a language.
///
/// On trees that are not in normal form an automaton may say anything. After an intersection or a
/// negation it really does, so a pattern that is read off it would not have the same documents.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Made {
    Directly,
    ByIntersection,
    ByNegation,
}

impl Documents {
    pub(super) fn new(trees: Stepwise<Classes>) -> Documents {
        Documents { trees, checked: None, made: Made::Directly }
    }

    pub fn classes(&self) -> &Arc<Classes> {
        &self.trees.classes
    }

    /// The facts of the DTD whose entities its documents may use.
    pub fn dtd(&self) -> Option<&Arc<Facts>> {
        self.checked.as_ref().or(self.classes().facts.first())
    }

    /// How a grammar that lists its automaton must be read to have the same documents. `None` says
    /// that it can be read as any pattern is.
    pub fn listing(&self) -> Option<Listing> {
        let classes = self.classes();
        let may_float = self.made == Made::Directly || !classes.names_attributes();
        (!may_float || !classes.has_pattern_labels()).then(|| classes.reading.listing())
    }

    /// The same documents, with another automaton over the same classes.
    pub fn with(&self, automaton: Automaton) -> Documents {
        Documents {
            trees: self.trees.with(automaton),
            checked: self.checked.clone(),
            made: self.made,
        }
    }

    pub fn trimmed(self, budget: &Budget) -> Result<Documents, Stop> {
        Ok(Documents { trees: self.trees.trimmed(budget)?, ..self })
    }

    /// The union, the intersection or the difference.
    pub fn combine(
        &self,
        other: &Documents,
        operation: Boolean,
        budget: &Budget,
    ) -> Result<Documents, Refusal> {
        let (own, others) = (self.checked.clone(), other.checked.clone());
        let (checked, made) = match operation {
            Boolean::Union => {
                let is_shared = |own: &Arc<Facts>| others.is_some_and(|it| Arc::ptr_eq(own, &it));
                (own.filter(is_shared), Made::Directly)
            }
            Boolean::Intersection => (own.or(others), Made::ByIntersection),
            Boolean::Difference => (own, Made::ByNegation),
        };
        let trees = self.trees.combine(&other.trees, operation, budget)?;
        Ok(Documents { trees, checked, made: made.max(self.made).max(other.made) })
    }

    pub fn complement(&self, budget: &Budget) -> Result<Documents, Stop> {
        let mut automaton = self.trees.automaton.complement(budget)?;
        if self.classes().reading.sees_spelling() {
            automaton = automaton.intersect(&self.universe(budget)?, budget)?;
        }
        Ok(Documents { trees: self.trees.with(automaton), checked: None, made: Made::ByNegation })
    }

    pub fn has_subtree(&self, budget: &Budget) -> Result<Documents, Stop> {
        Ok(Documents { trees: self.trees.has_subtree(budget)?, checked: None, made: self.made })
    }

    /// The automaton of `_` over its classes. A declaration is no tree of its own, so that `_` and
    /// `~L` match the same nodes whether or not the classes see declarations.
    pub(super) fn universe(&self, budget: &Budget) -> Result<Automaton, Stop> {
        let (classes, mut draft) = (self.classes(), Draft::default());
        draft.alphabet = Alphabet::clone(classes.alphabet());
        let [tree, spelling] = [(); 2].map(|()| draft.fresh_state());
        for class in classes.all() {
            draft.rule(class, &[], if classes.is_spelling(class) { spelling } else { tree });
        }
        for parent in [tree, spelling] {
            draft.rule(EXTEND, &[parent, tree], parent);
            draft.rule(EXTEND, &[parent, spelling], parent);
        }
        draft.set_final(tree);
        draft.finish(budget)
    }
}
