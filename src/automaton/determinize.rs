//! The subset construction, in product form (after Gallagher, Ajspur and Kafle).
//!
//! Sets that fit the same sides at an argument place behave alike there, so they form one *kind*.
//! Transitions are worked out between kinds, and only tuples that some side fits are ever visited.
//! The rules are written out last, when their number is known to be within the limit.

use super::builder::next_tuple;
use super::index::Argument;
use super::{Automaton, Builder, Origin, Powerset, Side, State, Subset};
use crate::limits::{Budget, Limit, Stop};
use crate::store::{Gather, Id, Interner, Lists, id};
use crate::term::Symbol;

id! {
    /// The sets of states that fit the same sides at one argument place.
    Kind
}

impl Automaton {
    /// The automaton of the non-empty sets of states that some tree reaches.
    pub fn determinize(&self, budget: &Budget) -> Result<Automaton, Stop> {
        self.index_uses(budget)?;
        let mut search = Search::new(self, budget);
        for side in self.constant_sides() {
            let target = search.powerset.targets_of(&[side]);
            search.transition(self.symbol(side), &[], target)?;
        }
        let mut subset = Subset(1);
        while subset.index() < search.powerset.subset_count() {
            search.visit(subset)?;
            subset.0 += 1;
        }
        search.write_out()
    }
}

struct Search<'a> {
    automaton: &'a Automaton,
    budget: &'a Budget,
    builder: Builder<'a>,
    powerset: Powerset<'a>,
    /// A kind is its place, as a pseudo-side, followed by the sides that it fits.
    kinds: Interner<Kind, Side>,
    members: Vec<Vec<State>>,
    /// The kinds that fit each child of each side, at `first_child[side] + place`.
    fitting: Vec<Vec<Kind>>,
    first_child: Vec<u32>,
    /// Symbols and targets, and a kind for each argument.
    transitions: Vec<(Symbol, Subset)>,
    arguments: Lists<usize, Kind>,
    /// Rules and children that the transitions stand for at least.
    certain: (u64, u64),
    gather: Gather<Kind>,
    /// For each kind, where its sides go while they are being dealt out.
    cursors: Vec<u32>,
}

/// The sides that fit the kinds chosen so far, dealt out to the kinds of the next place.
#[derive(Default)]
struct Deal {
    sides: Vec<Side>,
    /// The kinds still to try, each with its range of `sides`.
    hands: Vec<(Kind, usize, usize)>,
}

/// The state of a non-empty set.
fn state(subset: Subset) -> State {
    State(subset.0 - 1)
}

impl<'a> Search<'a> {
    fn new(automaton: &'a Automaton, budget: &'a Budget) -> Search<'a> {
        let ranks = automaton.sides().map(|side| automaton.children(side).len() as u32);
        Search {
            automaton,
            budget,
            builder: Builder::new(&automaton.alphabet, budget),
            powerset: Powerset::new(automaton),
            kinds: Interner::default(),
            members: Vec::new(),
            fitting: vec![Vec::new(); automaton.children.total()],
            first_child: ranks.scan(0, |next, rank| Some(std::mem::replace(next, *next + rank))).collect(),
            transitions: Vec::new(),
            arguments: Lists::default(),
            certain: (0, 0),
            gather: Gather::new(0),
            cursors: Vec::new(),
        }
    }

    /// Files a set under its kind at each place, and explores the kinds that are new.
    fn visit(&mut self, subset: Subset) -> Result<(), Stop> {
        let members = self.powerset.members(subset).iter();
        let mut uses: Vec<_> = members.flat_map(|&member| self.automaton.uses(member)).copied().collect();
        self.budget.spend(4 * uses.len())?;
        uses.sort_unstable();
        let mut key = Vec::new();
        for group in uses.chunk_by(|x, y| x.argument == y.argument) {
            let argument = group[0].argument;
            key.clear();
            key.push(Side(argument.place));
            key.extend(group.iter().map(|found| found.side));
            let kind = self.kinds.intern(&key);
            if kind.index() < self.members.len() {
                self.members[kind].push(state(subset));
                continue;
            }
            self.members.push(vec![state(subset)]);
            for &side in &key[1..] {
                self.fitting[(self.first_child[side] + argument.place) as usize].push(kind);
            }
            self.explore(argument, kind, &key[1..])?;
        }
        Ok(())
    }

    /// Finds the transitions that have the newest kind as `argument` and older kinds elsewhere.
    fn explore(&mut self, argument: Argument, kind: Kind, sides: &[Side]) -> Result<(), Stop> {
        let rank = self.automaton.alphabet.rank(argument.symbol);
        self.budget.allow_words(
            Limit::Subsets,
            2 * self.kinds.words() as u64,
            super::powerset::TOTAL_SIZE,
        )?;
        self.cursors.push(0);
        self.gather.grow(self.cursors.len());
        // The given place comes first, then the others from left to right.
        let given = argument.place as usize;
        let place = |depth: usize| if depth == 0 { given } else { depth - usize::from(depth <= given) };
        let mut tuple = vec![kind; rank];
        let mut deals = vec![Deal { sides: sides.to_vec(), hands: vec![(kind, 0, sides.len())] }];
        while let Some(depth) = deals.len().checked_sub(1) {
            let Some((kind, start, end)) = deals[depth].hands.pop() else {
                deals.pop();
                continue;
            };
            tuple[place(depth)] = kind;
            let hand = &deals[depth].sides[start..end];
            if depth + 1 == rank {
                let target = self.powerset.targets_of(hand);
                self.transition(argument.symbol, &tuple, target)?;
            } else {
                let deal = self.deal(hand, place(depth + 1))?;
                deals.push(deal);
            }
        }
        Ok(())
    }

    /// A counting sort of `sides` by the kinds that fit them at `place`.
    fn deal(&mut self, sides: &[Side], place: usize) -> Result<Deal, Stop> {
        let fitting = |side: Side| &self.fitting[self.first_child[side] as usize + place];
        for &kind in sides.iter().flat_map(|&side| fitting(side)) {
            self.gather.add(kind);
            self.cursors[kind] += 1;
        }
        let mut deal = Deal::default();
        let mut end = 0;
        for &kind in self.gather.take().iter().rev() {
            let start = end;
            end += std::mem::replace(&mut self.cursors[kind], start as u32) as usize;
            deal.hands.push((kind, start, end));
        }
        deal.sides.resize(end, Side(0));
        for &side in sides {
            for &kind in fitting(side) {
                deal.sides[self.cursors[kind] as usize] = side;
                self.cursors[kind] += 1;
            }
        }
        deal.hands.iter().for_each(|&(kind, ..)| self.cursors[kind] = 0);
        self.budget.spend(sides.len() + end)?;
        Ok(deal)
    }

    fn transition(&mut self, symbol: Symbol, kinds: &[Kind], target: Subset) -> Result<(), Stop> {
        self.powerset.charge_and_limit(self.budget)?;
        self.certain = self.add_size(self.certain, kinds);
        self.builder.expect(self.certain.0, self.certain.1)?;
        self.transitions.push((symbol, target));
        self.arguments.push(kinds.iter().copied());
        Ok(())
    }

    /// Adds the rules and children of a transition, by the members that its kinds have now.
    fn add_size(&self, (rules, children): (u64, u64), kinds: &[Kind]) -> (u64, u64) {
        let tuples =
            kinds.iter().fold(1u64, |count, &kind| count.saturating_mul(self.members[kind].len() as u64));
        (rules.saturating_add(tuples), children.saturating_add(tuples.saturating_mul(kinds.len() as u64)))
    }

    fn write_out(mut self) -> Result<Automaton, Stop> {
        let all = 0..self.transitions.len();
        let (rules, children) = all.fold((0, 0), |size, index| self.add_size(size, &self.arguments[index]));
        self.builder.expect(rules, children)?;
        let mut sets = Lists::default();
        for subset in Subset::range(self.powerset.subset_count()).skip(1) {
            self.builder.state_with(self.powerset.is_accepting(subset));
            sets.push(self.powerset.members(subset).iter().copied());
        }
        let (mut digits, mut children) = (Vec::new(), Vec::new());
        for (index, &(symbol, target)) in self.transitions.iter().enumerate() {
            let kinds = &self.arguments[index];
            digits.resize(kinds.len(), 0);
            children.resize(kinds.len(), State(0));
            let mut changed = Some(0);
            while let Some(from) = changed {
                (from..kinds.len())
                    .for_each(|place| children[place] = self.members[kinds[place]][digits[place]]);
                let side = self.builder.fresh_side(symbol, &children);
                self.builder.rule(side, state(target))?;
                changed = next_tuple(&mut digits, |place| self.members[kinds[place]].len());
            }
        }
        Ok(self.builder.finish().made_from(Origin::Sets(self.automaton.names.clone(), sets)))
    }
}
