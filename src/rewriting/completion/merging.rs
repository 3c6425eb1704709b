//! Which states the equations merge.
//!
//! With the equation `s(s(x)) = s(x)`, suppose that `s(s(p))` reaches q and `s(p)` reaches r, both
//! without links. Then q and r become one state. The two sides are matched as separate patterns,
//! and their matches are paired by the states of the variables that they share. A merge can cause
//! new matches, so this repeats until there are none.

use super::growing::Growing;
use super::matcher::{Match, Matcher};
use crate::automaton::State;
use crate::base::limits::{Budget, Stop};
use crate::rewriting::system::Equations;
use crate::term::Alphabet;
use rustc_hash::FxHashMap;

#[derive(Default)]
pub struct Merging {
    /// Patterns 2n and 2n + 1 are the sides of equation n.
    matcher: Matcher,
    /// For each equation, the variables on both of its sides.
    shared: Vec<Vec<usize>>,
    /// For an equation and the states of those variables, the states that each side reaches.
    reached: FxHashMap<(usize, Vec<State>), [Vec<State>; 2]>,
}

impl Merging {
    /// `alphabet` is the automaton's.
    pub fn new(equations: &Equations, alphabet: &Alphabet) -> Merging {
        // A symbol that the automaton lacks gets a number that no transition has.
        let symbols = alphabet.clone().absorb(equations.alphabet());
        let mut merging = Merging::default();
        for equation in equations.rules() {
            let counts = equation.occurrences();
            for side in [&equation.left, &equation.right] {
                merging
                    .matcher
                    .add(side, &symbols, |variable| counts[variable].iter().sum::<usize>() > 1);
            }
            merging.shared.push(
                (0..counts.len()).filter(|&variable| !counts[variable].contains(&0)).collect(),
            );
        }
        merging
    }

    /// Merges until no equation has more to merge. `observe` hears the equation, the state that
    /// goes and the one that stays.
    pub fn run(
        &mut self,
        automaton: &mut Growing,
        mut observe: impl FnMut(usize, State, State),
        budget: &Budget,
    ) -> Result<(), Stop> {
        loop {
            let matches = self.matcher.news(automaton, budget)?;
            if matches.is_empty() {
                return Ok(());
            }
            for Match { pattern, target, values } in matches {
                let (equation, side) = (pattern / 2, pattern % 2);
                let key =
                    self.shared[equation].iter().map(|&variable| automaton.find(values[variable]));
                let sides = self.reached.entry((equation, key.collect())).or_default();
                budget.spend(16 + sides[1 - side].len())?;
                for &other in &sides[1 - side] {
                    let (one, other) = (automaton.find(target), automaton.find(other));
                    if one != other {
                        // The older state stays, so those of the start automaton keep their names.
                        automaton.merge(one.max(other), one.min(other), budget)?;
                        observe(equation, one.max(other), one.min(other));
                    }
                }
                // All states of the other side have just been merged, so one of them is enough.
                sides[1 - side].truncate(1);
                sides[side].push(target);
            }
        }
    }
}
