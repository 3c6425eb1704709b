//! What keeps growing when completion does not end.

use crate::term::{Symbol, Term, Witness};
use rustc_hash::FxHashMap;

/// How things stood when a limit ended completion.
#[derive(Debug)]
pub struct Growth {
    pub rounds: usize,
    pub states: usize,
    /// The rule that built the largest right side in the last round to build any, and an instance of that side.
    pub rule: usize,
    pub term: Witness,
}

impl Growth {
    /// The symbol that piles up on the way down through the term's largest children, and in which argument.
    pub fn piling(&self) -> Option<(Symbol, usize)> {
        let (dag, mut node) = (&self.term.dag, self.term.root);
        let mut counts: FxHashMap<(Symbol, usize), usize> = FxHashMap::default();
        while let Some((place, child)) =
            dag.children(node).enumerate().max_by_key(|&(_, child)| dag.size(child))
        {
            *counts.entry((dag.op(node).symbol()?, place)).or_default() += 1;
            node = child;
        }
        let most = counts.into_iter().max_by_key(|&(argument, count)| (count, argument));
        most.filter(|&(_, count)| count > 2).map(|(argument, _)| argument)
    }
}
