//! The record of each round of completion, for an explanation.
//!
//! It is filled in by the completion that really runs. A round can make thousands of changes, so
//! all are counted but only the first few are kept.

use crate::automaton::State;
use crate::base::store::Names;
use crate::term::Symbol;

#[derive(Default)]
pub struct Record {
    /// How many critical pairs and how many merges are wanted of each round.
    pub most_changes: usize,
    pub rounds: Vec<Round>,
    /// The names of all states, including those that were merged away or trimmed.
    pub names: Names,
}

#[derive(Default)]
pub struct Round {
    pub pairs: Vec<CriticalPair>,
    pub pair_count: usize,
    pub merges: Vec<Merge>,
    pub merge_count: usize,
}

/// The left side of a rule reached `target`, and its right side did not.
pub struct CriticalPair {
    pub rule: usize,
    /// The state of each variable of the right side.
    pub values: Vec<State>,
    pub target: State,
    /// The transitions that the right side needed, each a symbol, its children and a new state.
    pub transitions: Vec<(Symbol, Vec<State>, State)>,
    /// The state of the right side, which is now linked to `target`.
    pub top: State,
}

pub struct Merge {
    pub equation: usize,
    pub gone: State,
    pub kept: State,
}
