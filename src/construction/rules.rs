//! The last stage: from classes of slots to an automaton.
//!
//! Each class becomes a state, which accepts the trees of its continuation. Write `[s]` for the
//! state of the slot s. Then the rules follow from First, the set of what the continuation of s can
//! start with:
//!
//! ```text
//! a position g in First    g([g¹], …, [gⁿ]) -> [s]
//! a constant c in First    c -> [s]
//! ```
//!
//! All members of a class give the same rules, so one search for each class is enough. The left
//! side of a rule depends only on g or c. It is numbered once, and a rule is then two integers.

use super::first::{Head, Heads};
use super::positions::Slot;
use super::revuz::Class;
use super::zpc::Zpc;
use crate::automaton::{Automaton, Builder, Side, State};
use crate::base::limits::{Budget, Stop};
use crate::base::store::Id;
use crate::term::Term;
use std::collections::VecDeque;

/// Which classes become states.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    /// Only the classes that can be reached from that of ε, numbered in the order of discovery.
    Coaccessible,
    /// All classes, numbered by their first member.
    All,
}

/// Builds the automaton in which `class` says which slots are merged. Also returns one member of
/// each state.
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
    for slot in Slot::range(known_at_first) {
        numbering.state(slot);
    }
    // ε is slot 0, so its class became state 0.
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
    /// For each class, its state, or `NO_STATE` while it has none.
    states: Vec<State>,
    /// For each state, the slot through which it was discovered.
    members: Vec<Slot>,
    /// The states whose rules are still to be found.
    pending: VecDeque<State>,
    /// The left side that each position and each constant gives, or `NO_SIDE` before its first use.
    position_sides: Vec<Side>,
    constant_sides: Vec<Side>,
    /// A buffer that `side_of_position` reuses.
    children: Vec<State>,
}

impl Numbering<'_> {
    /// Picks the next state to find rules for. The oldest comes first, so that the rules of a small
    /// automaton are listed by target. When many wait, the newest comes first instead, which keeps
    /// to one part of the expression and so within the cache.
    fn next_pending(&mut self) -> Option<State> {
        if self.pending.len() > 1000 { self.pending.pop_back() } else { self.pending.pop_front() }
    }

    /// Returns the state of a slot's class. A new state is queued for its rules.
    fn state(&mut self, slot: Slot) -> State {
        let state = &mut self.states[self.class[slot.index()]];
        if *state == NO_STATE {
            *state = self.builder.state();
            self.members.push(slot);
            self.pending.push_back(*state);
        }
        *state
    }

    /// Returns the left side of the rules that `head` gives. This may discover new states.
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
