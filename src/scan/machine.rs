//! The automaton, curried and lazily determinised.
//!
//! `f(a, b)` is read as `(f a) b`, so that there is one kind of step: a [`Prefix`], a name with some
//! of its arguments, takes one more. The steps taken so far are cached, and when the cache is full
//! it is emptied. So an automaton whose determinisation explodes is slower, but never larger.

use crate::automaton::{Automaton, Fit, Powerset, Subset};
use crate::limits::{Budget, Limit, Stop};
use crate::store::{Id, Interner, id};
use crate::term::Symbol;

id! {
    /// A name with its first few arguments, as far as the automaton can tell them apart.
    Prefix
}

impl Prefix {
    /// As an argument, it changes nothing.
    pub const NOTHING: Prefix = Prefix(0);
}

/// A step that was taken. All zeros is a true one: nothing applied to nothing.
type Step = [u32; 4];

const STEPS: usize = 1 << 16;

/// The words that may be cached, beside what the open subtrees need.
const CAPACITY: usize = 2 << 20;

pub struct Machine<'a> {
    automaton: &'a Automaton,
    powerset: Powerset<'a>,
    /// A prefix is the set of states that it reaches as a whole tree, and its number of arguments;
    /// then, for each symbol of its name that could take more, the symbol and its fit.
    prefixes: Interner<Prefix, u32>,
    is_accepting: Vec<bool>,
    steps: Box<[Step; STEPS]>,
    /// The length of a row of `steps`. While the prefixes are few, their steps lie close together
    /// and none displaces another; later it serves as a hash.
    stride: u32,
    capacity: usize,
    scratch: Vec<u32>,
    /// How often the cache was emptied. Each time, all prefixes get new numbers.
    pub generation: u32,
}

impl<'a> Machine<'a> {
    pub fn new(automaton: &'a Automaton) -> Machine<'a> {
        let mut machine = Machine {
            automaton,
            powerset: Powerset::new(automaton),
            prefixes: Interner::default(),
            is_accepting: vec![false],
            // Zeroed pages cost nothing until they are used.
            steps: vec![[0; 4]; STEPS].try_into().unwrap_or_else(|_| unreachable!("the length is STEPS")),
            stride: 0,
            capacity: CAPACITY,
            scratch: Vec::new(),
            generation: 0,
        };
        machine.prefixes.intern(&[]);
        machine
    }

    #[inline]
    pub fn accepts(&self, tree: Prefix) -> bool {
        self.is_accepting[tree]
    }

    /// A name without arguments. A foreign one reaches no state, whatever follows.
    pub fn start(&mut self, name: &str) -> Prefix {
        self.scratch.splice(.., [Subset::EMPTY.0, 0]);
        for symbol in self.automaton.alphabet().named(name) {
            match self.automaton.alphabet().rank(symbol) {
                0 => self.scratch[0] = self.powerset.constant(symbol).0,
                _ => self.scratch.extend([symbol.0, Fit::NONE.0]),
            }
        }
        self.intern_scratch()
    }

    #[inline(always)]
    pub fn known(&self, prefix: Prefix, argument: Prefix) -> Option<Prefix> {
        let [left, right, result, _] = self.steps[self.slot(prefix, argument)];
        (left == prefix.0 && right == argument.0).then_some(Prefix(result))
    }

    #[inline(always)]
    fn slot(&self, prefix: Prefix, argument: Prefix) -> usize {
        prefix.0.wrapping_mul(self.stride).wrapping_add(argument.0) as usize % STEPS
    }

    /// Gives `prefix` one more argument. If the cache is emptied, `live` is renumbered.
    #[inline]
    pub fn apply(&mut self, prefix: Prefix, argument: Prefix, live: &mut [Prefix]) -> Prefix {
        self.known(prefix, argument).unwrap_or_else(|| self.learn(prefix, argument, live))
    }

    #[cold]
    fn learn(&mut self, prefix: Prefix, argument: Prefix, live: &mut [Prefix]) -> Prefix {
        let mut result = if argument == Prefix::NOTHING { prefix } else { self.work_out(prefix, argument) };
        let slot = self.slot(prefix, argument);
        self.steps[slot] = [prefix.0, argument.0, result.0, 0];
        if self.words() > self.capacity {
            self.forget(live.iter_mut().chain([&mut result]));
            self.capacity = CAPACITY + 2 * self.words() + live.len();
        }
        result
    }

    fn work_out(&mut self, prefix: Prefix, argument: Prefix) -> Prefix {
        let child = Subset(self.prefixes[argument][0]);
        let words = &self.prefixes[prefix];
        let place = words[1] as usize;
        self.scratch.splice(.., [Subset::EMPTY.0, words[1] + 1]);
        for &[symbol, fit] in words[2..].as_chunks().0 {
            let fit = self.powerset.narrow((place > 0).then_some(Fit(fit)), Symbol(symbol), place, child);
            if self.automaton.alphabet().rank(Symbol(symbol)) == place + 1 {
                self.scratch[0] = self.powerset.target(fit).0;
            } else if fit != Fit::NONE {
                self.scratch.extend([symbol, fit.0]);
            }
        }
        self.intern_scratch()
    }

    fn intern_scratch(&mut self) -> Prefix {
        // Finished trees with the same states are the same, whatever their rank.
        if self.scratch.len() == 2 {
            self.scratch[1] = 0;
        }
        let prefix = self.prefixes.intern(&self.scratch);
        if prefix.index() == self.is_accepting.len() {
            self.stride =
                if prefix.0 < 255 { (prefix.0 + 1).next_multiple_of(32).min(254) + 1 } else { 40_503 };
            self.is_accepting.push(self.powerset.is_accepting(Subset(self.scratch[0])));
        }
        prefix
    }

    /// Charges the work done since the last call. Emptying the cache keeps what the open subtrees
    /// need, so that is bounded here.
    #[inline]
    pub fn charge(&mut self, budget: &Budget) -> Result<(), Stop> {
        self.powerset.charge(budget)?;
        budget.allow_words(Limit::Subsets, self.words() as u64, "the total size of the run's sets of states")
    }

    fn words(&self) -> usize {
        self.powerset.words() + self.prefixes.words()
    }

    fn forget<'p>(&mut self, live: impl Iterator<Item = &'p mut Prefix>) {
        let (tables, prefixes) = (self.powerset.forget(), std::mem::take(&mut self.prefixes));
        self.prefixes.intern(&[]);
        self.is_accepting.truncate(1);
        self.steps.fill([0; 4]);
        self.generation += 1;
        let mut adopted = vec![None; prefixes.len()];
        adopted[0] = Some(Prefix::NOTHING);
        for prefix in live {
            *prefix = *adopted[*prefix].get_or_insert_with(|| {
                self.scratch.splice(.., prefixes[*prefix].iter().copied());
                self.scratch[0] = self.powerset.adopt_subset(&tables, Subset(self.scratch[0])).0;
                for fit in self.scratch.iter_mut().skip(3).step_by(2) {
                    *fit = self.powerset.adopt_fit(&tables, Fit::new(*fit as usize)).0;
                }
                self.intern_scratch()
            });
        }
    }
}
