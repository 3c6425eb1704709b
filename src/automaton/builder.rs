//! The one way to make an automaton, and so the one place where `max_rules` is enforced.
//!
//! ```text
//! let q = builder.state_with(true);
//! let side = builder.side(a, &[]);      the left side `a`
//! builder.rule(side, q)?;               the rule `a -> q`
//! ```
//!
//! Sides and rules must be distinct, and checking that is most of the cost of building. Many
//! algorithms meet each side only once, so they skip the check with [`Builder::fresh_side`].

use super::{Automaton, Side, State};
use crate::base::limits::{Budget, Limit, Stop};
use crate::base::store::{Id, IdTable, Lists};
use crate::term::{Alphabet, Symbol};
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;
use std::sync::Arc;

pub struct Builder<'a> {
    automaton: Automaton,
    budget: &'a Budget,
    /// For each state, the first side in which it is the highest child. Most sides of a large, thin
    /// automaton are found here, which spares them a cache miss in `other_sides`.
    first_side: Vec<Side>,
    other_sides: IdTable,
}

const NO_SIDE: Side = Side(u32::MAX);
const AUTOMATON: &str = "the automaton";

impl<'a> Builder<'a> {
    pub fn new(alphabet: &Arc<Alphabet>, budget: &'a Budget) -> Builder<'a> {
        let automaton = Automaton {
            alphabet: Arc::clone(alphabet),
            finals: Vec::new(),
            symbols: Vec::new(),
            children: Lists::default(),
            rules: Vec::new(),
            names: Default::default(),
            origin: None,
            index: Default::default(),
        };
        Builder { automaton, budget, first_side: Vec::new(), other_sides: IdTable::default() }
    }

    /// Makes room in advance. Too much is harmless, since untouched pages take no memory, while a
    /// vector that grows leaves its old allocation behind.
    pub fn reserve(&mut self, states: usize, sides: usize, children: usize) {
        self.first_side.reserve(states);
        self.automaton.symbols.reserve(sides);
        self.automaton.children.reserve(sides, children);
        self.automaton.rules.reserve(sides + states);
    }

    /// Fails early if this many rules, with this many children in all, would pass the limit.
    pub fn expect(&self, rules: u64, children: u64) -> Result<(), Stop> {
        self.budget.allow(Limit::Rules, rules, AUTOMATON)?;
        self.budget.allow_words(Limit::Rules, children, "the total rank of the rules")
    }

    pub fn state(&mut self) -> State {
        self.state_with(false)
    }

    pub fn state_with(&mut self, is_final: bool) -> State {
        self.automaton.finals.push(is_final);
        State::new(self.automaton.finals.len() - 1)
    }

    pub fn set_final(&mut self, state: State) {
        self.automaton.finals[state] = true;
    }

    /// Returns the side with this symbol and these children, which is added if it is new. Sides
    /// from [`Builder::fresh_side`] are not found.
    #[inline]
    pub fn side(&mut self, symbol: Symbol, children: &[State]) -> Side {
        let automaton = &self.automaton;
        let fresh = Side::new(automaton.side_count());
        let matches =
            |side: Side| automaton.symbol(side) == symbol && automaton.children(side) == children;
        self.first_side.resize(automaton.state_count(), NO_SIDE);
        let first = children.iter().max().map(|&highest| {
            let first = &mut self.first_side[highest];
            *first = fresh.min(*first);
            *first
        });
        let side = match first {
            Some(first) if first == fresh || matches(first) => first,
            _ => {
                self.other_sides.intern(FxBuildHasher.hash_one((symbol, children)), fresh, matches)
            }
        };
        if side == fresh { self.fresh_side(symbol, children) } else { side }
    }

    /// Adds a side that the caller knows to be new.
    #[inline]
    pub fn fresh_side(&mut self, symbol: Symbol, children: &[State]) -> Side {
        self.automaton.symbols.push(symbol);
        self.automaton.children.push(children.iter().copied())
    }

    /// Adds a rule that the caller knows to be new.
    #[inline]
    pub fn rule(&mut self, side: Side, target: State) -> Result<(), Stop> {
        self.budget.spend(1)?;
        self.expect(self.automaton.rules.len() as u64 + 1, self.automaton.children.total() as u64)?;
        self.automaton.rules.push((side, target));
        Ok(())
    }

    /// Adds rules that the caller knows to be new.
    #[inline]
    pub fn rules_into(
        &mut self,
        target: State,
        sides: impl ExactSizeIterator<Item = Side>,
    ) -> Result<(), Stop> {
        self.expect(
            (self.automaton.rules.len() + sides.len()) as u64,
            self.automaton.children.total() as u64,
        )?;
        self.automaton.rules.extend(sides.map(|side| (side, target)));
        Ok(())
    }

    /// Adds rules that may repeat, each once and in the order of its first appearance.
    pub fn distinct_rules(&mut self, rules: &[(Side, State)]) -> Result<(), Stop> {
        let numbered = rules.iter().zip(0u32..).map(|(&(side, _), index)| (side, index));
        let by_side = Lists::grouped(self.automaton.side_count(), numbered);
        let mut last_side = vec![None; self.automaton.state_count()];
        let mut is_first = vec![false; rules.len()];
        for side in self.automaton.sides() {
            for &index in &by_side[side] {
                let (_, target) = rules[index as usize];
                is_first[index as usize] = last_side[target].replace(side) != Some(side);
            }
        }
        for (&(side, target), is_first) in rules.iter().zip(is_first) {
            if is_first {
                self.rule(side, target)?;
            }
        }
        Ok(())
    }

    pub fn finish(self) -> Automaton {
        self.automaton
    }
}

/// Advances `digits` like an odometer, in which each place counts up to its own `base`. Returns the
/// leftmost place that changed, or `None` after the last tuple.
pub fn next_tuple(digits: &mut [usize], base: impl Fn(usize) -> usize) -> Option<usize> {
    for (place, digit) in digits.iter_mut().enumerate().rev() {
        *digit += 1;
        if *digit < base(place) {
            return Some(place);
        }
        *digit = 0;
    }
    None
}
