//! Moore machines: complete deterministic automata on strings, with an output in each state.
//!
//! The output generalises acceptance. A pattern's machine outputs a `bool`, while that of a bound
//! outputs whether the numeral read so far is less, equal or greater.
//!
//! No machine is written out by hand. [`Machine::explore`] takes a start state and a step function,
//! and tabulates the states that can be reached.

use super::alphabet::Alphabet;
use crate::base::limits::{Budget, Limit, Stop};
use crate::base::store::Interner;
use std::hash::Hash;

/// Fails if `steps` are too many. It is meant for small steps that each keep at most a few words of
/// memory, so 32 of them count as one subset. At the default limit they take a fraction of a
/// second.
#[inline]
pub fn allow_work(budget: &Budget, steps: usize, what: &'static str) -> Result<(), Stop> {
    budget.allow(Limit::Subsets, steps as u64 / 32, what)
}

/// State 0 is the start, and every state can be reached.
#[derive(Clone, Debug)]
pub struct Machine<T> {
    pub alphabet: Alphabet,
    /// A row of targets for each state, with a column for each class.
    targets: Vec<u32>,
    pub outputs: Vec<T>,
}

impl<T> Machine<T> {
    /// Builds the states that `start` leads to. A state is a list, such as a subset or a tuple.
    /// `step` appends the successor to an empty list, and returns the work that this took.
    pub fn explore<S: Copy + Eq + Hash>(
        alphabet: Alphabet,
        start: &[S],
        mut step: impl FnMut(&[S], char, &mut Vec<S>) -> usize,
        mut output: impl FnMut(&[S]) -> T,
        budget: &Budget,
    ) -> Result<Machine<T>, Stop> {
        let mut states = Interner::<usize, S>::default();
        states.intern(start);
        let (mut targets, mut outputs, mut next, mut total) =
            (Vec::new(), Vec::new(), Vec::new(), 0);
        while outputs.len() < states.len() {
            let state = outputs.len();
            outputs.push(output(&states[state]));
            for class in &alphabet.classes {
                next.clear();
                let work = 1 + step(&states[state], class.plainest, &mut next);
                targets.push(states.intern(&next) as u32);
                total += work;
                budget.spend(work)?;
                allow_work(budget, total, "the automaton of the datatypes")?;
            }
        }
        Ok(Machine { alphabet, targets, outputs })
    }

    /// Tabulates a fold over the characters of a string. The fold must take finitely many values,
    /// and treat all characters of a class alike.
    pub fn of_fold<S: Copy + Eq + Hash>(
        alphabet: Alphabet,
        start: S,
        step: impl Fn(S, char) -> S,
        output: impl Fn(S) -> T,
        budget: &Budget,
    ) -> Result<Machine<T>, Stop> {
        let step = |state: &[S], c, next: &mut Vec<S>| {
            next.push(step(state[0], c));
            size_of::<S>() / 4
        };
        Machine::explore(alphabet, &[start], step, |state| output(state[0]), budget)
    }

    pub fn constant(output: T) -> Machine<T> {
        Machine { alphabet: Alphabet::of([]), targets: vec![0], outputs: vec![output] }
    }

    /// Runs both machines at once.
    pub fn zip<U: Copy, V>(
        &self,
        other: &Machine<U>,
        output: impl Fn(T, U) -> V,
        budget: &Budget,
    ) -> Result<Machine<V>, Stop>
    where
        T: Copy,
    {
        let alphabet = Alphabet::common([&self.alphabet, &other.alphabet]);
        let step = |(a, b), c| (self.step(a, c), other.step(b, c));
        Machine::of_fold(
            alphabet,
            (0, 0),
            step,
            |(a, b)| output(*self.output(a), *other.output(b)),
            budget,
        )
    }

    pub fn map<U>(&self, output: impl Fn(&T) -> U) -> Machine<U> {
        let outputs = self.outputs.iter().map(output).collect();
        Machine { alphabet: self.alphabet.clone(), targets: self.targets.clone(), outputs }
    }

    /// Merges the states that no string tells apart, by Moore's rounds of refinement.
    pub fn minimized(&self, budget: &Budget) -> Result<Machine<T>, Stop>
    where
        T: Copy + Into<u32>,
    {
        let mut blocks = Vec::from_iter(self.outputs.iter().map(|&output| output.into()));
        let (mut count, mut signature) = (0, Vec::new());
        for round in 1.. {
            allow_work(budget, round * self.targets.len(), "the automaton of the datatypes")?;
            // Two states stay in one block if they were in one, and their successors are too.
            let mut signatures = Interner::<usize, u32>::default();
            blocks = Vec::from_iter((0..blocks.len()).map(|state| {
                signature.clear();
                signature.extend(self.row(state).iter().map(|&target| blocks[target as usize]));
                signature.push(blocks[state]);
                signatures.intern(&signature) as u32
            }));
            if std::mem::replace(&mut count, signatures.len()) == signatures.len() {
                break;
            }
        }
        let mut members = vec![0; count];
        (0..).zip(&blocks).for_each(|(state, &block)| members[block as usize] = state);
        let step = |block: u32, c| blocks[self.step(members[block as usize], c) as usize];
        Machine::of_fold(
            self.alphabet.clone(),
            blocks[0],
            step,
            |block| *self.output(members[block as usize]),
            budget,
        )
    }

    #[inline]
    pub fn step(&self, state: u32, c: char) -> u32 {
        self.targets[state as usize * self.alphabet.classes.len() + self.alphabet.class(c)]
    }

    #[inline]
    pub fn output(&self, state: u32) -> &T {
        &self.outputs[state as usize]
    }

    /// The successors of `state`, in the order of the classes.
    pub fn row(&self, state: usize) -> &[u32] {
        let width = self.alphabet.classes.len();
        &self.targets[state * width..][..width]
    }

    #[inline]
    pub fn run(&self, text: &str) -> &T {
        self.output(text.chars().fold(0, |state, c| self.step(state, c)))
    }
}
