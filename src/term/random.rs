//! Random expressions of an exact size.
//!
//! The expression grows from the root: each node draws an operator that fits its size, and shares
//! out the remaining nodes among its children. A size and a seed must give the same expression in
//! every release, so the order of the draws may never change.

use super::{Alphabet, Expression, Op, Signature, Symbol};
use crate::base::limits::{Budget, Limit, Stop};
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};
use std::collections::BTreeSet;
use std::sync::Arc;

impl Expression {
    /// Draws an expression of `size` nodes. Returns `None` if `size` is 0 or the alphabet has no
    /// constant. docs/language.md gives the distribution.
    pub fn random(
        alphabet: &Arc<Alphabet>,
        size: u64,
        seed: u64,
        budget: &Budget,
    ) -> Result<Option<Expression>, Stop> {
        budget.allow(Limit::Nodes, size, "the size of the expression")?;
        let (constants, mut others): (Vec<Symbol>, Vec<Symbol>) =
            alphabet.symbols().partition(|&symbol| alphabet.rank(symbol) == 0);
        if constants.is_empty() || size == 0 {
            return Ok(None);
        }
        others.sort_by_key(|&symbol| alphabet.rank(symbol));
        let (signature, mut random) = (Signature::of(alphabet), ChaCha8Rng::seed_from_u64(seed));
        let (mut ops, mut pending) = (Vec::new(), vec![size as usize]);
        while let Some(size) = pending.pop() {
            budget.spend(16)?;
            let constant = constants[below(constants.len(), &mut random)];
            if size == 1 {
                ops.push(Op::Symbol(constant));
                continue;
            }
            // A size of 2 leaves room for one child only, which rules out the binary operators.
            let operators = &[Op::Closure(constant), Op::Product(constant), Op::Union]
                [..if size > 2 { 3 } else { 1 }];
            let choice = below(
                operators.len() + others.partition_point(|&symbol| alphabet.rank(symbol) < size),
                &mut random,
            );
            let op = operators
                .get(choice)
                .copied()
                .unwrap_or_else(|| Op::Symbol(others[choice - operators.len()]));
            // The `size - 1` nodes below are cut into a run for each child, none of them empty.
            // Floyd's method draws the distinct places of the cuts.
            let (mut cuts, places) = (BTreeSet::new(), size - 2);
            for highest in places + 2 - signature.arity(op)..=places {
                if !cuts.insert(1 + below(highest, &mut random)) {
                    cuts.insert(highest);
                }
            }
            cuts.extend([0, size - 1]);
            pending.extend(
                cuts.iter().rev().zip(cuts.iter().rev().skip(1)).map(|(end, start)| end - start),
            );
            ops.push(op);
        }
        Ok(Some(Expression::from_preorder(signature, ops)))
    }
}

/// Draws a uniform number below `bound`. The highest raw numbers are rejected, since they would
/// favour the low remainders.
fn below(bound: usize, random: &mut ChaCha8Rng) -> usize {
    let bound = bound as u64;
    loop {
        let number = random.next_u64();
        if number < u64::MAX - u64::MAX % bound {
            return (number % bound) as usize;
        }
    }
}
