//! A smallest tree and a smallest context for each state, from which explanations build examples.
//!
//! They also show why a language is infinite. Some useful state then lies on a cycle of rules. Its
//! tree, wrapped in that cycle any number of times and put into its context, is always accepted.
//! This is the pumping lemma, and [`Automaton::pump`] writes it as an expression.

use super::sizes::LeastSizes;
use crate::automaton::{Automaton, Side, State};
use crate::base::limits::{Budget, Stop};
use crate::term::{Dag, Node, Op, Signature, Symbol, Witness};

pub struct Examples {
    /// With one placeholder, for the hole of a context.
    pub signature: Signature,
    pub dag: Dag,
    /// The smallest tree of each state, if it has any.
    pub trees: Vec<Option<Node>>,
    least: LeastSizes,
}

impl Examples {
    const HOLE: Op = Op::Symbol(Symbol::placeholder(0));

    pub fn new(automaton: &Automaton, hole: &str, budget: &Budget) -> Result<Examples, Stop> {
        let mut signature = Signature::of(&automaton.alphabet);
        signature.placeholders.intern(hole);
        let (least, trees) = (automaton.least_sizes(budget)?, vec![None; automaton.state_count()]);
        let mut examples = Examples { signature, dag: Dag::default(), trees, least };
        for index in 0..examples.least.roots.len() {
            budget.spend(8)?;
            let (state, side) = examples.least.roots[index];
            examples.trees[state] = Some(examples.around(automaton, side, None));
        }
        Ok(examples)
    }

    pub fn hole(&mut self) -> Node {
        self.dag.add(Examples::HOLE, &[])
    }

    /// Builds a side over the smallest trees of its children. One child may be `given` instead.
    pub fn around(
        &mut self,
        automaton: &Automaton,
        side: Side,
        given: Option<(usize, Node)>,
    ) -> Node {
        let mut children: Vec<Node> = automaton
            .children(side)
            .iter()
            .map(|&child| self.trees[child].unwrap_or_default())
            .collect();
        if let Some((place, node)) = given {
            children[place] = node;
        }
        self.dag.add(Op::Symbol(automaton.symbol(side)), &children)
    }

    /// Puts a term of a useful `state` into the smallest context that makes it accepted.
    pub fn accepted(&mut self, automaton: &Automaton, mut state: State, mut term: Node) -> Node {
        while let Some((side, place, above)) = self.least.steps[state] {
            (state, term) = (above, self.around(automaton, side, Some((place, term))));
        }
        term
    }
}

impl Automaton {
    /// An expression `context .@x loop*@x .@x tree` for infinitely many trees of the language, if
    /// it has them.
    pub fn pump(&self, budget: &Budget) -> Result<Option<Witness>, Stop> {
        let automaton = &*self.trim(budget)?;
        let mut is_infinite = vec![true; automaton.state_count()];
        for state in automaton.acyclic_states(budget)? {
            is_infinite[state] = false;
        }
        let Some(mut state) = automaton.finals().find(|&state| is_infinite[state]) else {
            return Ok(None);
        };
        let mut examples = Examples::new(automaton, "@x", budget)?;
        // A state with infinitely many trees has a child with infinitely many. So a walk down
        // through such states must come back to one of them, which closes a cycle.
        let (mut walk, mut arrival) = (Vec::new(), vec![None; automaton.state_count()]);
        while arrival[state].is_none() {
            arrival[state] = Some(walk.len());
            budget.spend(automaton.sides_into(state).len())?;
            let steps = automaton.sides_into(state).iter().flat_map(|&side| {
                automaton
                    .children(side)
                    .iter()
                    .zip(0..)
                    .map(move |(&child, place)| (side, place, child))
            });
            let cost = |&(side, _, child): &(Side, usize, State)| {
                (arrival[child].is_none(), automaton.side_size(side, &examples.least.tree))
            };
            let Some((side, place, child)) =
                steps.filter(|step| is_infinite[step.2]).min_by_key(cost)
            else {
                return Ok(None);
            };
            walk.push((side, place));
            state = child;
        }
        let (hole, x) = (examples.hole(), Symbol::placeholder(0));
        let cycle = walk[arrival[state].unwrap_or(0)..].iter().rev();
        let cycle = cycle.fold(hole, |term, &(side, place)| {
            examples.around(automaton, side, Some((place, term)))
        });
        let (context, tree) =
            (examples.accepted(automaton, state, hole), examples.trees[state].unwrap_or_default());
        let Examples { signature, mut dag, .. } = examples;
        let mut root = dag.add(Op::Closure(x), &[cycle]);
        if context != hole {
            root = dag.add(Op::Product(x), &[context, root]);
        }
        root = dag.add(Op::Product(x), &[root, tree]);
        Ok(Some(Witness { signature, dag, root }))
    }
}
