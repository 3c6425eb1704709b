//! Running an automaton on a tree.
//!
//! A node may reach several states, so the run gives each node the set of them, from the leaves up.
//! The tree is accepted if the root's set has a final state. The steps are taken by a [`Powerset`],
//! so a step that was taken before costs only a few look-ups.
//!
//! To show one accepting run, a second pass goes down from a final state at the root, and picks at
//! each node a rule whose children are in the sets below.

use super::{Automaton, Powerset, Side, State, Subset};
use crate::base::limits::{Budget, Limit, Stop};
use crate::base::store::Id;
use crate::term::{Expression, Node, Symbol, Term};
use rustc_hash::FxHashMap;
use std::cmp::Reverse;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    Accepted,
    /// The deepest node that reaches no state although each of its children reaches some.
    Stuck {
        node: Node,
        children: Vec<Vec<State>>,
    },
    /// The root reaches these states, none of them final.
    NotFinal(Vec<State>),
}

/// The states that every node of a tree reaches.
pub struct Run<'a> {
    automaton: &'a Automaton,
    tree: &'a Expression,
    powerset: Powerset<'a>,
    reached: Vec<Subset>,
    pub verdict: Verdict,
}

/// The words that a run may cache before it forgets the sets that it no longer needs.
const CACHE_WORDS: usize = 4 << 20;

impl Automaton {
    /// Decides whether the tree is accepted. The run gets stuck at a symbol that the automaton
    /// lacks.
    pub fn check(&self, tree: &Expression, budget: &Budget) -> Result<Verdict, Stop> {
        let mut capacity = CACHE_WORDS;
        evaluate(self, tree, &mut Powerset::new(self), budget, |powerset, waiting| {
            if powerset.words() > capacity {
                powerset.retain(waiting.iter_mut());
                capacity = CACHE_WORDS + 2 * powerset.words() + waiting.len();
            }
        })
    }

    pub fn run<'a>(&'a self, tree: &'a Expression, budget: &Budget) -> Result<Run<'a>, Stop> {
        let mut powerset = Powerset::new(self);
        let mut reached = Vec::new();
        let verdict = evaluate(self, tree, &mut powerset, budget, |_, waiting| {
            reached.extend(waiting.last())
        })?;
        reached.reverse();
        Ok(Run { automaton: self, tree, powerset, reached, verdict })
    }
}

/// Visits the nodes backwards with a stack of the sets that wait for their parent, and calls
/// `after_node` when a node's set is on top.
fn evaluate(
    automaton: &Automaton,
    tree: &Expression,
    powerset: &mut Powerset,
    budget: &Budget,
    mut after_node: impl FnMut(&mut Powerset, &mut [Subset]),
) -> Result<Verdict, Stop> {
    automaton.index_uses(budget)?;
    let alphabet = &tree.signature().alphabet;
    let symbols: Vec<Option<Symbol>> = alphabet.translate(automaton.alphabet());
    let mut waiting: Vec<Subset> = Vec::new();
    let mut depths: Option<Vec<u32>> = None;
    let mut stuck = (None, Verdict::Accepted);
    for node in tree.nodes().rev() {
        let symbol = tree.op(node).symbol().unwrap_or_default();
        let first = waiting.len() - alphabet.rank(symbol);
        let children = waiting[first..].iter().rev().copied();
        let reached = powerset.step(symbols[symbol], children.clone());
        if reached == Subset::EMPTY && children.clone().all(|child| child != Subset::EMPTY) {
            let place = Some((depths.get_or_insert_with(|| tree.depths())[node], Reverse(node)));
            if place > stuck.0 {
                let children = children.map(|child| powerset.members(child).to_vec()).collect();
                stuck = (place, Verdict::Stuck { node, children });
            }
        }
        waiting.truncate(first);
        waiting.push(reached);
        after_node(powerset, &mut waiting);
        powerset.charge(budget)?;
        budget.allow_words(
            Limit::Subsets,
            powerset.words() as u64,
            "the total size of the run's sets of states",
        )?;
    }
    Ok(match waiting[0] {
        Subset::EMPTY => stuck.1,
        root if powerset.is_accepting(root) => Verdict::Accepted,
        root => Verdict::NotFinal(powerset.members(root).to_vec()),
    })
}

impl Run<'_> {
    pub fn states(&self, node: Node) -> &[State] {
        self.powerset.members(self.reached[node])
    }

    /// Picks a state for each node, such that each step is a rule and the root's state is final.
    pub fn accepting(&self, budget: &Budget) -> Result<Option<Vec<State>>, Stop> {
        let (automaton, tree) = (self.automaton, self.tree);
        let symbols = tree.signature().alphabet.translate(automaton.alphabet());
        let Some(&root) =
            self.states(Expression::ROOT).iter().find(|&&state| automaton.is_final(state))
        else {
            return Ok(None);
        };
        let mut chosen = vec![root; tree.size()];
        // The sides into each state are sorted by symbol once, so that a node tries only its own.
        let mut sorted: FxHashMap<State, Vec<Side>> = FxHashMap::default();
        for node in tree.nodes() {
            let symbol = tree.op(node).symbol().and_then(|symbol| symbols[symbol.index()]);
            let sides = sorted.entry(chosen[node]).or_insert_with(|| {
                let mut sides = automaton.sides_into(chosen[node]).to_vec();
                sides.sort_by_key(|&side| automaton.symbol(side));
                sides
            });
            let first = sides.partition_point(|&side| Some(automaton.symbol(side)) < symbol);
            // The node reaches its chosen state, so a side with its symbol ends this search.
            for &side in &sides[first..] {
                budget.spend(1)?;
                let children = || tree.children(node).zip(automaton.children(side));
                if children().all(|(child, state)| self.states(child).binary_search(state).is_ok())
                {
                    for (child, &state) in children() {
                        chosen[child] = state;
                    }
                    break;
                }
            }
        }
        Ok(Some(chosen))
    }
}
