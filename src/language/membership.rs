//! A tree and a language, each read as the other requires.

use super::kinds::{Clues, Kind, Language};
use super::tree::Tree;
use crate::automaton::{Boolean, Verdict};
use crate::base::Refusal;
use crate::base::limits::{Budget, Stop};
use crate::construction::Built;
use crate::term::Expression;
use crate::unranked::{self, Unranked};
use crate::xml::{Documents, Literal, Validation, no_document};
use std::sync::{Arc, OnceLock};

pub enum Membership {
    Ranked(Arc<Built>, Arc<Expression>),
    Unranked(unranked::Membership),
    Document(Validation),
}

impl Membership {
    pub fn holds(&self, budget: &Budget) -> Result<bool, Stop> {
        match self {
            Membership::Ranked(built, tree) => {
                Ok(built.automaton.check(tree, budget)? == Verdict::Accepted)
            }
            Membership::Unranked(membership) => membership.holds(budget),
            Membership::Document(validation) => validation.holds(budget),
        }
    }
}

/// A language that many trees are checked against. It makes each of its readings once.
pub struct Judge<'a> {
    language: &'a Language,
    clues: OnceLock<Clues>,
    labels: OnceLock<Arc<Unranked>>,
    documents: OnceLock<Arc<Documents>>,
}

impl Language {
    pub fn judge(&self) -> Judge<'_> {
        let (clues, labels, documents) = Default::default();
        Judge { language: self, clues, labels, documents }
    }

    /// Whether a typed tree leaves a value open, and the language has it with some of the values.
    pub fn has_part_of(&self, tree: &Tree, budget: &Budget) -> Result<bool, Refusal> {
        let (clues, literal) = tree.clues();
        match literal {
            Some(literal)
                if clues.and(self.clues()).are_documents() && !literal.is_one_document() =>
            {
                let (own, language) = (documents_of(tree, budget)?, self.as_documents(budget)?);
                let both = own.combine(&language, Boolean::Intersection, budget)?;
                Ok(both.smallest_document(budget)?.is_some())
            }
            _ => Ok(false),
        }
    }
}

fn documents_of(tree: &Tree, budget: &Budget) -> Result<Arc<Documents>, Refusal> {
    Language::of_tree(tree, budget)?.as_included(budget)
}

impl Judge<'_> {
    fn clues(&self) -> Clues {
        *self.clues.get_or_init(|| self.language.clues())
    }

    /// Whether a typed tree of plain words is read as a document.
    pub fn takes_documents(&self) -> bool {
        self.clues().are_documents()
    }

    pub fn labels(&self, budget: &Budget) -> Result<&Arc<Unranked>, Refusal> {
        once(&self.labels, || self.language.as_unranked(budget))
    }

    pub fn documents(&self, budget: &Budget) -> Result<&Arc<Documents>, Refusal> {
        once(&self.documents, || self.language.as_documents(budget))
    }

    pub fn membership(&self, tree: &Tree, budget: &Budget) -> Result<Membership, Refusal> {
        let term = Arc::clone(tree.term());
        if tree.kind() == Kind::Ranked && self.language.kind() == Kind::Ranked {
            return Ok(Membership::Ranked(Arc::clone(self.language.as_ranked("this")?), term));
        }
        let (clues, literal) = tree.clues();
        if !clues.and(self.clues()).are_documents() {
            let language = Arc::clone(self.labels(budget)?);
            return Ok(Membership::Unranked(unranked::Membership::new(term, language)));
        }

        let language = Arc::clone(self.documents(budget)?);
        let document = match (tree, literal) {
            (Tree::Document(document), _) => Arc::clone(document),
            (Tree::Ranked(_) | Tree::Unranked(_), Some(literal)) if literal.is_one_document() => {
                literal.document
            }
            // The tree stands for many documents, and it is in the language if all of them are. So
            // one that is not stands in for it, or else any.
            (Tree::Ranked(_) | Tree::Unranked(_), Some(_)) => {
                let own = documents_of(tree, budget)?;
                let found = match own.outside(&language, budget)? {
                    Some(refused) => Some(refused),
                    None => own.smallest_document(budget)?,
                };
                let found = found.ok_or_else(|| no_document("no value fits its labels".into()))?;
                let validation = Validation::new(Arc::new(found), language, budget)?;
                return Ok(Membership::Document(validation.of_tree_alone()));
            }
            (Tree::Ranked(_) | Tree::Unranked(_), None) => {
                if term.signature().alphabet.has_plain_labels {
                    return Err(no_document("its labels come from a file that is not XML".into()));
                }
                Literal::read(&term).map_err(no_document)?.document
            }
        };
        Ok(Membership::Document(Validation::new(document, language, budget)?))
    }
}

fn once<T>(cell: &OnceLock<T>, make: impl FnOnce() -> Result<T, Refusal>) -> Result<&T, Refusal> {
    match cell.get() {
        Some(known) => Ok(known),
        None => make().map(|made| cell.get_or_init(|| made)),
    }
}
