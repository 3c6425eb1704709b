//! How a transducer is stored, whichever way it runs.
//!
//! A rule says that a state gives an output for a symbol. To do so it makes *calls*, each of which
//! asks a state for an output of one argument. The right side then has a hole for each call.
//!
//! ```text
//! q(f(x, y)) -> h(p(x), r(x))         calls p(x), r(x)    right side h(□₀, □₁)
//! f(p(x), r(y)) -> q(h(x, x))         calls p(x), r(y)    right side h(□₀, □₀)
//! ```
//!
//! That is the whole difference between the two kinds. A top-down rule may call an argument any
//! number of times, and uses each answer once. A bottom-up rule calls each argument once, and may
//! use its answer any number of times.

use crate::automaton::{Automaton, Builder, State};
use crate::base::limits::{Budget, Stop};
use crate::base::store::{Id, Lists, Names};
use crate::term::{Alphabet, Expression, Symbol};
use rustc_hash::FxHashSet;
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    TopDown,
    BottomUp,
}

impl Direction {
    pub fn name(self) -> &'static str {
        match self {
            Direction::TopDown => "top-down",
            Direction::BottomUp => "bottom-up",
        }
    }

    /// The word for the states of the root.
    pub fn keyword(self) -> &'static str {
        match self {
            Direction::TopDown => "initial",
            Direction::BottomUp => "final",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Call {
    pub state: State,
    pub argument: usize,
}

#[derive(Clone, Debug)]
pub struct Rule {
    /// The state on the left of a top-down rule, or on the right of a bottom-up one.
    pub state: State,
    pub symbol: Symbol,
    /// In a bottom-up rule there is one for each argument, in order.
    pub calls: Vec<Call>,
    /// A pattern whose variables are the numbers of the calls.
    pub right: Arc<Expression>,
    /// The names of the arguments. If there are none, they are `x1`, `x2` and so on.
    pub variables: Vec<String>,
}

#[derive(Clone, Debug)]
pub struct Transducer {
    pub direction: Direction,
    pub inputs: Arc<Alphabet>,
    pub outputs: Arc<Alphabet>,
    pub states: Names,
    /// The initial or the final states, each once.
    pub roots: Vec<State>,
    rules: Vec<Rule>,
    /// The numbers of each symbol's rules, sorted by their states.
    by_symbol: Lists<Symbol, usize>,
}

impl Transducer {
    /// A rule or a root that is given twice counts once.
    pub fn new(
        direction: Direction,
        [inputs, outputs]: [Arc<Alphabet>; 2],
        states: Names,
        mut roots: Vec<State>,
        mut rules: Vec<Rule>,
    ) -> Transducer {
        roots.sort_unstable();
        roots.dedup();
        let mut seen = FxHashSet::default();
        let is_new: Vec<bool> = rules
            .iter()
            .map(|rule| seen.insert((rule.state, rule.symbol, &rule.calls, rule.right.ops())))
            .collect();
        let mut is_new = is_new.into_iter();
        rules.retain(|_| is_new.next() == Some(true));

        let mut order: Vec<usize> = (0..rules.len()).collect();
        order.sort_by_key(|&number| rules[number].state);
        let pairs = order.iter().map(|&number| (rules[number].symbol, number));
        let by_symbol = Lists::grouped(inputs.len(), pairs);
        Transducer { direction, inputs, outputs, states, roots, rules, by_symbol }
    }

    pub fn rules(&self) -> &[Rule] {
        &self.rules
    }

    /// The numbers of the rules for a symbol, sorted by their states. An unknown symbol has none.
    pub fn rules_of(&self, symbol: Option<Symbol>) -> &[usize] {
        symbol.map_or(&[], |symbol| &self.by_symbol[symbol])
    }

    /// Those of them that have this state.
    pub fn rules_for(&self, state: State, symbol: Option<Symbol>) -> &[usize] {
        let all = self.rules_of(symbol);
        let start = all.partition_point(|&number| self.rules[number].state < state);
        let end = all.partition_point(|&number| self.rules[number].state <= state);
        &all[start..end]
    }

    pub fn is_root(&self, state: State) -> bool {
        self.roots.binary_search(&state).is_ok()
    }

    /// An alphabet with a symbol for each rule, whose arguments are the rule's calls.
    pub(super) fn rule_alphabet(&self) -> Arc<Alphabet> {
        let (mut alphabet, mut digits) = (Alphabet::default(), itoa::Buffer::new());
        for (number, rule) in self.rules.iter().enumerate() {
            alphabet.add(digits.format(number), rule.calls.len());
        }
        Arc::new(alphabet)
    }

    /// The automaton over [`Transducer::rule_alphabet`] that accepts the trees of rules which fit
    /// together. It has the same states, and each of its sides has the number of its rule.
    pub(super) fn skeleton(&self, budget: &Budget) -> Result<Automaton, Stop> {
        let mut builder = Builder::new(&self.rule_alphabet(), budget);
        for state in State::range(self.states.len()) {
            builder.state_with(self.is_root(state));
        }
        for (number, rule) in self.rules.iter().enumerate() {
            let children: Vec<State> = rule.calls.iter().map(|call| call.state).collect();
            let side = builder.fresh_side(Symbol::new(number), &children);
            builder.rule(side, rule.state)?;
        }
        Ok(builder.finish())
    }
}

impl Rule {
    /// How often the right side holds the answer to each call.
    pub fn uses(&self) -> Vec<usize> {
        let mut uses = vec![0; self.calls.len()];
        for call in self.right.variables() {
            uses[call] += 1;
        }
        uses
    }

    /// How often the output holds something made from each of so many arguments.
    pub fn copies(&self, rank: usize) -> Vec<usize> {
        let mut copies = vec![0; rank];
        for call in self.right.variables() {
            copies[self.calls[call].argument] += 1;
        }
        copies
    }

    pub fn variable(&self, argument: usize) -> String {
        self.variables.get(argument).cloned().unwrap_or_else(|| format!("x{}", argument + 1))
    }
}
