//! The questions that the shape of a transducer's rules answers. Each "no" names what is at fault.

use super::rules::{Direction, Transducer};
use crate::automaton::{Draft, State};
use crate::base::limits::{Budget, Stop};
use crate::base::store::Id;
use crate::term::{Alphabet, Symbol};
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quality {
    /// No two rules have the same left side, and a top-down transducer has at most one initial state.
    Deterministic,
    /// No rule copies a variable.
    Linear,
    /// No rule drops a variable.
    Nondeleting,
    /// Every left side over the input alphabet has a rule.
    Total,
}

impl Quality {
    pub fn name(self) -> &'static str {
        match self {
            Quality::Deterministic => "deterministic",
            Quality::Linear => "linear",
            Quality::Nondeleting => "nondeleting",
            Quality::Total => "total",
        }
    }
}

/// Why a transducer lacks a quality. Rules are given by their numbers.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Flaw {
    SeveralInitial,
    SameLeftSide(usize, usize),
    Copies {
        rule: usize,
        argument: usize,
    },
    Deletes {
        rule: usize,
        argument: usize,
    },
    /// A left side without a rule. A top-down one has one state, and a bottom-up one has a state
    /// for each argument.
    Gap(Symbol, Vec<State>),
}

impl Transducer {
    pub fn flaw(&self, quality: Quality, budget: &Budget) -> Result<Option<Flaw>, Stop> {
        budget.spend(8 * self.rules().len())?;
        Ok(match quality {
            Quality::Deterministic => self.choice(),
            Quality::Linear => self.copying(),
            Quality::Nondeleting => self
                .find_argument(|copies| copies == 0)
                .map(|(rule, argument)| Flaw::Deletes { rule, argument }),
            Quality::Total => self.gap(budget)?,
        })
    }

    pub(super) fn copying(&self) -> Option<Flaw> {
        let (rule, argument) = self.find_argument(|copies| copies > 1)?;
        Some(Flaw::Copies { rule, argument })
    }

    /// The first rule with an argument whose number of copies passes a test, and that argument.
    fn find_argument(&self, is_wanted: fn(usize) -> bool) -> Option<(usize, usize)> {
        self.rules().iter().enumerate().find_map(|(number, rule)| {
            let copies = rule.copies(self.inputs.rank(rule.symbol));
            Some((number, copies.into_iter().position(is_wanted)?))
        })
    }

    /// The states on the left side of a rule.
    pub fn left_states(&self, rule: usize) -> Vec<State> {
        let rule = &self.rules()[rule];
        match self.direction {
            Direction::TopDown => vec![rule.state],
            Direction::BottomUp => rule.calls.iter().map(|call| call.state).collect(),
        }
    }

    fn choice(&self) -> Option<Flaw> {
        let mut first_rules = FxHashMap::default();
        for (number, rule) in self.rules().iter().enumerate() {
            if let Some(first) = first_rules.insert((rule.symbol, self.left_states(number)), number)
            {
                return Some(Flaw::SameLeftSide(first, number));
            }
        }
        let has_several = self.direction == Direction::TopDown && self.roots.len() > 1;
        has_several.then_some(Flaw::SeveralInitial)
    }

    fn gap(&self, budget: &Budget) -> Result<Option<Flaw>, Stop> {
        if self.direction == Direction::TopDown {
            for state in State::range(self.states.len()) {
                budget.spend(self.inputs.len())?;
                let is_missed = |&symbol: &Symbol| self.rules_for(state, Some(symbol)).is_empty();
                if let Some(symbol) = self.inputs.symbols().find(is_missed) {
                    return Ok(Some(Flaw::Gap(symbol, vec![state])));
                }
            }
            return Ok(None);
        }
        // Without its outputs, a bottom-up transducer is an automaton.
        let mut draft = Draft::with_states(self.states.clone());
        draft.alphabet = Alphabet::clone(&self.inputs);
        for (number, rule) in self.rules().iter().enumerate() {
            draft.rule(rule.symbol, &self.left_states(number), rule.state);
        }
        let missing = draft.finish(budget)?.missing_side();
        Ok(missing.map(|(symbol, states)| Flaw::Gap(symbol, states)))
    }
}
