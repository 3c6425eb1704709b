//! The subset construction, in product form (after Gallagher, Ajspur and Kafle).
//!
//! A state of the result is the set of all states that some tree reaches. The textbook tries every
//! symbol on every tuple of such sets, which is far too slow for a high rank.
//!
//! But many sets behave alike. If `f(p, q)` is the only side of `f`, then at its first place all
//! sets with `p` are the same, whatever else they hold. Sets that fit the same sides at one place
//! form a *profile*. Transitions are worked out between profiles, and only for tuples that some
//! side fits. Each stands for many rules, which are written out last, when their number is known to
//! be allowed.

use crate::automaton::builder::next_tuple;
use crate::automaton::storage::Argument;
use crate::automaton::{Automaton, Builder, Origin, Powerset, Side, State, Subset};
use crate::base::limits::{Budget, Limit, Stop};
use crate::base::store::{Gather, Id, Interner, Lists, id};
use crate::term::Symbol;

id! {
    /// The sets of states that fit the same sides at one argument place.
    Profile
}

impl Automaton {
    /// The automaton of the non-empty sets of states that some tree reaches.
    pub fn determinize(&self, budget: &Budget) -> Result<Automaton, Stop> {
        self.index_uses(budget)?;
        let mut exploration = Exploration::new(self, budget);
        for side in self.constant_sides() {
            let target = exploration.powerset.targets_of(&[side]);
            exploration.transition(self.symbol(side), &[], target)?;
        }
        let mut subset = Subset(1);
        while subset.index() < exploration.powerset.subset_count() {
            exploration.visit(subset)?;
            subset.0 += 1;
        }
        exploration.write_out()
    }
}

struct Exploration<'a> {
    automaton: &'a Automaton,
    budget: &'a Budget,
    builder: Builder<'a>,
    powerset: Powerset<'a>,
    /// The key of a profile is its place, stored as if it were a side, and then the sides it fits.
    profiles: Interner<Profile, Side>,
    /// The sets in each profile, as states of the result.
    members: Vec<Vec<State>>,
    /// The profiles that fit each child of each side, at `first_child[side] + place`.
    fitting: Vec<Vec<Profile>>,
    first_child: Vec<u32>,
    /// The symbol and target of each transition. `arguments` has its profiles.
    transitions: Vec<(Symbol, Subset)>,
    arguments: Lists<usize, Profile>,
    /// Lower bounds on the rules and children of the result, so that a hopeless case ends early.
    certain: (u64, u64),
    gather: Gather<Profile>,
    /// For each profile, where its sides go while they are being dealt out.
    cursors: Vec<u32>,
}

/// One level of the search for tuples. The sides that fit the profiles so far are dealt out like
/// cards: each profile of the next place gets a hand of the sides that it fits too.
#[derive(Default)]
struct Deal {
    sides: Vec<Side>,
    /// The profiles still to try, each with its range of `sides`.
    hands: Vec<(Profile, usize, usize)>,
}

/// Returns the state of a set. The empty set has the number 0, and gets no state.
fn state(subset: Subset) -> State {
    State(subset.0 - 1)
}

impl<'a> Exploration<'a> {
    fn new(automaton: &'a Automaton, budget: &'a Budget) -> Exploration<'a> {
        let ranks = automaton.sides().map(|side| automaton.children(side).len() as u32);
        Exploration {
            automaton,
            budget,
            builder: Builder::new(&automaton.alphabet, budget),
            powerset: Powerset::new(automaton),
            profiles: Interner::default(),
            members: Vec::new(),
            fitting: vec![Vec::new(); automaton.children.total()],
            first_child: ranks
                .scan(0, |next, rank| Some(std::mem::replace(next, *next + rank)))
                .collect(),
            transitions: Vec::new(),
            arguments: Lists::default(),
            certain: (0, 0),
            gather: Gather::new(0),
            cursors: Vec::new(),
        }
    }

    /// Files a set under its profile at each place, and explores the profiles that are new.
    fn visit(&mut self, subset: Subset) -> Result<(), Stop> {
        let members = self.powerset.members(subset).iter();
        let mut uses: Vec<_> =
            members.flat_map(|&member| self.automaton.uses(member)).copied().collect();
        self.budget.spend(4 * uses.len())?;
        uses.sort_unstable();
        let mut key = Vec::new();
        for group in uses.chunk_by(|x, y| x.argument == y.argument) {
            let argument = group[0].argument;
            key.clear();
            key.push(Side(argument.place));
            key.extend(group.iter().map(|found| found.side));
            let profile = self.profiles.intern(&key);
            if profile.index() < self.members.len() {
                self.members[profile].push(state(subset));
                continue;
            }
            self.members.push(vec![state(subset)]);
            for &side in &key[1..] {
                self.fitting[(self.first_child[side] + argument.place) as usize].push(profile);
            }
            self.explore(argument, profile, &key[1..])?;
        }
        Ok(())
    }

    /// Finds the transitions that have the newest profile as `argument` and older profiles
    /// elsewhere.
    fn explore(
        &mut self,
        argument: Argument,
        profile: Profile,
        sides: &[Side],
    ) -> Result<(), Stop> {
        let rank = self.automaton.alphabet.rank(argument.symbol);
        self.budget.allow_words(
            Limit::Subsets,
            2 * self.profiles.words() as u64,
            crate::automaton::powerset::TOTAL_SIZE,
        )?;
        self.cursors.push(0);
        self.gather.grow(self.cursors.len());
        // The given place comes first, then the others from left to right.
        let given = argument.place as usize;
        let place =
            |depth: usize| if depth == 0 { given } else { depth - usize::from(depth <= given) };
        let mut tuple = vec![profile; rank];
        let mut deals =
            vec![Deal { sides: sides.to_vec(), hands: vec![(profile, 0, sides.len())] }];
        while let Some(depth) = deals.len().checked_sub(1) {
            let Some((profile, start, end)) = deals[depth].hands.pop() else {
                deals.pop();
                continue;
            };
            tuple[place(depth)] = profile;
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

    /// A counting sort of `sides` by the profiles that fit them at `place`.
    fn deal(&mut self, sides: &[Side], place: usize) -> Result<Deal, Stop> {
        let fitting = |side: Side| &self.fitting[self.first_child[side] as usize + place];
        for &profile in sides.iter().flat_map(|&side| fitting(side)) {
            self.gather.add(profile);
            self.cursors[profile] += 1;
        }
        let mut deal = Deal::default();
        let mut end = 0;
        for &profile in self.gather.take().iter().rev() {
            let start = end;
            end += std::mem::replace(&mut self.cursors[profile], start as u32) as usize;
            deal.hands.push((profile, start, end));
        }
        deal.sides.resize(end, Side(0));
        for &side in sides {
            for &profile in fitting(side) {
                deal.sides[self.cursors[profile] as usize] = side;
                self.cursors[profile] += 1;
            }
        }
        for &(profile, ..) in &deal.hands {
            self.cursors[profile] = 0;
        }
        self.budget.spend(sides.len() + end)?;
        Ok(deal)
    }

    fn transition(
        &mut self,
        symbol: Symbol,
        profiles: &[Profile],
        target: Subset,
    ) -> Result<(), Stop> {
        self.powerset.charge_and_limit(self.budget)?;
        self.certain = self.add_size(self.certain, profiles);
        self.builder.expect(self.certain.0, self.certain.1)?;
        self.transitions.push((symbol, target));
        self.arguments.push(profiles.iter().copied());
        Ok(())
    }

    /// Adds the rules and children of a transition, by the members that its profiles have now.
    fn add_size(&self, (rules, children): (u64, u64), profiles: &[Profile]) -> (u64, u64) {
        let tuples = profiles
            .iter()
            .fold(1u64, |count, &profile| count.saturating_mul(self.members[profile].len() as u64));
        (
            rules.saturating_add(tuples),
            children.saturating_add(tuples.saturating_mul(profiles.len() as u64)),
        )
    }

    fn write_out(mut self) -> Result<Automaton, Stop> {
        let all = 0..self.transitions.len();
        let (rules, children) =
            all.fold((0, 0), |size, index| self.add_size(size, &self.arguments[index]));
        self.builder.expect(rules, children)?;
        let mut sets = Lists::default();
        for subset in Subset::range(self.powerset.subset_count()).skip(1) {
            self.builder.state_with(self.powerset.is_accepting(subset));
            sets.push(self.powerset.members(subset).iter().copied());
        }
        let (mut digits, mut children) = (Vec::new(), Vec::new());
        for (index, &(symbol, target)) in self.transitions.iter().enumerate() {
            let profiles = &self.arguments[index];
            digits.resize(profiles.len(), 0);
            children.resize(profiles.len(), State(0));
            let mut changed = Some(0);
            while let Some(from) = changed {
                for place in from..profiles.len() {
                    children[place] = self.members[profiles[place]][digits[place]];
                }
                let side = self.builder.fresh_side(symbol, &children);
                self.builder.rule(side, state(target))?;
                changed = next_tuple(&mut digits, |place| self.members[profiles[place]].len());
            }
        }
        Ok(self.builder.finish().made_from(Origin::Sets(self.automaton.names.clone(), sets)))
    }
}
