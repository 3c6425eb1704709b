//! What keeps growing when completion does not end.
//!
//! With `f(x) -> f(s(x))`, each round builds a larger term: `f(s(a))`, `f(s(s(a)))` and so on. The
//! last one shows that `s` piles up, so the error can suggest an equation such as `s(s(x)) = s(x)`.

use crate::term::{Symbol, Term, Witness};
use rustc_hash::FxHashMap;

/// How things stood when a limit ended completion.
#[derive(Debug)]
pub struct Growth {
    pub rounds: usize,
    pub states: usize,
    /// The rule that built the largest right side, in the last round that built any.
    pub rule: usize,
    /// An instance of that right side.
    pub term: Witness,
}

impl Growth {
    /// Walks down the term, always into the largest child. Returns the symbol and the argument that
    /// it passes most often, if that is more than twice.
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
