//! A limit on the arithmetic of counting.
//!
//! Counts grow exponentially with the size of the trees, so a small automaton can ask for hours of
//! multiplication. The meter adds up the work and the memory. It can also project them forwards, so
//! that a hopeless count fails at once and not when its allowance is used up.

use crate::base::limits::{Budget, Limit, Stop};
use num_bigint::BigUint;

/// Keeps the arithmetic within what `max_nodes` allows: a few seconds at the default.
pub(super) struct Meter<'a> {
    pub budget: &'a Budget,
    /// Roughly, multiplications of 64-bit digits.
    work: u64,
    words: u64,
}

pub const ARITHMETIC: &str = "the arithmetic for this many trees";

impl<'a> Meter<'a> {
    pub fn new(budget: &'a Budget) -> Meter<'a> {
        Meter { budget, work: 0, words: 0 }
    }

    pub fn reading(&self) -> (u64, u64) {
        (self.work, self.words)
    }

    /// Refuses now if `times` more of the stretch since the `earlier` reading would be too much.
    pub fn project(&self, earlier: (u64, u64), times: u64) -> Result<(), Stop> {
        let ahead = |now: u64, then: u64| (now - then).saturating_mul(times).saturating_add(now);
        if ahead(self.work, earlier.0) > 500 * self.budget.limits.at_least_default(Limit::Nodes) {
            return Err(self.budget.exceeded(Limit::Nodes, ARITHMETIC));
        }
        self.budget.allow_words(Limit::Nodes, ahead(self.words, earlier.1), ARITHMETIC)
    }

    pub fn work(&mut self, work: u64) -> Result<(), Stop> {
        self.work += work;
        self.budget.spend(1 + work as usize / 32)?;
        self.project(self.reading(), 0)
    }

    pub fn multiply(&mut self, left: &BigUint, right: &BigUint) -> Result<BigUint, Stop> {
        // Longer numbers would take minutes to print in decimal.
        if left.bits() + right.bits() > self.budget.limits.at_least_default(Limit::Nodes) / 10 {
            return Err(self.budget.exceeded(Limit::Nodes, "the length of the count"));
        }
        self.work(64 + left.bits().div_ceil(64) * right.bits().div_ceil(64))?;
        Ok(left * right)
    }

    pub fn store(&mut self, number: &BigUint) -> Result<(), Stop> {
        self.words += 12 + number.bits() / 32;
        self.work(number.bits() / 64)
    }
}
