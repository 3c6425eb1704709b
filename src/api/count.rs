//! The trees of a language: how many, the smallest, and random ones.

use super::error::within;
use super::{Automaton, Error, Tree};
use crate::base::Diagnostic;
use crate::base::limits::Limits;
use crate::language::Examples;
use num_bigint::BigUint;
use std::fmt;

/// An exact number of trees, of any length. It prints in decimal.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Count(BigUint);

impl Count {
    /// The number, if it fits.
    pub fn to_u128(&self) -> Option<u128> {
        (&self.0).try_into().ok()
    }
}

impl fmt::Display for Count {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

impl Automaton {
    /// The number of trees, or `None` if it is infinite.
    pub fn count(&self, limits: &Limits) -> Result<Option<Count>, Error> {
        Ok(within(limits, |budget| self.0.count(None, budget))?.map(Count))
    }

    /// The number of trees with `size` nodes. Also fails if open labels make it infinite.
    ///
    /// ```
    /// # use eqta::{Automaton, Construction, Limits};
    /// let limits = Limits::default();
    /// let binary = Automaton::from_expression(&"f(a, a)*a".parse()?, Construction::Equation, &limits)?;
    /// assert_eq!(binary.count_of_size(21, &limits)?.to_u128(), Some(16_796));
    /// assert_eq!(binary.enumerate(2, &limits)?[1].to_string(), "f(a, a)");
    /// assert_eq!(binary.sample(3, 21, 0, &limits)?.map(|trees| trees[0].size()), Some(21));
    /// # Ok::<(), eqta::Error>(())
    /// ```
    pub fn count_of_size(&self, size: u64, limits: &Limits) -> Result<Count, Error> {
        let count = within(limits, |budget| self.0.count(Some(size), budget))?;
        count.map(Count).ok_or_else(|| {
            Error::new(Diagnostic::error("there are infinitely many trees of that size"))
        })
    }

    /// The `count` smallest trees, or all if there are fewer, in the order of `enumerate`.
    pub fn enumerate(&self, count: u64, limits: &Limits) -> Result<Vec<Tree>, Error> {
        within(limits, |budget| self.0.enumerate(count, budget)).map(separate)
    }

    /// `count` uniform, independent draws of trees with `size` nodes, or `None` if there is no such
    /// tree. A seed gives the trees that it gives to `sample`.
    pub fn sample(
        &self,
        count: u64,
        size: u64,
        seed: u64,
        limits: &Limits,
    ) -> Result<Option<Vec<Tree>>, Error> {
        Ok(within(limits, |budget| self.0.sample(count, size, seed, budget))?.map(separate))
    }
}

fn separate(examples: Examples) -> Vec<Tree> {
    examples.each().map(Tree).collect()
}
