//! The rounds of completion.
//!
//! A round finds the matches of left sides that are new, resolves those that are critical pairs,
//! and then lets the equations merge states. Completion ends with the first round that changes
//! nothing.

use super::growing::Growing;
use super::matcher::{Match, Matcher};
use super::merging::Merging;
use super::record::{CriticalPair, Merge, Record, Round};
use super::samples::Samples;
use crate::automaton::{Automaton, State};
use crate::base::limits::{Budget, Limit, Stop};
use crate::base::store::Names;
use crate::rewriting::failure::Failure;
use crate::rewriting::growth::Growth;
use crate::rewriting::system::{Equations, Rule, System, require_constant};
use crate::term::{Alphabet, Signature, Symbol, Witness};

/// If each round doubles the states, memory runs out long before the rounds do. So `max_rounds`
/// also bounds the states: this many for each round, and some more for each part of the input.
const STATES_PER_ROUND: u64 = 1000;
const STATES_PER_PART: u64 = 10;

pub struct Reachable {
    /// It accepts every reachable term.
    pub automaton: Automaton,
    /// The first thing that may have added other terms.
    pub inexact: Option<Inexact>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Inexact {
    /// This equation merged states.
    Merged(usize),
    /// This rule copied a variable that stood for several terms, and the copies may now differ.
    Copied(usize),
}

impl Reachable {
    /// Whether it is certain to accept reachable terms only.
    pub fn is_exact(&self) -> bool {
        self.inexact.is_none()
    }
}

impl System {
    /// The terms that those of `start` rewrite to, in any number of steps. A `record` gets each
    /// round.
    pub fn reachable(
        &self,
        start: &Automaton,
        equations: Option<&Equations>,
        record: Option<&mut Record>,
        budget: &Budget,
    ) -> Result<Reachable, Failure> {
        self.refuse(|rule| {
            rule.variable_left_side().or(rule.not_left_linear()).or(rule.new_variable())
        })?;
        let alphabet = Alphabet::union(self.alphabet(), start.alphabet());
        require_constant(&alphabet)?;
        // A step may drop a variable, and so make a term out of a match with a state that has none.
        let start = start.trim(budget)?;
        let mut completion = Completion::new(self, &start, equations, &alphabet, budget)?;
        completion.most_changes = record.as_ref().map_or(0, |record| record.most_changes);
        if let Err(stop) = completion.run() {
            let Some((_, rule, top)) = completion.largest.filter(|_| stop != Stop::Cancelled)
            else {
                return Err(stop.into());
            };
            let root = completion.samples.term(top);
            let term =
                Witness { signature: Signature::of(&alphabet), dag: completion.samples.dag, root };
            let states = completion.automaton.state_count();
            let growth = Growth { rounds: completion.round_count, states, rule, term };
            return Err(Failure::Growing(stop, Box::new(growth)));
        }
        let names = state_names(&start, completion.automaton.state_count());
        if let Some(record) = record {
            (record.rounds, record.names) = (completion.rounds, names.clone());
        }
        let automaton = completion.automaton.finish(&alphabet, names, start.finals(), budget)?;
        Ok(Reachable { automaton, inexact: completion.inexact })
    }
}

/// The start automaton's names, and then p1, p2 and so on.
fn state_names(start: &Automaton, count: usize) -> Names {
    let mut names = Names::default();
    for state in start.states() {
        names.intern(&start.names().get(state));
    }
    for number in 1u64.. {
        if names.len() == count {
            break;
        }
        names.intern(&format!("p{number}"));
    }
    names
}

struct Completion<'a> {
    rules: &'a [Rule],
    /// For each rule, the variables that its right side has twice.
    copied: Vec<Vec<usize>>,
    automaton: Growing,
    left_sides: Matcher,
    merging: Merging,
    samples: Samples,
    inexact: Option<Inexact>,
    /// The right side to show if completion does not end, with its rule and its state. The first
    /// entry is its round and its size, so the maximum is the largest of the latest round.
    largest: Option<((usize, u64), usize, State)>,
    round_count: usize,
    most_states: u64,
    /// The record of each round. It stays empty if `most_changes` is 0.
    rounds: Vec<Round>,
    most_changes: usize,
    budget: &'a Budget,
}

impl<'a> Completion<'a> {
    fn new(
        system: &'a System,
        start: &Automaton,
        equations: Option<&Equations>,
        alphabet: &Alphabet,
        budget: &'a Budget,
    ) -> Result<Completion<'a>, Stop> {
        let symbols: Vec<Symbol> = system.alphabet().symbols().collect();
        let (mut left_sides, mut copied) = (Matcher::following_links(), Vec::new());
        for rule in system.rules() {
            budget.spend(16 * rule.left.size())?;
            let counts = rule.occurrences();
            left_sides.add(&rule.left, &symbols, |variable| counts[variable][1] > 0);
            copied.push((0..counts.len()).filter(|&variable| counts[variable][1] > 1).collect());
        }
        let parts = start.rules().len()
            + system.rules().iter().map(|rule| rule.right.size()).sum::<usize>();
        Ok(Completion {
            rules: system.rules(),
            copied,
            automaton: Growing::new(start, alphabet, budget)?,
            left_sides,
            merging: equations
                .map(|equations| Merging::new(equations, alphabet))
                .unwrap_or_default(),
            samples: Samples::new(start, alphabet, budget)?,
            inexact: None,
            largest: None,
            round_count: 0,
            most_states: STATES_PER_ROUND * budget.limits.at_least_default(Limit::Rounds)
                + STATES_PER_PART * parts as u64,
            rounds: Vec::new(),
            most_changes: 0,
            budget,
        })
    }

    fn run(&mut self) -> Result<(), Stop> {
        loop {
            let mut round = Round::default();
            let matches = self.left_sides.news(&self.automaton, self.budget)?;
            for alike in matches.chunk_by(|x, y| x.pattern == y.pattern && x.values == y.values) {
                self.resolve_all(alike, &mut round)?;
            }
            let observe = |equation, gone, kept| {
                self.inexact.get_or_insert(Inexact::Merged(equation));
                round.merge_count += 1;
                if round.merge_count <= self.most_changes {
                    round.merges.push(Merge { equation, gone, kept });
                }
            };
            self.merging.run(&mut self.automaton, observe, self.budget)?;
            if round.pair_count + round.merge_count == 0 {
                return Ok(());
            }
            self.allow_round()?;
            self.round_count += 1;
            if self.most_changes > 0 {
                self.rounds.push(round);
            }
        }
    }

    fn allow_round(&self) -> Result<(), Stop> {
        if self.automaton.state_count() as u64 > self.most_states {
            return Err(self.budget.exceeded(Limit::Rounds, "the growth of completion"));
        }
        self.budget.allow(Limit::Rounds, self.round_count as u64 + 1, "completion")
    }

    /// Resolves the critical pairs among matches that differ only in their targets.
    fn resolve_all(&mut self, alike: &[Match], round: &mut Round) -> Result<(), Stop> {
        let right = &self.rules[alike[0].pattern].right;
        let mut reached = self.automaton.reached(right, &alike[0].values, self.budget)?;
        for found in alike {
            if !reached.contains(&found.target) {
                self.allow_round()?;
                let pair = self.resolve(found)?;
                self.automaton.follow_links(vec![found.target], &mut reached, self.budget)?;
                round.pair_count += 1;
                if round.pair_count <= self.most_changes {
                    round.pairs.push(pair);
                }
            }
        }
        Ok(())
    }

    /// Builds the right side from the leaves up, and links its top to the state of the left side.
    fn resolve(&mut self, found: &Match) -> Result<CriticalPair, Stop> {
        let Match { pattern: rule, ref values, target } = *found;
        let (right, mut transitions) = (&self.rules[rule].right, Vec::new());
        let top = right.fold(
            |variable| values[variable],
            |symbol, children| {
                let (state, is_new) = self.automaton.state_for(symbol, children);
                if is_new {
                    self.samples.push(symbol, children);
                    if self.most_changes > 0 {
                        transitions.push((symbol, children.to_vec(), state));
                    }
                }
                state
            },
        );
        self.automaton.link(top, target);
        if !self.copied[rule].iter().all(|&variable| self.samples.is_only(values[variable])) {
            self.inexact.get_or_insert(Inexact::Copied(rule));
        }
        let size = self.samples.dag.size(self.samples.term(top));
        self.largest = self.largest.max(Some(((self.round_count, size), rule, top)));
        self.automaton.charge(16 * right.size(), self.budget)?;
        Ok(CriticalPair { rule, values: values.clone(), target, transitions, top })
    }
}
