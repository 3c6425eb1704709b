//! Runs the automaton one argument at a time, and determinises it only as far as the input needs.
//!
//! The tree `f(a, b)` is read as `(f a) b`, which is called currying. Then there is only one kind
//! of step, whatever the rank: a [`Prefix`], which is a name with its first few arguments, takes
//! one more argument.
//!
//! ```text
//! start("f")        gives   f
//! apply(f, a)       gives   f a
//! apply(f a, b)     gives   f a b, which is the finished tree f(a, b)
//! ```
//!
//! A step is worked out on sets of states the first time, and is then looked up in a table, by the
//! row of the prefix and the column of the argument. When the cache of prefixes and sets is full,
//! it is emptied. So an automaton whose determinisation would explode makes a scan slower, but does
//! not make the cache grow.

use crate::automaton::{Automaton, Fit, Powerset, Subset};
use crate::base::limits::{Budget, Limit, Stop};
use crate::base::store::{Id, Interner};
use crate::language::Judge;
use crate::term::Symbol;
use crate::unranked::{EXTEND, Labels};
use crate::xml::Spelling;

/// A name with its first few arguments. It records only what the automaton needs to know of them,
/// so many different texts share one prefix.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Prefix {
    /// The prefix's number times the length of a row in the table of steps. This decides what
    /// happens when it takes another argument.
    pub row: u32,
    /// Stands for the set of states that it reaches as a whole tree. This decides what happens when
    /// it is itself an argument. After a step that ends a line, the top byte holds an event.
    pub column: u32,
}

/// What a step says about its line: that it has not ended, or was blank, accepted or rejected.
pub mod event {
    pub const NONE: u8 = 0;
    pub const BLANK: u8 = 1;
    pub const ACCEPTED: u8 = 2;
    pub const REJECTED: u8 = 3;
}

impl Prefix {
    /// An argument that leaves any prefix as it is. It lets a step be taken where there is no
    /// argument to give.
    pub const NOTHING: Prefix = Prefix { row: 0, column: 0 };
    /// The stream itself, seen as a node whose arguments are the lines.
    pub const STREAM: Prefix = Prefix { row: 1, column: 0 };
    /// An empty line, as an argument of the stream.
    pub const BLANK: Prefix = Prefix { row: 0, column: 1 };
    /// The column of the first set of states. The two before it belong to `NOTHING` and `BLANK`.
    const FIRST_SET: u32 = 2;

    #[inline]
    pub fn event(self) -> u8 {
        (self.column >> 24) as u8
    }

    fn subset(self) -> Subset {
        Subset(self.column - Prefix::FIRST_SET)
    }
}

/// A mark on the column of a step that ends a line. Every step of [`Prefix::STREAM`] has it, and no
/// other step does. So a line that ends inside a tree asks for a step that is never in the table,
/// and the inner loop notices it without a test of its own.
pub const AT_LINE_END: u32 = 1 << 31;

/// A cache of the steps that were taken. A step's slot is the sum of its row and column, modulo the
/// number of slots.
///
/// The first half of the array has the keys: each a row and a column, with its mark if it has one.
/// The second half has the results. An unused slot is all zeros, which is itself a correct step:
/// `NOTHING` applied to `NOTHING` gives `NOTHING`. So no slot needs a flag to say that it is empty.
pub struct Steps(Box<[[u32; 2]; 2 * STEPS]>);

const STEPS: usize = 1 << 16;
const FIRST_STRIDE: u32 = 15;
const LONGEST_STRIDE: u32 = 127;

/// How many 32-bit words may be cached, on top of what the open subtrees need.
const CAPACITY: usize = 2 << 20;

impl Steps {
    fn new() -> Steps {
        // Zeroed pages of memory cost nothing until they are used.
        Steps(
            vec![[0; 2]; 2 * STEPS]
                .try_into()
                .unwrap_or_else(|_| unreachable!("that is the length")),
        )
    }

    /// Looks up the step from the prefix with this row, by the argument with this column. The
    /// column may carry the mark [`AT_LINE_END`].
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

/// What judges the lines that are documents, which the machine cannot do.
#[derive(Clone, Copy)]
pub struct Typed<'a> {
    pub judge: &'a Judge<'a>,
    /// Whether every line is one, since the language has documents.
    pub takes_all: bool,
    /// Whether the language is ranked, and so are the lines that have no `[`.
    pub are_ranked: bool,
}

impl Typed<'_> {
    /// Whether a line may be a document if it has this label.
    pub fn may_be_document(&self, label: &str, is_leaf: bool) -> bool {
        self.takes_all
            || match Spelling::of(label) {
                Spelling::Word | Spelling::Doubtful => false,
                Spelling::Leaf => is_leaf,
                Spelling::Namespaced => true,
            }
    }
}

pub struct Machine<'a> {
    pub typed: Option<Typed<'a>>,
    is_stepwise: bool,
    automaton: &'a Automaton,
    /// The classes of labels, if the trees are unranked. The automaton is then a stepwise one,
    /// which is curried already.
    pub labels: Option<&'a Labels>,
    powerset: Powerset<'a>,
    /// Each prefix as a list of words. The first is the set of states that it reaches as a whole
    /// tree, and the second its number of arguments. Then come two words for each symbol of its
    /// name that could take more arguments: the symbol, and its [`Fit`], which is the set of the
    /// left sides of rules that match the arguments so far.
    prefixes: Interner<usize, u32>,
    is_accepting: Vec<bool>,
    pub steps: Steps,
    /// The length of a row of `steps`. It grows with the number of sets, up to `LONGEST_STRIDE`.
    /// Short rows keep the steps close together in memory, and rows with room for every column keep
    /// one step from displacing another, for as long as the table is large enough.
    stride: u32,
    capacity: usize,
    scratch: Vec<u32>,
    /// How often the cache has been emptied. All prefixes get new numbers each time, so whoever
    /// keeps prefixes must watch this.
    pub generation: u32,
}

impl<'a> Machine<'a> {
    pub fn new(automaton: &'a Automaton, labels: Option<&'a Labels>) -> Machine<'a> {
        let mut machine = Machine {
            typed: None,
            is_stepwise: labels.is_some(),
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

    /// The machine of a stepwise automaton whose classes the caller works out.
    pub fn of_classes(automaton: &'a Automaton) -> Machine<'a> {
        Machine { is_stepwise: true, ..Machine::new(automaton, None) }
    }

    pub fn with_typed(self, typed: Typed<'a>) -> Machine<'a> {
        Machine { typed: Some(typed), ..self }
    }

    #[inline]
    pub fn accepts(&self, tree: Prefix) -> bool {
        self.is_accepting[(tree.row / self.stride) as usize]
    }

    /// Returns the prefix of a name that has no arguments yet. A name that is not in the alphabet
    /// reaches no state, whatever arguments follow.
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

    /// Returns the prefix of an unranked node that has a label of this class, and no children yet.
    pub fn start_with(&mut self, class: Symbol) -> Prefix {
        self.scratch.splice(.., [self.powerset.constant(class).0, 0]);
        self.intern_scratch()
    }

    /// Gives `prefix` one more argument. `live` must hold the other prefixes that the caller still
    /// needs: if the cache is emptied, they are given their new numbers.
    #[inline]
    pub fn apply(&mut self, prefix: Prefix, argument: Prefix, live: &mut [Prefix]) -> Prefix {
        self.steps
            .known(prefix.row, argument.column)
            .unwrap_or_else(|| self.learn(prefix, argument, live))
    }

    /// Gives the stream a finished line as its argument. The result's event is the verdict.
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

    /// Works out a step that the table lacks, and records it. Then empties the cache if it is full,
    /// or if the rows must grow.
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
        if self.is_stepwise {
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
        // No symbol can take another argument, so the count of arguments no longer matters. With it
        // cleared, all finished trees that reach the same states share one prefix.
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

    /// Charges the budget for the work done since the last call, and checks the memory in use.
    /// Emptying the cache does not bound that, since it keeps all that the open subtrees need.
    #[inline]
    pub fn charge(&mut self, budget: &Budget) -> Result<(), Stop> {
        self.powerset.charge(budget)?;
        // A column has only 24 bits for its set, and a row as many for its number. To come near
        // that counts as passing the limit.
        let words = if self.powerset.subset_count().max(self.prefixes.len()) >> 23 > 0 {
            u64::MAX
        } else {
            self.words() as u64
        };
        budget.allow_words(Limit::Subsets, words, "the total size of the run's sets of states")
    }

    /// Whether the sets have outgrown the rows, and the rows can still be made longer.
    fn is_cramped(&self) -> bool {
        self.stride < LONGEST_STRIDE
            && self.powerset.subset_count() as u32 + Prefix::FIRST_SET >= self.stride
    }

    fn words(&self) -> usize {
        self.powerset.words() + self.prefixes.words()
    }

    /// Empties the cache of all but the `live` prefixes, which get new numbers.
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
