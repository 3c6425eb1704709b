//! First of a continuation, as reachability in a `graph` made from the syntax tree.
//!
//! Each set is one depth-first `search`, whose order is the order of the rules. As a rule a search
//! takes a few steps for each head that it finds. Where searches have wasted more steps than the graph
//! has edges, `shortcuts` keeps some answers. docs/paper.md has the bounds.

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

pub struct Heads {
    searcher: Searcher,
    shortcuts: Option<Shortcuts>,
    /// The steps of the searches that found little, and those spent on avoiding them.
    wasted: usize,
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

    /// The numbers of the members of First of a slot's continuation, each once. A head must get the
    /// same number in all searches.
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

    #[cold]
    fn avoid_waste(&mut self, slot: Slot, steps: usize, number: &mut impl Numberer) -> usize {
        let edges = 2 * self.searcher.graph.forks.len();
        self.wasted += steps;
        // Shortcuts that do not help must not cost much more than the searches do.
        if self.wasted <= edges || self.invested > 32 * edges + self.wasted / 2 {
            return 0;
        }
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

    /// Slots that agree on this have the same First.
    pub fn start(&self, slot: Slot) -> impl Eq + std::hash::Hash + use<> {
        self.searcher.graph.starts[slot]
    }
}
