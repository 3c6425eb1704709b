//! Counting trees. A deterministic automaton has one run on each tree, so its runs are counted.
//!
//! A rule `f(p, q) -> r` gives `r` a tree of n nodes for each way to share n − 1 nodes between a
//! tree of `p` and a tree of `q`. So the counts are filled in by increasing size:
//!
//! ```text
//! r[n] += p[1]·q[n − 2] + p[2]·q[n − 3] + …
//! ```
//!
//! A list of counts by size is a [`Series`]. The children of a wider side are taken two at a time,
//! as in `(p, (q, s))`, and each such pair has a series of its own, which sides can share.

use super::meter::{ARITHMETIC, Meter};
use super::sizes::{LeastSizes, UNBOUNDED};
use crate::automaton::{Automaton, Side, State};
use crate::base::limits::{Budget, Limit, Stop};
use crate::base::store::{Id, Lists, id};
use num_bigint::BigUint;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeMap;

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
        Ok(Census::new(self, size, Reach::Needed, &mut Meter::new(budget))?
            .map_or(BigUint::ZERO, |census| census.total()))
    }
}

id! {
    /// The trees of one state, or the tuples of trees for the last few children of a side.
    Series
}

/// How much is counted. Both give the same total, but `sample` numbers the trees differently.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reach {
    /// Every state of the deterministic automaton, at every size.
    Whole,
    /// What can be part of an accepted tree of the size asked for.
    Needed,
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
    pub fn new(
        automaton: &Automaton,
        size: u64,
        reach: Reach,
        meter: &mut Meter,
    ) -> Result<Option<Census>, Stop> {
        let budget = meter.budget;
        let trimmed = automaton.trim(budget)?;
        let largest = trimmed.largest_sizes(budget)?;
        if trimmed.finals().all(|state| largest[state] < size) {
            return Ok(None);
        }
        budget.allow(Limit::Nodes, size, "the size of the trees")?;
        let deterministic = match reach {
            Reach::Whole => automaton.trimmed_deterministic(budget)?,
            Reach::Needed => trimmed.deterministic_up_to(size, budget)?,
        };
        let mut census = Census::blank(deterministic, size as u32);
        census.fill(&census.horizons(reach, budget)?, meter)?;
        Ok(Some(census))
    }

    fn blank(automaton: Automaton, size: u32) -> Census {
        let mut pairs = Vec::new();
        let mut numbers = FxHashMap::default();
        let mut series = |side: Side| {
            automaton.children(side).iter().rev().map(|child| Series(child.0)).reduce(
                |rest, child| {
                    *numbers.entry((child, rest)).or_insert_with(|| {
                        pairs.push((child, rest));
                        Series::new(automaton.state_count() + pairs.len() - 1)
                    })
                },
            )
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

    /// The largest size at which each series is counted.
    fn horizons(&self, reach: Reach, budget: &Budget) -> Result<Vec<u32>, Stop> {
        let automaton = &self.automaton;
        let LeastSizes { tree: mut least, mut context, .. } = automaton.least_sizes(budget)?;
        let mut largest = automaton.largest_sizes(budget)?;
        for &(first, rest) in &self.pairs {
            least.push(least[first].saturating_add(least[rest]));
            largest.push(largest[first].saturating_add(largest[rest]));
        }
        context.resize(least.len(), UNBOUNDED);
        for &(side, target) in automaton.rules() {
            if let Some(series) = self.arguments[side] {
                context[series] = context[series].min(context[target].saturating_add(1));
            }
        }
        for series in Series::range(least.len()).rev() {
            if let Some((first, rest)) = self.pair(series) {
                context[rest] = context[rest].min(context[series].saturating_add(least[first]));
            }
        }
        let horizon = |series: Series| {
            let around = if reach == Reach::Needed { context[series] } else { 0 };
            largest[series].min(u64::from(self.size).saturating_sub(around)) as u32
        };
        Ok(Series::range(least.len()).map(horizon).collect())
    }

    /// Counts size by size. A series is visited only at the sizes that smaller counts add up to.
    fn fill(&mut self, horizons: &[u32], meter: &mut Meter) -> Result<(), Stop> {
        let users = self.users();
        let mut agenda: BTreeMap<u32, FxHashSet<Series>> = BTreeMap::new();
        let constants =
            self.automaton.constant_sides().flat_map(|side| self.automaton.targets(side));
        agenda.insert(1, constants.map(|state| Series(state.0)).collect());
        // These serve the forecast below. `earlier` is the meter at the size `read_at`. `to_come`
        // adds up the work since then, each step multiplied by the sizes that its series has left.
        let (mut earlier, mut read_at, mut to_come) = (meter.reading(), 0, 0u128);
        let mut due_count = 0;
        while let Some((size, due)) = agenda.pop_first() {
            let mut due: Vec<Series> =
                due.into_iter().filter(|series| size <= horizons[series.index()]).collect();
            due.sort_unstable();
            for series in due {
                let before = meter.reading().0;
                self.extend(series, size, meter)?;
                to_come += u128::from(meter.reading().0 - before)
                    * u128::from(horizons[series.index()] - size);
                due_count = usize::saturating_sub(due_count, 1);
                for &(user, partner) in &users[series] {
                    let one = [(1, BigUint::ZERO)];
                    let sizes = partner
                        .map_or(&one[..], |partner| &self.counts[partner])
                        .iter()
                        .map(|&(other, _)| size + other);
                    for sum in sizes.take_while(|&sum| sum <= horizons[user.index()]) {
                        meter.budget.spend(2)?;
                        due_count += usize::from(agenda.entry(sum).or_default().insert(user));
                    }
                }
                meter.budget.allow_words(Limit::Nodes, 2 * due_count as u64, ARITHMETIC)?;
            }
            // The work of a series does not shrink as the size grows, so a hopeless count is seen
            // early.
            if size >= read_at + 64 {
                let stretch =
                    u128::from(meter.reading().0 - earlier.0).max(1) * u128::from(size - read_at);
                meter.project(earlier, (to_come / stretch) as u64)?;
                (earlier, read_at, to_come) = (meter.reading(), size, 0);
            }
        }
        Ok(())
    }

    /// Lists what is computed from each series: a pair, given with its other half, or a state.
    fn users(&self) -> Lists<Series, (Series, Option<Series>)> {
        let pairs = self
            .pairs
            .iter()
            .zip(Series::range(self.counts.len()).skip(self.automaton.state_count()));
        let halves = pairs.flat_map(|(&(first, rest), pair)| {
            [(first, (pair, Some(rest))), (rest, (pair, Some(first)))]
        });
        let rules = self.automaton.rules().iter();
        let roots = rules
            .filter_map(|&(side, target)| Some((self.arguments[side]?, (Series(target.0), None))));
        Lists::grouped(self.counts.len(), halves.chain(roots))
    }

    fn extend(&mut self, series: Series, size: u32, meter: &mut Meter) -> Result<(), Stop> {
        let mut count = BigUint::ZERO;
        if let Some((first, rest)) = self.pair(series) {
            meter.work(32 * (1 + self.counts[first].len().min(self.counts[rest].len())) as u64)?;
            for (_, left, right) in self.splits(first, rest, size) {
                count += meter.multiply(left, right)?;
            }
        } else {
            let sides = self.automaton.sides_into(State(series.0));
            meter.work(32 * sides.len() as u64)?;
            for ways in sides.iter().filter_map(|&side| self.of_side(side, size)) {
                count += ways;
            }
        }
        meter.store(&count)?;
        self.counts[series].push((size, count));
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
            let (part, count) =
                &entries[if turn % 2 == 0 { turn / 2 } else { usable - 1 - turn / 2 }];
            let partner = self.of(other, size - part)?;
            Some(if by_first { (*part, count, partner) } else { (size - part, partner, count) })
        })
    }

    pub fn total(&self) -> BigUint {
        self.automaton.finals().filter_map(|state| self.of(Series(state.0), self.size)).sum()
    }
}
