//! An automaton is ranked or unranked, and each public method goes to the code for its kind.

use super::{Automaton, Error};
use crate::automaton as inner;
use crate::automaton::Boolean;
use crate::base::limits::{Budget, Limits, Stop};
use crate::base::{Diagnostic, Refusal};
use crate::construction::Built;
use crate::session::Value;
use crate::unranked::{Grammar, Language};
use std::sync::Arc;

#[derive(Clone)]
pub enum Kind {
    Ranked(Arc<Built>),
    Unranked(Arc<Language>),
}

impl Automaton {
    pub(super) fn of(automaton: inner::Automaton) -> Automaton {
        Automaton(Kind::Ranked(Arc::new(automaton.into())))
    }

    pub(super) fn of_language(language: Language) -> Automaton {
        Automaton(Kind::Unranked(Arc::new(language)))
    }

    pub(super) fn of_value(value: &Value) -> Option<Automaton> {
        match value {
            Value::Automaton(built) if built.automaton.open_placeholder().is_none() => {
                Some(Automaton(Kind::Ranked(Arc::clone(built))))
            }
            Value::Unranked(language) => Some(Automaton(Kind::Unranked(Arc::clone(language)))),
            _ => None,
        }
    }

    pub(super) fn value(&self) -> Value {
        match &self.0 {
            Kind::Ranked(built) => Value::Automaton(Arc::clone(built)),
            Kind::Unranked(language) => Value::Unranked(Arc::clone(language)),
        }
    }

    /// The automaton that runs, which is a stepwise one if the trees are unranked.
    pub(super) fn engine(&self) -> &inner::Automaton {
        match &self.0 {
            Kind::Ranked(built) => &built.automaton,
            Kind::Unranked(language) => &language.automaton,
        }
    }

    /// Fails if its trees are unranked, for which `what` has no meaning.
    pub(super) fn ranked(&self, what: &str) -> Result<&inner::Automaton, Error> {
        match &self.0 {
            Kind::Ranked(built) => Ok(&built.automaton),
            Kind::Unranked(_) => Err(ranked_only(what)),
        }
    }

    pub(super) fn as_unranked(&self, budget: &Budget) -> Result<Arc<Language>, Refusal> {
        match &self.0 {
            Kind::Ranked(built) => {
                Grammar::of(|grammar| grammar.ranked(&built.automaton), budget).map(Arc::new)
            }
            Kind::Unranked(language) => Ok(Arc::clone(language)),
        }
    }

    pub(super) fn either<T>(
        &self,
        limits: &Limits,
        ranked: impl FnOnce(&inner::Automaton, &Budget) -> Result<T, Stop>,
        unranked: impl FnOnce(&Language, &Budget) -> Result<T, Refusal>,
    ) -> Result<T, Error> {
        match &self.0 {
            Kind::Ranked(built) => within(limits, |budget| ranked(&built.automaton, budget)),
            Kind::Unranked(language) => {
                unranked(language, &Budget::new(limits)).map_err(Error::new)
            }
        }
    }

    /// Both are unranked if one is.
    pub(super) fn both<T>(
        &self,
        other: &Automaton,
        limits: &Limits,
        ranked: impl FnOnce(&inner::Automaton, &inner::Automaton, &Budget) -> Result<T, Stop>,
        unranked: impl FnOnce(&Language, &Language, &Budget) -> Result<T, Refusal>,
    ) -> Result<T, Error> {
        if let (Kind::Ranked(left), Kind::Ranked(right)) = (&self.0, &other.0) {
            return within(limits, |budget| ranked(&left.automaton, &right.automaton, budget));
        }
        let work = |budget: &Budget| {
            unranked(&*self.as_unranked(budget)?, &*other.as_unranked(budget)?, budget)
        };
        work(&Budget::new(limits)).map_err(Error::new)
    }

    pub(super) fn map(
        &self,
        operation: fn(&inner::Automaton, &Budget) -> Result<inner::Automaton, Stop>,
        limits: &Limits,
    ) -> Result<Automaton, Error> {
        self.either(
            limits,
            |automaton, budget| operation(automaton, budget).map(Automaton::of),
            |language, budget| {
                Ok(Automaton::of_language(language.map(|automaton| operation(automaton, budget))?))
            },
        )
    }

    pub(super) fn combine(
        &self,
        other: &Automaton,
        operation: Boolean,
        limits: &Limits,
    ) -> Result<Automaton, Error> {
        self.both(
            other,
            limits,
            |left, right, budget| left.boolean(operation, right, budget).map(Automaton::of),
            |left, right, budget| {
                left.combine(right, operation, budget).map(Automaton::of_language)
            },
        )
    }
}

pub fn ranked_only(what: &str) -> Error {
    Error::new(Diagnostic::error(format!("{what} has no meaning for unranked trees")))
}

pub fn within<T>(
    limits: &Limits,
    work: impl FnOnce(&Budget) -> Result<T, Stop>,
) -> Result<T, Error> {
    work(&Budget::new(limits)).map_err(Error::new)
}

pub fn made(
    limits: &Limits,
    work: impl FnOnce(&Budget) -> Result<inner::Automaton, Stop>,
) -> Result<Automaton, Error> {
    within(limits, work).map(Automaton::of)
}
