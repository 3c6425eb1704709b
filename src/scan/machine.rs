//! The automaton, curried and lazily determinised.
//!
//! `f(a, b)` is read as `(f a) b`, so that there is one kind of step: a [`Prefix`], a name with some
//! of its arguments, takes one more. The steps taken so far are cached, and when the cache is full
//! it is emptied. So an automaton whose determinisation explodes is slower, but never larger.

use crate::automaton::{Automaton, Fit, Powerset, Subset};
use crate::base::limits::{Budget, Limit, Stop};
use crate::base::store::{Id, Interner};
use crate::term::Symbol;
use crate::unranked::{EXTEND, Labels};

/// A name with its first few arguments, as far as the automaton can tell them apart.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Prefix {
    /// Its number times the length of a row, which settles what it does with another argument.
    pub row: u32,
    /// The set of states that it reaches, which settles what it does as one. The top byte is an event.
    pub column: u32,
}

/// What a step did to the count of lines.
pub mod event {
    pub const NONE: u8 = 0;
    pub const BLANK: u8 = 1;
    pub const ACCEPTED: u8 = 2;
    pub const REJECTED: u8 = 3;
}

impl Prefix {
    /// As an argument, it changes nothing.
    pub const NOTHING: Prefix = Prefix { row: 0, column: 0 };
    /// The stream itself, whose arguments are the lines.
    pub const STREAM: Prefix = Prefix { row: 1, column: 0 };
    /// The argument that an empty line is.
    pub const BLANK: Prefix = Prefix { row: 0, column: 1 };
    const FIRST_SET: u32 = 2;

    #[inline]
    pub fn event(self) -> u8 {
        (self.column >> 24) as u8
    }

    fn subset(self) -> Subset {
        Subset(self.column - Prefix::FIRST_SET)
    }
}

/// Marks the steps at the end of a line. They are the steps of [`Prefix::STREAM`], and no others.
pub const AT_LINE_END: u32 = 1 << 31;

/// The steps that were taken, each at the sum of its row and column. All zeros is a true one.
/// The first half has the rows and the columns with their marks, and the second the results.
pub struct Steps(Box<[[u32; 2]; 2 * STEPS]>);

const STEPS: usize = 1 << 16;
const FIRST_STRIDE: u32 = 15;
const LONGEST_STRIDE: u32 = 127;

/// The words that may be cached, beside what the open subtrees need.
const CAPACITY: usize = 2 << 20;

impl Steps {
    fn new() -> Steps {
        // Zeroed pages cost nothing until they are used.
        Steps(
            vec![[0; 2]; 2 * STEPS]
                .try_into()
                .unwrap_or_else(|_| unreachable!("that is the length")),
        )
    }

    /// What the prefix with this row gives with the argument of this column, which may be marked.
    #[inline(always)]
    pub fn known(&self, row: u32, column: u32) -> Option<Prefix> {
        let slot = row.wrapping_add(column) as usize % STEPS;
        let (key, result) = (&self.0[slot], &self.0[STEPS + slot]);
        (key[0] == row && key[1] == column).then(|| Prefix { row: result[0], column: result[1] })
    }

    fn insert(&mut self, row: u32, column: u32, result: Prefix) {
        let slot = row.wrapping_add(column) as usize % STEPS;
        (self.0[slot], self.0[STEPS + slot]) = ([row, column], [result.row, result.column]);
    }
}

pub struct Machine<'a> {
    automaton: &'a Automaton,
    /// Set if the automaton is a stepwise one, which is curried already.
    pub labels: Option<&'a Labels>,
    powerset: Powerset<'a>,
    /// A prefix is the set of states that it reaches as a whole tree, and its number of arguments;
    /// then, for each symbol of its name that could take more, the symbol and its fit.
    prefixes: Interner<usize, u32>,
    is_accepting: Vec<bool>,
    pub steps: Steps,
    /// The length of a row of `steps`. It grows with the sets, so that steps lie close together and
    /// none displaces another while the table has room.
    stride: u32,
    capacity: usize,
    scratch: Vec<u32>,
    /// How often the cache was emptied. Each time, all prefixes get new numbers.
    pub generation: u32,
}

impl<'a> Machine<'a> {
    pub fn new(automaton: &'a Automaton, labels: Option<&'a Labels>) -> Machine<'a> {
        let mut machine = Machine {
            automaton,
            labels,
            powerset: Powerset::new(automaton),
            prefixes: Interner::default(),
            is_accepting: vec![false],
            steps: Steps::new(),
            stride: FIRST_STRIDE,
            capacity: CAPACITY,
            scratch: Vec::new(),
            generation: 0,
        };
        machine.prefixes.intern(&[]);
        machine
    }

    #[inline]
    pub fn accepts(&self, tree: Prefix) -> bool {
        self.is_accepting[(tree.row / self.stride) as usize]
    }

    /// A name without arguments. A foreign one reaches no state, whatever follows.
    pub fn start(&mut self, name: &str) -> Prefix {
        if let Some(labels) = self.labels {
            return self.start_with(labels.class(name));
        }
        self.scratch.splice(.., [Subset::EMPTY.0, 0]);
        for symbol in self.automaton.alphabet().named(name) {
            match self.automaton.alphabet().rank(symbol) {
                0 => self.scratch[0] = self.powerset.constant(symbol).0,
                _ => self.scratch.extend([symbol.0, Fit::NONE.0]),
            }
        }
        self.intern_scratch()
    }

    /// A node of a stepwise automaton, without children.
    pub fn start_with(&mut self, class: Symbol) -> Prefix {
        self.scratch.splice(.., [self.powerset.constant(class).0, 0]);
        self.intern_scratch()
    }

    /// Gives `prefix` one more argument. If the cache is emptied, `live` is renumbered.
    #[inline]
    pub fn apply(&mut self, prefix: Prefix, argument: Prefix, live: &mut [Prefix]) -> Prefix {
        self.steps
            .known(prefix.row, argument.column)
            .unwrap_or_else(|| self.learn(prefix, argument, live))
    }

    /// The step that ends a line, whose result tells the event.
    pub fn end_line(&mut self, line: Prefix) -> Prefix {
        let event = match line {
            Prefix::NOTHING => event::NONE,
            Prefix::BLANK => event::BLANK,
            _ if self.accepts(line) => event::ACCEPTED,
            _ => event::REJECTED,
        };
        let result = Prefix { column: u32::from(event) << 24, ..Prefix::STREAM };
        self.steps.insert(Prefix::STREAM.row, line.column | AT_LINE_END, result);
        result
    }

    #[cold]
    fn learn(&mut self, prefix: Prefix, argument: Prefix, live: &mut [Prefix]) -> Prefix {
        let mut result =
            if argument == Prefix::NOTHING { prefix } else { self.work_out(prefix, argument) };
        self.steps.insert(prefix.row, argument.column, result);
        if self.words() > self.capacity || self.is_cramped() {
            self.forget(live.iter_mut().chain([&mut result]));
            self.capacity = CAPACITY + 2 * self.words() + live.len();
        }
        result
    }

    fn work_out(&mut self, prefix: Prefix, argument: Prefix) -> Prefix {
        let child = argument.subset();
        let words = &self.prefixes[(prefix.row / self.stride) as usize];
        if self.labels.is_some() {
            let extended = self.powerset.step(Some(EXTEND), [Subset(words[0]), child].into_iter());
            self.scratch.splice(.., [extended.0, 0]);
            return self.intern_scratch();
        }
        let place = words[1] as usize;
        self.scratch.splice(.., [Subset::EMPTY.0, words[1] + 1]);
        for &[symbol, fit] in words[2..].as_chunks().0 {
            let fit =
                self.powerset.narrow((place > 0).then_some(Fit(fit)), Symbol(symbol), place, child);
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
        let (row, column) =
            (self.prefixes.intern(&self.scratch), self.scratch[0] + Prefix::FIRST_SET);
        if row == self.is_accepting.len() {
            self.is_accepting.push(self.powerset.is_accepting(Subset(self.scratch[0])));
        }
        Prefix { row: row as u32 * self.stride, column }
    }

    /// Charges the work done since the last call. Emptying the cache keeps what the open subtrees
    /// need, so that is bounded here.
    #[inline]
    pub fn charge(&mut self, budget: &Budget) -> Result<(), Stop> {
        self.powerset.charge(budget)?;
        // A column has 24 bits for its set, and a row as many for its number.
        let words = if self.powerset.subset_count().max(self.prefixes.len()) >> 23 > 0 {
            u64::MAX
        } else {
            self.words() as u64
        };
        budget.allow_words(Limit::Subsets, words, "the total size of the run's sets of states")
    }

    fn is_cramped(&self) -> bool {
        self.stride < LONGEST_STRIDE
            && self.powerset.subset_count() as u32 + Prefix::FIRST_SET >= self.stride
    }

    fn words(&self) -> usize {
        self.powerset.words() + self.prefixes.words()
    }

    fn forget<'p>(&mut self, live: impl Iterator<Item = &'p mut Prefix>) {
        let old_stride = self.stride;
        while self.is_cramped() {
            self.stride = 2 * self.stride + 1;
        }
        let (tables, prefixes) = (self.powerset.forget(), std::mem::take(&mut self.prefixes));
        self.prefixes.intern(&[]);
        self.is_accepting.truncate(1);
        self.steps = Steps::new();
        self.generation += 1;
        let mut adopted = vec![None; prefixes.len()];
        adopted[0] = Some(Prefix::NOTHING);
        for prefix in live {
            let number = (prefix.row / old_stride) as usize;
            *prefix = *adopted[number].get_or_insert_with(|| {
                self.scratch.splice(.., prefixes[number].iter().copied());
                self.scratch[0] = self.powerset.adopt_subset(&tables, Subset(self.scratch[0])).0;
                for fit in self.scratch.iter_mut().skip(3).step_by(2) {
                    *fit = self.powerset.adopt_fit(&tables, Fit::new(*fit as usize)).0;
                }
                self.intern_scratch()
            });
        }
    }
}
