//! The path closure, which has every tree that can be put together from paths of the language.
//!
//! The closure of `f(a, b) + f(b, a)` also has `f(a, a)` and `f(b, b)`, since a path does not
//! record what stood beside it.
//!
//! It is a subset construction from the root down, which starts with the set of final states. Under
//! a symbol, each place gets the set of all children that the rules into the current set have
//! there. That forgets which children went together, just as paths do.

use crate::automaton::{Automaton, Builder, Origin, Side, State};
use crate::base::limits::{Budget, Limit, Stop};
use crate::base::store::{Gather, Id, Interner, Lists};

impl Automaton {
    /// The trees all of whose paths are paths of the language. Read top-down, it is deterministic.
    pub fn path_closure(&self, budget: &Budget) -> Result<Automaton, Stop> {
        let automaton = self.trim(budget)?;
        let mut builder = Builder::new(&self.alphabet, budget);
        let mut sets: Interner<State, State> = Interner::default();
        sets.intern(&automaton.finals().collect::<Vec<State>>());
        builder.state_with(true);
        let (mut below, mut members) = (Gather::new(automaton.state_count()), Lists::default());
        while members.len() < sets.len() {
            let target = members.push(sets[State::new(members.len())].iter().copied());
            let mut sides: Vec<Side> = sets[target]
                .iter()
                .flat_map(|&state| automaton.sides_into(state))
                .copied()
                .collect();
            sides.sort_by_key(|&side| automaton.symbol(side));
            for group in sides.chunk_by(|&x, &y| automaton.symbol(x) == automaton.symbol(y)) {
                let mut children = automaton.children(group[0]).to_vec();
                for (place, child) in children.iter_mut().enumerate() {
                    budget.spend(2 * group.len())?;
                    for &side in group {
                        below.add(automaton.children(side)[place]);
                    }
                    let known = sets.len();
                    *child = sets.intern(below.take());
                    if child.index() == known {
                        builder.state();
                    }
                }
                let side = builder.side(automaton.symbol(group[0]), &children);
                builder.rule(side, target)?;
                budget.allow(Limit::Subsets, sets.len() as u64, "the number of sets of states")?;
                budget.allow_words(
                    Limit::Subsets,
                    2 * sets.words() as u64,
                    "the total size of the sets of states",
                )?;
            }
        }
        Ok(builder.finish().made_from(Origin::Sets(automaton.names.clone(), members)))
    }
}
