//! Finds all the values that a computation from the leaves up can have on the trees of an automaton.
//!
//! An *item* is a state of that automaton, the *guide*, with a value. Each new item takes one turn,
//! in which it is put under every rule that has its state as a child, beside the items that came
//! before it. So each rule meets each tuple of items exactly once, and low trees come first.

use crate::automaton::{Automaton, Side, State, next_tuple};
use crate::base::limits::{Budget, Limit, Stop};
use crate::base::store::Id;
use rustc_hash::FxHashMap;

/// Items are numbered as they are found, like the states of the automaton that they often become.
pub type Item = State;

#[derive(Default)]
pub struct Items {
    pub found: Vec<(State, usize)>,
    numbers: FxHashMap<(State, usize), Item>,
}

impl Items {
    pub fn number(&mut self, state: State, value: usize) -> Item {
        *self.numbers.entry((state, value)).or_insert_with(|| {
            self.found.push((state, value));
            Item::new(self.found.len() - 1)
        })
    }
}

pub trait Computation {
    fn items(&self) -> &Items;

    /// Adds the items that a side makes of these children. Returns whether to go on.
    fn step(&mut self, side: Side, children: &[Item]) -> Result<bool, Stop>;
}

pub fn saturate(
    guide: &Automaton,
    computation: &mut dyn Computation,
    budget: &Budget,
) -> Result<(), Stop> {
    guide.index_uses(budget)?;
    for side in guide.sides().filter(|&side| guide.children(side).is_empty()) {
        if !computation.step(side, &[])? {
            return Ok(());
        }
    }
    // The items of each state that have had their turn, or are having it.
    let mut seen: Vec<Vec<Item>> = vec![Vec::new(); guide.state_count()];
    let (mut newest, mut steps) = (Item::new(0), 0);
    while let Some(&(state, _)) = computation.items().found.get(newest.index()) {
        seen[state].push(newest);
        for found in guide.uses(state) {
            // This is the first place with the newest item, so those before it take older ones.
            let (first, mut choices) = (found.argument.place as usize, Vec::new());
            for (place, &child) in guide.children(found.side).iter().enumerate() {
                let (all, older) =
                    (&seen[child][..], seen[child].len() - usize::from(child == state));
                choices.push(match place.cmp(&first) {
                    std::cmp::Ordering::Less => &all[..older],
                    std::cmp::Ordering::Equal => &all[older..],
                    std::cmp::Ordering::Greater => all,
                });
            }
            budget.spend(choices.len())?;
            let mut digits = vec![0; choices.len()];
            let mut has_next = choices.iter().all(|some| !some.is_empty());
            while has_next {
                steps += 1;
                budget.allow(Limit::Rules, steps, "the number of rules that are tried")?;
                let children: Vec<Item> =
                    choices.iter().zip(&digits).map(|(own, &at)| own[at]).collect();
                if !computation.step(found.side, &children)? {
                    return Ok(());
                }
                has_next = next_tuple(&mut digits, |place| choices[place].len()).is_some();
            }
        }
        newest.0 += 1;
    }
    Ok(())
}
