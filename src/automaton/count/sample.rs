//! Uniformly random trees of one size.
//!
//! The census tells how many trees each choice leads to, so it numbers all trees. If the first rule
//! gives 3 trees and the second gives 5, then tree 4 is tree 1 of the second rule. A draw picks a
//! number below the total, and follows it down in this way.
//!
//! The same seed gives the same trees in every release, so this numbering must not change.

use super::census::{Census, Reach, Series};
use super::meter::Meter;
use crate::automaton::{Automaton, State, Trees};
use crate::base::limits::{Budget, Limit, Stop};
use crate::term::{Dag, Expression, Op, Signature};
use num_bigint::BigUint;
use num_traits::Zero;
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

impl Automaton {
    /// `count` independent draws, or `None` if no tree has `size` nodes.
    pub fn sample(
        &self,
        count: u64,
        size: u64,
        seed: u64,
        budget: &Budget,
    ) -> Result<Option<Trees>, Stop> {
        budget.allow(Limit::Nodes, count.saturating_mul(size), "the total size of the trees")?;
        let mut meter = Meter::new(budget);
        // The whole census defines which trees a seed gives. The smaller one numbers them
        // differently, so it is used only where the whole one passes a limit.
        let census = match Census::new(self, size, Reach::Whole, &mut meter) {
            Err(Stop::Exceeded { .. }) => {
                meter = Meter::new(budget);
                Census::new(self, size, Reach::Needed, &mut meter)
            }
            whole => whole,
        };
        let Some(census) = census? else { return Ok(None) };
        let total = census.total();
        if total.is_zero() {
            return Ok(None);
        }
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        let mut trees = Trees {
            signature: Signature::of(&self.alphabet),
            dag: Dag::default(),
            roots: Vec::new(),
        };
        let start = meter.reading();
        for drawn in 1..=count {
            let ops = unrank(&census, below(&total, &mut random), &mut meter)?;
            let tree = Expression::from_preorder(trees.signature.clone(), ops);
            trees.roots.push(trees.dag.add_expression(&tree));
            if drawn.is_power_of_two() {
                meter.project(start, (count - drawn) / drawn)?;
            }
        }
        Ok(Some(trees))
    }
}

/// A uniform number below `bound`, by rejection.
fn below(bound: &BigUint, random: &mut ChaCha8Rng) -> BigUint {
    let digits = bound.bits().div_ceil(32);
    loop {
        let number = BigUint::new((0..digits).map(|_| random.next_u32()).collect())
            >> (32 * digits - bound.bits());
        if number < *bound {
            return number;
        }
    }
}

/// Whether `number` falls among the next `count` things. If not, it moves past them.
fn falls_within(number: &mut BigUint, count: &BigUint) -> bool {
    let is_within = *number < *count;
    if !is_within {
        *number -= count;
    }
    is_within
}

/// The preorder of the accepted tree with this number.
fn unrank(census: &Census, mut number: BigUint, meter: &mut Meter) -> Result<Vec<Op>, Stop> {
    let automaton = &census.automaton;
    let mut finals = automaton.finals().map(|state| Series(state.0));
    let root = finals.find(|&root| {
        census.of(root, census.size).is_some_and(|count| falls_within(&mut number, count))
    });
    let mut pending: Vec<(Series, u32, BigUint)> =
        root.map(|root| (root, census.size, number)).into_iter().collect();
    let mut ops = Vec::new();
    while let Some((series, size, mut number)) = pending.pop() {
        if let Some((first, rest)) = census.pair(series) {
            for (part, left, right) in census.splits(first, rest, size) {
                if falls_within(&mut number, &meter.multiply(left, right)?) {
                    pending.push((rest, size - part, &number % right));
                    pending.push((first, part, number / right));
                    break;
                }
            }
            continue;
        }
        for &side in automaton.sides_into(State(series.0)) {
            meter.work(64)?;
            if census.of_side(side, size).is_some_and(|count| falls_within(&mut number, count)) {
                ops.push(Op::Symbol(automaton.symbol(side)));
                pending
                    .extend(census.arguments[side].map(|arguments| (arguments, size - 1, number)));
                break;
            }
        }
    }
    Ok(ops)
}
