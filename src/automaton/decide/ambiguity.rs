//! Whether some tree has two accepting runs.
//!
//! A run of the product of an automaton with itself is a pair of runs on one tree. The two differ if
//! the pair passes through a state `(p, q)` with `p ≠ q`. So each pair gets a second state, for the
//! trees on which that has happened. A smallest tree that reaches a final one of those is the witness.

use crate::automaton::{Automaton, Draft, Origin, State};
use crate::base::limits::{Budget, Limit, Stop};
use crate::term::Witness;

impl Automaton {
    /// A smallest tree with two accepting runs, if there is one.
    pub fn ambiguous_tree(&self, budget: &Budget) -> Result<Option<Witness>, Stop> {
        let automaton = &*self.trim(budget)?;
        if automaton.ambiguous_side().is_none() {
            return Ok(None);
        }
        let product = automaton.intersect(automaton, budget)?;
        let Some(Origin::Pairs(_, pairs)) = product.origin() else { return Ok(None) };

        let mut draft = Draft::default();
        draft.alphabet = (**product.alphabet()).clone();
        for _ in 0..2 * pairs.len() {
            draft.fresh_state();
        }
        let differing = |pair: State| State(pair.0 + pairs.len() as u32);
        for pair in product.finals() {
            draft.set_final(differing(pair));
        }
        let mut total_rank = 0;
        for &(side, pair) in product.rules() {
            let (symbol, children) = (product.symbol(side), product.children(side));
            total_rank += (children.len() * (children.len() + 1)) as u64;
            budget.allow_words(Limit::Rules, total_rank, "the total rank of the rules")?;
            budget.spend(8 + children.len())?;
            draft.rule(symbol, children, pair);
            if pairs[pair][0] != pairs[pair][1] {
                draft.rule(symbol, children, differing(pair));
                continue;
            }
            for place in 0..children.len() {
                let mut marked = children.to_vec();
                marked[place] = differing(children[place]);
                draft.rule(symbol, &marked, differing(pair));
            }
        }
        draft.finish(budget)?.smallest_tree(budget)
    }
}
