//! First: the positions and constants that a continuation can start with, here called its *heads*.
//!
//! In `f(g(a), a)*a .a b`, the second argument of f is `a`. The closure replaces that `a` by a tree
//! of the closure. Such a tree starts with f, or is `a` once more, which the product replaces by
//! `b`. So First is {f₁, b}.
//!
//! That reasoning is a walk in a `graph` made from the syntax tree, so no set is stored for any
//! node. Each First is one depth-first `search`, whose order becomes the order of the rules.
//! Usually a search takes a few steps for each head that it finds. Once searches have wasted more
//! steps than the graph has edges, `shortcuts` keeps some answers. docs/paper.md has the bounds.

mod graph;
mod search;
mod shortcuts;

pub use graph::Head;

use super::positions::Slot;
use super::zpc::Zpc;
use crate::base::limits::{Budget, Stop};
use crate::term::Symbol;
use graph::Forks;
use search::{Numberer, Searcher};
use shortcuts::{Shortcuts, fair_steps};

/// Finds First for the slots of one expression.
pub struct Heads {
    searcher: Searcher,
    /// This is built only when the waste calls for it.
    shortcuts: Option<Shortcuts>,
    /// The total steps of the searches that walked far and found little.
    wasted: usize,
    /// The total steps spent on keeping answers.
    invested: usize,
    symbol_count: u32,
}

impl Heads {
    pub fn new(zpc: &Zpc) -> Heads {
        let symbol_count = zpc.expression.signature().alphabet.len() as u32;
        Heads {
            searcher: Searcher::new(Forks::new(zpc)),
            shortcuts: None,
            wasted: 0,
            invested: 0,
            symbol_count,
        }
    }

    /// Finds First of a slot's continuation, and returns what `number` makes of its members,
    /// without repeats. `number` must treat a head alike in all searches, since kept answers hold
    /// numbers and not heads.
    #[inline]
    pub fn search(
        &mut self,
        slot: Slot,
        number: &mut impl Numberer,
        budget: &Budget,
    ) -> Result<&[u32], Stop> {
        self.searcher.begin();
        let steps = self.searcher.follow(self.searcher.graph.starts[slot], number);
        budget.spend(steps)?;
        if steps > fair_steps(self.searcher.found.len()) {
            budget.spend(self.avoid_waste(slot, steps, number))?;
        }
        Ok(&self.searcher.found)
    }

    /// Accounts for a wasteful search, and keeps answers along it if that is due. Returns the steps
    /// that this took.
    #[cold]
    fn avoid_waste(&mut self, slot: Slot, steps: usize, number: &mut impl Numberer) -> usize {
        let edges = 2 * self.searcher.graph.forks.len();
        self.wasted += steps;
        // Shortcuts that do not help must not cost much more than the searches do.
        if self.wasted <= edges || self.invested > 32 * edges + self.wasted / 2 {
            return 0;
        }
        // Learning runs searches of its own, which overwrite the result that the caller waits for.
        let found = self.searcher.found.clone();
        let shortcuts = self.shortcuts.get_or_insert_with(|| Shortcuts::new(&mut self.searcher));
        let start = self.searcher.graph.starts[slot];
        let spent = shortcuts.learn(&mut self.searcher, start, steps, number);
        (self.searcher.found, self.invested) = (found, self.invested + spent);
        spent
    }

    /// First of a slot's continuation: the constants, then the positions, each in order.
    pub fn of(&mut self, slot: Slot, budget: &Budget) -> Result<Vec<Head>, Stop> {
        let symbols = self.symbol_count;
        let mut number = |head: Head| match head {
            Head::Constant(symbol) => symbol.0,
            Head::Position(position) => symbols + position,
        };
        let mut numbers = self.search(slot, &mut number, budget)?.to_vec();
        numbers.sort_unstable();
        let head = |number: u32| {
            number.checked_sub(symbols).map_or(Head::Constant(Symbol(number)), Head::Position)
        };
        Ok(numbers.into_iter().map(head).collect())
    }

    /// Returns a key for where the search of a slot starts. Slots with equal keys have the same
    /// First.
    pub fn start(&self, slot: Slot) -> impl Eq + std::hash::Hash + use<> {
        self.searcher.graph.starts[slot]
    }
}
