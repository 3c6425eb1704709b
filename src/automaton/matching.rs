//! Running an automaton on a pattern: which states it can reach, and with which for its variables.

use super::{Automaton, Side, State};
use crate::base::limits::{Budget, Limit, Stop};
use crate::term::Expression;
use rustc_hash::{FxHashMap, FxHashSet};

/// The state of each variable, if the pattern has it.
pub type Assignment = Box<[Option<State>]>;

/// For each state that a pattern reaches, the assignments with which it does.
type Reached = FxHashMap<State, Vec<Assignment>>;

impl Automaton {
    /// All occurrences of a variable get the same state.
    pub fn match_pattern(&self, pattern: &Expression, budget: &Budget) -> Result<Reached, Stop> {
        let signature = pattern.signature();
        let (symbols, variables) =
            (signature.alphabet.translate(&self.alphabet), signature.placeholders.len());
        let of_variable = |variable: usize| {
            budget.spend(self.state_count() * variables)?;
            let assigned = |state: State| {
                (0..variables).map(|other| (other == variable).then_some(state)).collect()
            };
            Ok(self.states().map(|state| (state, vec![assigned(state)])).collect())
        };
        pattern.fold(of_variable, |symbol, children: &[Result<Reached, Stop>]| {
            let children: Vec<&Reached> = children
                .iter()
                .map(|child| child.as_ref().map_err(|&stop| stop))
                .collect::<Result<_, _>>()?;
            let (mut matches, mut known) = (Reached::default(), FxHashSet::default());
            for &side in symbols[symbol].map_or(&[][..], |symbol| self.sides_of(symbol)) {
                for assignment in self.joined(side, &children, variables, budget)? {
                    for &target in self.targets(side) {
                        if known.insert((target, assignment.clone())) {
                            matches.entry(target).or_default().push(assignment.clone());
                        }
                    }
                    allow(known.len(), variables, budget)?;
                }
            }
            Ok(matches)
        })
    }

    /// The assignments that agree, one for each child of a side.
    fn joined(
        &self,
        side: Side,
        children: &[&Reached],
        variables: usize,
        budget: &Budget,
    ) -> Result<Vec<Assignment>, Stop> {
        let choices =
            self.children(side).iter().zip(children).map(|(state, matches)| matches.get(state));
        let Some(choices) = choices.collect::<Option<Vec<_>>>() else { return Ok(Vec::new()) };
        let mut joined: Vec<Assignment> = vec![vec![None; variables].into()];
        for choice in choices {
            let mut longer = Vec::new();
            for (left, right) in
                joined.iter().flat_map(|left| choice.iter().map(move |right| (left, right)))
            {
                if left.iter().zip(right).all(|(x, y)| x.is_none() || y.is_none() || x == y) {
                    longer.push(left.iter().zip(right).map(|(x, y)| x.or(*y)).collect());
                }
                allow(longer.len(), variables, budget)?;
            }
            joined = longer;
        }
        Ok(joined)
    }
}

fn allow(assignments: usize, variables: usize, budget: &Budget) -> Result<(), Stop> {
    budget.spend(8 + variables)?;
    budget.allow_words(
        Limit::Rules,
        (assignments * (24 + 4 * variables)) as u64,
        "the number of ways to match a pattern",
    )
}
