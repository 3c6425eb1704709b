//! Counting trees. A deterministic automaton has one run on each, so its runs are counted.

use crate::automaton::{Automaton, Side, State};
use crate::limits::{Budget, Limit, Stop};
use crate::store::{Id, id};
use num_bigint::BigUint;
use num_traits::Zero;
use rustc_hash::FxHashMap;

impl Automaton {
    /// The number of trees, or `None` if it is infinite.
    pub fn count(&self, budget: &Budget) -> Result<Option<BigUint>, Stop> {
        if !self.is_finite(budget)? {
            return Ok(None);
        }
        let automaton = self.trimmed_deterministic(budget)?;
        let mut meter = Meter::new(budget);
        let mut counts = vec![BigUint::ZERO; automaton.state_count()];
        for state in automaton.bottom_up_order(budget)?.unwrap_or_default() {
            for &side in automaton.sides_into(state) {
                let mut ways = BigUint::from(1u8);
                for &child in automaton.children(side) {
                    ways = meter.multiply(&ways, &counts[child])?;
                }
                counts[state] += ways;
            }
            meter.store(&counts[state])?;
        }
        Ok(Some(automaton.finals().map(|state| &counts[state]).sum()))
    }

    /// The number of trees with `size` nodes.
    pub fn count_of_size(&self, size: u64, budget: &Budget) -> Result<BigUint, Stop> {
        Ok(Census::new(self, size, &mut Meter::new(budget))?.map_or(BigUint::ZERO, |census| census.total()))
    }

    /// The size of the largest tree of a trimmed automaton, or `None` if there is no bound.
    fn largest_size(&self, budget: &Budget) -> Result<Option<u64>, Stop> {
        let Some(order) = self.bottom_up_order(budget)? else { return Ok(None) };
        let mut largest = vec![0u64; self.state_count()];
        for state in order {
            let size = |&side: &Side| {
                self.children(side).iter().fold(1, |size, &child| largest[child].saturating_add(size))
            };
            largest[state] = self.sides_into(state).iter().map(size).max().unwrap_or(0);
        }
        Ok(Some(self.finals().map(|state| largest[state]).max().unwrap_or(0)))
    }
}

/// Keeps the arithmetic within what `max_nodes` allows: a few seconds at the default.
pub(super) struct Meter<'a> {
    pub budget: &'a Budget,
    /// Roughly, multiplications of 64-bit digits.
    work: u64,
    words: u64,
}

const ARITHMETIC: &str = "the arithmetic for this many trees";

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

    fn store(&mut self, number: &BigUint) -> Result<(), Stop> {
        self.words += 12 + number.bits() / 32;
        self.work(number.bits() / 64)
    }
}

id! {
    /// The trees of one state, or the tuples of trees for the last few children of a side.
    Series
}

/// How many trees or tuples each series has of each size, up to a given one.
pub(super) struct Census {
    pub automaton: Automaton,
    pub size: u32,
    /// The sizes that occur, with their counts. The first series are the states.
    pub counts: Vec<Vec<(u32, BigUint)>>,
    /// Each further series is one child followed by a shorter series.
    pub pairs: Vec<(Series, Series)>,
    /// The series of all the children of each side, unless it has none.
    pub arguments: Vec<Option<Series>>,
}

impl Census {
    /// `None` if every tree is smaller than `size`.
    pub fn new(automaton: &Automaton, size: u64, meter: &mut Meter) -> Result<Option<Census>, Stop> {
        let budget = meter.budget;
        if automaton.trim(budget)?.largest_size(budget)?.is_some_and(|largest| largest < size) {
            return Ok(None);
        }
        budget.allow(Limit::Nodes, size, "the size of the trees")?;
        let mut census = Census::blank(automaton.trimmed_deterministic(budget)?, size as u32);
        let mut earlier = meter.reading();
        for size in 1..=census.size {
            census.extend_to(size, meter)?;
            // The work for one size does not shrink, so a hopeless count is seen early.
            if size % 64 == 0 {
                meter.project(earlier, u64::from(census.size - size) / 64)?;
                earlier = meter.reading();
            }
        }
        Ok(Some(census))
    }

    fn blank(automaton: Automaton, size: u32) -> Census {
        let mut pairs = Vec::new();
        let mut numbers = FxHashMap::default();
        let mut series = |side: Side| {
            automaton.children(side).iter().rev().map(|child| Series(child.0)).reduce(|rest, child| {
                *numbers.entry((child, rest)).or_insert_with(|| {
                    pairs.push((child, rest));
                    Series::new(automaton.state_count() + pairs.len() - 1)
                })
            })
        };
        let arguments = automaton.sides().map(&mut series).collect();
        Census {
            counts: vec![Vec::new(); automaton.state_count() + pairs.len()],
            automaton,
            size,
            pairs,
            arguments,
        }
    }

    fn extend_to(&mut self, size: u32, meter: &mut Meter) -> Result<(), Stop> {
        for series in Series::range(self.counts.len()) {
            let mut count = BigUint::ZERO;
            if let Some((first, rest)) = self.pair(series) {
                meter.work(32 * (1 + self.counts[first].len().min(self.counts[rest].len())) as u64)?;
                for (_, left, right) in self.splits(first, rest, size) {
                    count += meter.multiply(left, right)?;
                }
            } else {
                let sides = self.automaton.sides_into(State(series.0));
                meter.work(32 * sides.len() as u64)?;
                sides.iter().filter_map(|&side| self.of_side(side, size)).for_each(|ways| count += ways);
            }
            if !count.is_zero() {
                meter.store(&count)?;
                self.counts[series].push((size, count));
            }
        }
        Ok(())
    }

    pub fn pair(&self, series: Series) -> Option<(Series, Series)> {
        series.index().checked_sub(self.automaton.state_count()).map(|index| self.pairs[index])
    }

    pub fn of(&self, series: Series, size: u32) -> Option<&BigUint> {
        let counts = &self.counts[series];
        counts.binary_search_by_key(&size, |&(size, _)| size).ok().map(|index| &counts[index].1)
    }

    /// The trees of `size` nodes with this side at the root, unless there are none.
    pub fn of_side(&self, side: Side, size: u32) -> Option<&BigUint> {
        static ONE: std::sync::LazyLock<BigUint> = std::sync::LazyLock::new(|| BigUint::from(1u8));
        match self.arguments[side] {
            Some(series) => self.of(series, size - 1),
            None => (size == 1).then(|| &*ONE),
        }
    }

    /// The ways to share `size` between two series: the first's size, and both counts.
    /// They come from both ends in turn, since lopsided trees are the most common.
    pub fn splits(
        &self,
        first: Series,
        rest: Series,
        size: u32,
    ) -> impl Iterator<Item = (u32, &BigUint, &BigUint)> {
        let by_first = self.counts[first].len() <= self.counts[rest].len();
        let (leading, other) = if by_first { (first, rest) } else { (rest, first) };
        let entries = &self.counts[leading];
        let usable = entries.partition_point(|&(part, _)| part < size);
        (0..usable).filter_map(move |turn| {
            let (part, count) = &entries[if turn % 2 == 0 { turn / 2 } else { usable - 1 - turn / 2 }];
            let partner = self.of(other, size - part)?;
            Some(if by_first { (*part, count, partner) } else { (size - part, partner, count) })
        })
    }

    pub fn total(&self) -> BigUint {
        self.automaton.finals().filter_map(|state| self.of(Series(state.0), self.size)).sum()
    }
}
