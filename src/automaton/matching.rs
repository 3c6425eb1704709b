//! Running an automaton on patterns, which are trees with variables at some leaves.
//!
//! A *match* gives each variable a state, and names a state that the pattern then reaches. With the
//! rules `g(p) -> q` and `f(q, p) -> r`, the pattern `f(g(x), x)` has the match `x = p`, reaching
//! `r`.
//!
//! Matches are found from the leaves up. Two things keep many patterns from each paying for the
//! whole automaton. A subpattern that several of them share is matched once. And a node looks only
//! at the sides that fit its most selective child.

use super::storage::Argument;
use super::{Automaton, Side, State, next_tuple};
use crate::base::limits::{Budget, Limit, Stop};
use crate::base::store::Interner;
use crate::term::{Alphabet, Dag, Expression, Node, Op, Symbol};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// The words of matches that are kept for later patterns.
const CACHE_WORDS: usize = 16 << 20;

/// Matches patterns over one alphabet against one automaton.
pub struct PatternMatcher<'a> {
    automaton: &'a Automaton,
    /// What each symbol of the patterns is in the automaton.
    symbols: Vec<Option<Symbol>>,
    subpatterns: Dag,
    cache: FxHashMap<Node, Rc<Matches>>,
    cached_words: usize,
    budget: &'a Budget,
}

/// All the matches of one pattern.
#[derive(Default)]
pub struct Matches {
    /// The variables that occur in the pattern, in increasing order.
    pub variables: Vec<usize>,
    /// Each row is the state that is reached, followed by a state for each of the variables.
    rows: Interner<usize, State>,
    /// The state that each row reaches, with the number of that row, sorted.
    by_target: Vec<(State, usize)>,
}

/// What is known of a subpattern. A variable matches every state, so its matches are not listed.
enum Matched {
    Variable(usize),
    Applied(Rc<Matches>),
}

impl Matches {
    /// Lists each match as the state that it reaches and the states of [`Matches::variables`].
    pub fn iter(&self) -> impl Iterator<Item = (State, &[State])> {
        self.by_target.iter().map(|&(target, row)| (target, &self.rows[row][1..]))
    }

    fn reaching(&self, state: State) -> &[(State, usize)] {
        let start = self.by_target.partition_point(|&(target, _)| target < state);
        let end = self.by_target.partition_point(|&(target, _)| target <= state);
        &self.by_target[start..end]
    }

    fn targets(&self) -> impl Iterator<Item = State> {
        self.by_target.chunk_by(|x, y| x.0 == y.0).map(|group| group[0].0)
    }

    fn add(&mut self, row: &[State], budget: &Budget) -> Result<(), Stop> {
        let fresh = self.rows.len();
        if self.rows.intern(row) == fresh {
            self.by_target.push((row[0], fresh));
        }
        budget.spend(8 + row.len())?;
        let words = 2 * self.words() as u64;
        budget.allow_words(Limit::Rules, words, "the number of ways to match a pattern")
    }

    fn words(&self) -> usize {
        2 * self.variables.len() + self.rows.words() + 4 * self.by_target.len()
    }
}

impl Matched {
    fn variables(&self) -> &[usize] {
        match self {
            Matched::Variable(variable) => std::slice::from_ref(variable),
            Matched::Applied(matches) => &matches.variables,
        }
    }
}

impl<'a> PatternMatcher<'a> {
    pub fn new(
        automaton: &'a Automaton,
        alphabet: &Alphabet,
        budget: &'a Budget,
    ) -> Result<PatternMatcher<'a>, Stop> {
        automaton.index_uses(budget)?;
        Ok(PatternMatcher {
            automaton,
            symbols: alphabet.translate(automaton.alphabet()),
            subpatterns: Dag::default(),
            cache: FxHashMap::default(),
            cached_words: 0,
            budget,
        })
    }

    /// Finds the matches in which all occurrences of a variable have the same state.
    pub fn matches(&mut self, pattern: &Expression) -> Result<Rc<Matches>, Stop> {
        // In reverse preorder, a node finds its children on top of the stacks, the first uppermost.
        let (mut nodes, mut done) = (Vec::new(), Vec::new());
        for symbol in pattern.ops().iter().rev().filter_map(|op| op.symbol()) {
            let first = done.len() - pattern.signature().arity(Op::Symbol(symbol));
            nodes[first..].reverse();
            done[first..].reverse();
            let node = self.subpatterns.add(Op::Symbol(symbol), &nodes[first..]);
            let matched = match symbol.placeholder_index() {
                Some(variable) => Matched::Variable(variable),
                None => Matched::Applied(self.cached(node, symbol, &done[first..])?),
            };
            nodes.truncate(first);
            done.truncate(first);
            nodes.push(node);
            done.push(matched);
        }
        match done.swap_remove(0) {
            Matched::Applied(matches) => Ok(matches),
            Matched::Variable(variable) => {
                let mut matches = Matches { variables: vec![variable], ..Matches::default() };
                for state in self.automaton.states() {
                    matches.add(&[state, state], self.budget)?;
                }
                Ok(Rc::new(matches))
            }
        }
    }

    fn cached(
        &mut self,
        node: Node,
        symbol: Symbol,
        children: &[Matched],
    ) -> Result<Rc<Matches>, Stop> {
        self.budget.spend(8 + children.len())?;
        if let Some(known) = self.cache.get(&node) {
            return Ok(Rc::clone(known));
        }
        let matches = Rc::new(match self.symbols[symbol] {
            Some(symbol) => self.apply(symbol, children)?,
            None => Matches::default(),
        });
        if self.cached_words > CACHE_WORDS {
            self.cache.clear();
            self.cached_words = 0;
        }
        self.cached_words += 64 + matches.words();
        self.cache.insert(node, Rc::clone(&matches));
        Ok(matches)
    }

    /// Finds the matches of a symbol of the automaton above subpatterns that are already matched.
    fn apply(&self, symbol: Symbol, children: &[Matched]) -> Result<Matches, Stop> {
        let mut variables: Vec<usize> =
            children.iter().flat_map(Matched::variables).copied().collect();
        self.budget.spend(variables.len())?;
        variables.sort_unstable();
        variables.dedup();
        let mut matches = Matches { variables, ..Matches::default() };
        for side in self.candidates(symbol, children)? {
            self.join(side, children, &mut matches)?;
        }
        matches.by_target.sort_unstable();
        Ok(matches)
    }

    /// Returns, in order, some sides of `symbol` that include all those that fit the children.
    fn candidates(&self, symbol: Symbol, children: &[Matched]) -> Result<Vec<Side>, Stop> {
        let automaton = self.automaton;
        let mut selective = Vec::new();
        for (child, place) in children.iter().zip(0..) {
            if let Matched::Applied(matches) = child {
                selective.push((Argument { symbol, place }, matches));
            }
        }
        selective.sort_by_key(|(_, matches)| matches.by_target.len());
        let (mut fewest, mut best) = (automaton.sides_of(symbol).len(), None);
        for (argument, matches) in selective {
            // Counting the sides of this child would cost more than trying the best so far.
            if matches.by_target.len() > fewest {
                break;
            }
            self.budget.spend(matches.by_target.len())?;
            let count =
                matches.targets().map(|state| automaton.uses_at(state, argument).len()).sum();
            if count < fewest {
                (fewest, best) = (count, Some((argument, matches)));
            }
        }
        let Some((argument, matches)) = best else {
            return Ok(automaton.sides_of(symbol).to_vec());
        };
        let mut sides: Vec<Side> =
            matches.targets().flat_map(|state| automaton.uses_as(state, argument)).collect();
        sides.sort_unstable();
        Ok(sides)
    }

    /// Adds the matches that have `side` at the top. Each takes one match of each child.
    fn join(&self, side: Side, children: &[Matched], matches: &mut Matches) -> Result<(), Stop> {
        self.budget.spend(8 + children.len())?;
        let states = self.automaton.children(side);
        let mut choices: Vec<&[(State, usize)]> = Vec::new();
        for (child, &state) in children.iter().zip(states) {
            choices.push(match child {
                // A variable has one choice, the state itself, so this entry is never read.
                Matched::Variable(_) => &[(State(0), 0)],
                Matched::Applied(below) => below.reaching(state),
            });
        }
        if choices.iter().any(|choice| choice.is_empty()) {
            return Ok(());
        }
        let mut digits = vec![0; children.len()];
        let mut values = vec![None; matches.variables.len()];
        loop {
            self.budget.spend(8 + values.len() + children.len())?;
            values.fill(None);
            let conflict = (0..children.len()).find(|&place| {
                let own = match &children[place] {
                    Matched::Variable(_) => &states[place..=place],
                    Matched::Applied(below) => &below.rows[choices[place][digits[place]].1][1..],
                };
                !children[place].variables().iter().zip(own).all(|(variable, &state)| {
                    let column = matches.variables.partition_point(|other| other < variable);
                    *values[column].get_or_insert(state) == state
                })
            });
            if conflict.is_none() {
                let mut row = vec![State(0)];
                row.extend(values.iter().flatten());
                for &target in self.automaton.targets(side) {
                    row[0] = target;
                    matches.add(&row, self.budget)?;
                }
            }
            // No choice to the right of a conflict can mend it, so those are skipped. They are
            // still at their first choice, or else the same prefix would have passed before.
            let end = conflict.map_or(children.len(), |place| place + 1);
            if next_tuple(&mut digits[..end], |place| choices[place].len()).is_none() {
                return Ok(());
            }
        }
    }
}
