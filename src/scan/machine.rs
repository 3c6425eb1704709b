//! The automaton, curried and lazily determinised.
//!
//! `f(a, b)` is read as `(f a) b`, so that there is one kind of step: a [`Prefix`], a name with some
//! of its arguments, takes one more. The steps taken so far are cached, and when the cache is full
//! it is emptied. So an automaton whose determinisation explodes is slower, but never larger.

use crate::automaton::{Automaton, Fit, Powerset, Subset};
use crate::store::{Id, Interner};
use crate::term::Symbol;

/// A name with its first few arguments, as far as the automaton can tell them apart.
///
/// The number is scrambled, so that two of them make a hash with one shift.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Prefix(u32);

impl Prefix {
    /// Applied to a tree, it gives that tree.
    pub const IDENTITY: Prefix = Prefix(0);

    const SCRAMBLE: u32 = 0x9e37_79b1;
    const UNSCRAMBLE: u32 = 0x0e8b_2f51;

    fn new(index: usize) -> Prefix {
        Prefix((index as u32).wrapping_mul(Prefix::SCRAMBLE))
    }

    fn index(self) -> usize {
        self.0.wrapping_mul(Prefix::UNSCRAMBLE) as usize
    }
}

const _: () = assert!(Prefix::SCRAMBLE.wrapping_mul(Prefix::UNSCRAMBLE) == 1);

/// A step that was taken. All zeros is a true one: the identity applied to itself.
type Step = [u32; 4];

const STEPS: usize = 1 << 16;

/// The words that may be cached, beside what the open subtrees need.
const CAPACITY: usize = 2 << 20;

pub struct Machine<'a> {
    automaton: &'a Automaton,
    pub powerset: Powerset<'a>,
    /// A prefix is the set of states that it reaches as a whole tree, and its number of arguments;
    /// then, for each symbol of its name that could take more, the symbol and its fit.
    prefixes: Interner<usize, u32>,
    is_accepting: Vec<bool>,
    steps: Box<[Step; STEPS]>,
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
            capacity: CAPACITY,
            scratch: Vec::new(),
            generation: 0,
        };
        machine.prefixes.intern(&[]);
        machine
    }

    #[inline]
    pub fn accepts(&self, tree: Prefix) -> bool {
        self.is_accepting[tree.index()]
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
        let [left, right, result, _] = self.steps[slot(prefix, argument)];
        (left == prefix.0 && right == argument.0).then_some(Prefix(result))
    }

    /// Gives `prefix` one more argument. If the cache is emptied, `live` is renumbered.
    #[inline]
    pub fn apply(&mut self, prefix: Prefix, argument: Prefix, live: &mut [Prefix]) -> Prefix {
        self.known(prefix, argument).unwrap_or_else(|| self.learn(prefix, argument, live))
    }

    #[cold]
    fn learn(&mut self, prefix: Prefix, argument: Prefix, live: &mut [Prefix]) -> Prefix {
        let mut result = if prefix == Prefix::IDENTITY { argument } else { self.work_out(prefix, argument) };
        self.steps[slot(prefix, argument)] = [prefix.0, argument.0, result.0, 0];
        if self.words() > self.capacity {
            self.forget(live.iter_mut().chain([&mut result]));
            self.capacity = CAPACITY + 2 * self.words() + live.len();
        }
        result
    }

    fn work_out(&mut self, prefix: Prefix, argument: Prefix) -> Prefix {
        let child = Subset(self.prefixes[argument.index()][0]);
        let words = &self.prefixes[prefix.index()];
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
        let index = self.prefixes.intern(&self.scratch);
        if index == self.is_accepting.len() {
            self.is_accepting.push(self.powerset.is_accepting(Subset(self.scratch[0])));
        }
        Prefix::new(index)
    }

    pub fn words(&self) -> usize {
        self.powerset.words() + self.prefixes.words()
    }

    fn forget<'p>(&mut self, live: impl Iterator<Item = &'p mut Prefix>) {
        let (tables, prefixes) = (self.powerset.forget(), std::mem::take(&mut self.prefixes));
        self.prefixes.intern(&[]);
        self.is_accepting.truncate(1);
        self.steps.fill([0; 4]);
        self.generation += 1;
        let mut adopted = vec![None; prefixes.len()];
        adopted[0] = Some(Prefix::IDENTITY);
        for prefix in live {
            *prefix = *adopted[prefix.index()].get_or_insert_with(|| {
                self.scratch.splice(.., prefixes[prefix.index()].iter().copied());
                self.scratch[0] = self.powerset.adopt_subset(&tables, Subset(self.scratch[0])).0;
                for fit in self.scratch.iter_mut().skip(3).step_by(2) {
                    *fit = self.powerset.adopt_fit(&tables, Fit::new(*fit as usize)).0;
                }
                self.intern_scratch()
            });
        }
    }
}

#[inline(always)]
fn slot(prefix: Prefix, argument: Prefix) -> usize {
    usize::from(((prefix.0 >> 16) ^ argument.0) as u16)
}
