//! The questions that datatypes ask of a string.
//!
//! Each is answered in two ways. [`Probe::outcome`] is exact for one string, and serves validation.
//! [`Probe::machine`] answers for all strings as far as a finite automaton can, and serves the
//! partition. The machine's set of outcomes must always include the exact one.

use super::count::Unit;
use super::decimal::Decimal;
use super::outcomes::Outcomes;
use super::point::Point;
use crate::base::limits::{Budget, Stop};
use crate::xml::datatypes::chars::{Namespaces, XML_NAMESPACE};
use crate::xml::datatypes::regular::{Machine, Pattern};
use std::sync::LazyLock;

/// The qualified names that need no declaration.
static ALWAYS_DECLARED: LazyLock<Pattern> = LazyLock::new(|| Pattern::fixed("(xml:)?[^:]*"));

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Probe {
    Match(Pattern),
    /// Compares a count with a bound.
    Count(Unit, u64),
    /// Compares a numeral with a number.
    Decimal(Decimal),
    /// Compares a value with a point. The point's spelling is kept as a source of examples.
    Point(Point, String),
    /// Is the prefix of a qualified name declared?
    Declared,
    /// Does a qualified name stand for this one?
    Name {
        uri: String,
        local: String,
    },
}

/// A probe, and the outcomes that pass.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Test {
    pub probe: Probe,
    pub passing: Outcomes,
}

impl Test {
    pub fn yes(probe: Probe) -> Test {
        Test { probe, passing: Outcomes::YES }
    }
}

/// The namespace and the local part of a qualified name.
pub fn resolve<'a, 'b>(name: &'b str, namespaces: &Namespaces<'a>) -> Option<(&'a str, &'b str)> {
    match name.split_once(':') {
        None => Some((namespaces("").unwrap_or(""), name)),
        Some(("xml", local)) => Some((XML_NAMESPACE, local)),
        Some((prefix, local)) => Some((namespaces(prefix)?, local)),
    }
}

impl Probe {
    /// The outcome for a normalised string that has passed its datatype's earlier tests.
    #[inline]
    pub fn outcome(&self, text: &str, namespaces: &Namespaces) -> Outcomes {
        match self {
            Probe::Match(pattern) => pattern.matches(text).into(),
            Probe::Count(unit, bound) => unit.count(text).cmp(bound).into(),
            Probe::Decimal(bound) => bound.place(text),
            Probe::Point(bound, _) => {
                bound.scale().read(text).compare(*bound).unwrap_or(Outcomes::UNORDERED)
            }
            Probe::Declared => resolve(text, namespaces).is_some().into(),
            Probe::Name { uri, local } => (resolve(text, namespaces) == Some((uri, local))).into(),
        }
    }

    /// The outcomes that each normalised string may have, whatever namespaces are declared.
    /// Counts are followed up to `horizon`.
    pub fn machine(&self, horizon: u64, budget: &Budget) -> Result<Machine<Outcomes>, Stop> {
        let matching = |pattern: Option<&Pattern>, yes, no| match pattern.and_then(Pattern::machine)
        {
            Some(machine) => machine.map(|&matches| if matches { yes } else { no }),
            None => Machine::constant(Outcomes::MAYBE),
        };
        match self {
            Probe::Match(pattern) => Ok(matching(Some(pattern), Outcomes::YES, Outcomes::NO)),
            Probe::Count(unit, bound) => unit.machine(*bound, horizon, budget),
            Probe::Decimal(bound) => bound.machine(budget),
            Probe::Point(bound, _) => bound.machine(budget),
            Probe::Declared => Ok(matching(Some(&ALWAYS_DECLARED), Outcomes::YES, Outcomes::MAYBE)),
            Probe::Name { local, .. } => {
                let source =
                    format!("([^:]*:)?{}", String::from_iter(local.chars().map(Pattern::escape)));
                Ok(matching(Pattern::new(&source).ok().as_ref(), Outcomes::MAYBE, Outcomes::NO))
            }
        }
    }

    /// The outcomes that `other` may have for a string that has `outcome` here.
    pub fn implies(&self, outcome: Outcomes, other: &Probe) -> Outcomes {
        match (self, other) {
            (Probe::Count(unit, a), Probe::Count(same, b)) if unit == same => {
                outcome.then(a.cmp(b).into())
            }
            (Probe::Point(a, _), Probe::Point(b, _)) => a.implies(outcome, *b),
            (Probe::Name { .. }, Probe::Name { .. }) => outcome.then((self == other).into()),
            _ => Outcomes::ANY,
        }
    }

    /// Proposes strings that may have other outcomes than `text`, for which the machine left the
    /// outcome open.
    pub fn candidates(&self, text: &str) -> Vec<String> {
        match self {
            Probe::Count(unit, bound) => unit.candidates(*bound, text),
            Probe::Point(bound, literal) => bound.candidates(literal),
            Probe::Name { local, .. } => vec![local.clone(), format!("xml:{local}")],
            Probe::Match(_) | Probe::Decimal(_) | Probe::Declared => Vec::new(),
        }
    }
}
