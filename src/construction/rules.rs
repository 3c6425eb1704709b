//! The rules of an automaton whose states are classes of slots.
//!
//! A class has the rule `g([g¹], …, [gⁿ]) -> class` for each position g in First of its
//! continuation, and `c -> class` for each constant there. All members agree on these, so one
//! search for each class is enough.

use super::first::{Head, Heads};
use super::positions::Slot;
use super::revuz::Class;
use super::zpc::Zpc;
use crate::automaton::{Automaton, Builder, Side, State};
use crate::base::limits::{Budget, Stop};
use crate::base::store::Id;
use crate::term::Term;
use std::collections::VecDeque;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    /// The classes that turn up from ε's, numbered as they do.
    Coaccessible,
    /// All classes, numbered by their first member.
    All,
}

/// The automaton, and a member of each of its states. `class` gives the class of each slot.
pub fn rules(
    zpc: &Zpc,
    mut heads: Heads,
    class: &[Class],
    extent: Extent,
    budget: &Budget,
) -> Result<(Automaton, Vec<Slot>), Stop> {
    let alphabet = &zpc.expression.signature().alphabet;
    let mut numbering = Numbering {
        zpc,
        class,
        builder: Builder::new(alphabet, budget),
        states: vec![NO_STATE; class.iter().max().map_or(0, |last| last.index() + 1)],
        members: Vec::with_capacity(class.len()),
        pending: VecDeque::new(),
        position_sides: vec![NO_SIDE; zpc.positions.count() + 1],
        constant_sides: vec![NO_SIDE; alphabet.len()],
        children: Vec::new(),
    };
    numbering.builder.reserve(class.len(), zpc.positions.count() + alphabet.len(), class.len());
    let known_at_first = if extent == Extent::All { class.len() } else { 1 };
    Slot::range(known_at_first).for_each(|slot| _ = numbering.state(slot));
    numbering.builder.set_final(State(0));

    while let Some(target) = numbering.next_pending() {
        let sides =
            heads.search(numbering.members[target], &mut |head| numbering.side(head).0, budget)?;
        numbering.builder.rules_into(target, sides.iter().map(|&side| Side(side)))?;
    }
    Ok((numbering.builder.finish(), numbering.members))
}

const NO_STATE: State = State(u32::MAX);
const NO_SIDE: Side = Side(u32::MAX);

/// Numbers states and left sides when they are first needed.
struct Numbering<'a> {
    zpc: &'a Zpc,
    class: &'a [Class],
    builder: Builder<'a>,
    states: Vec<State>,
    members: Vec<Slot>,
    /// The states whose rules are still to be found.
    pending: VecDeque<State>,
    position_sides: Vec<Side>,
    constant_sides: Vec<Side>,
    children: Vec<State>,
}

impl Numbering<'_> {
    /// In order, so that a reader finds the rules by target. When many wait, the newest comes
    /// first instead, which keeps to one part of the expression and so within the cache.
    fn next_pending(&mut self) -> Option<State> {
        if self.pending.len() > 1000 { self.pending.pop_back() } else { self.pending.pop_front() }
    }

    fn state(&mut self, slot: Slot) -> State {
        let state = &mut self.states[self.class[slot.index()]];
        if *state == NO_STATE {
            *state = self.builder.state();
            self.members.push(slot);
            self.pending.push_back(*state);
        }
        *state
    }

    #[inline]
    fn side(&mut self, head: Head) -> Side {
        match head {
            Head::Constant(symbol) => {
                if self.constant_sides[symbol] == NO_SIDE {
                    self.constant_sides[symbol] = self.builder.fresh_side(symbol, &[]);
                }
                self.constant_sides[symbol]
            }
            Head::Position(position) => {
                let position = position as usize;
                if self.position_sides[position] == NO_SIDE {
                    self.position_sides[position] = self.side_of_position(position);
                }
                self.position_sides[position]
            }
        }
    }

    fn side_of_position(&mut self, position: usize) -> Side {
        self.children.clear();
        for slot in self.zpc.positions.slots_of(position) {
            let child = self.state(slot);
            self.children.push(child);
        }
        let symbol = self.zpc.expression.op(self.zpc.positions.node(position)).symbol();
        self.builder.side(symbol.unwrap_or_default(), &self.children)
    }
}
