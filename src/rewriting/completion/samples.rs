//! A sample term for each state, which reaches it without links.
//!
//! Samples serve two purposes. If completion does not end, they show the user what keeps growing.
//! And a rule that copies a variable stays exact if the variable's state has only that one term.

use crate::automaton::{Automaton, Side, State};
use crate::base::limits::{Budget, Stop};
use crate::term::{Alphabet, Dag, Node, Op, Symbol};

#[derive(Default)]
pub struct Samples {
    pub dag: Dag,
    terms: Vec<Node>,
    is_only: Vec<bool>,
}

impl Samples {
    /// Finds samples for the states of `start`, which must be trimmed. `alphabet` has its symbols.
    pub fn new(start: &Automaton, alphabet: &Alphabet, budget: &Budget) -> Result<Samples, Stop> {
        start.index_uses(budget)?;
        let symbols = start.alphabet().translate(alphabet);
        let count = start.state_count();
        let mut samples = Samples {
            dag: Dag::default(),
            terms: vec![Node(0); count],
            is_only: vec![false; count],
        };
        let mut is_reached = vec![false; count];
        let mut missing: Vec<usize> =
            start.sides().map(|side| start.children(side).len()).collect();
        let mut ready: Vec<Side> = start.sides().filter(|&side| missing[side] == 0).collect();
        while let Some(side) = ready.pop() {
            budget.spend(8 + start.targets(side).len())?;
            for &state in start.targets(side) {
                if std::mem::replace(&mut is_reached[state], true) {
                    continue;
                }
                let symbol = symbols[start.symbol(side)].unwrap_or_default();
                let (term, is_only) = samples.applied(symbol, start.children(side));
                samples.terms[state] = term;
                samples.is_only[state] = is_only && start.sides_into(state).len() == 1;
                for found in start.uses(state) {
                    missing[found.side] -= 1;
                    if missing[found.side] == 0 {
                        ready.push(found.side);
                    }
                }
            }
        }
        Ok(samples)
    }

    /// Adds the next state, whose one transition has this side.
    pub fn push(&mut self, symbol: Symbol, children: &[State]) {
        let (term, is_only) = self.applied(symbol, children);
        self.terms.push(term);
        self.is_only.push(is_only);
    }

    pub fn term(&self, state: State) -> Node {
        self.terms[state]
    }

    /// Whether the sample is the state's only term. This may be wrong once states have merged.
    pub fn is_only(&self, state: State) -> bool {
        self.is_only[state]
    }

    fn applied(&mut self, symbol: Symbol, children: &[State]) -> (Node, bool) {
        let terms: Vec<Node> = children.iter().map(|&child| self.terms[child]).collect();
        (
            self.dag.add(Op::Symbol(symbol), &terms),
            children.iter().all(|&child| self.is_only[child]),
        )
    }
}
