//! Whether one automaton is another with its states renamed.
//!
//! The states of both get *colours*, such that a renaming must keep each colour. At first only final
//! states differ from others. Then states of one colour are told apart by the colours in the rules
//! that they occur in, until nothing changes. If each colour then has one state on each side, those
//! pairs are the only renaming that could work. That is always so for trimmed deterministic automata.
//!
//! Otherwise a state is paired with each candidate in turn, and the pair gets a colour of its own.
//! A guess that leaves a colour with more states on one side than on the other is taken back.

use crate::automaton::{Automaton, State};
use crate::base::limits::{Budget, Stop};
use crate::base::store::{Id, Lists};
use rustc_hash::FxHashSet;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

/// The states of both automata are numbered together, the left ones first.
struct Colouring<'a> {
    /// How many states each automaton has.
    half: usize,
    /// Each rule as the number of its symbol, its target and its children.
    rules: Lists<usize, usize>,
    rules_with: Lists<usize, usize>,
    colours: Vec<usize>,
    /// For each colour, how many states of each side have it.
    counts: Vec<[usize; 2]>,
    /// For each state, the sum of a hash of each place where it occurs, with the colours around it.
    surroundings: Vec<u64>,
    /// The states whose surroundings have changed since they were last compared.
    touched: Vec<usize>,
    /// Each change of colour so far, with the colour before it.
    trail: Vec<(usize, usize)>,
    budget: &'a Budget,
}

/// A left state that is being paired by guessing.
struct Guess {
    state: usize,
    /// The first right state that had no partner when the guessing began, and the next to try.
    first_free: usize,
    next: usize,
    trail_length: usize,
    colour_count: usize,
}

impl Automaton {
    /// For each state, the one of `other` that it becomes. Symbols without a rule do not count.
    pub fn renaming_to(
        &self,
        other: &Automaton,
        budget: &Budget,
    ) -> Result<Option<Vec<State>>, Stop> {
        let half = self.state_count();
        if (half, self.rules.len()) != (other.state_count(), other.rules.len()) {
            return Ok(None);
        }
        let (symbols, mut rules) = (other.alphabet.translate(&self.alphabet), Lists::default());
        for (automaton, offset) in [(self, 0), (other, half)] {
            for &(side, target) in &automaton.rules {
                let own = automaton.symbol(side);
                let Some(symbol) = (if offset == 0 { Some(own) } else { symbols[own] }) else {
                    return Ok(None);
                };
                let states = [&target].into_iter().chain(automaton.children(side));
                rules.push(
                    [symbol.index()].into_iter().chain(states.map(|own| own.index() + offset)),
                );
            }
        }
        let finals = self.finals.iter().chain(&other.finals);
        let colours = finals.map(|&is_final| usize::from(is_final)).collect();
        Colouring::new(rules, colours, budget)?.search()
    }
}

impl<'a> Colouring<'a> {
    fn new(
        rules: Lists<usize, usize>,
        colours: Vec<usize>,
        budget: &'a Budget,
    ) -> Result<Self, Stop> {
        let mut occurrences = Vec::new();
        for rule in 0..rules.len() {
            occurrences.extend(rules[rule][1..].iter().map(|&state| (state, rule)));
        }
        occurrences.sort_unstable();
        occurrences.dedup();
        let (count, mut counts) = (colours.len(), vec![[0; 2]; 2]);
        for (state, &colour) in colours.iter().enumerate() {
            counts[colour][usize::from(state >= count / 2)] += 1;
        }
        let mut colouring = Colouring {
            half: count / 2,
            rules_with: Lists::grouped(count, occurrences.into_iter()),
            rules,
            colours,
            counts,
            surroundings: vec![0; count],
            touched: (0..count).collect(),
            trail: Vec::new(),
            budget,
        };
        for rule in 0..colouring.rules.len() {
            colouring.count_rule(rule, u64::wrapping_add)?;
        }
        Ok(colouring)
    }

    fn search(mut self) -> Result<Option<Vec<State>>, Stop> {
        let mut guesses: Vec<Guess> = Vec::new();
        let mut is_possible =
            self.counts.iter().all(|[left, right]| left == right) && self.refine()?;
        loop {
            if is_possible {
                let is_free = |&state: &usize| self.counts[self.colours[state]][0] > 1;
                let (left, right) =
                    guesses.last().map_or((0, self.half), |last| (last.state, last.first_free));
                match ((left..self.half).find(is_free), (right..2 * self.half).find(is_free)) {
                    (Some(state), Some(first_free)) => guesses.push(Guess {
                        state,
                        first_free,
                        next: first_free,
                        trail_length: self.trail.len(),
                        colour_count: self.counts.len(),
                    }),
                    _ if let Some(renaming) = self.renaming() => return Ok(Some(renaming)),
                    _ => {}
                }
            }
            let Some(guess) = guesses.last_mut() else { return Ok(None) };
            self.take_back(guess)?;
            let colour = self.colours[guess.state];
            let candidate = (guess.next..2 * self.half).find(|&own| self.colours[own] == colour);
            self.budget.spend(1 + candidate.unwrap_or(2 * self.half) - guess.next)?;
            is_possible = match candidate {
                Some(candidate) => {
                    guess.next = candidate + 1;
                    self.give_new_colour(&[guess.state, candidate])? && self.refine()?
                }
                None => {
                    guesses.pop();
                    false
                }
            };
        }
    }

    /// Splits the colours until they are stable. Returns whether the two sides still match.
    fn refine(&mut self) -> Result<bool, Stop> {
        while !self.touched.is_empty() {
            let mut touched: Vec<(usize, u64, usize)> = Vec::new();
            for state in self.touched.drain(..) {
                touched.push((self.colours[state], self.surroundings[state], state));
            }
            touched.sort_unstable();
            touched.dedup();
            self.budget.spend(8 * touched.len())?;
            for class in touched.chunk_by(|x, y| x.0 == y.0) {
                let mut groups: Vec<_> = class.chunk_by(|x, y| x.1 == y.1).collect();
                // The untouched states keep the colour, or else the largest group does.
                if class.len() == self.counts[class[0].0].iter().sum::<usize>() {
                    groups.sort_by_key(|group| group.len());
                    groups.pop();
                }
                for group in groups {
                    if !self.give_new_colour(&Vec::from_iter(group.iter().map(|own| own.2)))? {
                        return Ok(false);
                    }
                }
            }
        }
        Ok(true)
    }

    /// Returns whether as many of the states are left ones as right ones.
    fn give_new_colour(&mut self, states: &[usize]) -> Result<bool, Stop> {
        let colour = self.counts.len();
        self.counts.push([0; 2]);
        for &state in states {
            self.trail.push((state, self.colours[state]));
            self.recolour(state, colour)?;
        }
        Ok(self.counts[colour][0] == self.counts[colour][1])
    }

    fn take_back(&mut self, guess: &Guess) -> Result<(), Stop> {
        for (state, colour) in self.trail.split_off(guess.trail_length).into_iter().rev() {
            self.recolour(state, colour)?;
        }
        self.counts.truncate(guess.colour_count);
        self.touched.clear();
        Ok(())
    }

    fn recolour(&mut self, state: usize, colour: usize) -> Result<(), Stop> {
        for place in 0..self.rules_with[state].len() {
            self.count_rule(self.rules_with[state][place], u64::wrapping_sub)?;
        }
        let side = usize::from(state >= self.half);
        self.counts[self.colours[state]][side] -= 1;
        self.counts[colour][side] += 1;
        self.colours[state] = colour;
        for place in 0..self.rules_with[state].len() {
            let rule = self.rules_with[state][place];
            self.count_rule(rule, u64::wrapping_add)?;
            self.touched.extend(&self.rules[rule][1..]);
        }
        Ok(())
    }

    /// Adds a rule to the surroundings of its states, or takes it away.
    fn count_rule(&mut self, rule: usize, change: fn(u64, u64) -> u64) -> Result<(), Stop> {
        let (symbol, states) = (self.rules[rule][0], &self.rules[rule][1..]);
        let hasher = BuildHasherDefault::<DefaultHasher>::default();
        let colours: Vec<usize> = states.iter().map(|&state| self.colours[state]).collect();
        let whole = hasher.hash_one((symbol, colours));
        for (place, &state) in states.iter().enumerate() {
            self.surroundings[state] =
                change(self.surroundings[state], hasher.hash_one((whole, place)));
        }
        self.budget.spend(16 * states.len())
    }

    /// Pairs the states by colour. Hashes can collide, so the rules themselves have the last word.
    fn renaming(&self) -> Option<Vec<State>> {
        let mut partners = vec![0; self.counts.len()];
        for state in self.half..2 * self.half {
            partners[self.colours[state]] = state;
        }
        let partner = |state: usize| partners[self.colours[state]];
        let count = self.rules.len() / 2;
        let wanted: FxHashSet<&[usize]> =
            (count..2 * count).map(|rule| &self.rules[rule]).collect();
        for rule in (0..count).map(|rule| &self.rules[rule]) {
            let renamed = [rule[0]].into_iter().chain(rule[1..].iter().map(|&own| partner(own)));
            if !wanted.contains(&Vec::from_iter(renamed)[..]) {
                return None;
            }
        }
        Some((0..self.half).map(|state| State::new(partner(state) - self.half)).collect())
    }
}
