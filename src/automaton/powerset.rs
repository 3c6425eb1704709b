//! The subset automaton, built only as far as it is asked for. Runs, scans, difference, simulation
//! and inclusion all take their steps here.
//!
//! A step `f(S₁, …, Sₙ)` finds the states that `f` reaches when each child has a state from its
//! set. It is taken one argument at a time:
//!
//! ```text
//! rules      f(p, p) -> r     f(p, q) -> s     f(q, q) -> t
//! project    {p} at the first place fits f(p, p) and f(p, q)
//!            {q} at the second place fits f(p, q) and f(q, q)
//! meet       both fit f(p, q)
//! target     so f({p}, {q}) = {s}
//! ```
//!
//! Each of the three stages has a cache. Many sets project to the same [`Fit`], so these caches hit
//! far more often than one for whole tuples would, and the cost grows only linearly with the rank.

use super::storage::Argument;
use super::{Automaton, Side, State};
use crate::base::limits::{Budget, Limit, Stop};
use crate::base::store::{Gather, Id, Interner, id, intersect_sorted, is_sorted_subset};
use crate::term::Symbol;
use rustc_hash::FxHashMap;

id! {
    /// A set of states.
    Subset
}

id! {
    /// A set of sides with one symbol: those that fit the arguments seen so far.
    Fit
}

impl Subset {
    pub const EMPTY: Subset = Subset(0);
}

impl Fit {
    pub const NONE: Fit = Fit(0);
}

pub(super) const TOTAL_SIZE: &str = "the total size of the sets of states";

pub struct Powerset<'a> {
    automaton: &'a Automaton,
    tables: Tables,
    states: Gather<State>,
    sides: Gather<Side>,
    common: Vec<Side>,
    shared: [Vec<State>; 2],
    /// Work done since the budget last heard of it.
    steps: usize,
}

/// All that a [`Powerset`] has learned.
pub struct Tables {
    subsets: Interner<Subset, State>,
    fits: Interner<Fit, Side>,
    projections: FxHashMap<(Subset, Argument), Fit>,
    meets: FxHashMap<(Fit, Fit), Fit>,
    targets: Vec<Option<Subset>>,
    constants: FxHashMap<Symbol, Subset>,
    families: Interner<usize, Subset>,
    intersections: Vec<Subset>,
    bitmaps: FxHashMap<Subset, Box<[u64]>>,
}

impl Tables {
    fn new() -> Tables {
        let mut tables = Tables {
            subsets: Interner::default(),
            fits: Interner::default(),
            projections: FxHashMap::default(),
            meets: FxHashMap::default(),
            targets: Vec::new(),
            constants: FxHashMap::default(),
            families: Interner::default(),
            intersections: Vec::new(),
            bitmaps: FxHashMap::default(),
        };
        tables.subsets.intern(&[]);
        tables.fits.intern(&[]);
        tables
    }

    pub fn subset_count(&self) -> usize {
        self.subsets.len()
    }
}

impl<'a> Powerset<'a> {
    pub fn new(automaton: &'a Automaton) -> Powerset<'a> {
        Powerset {
            automaton,
            tables: Tables::new(),
            states: Gather::new(automaton.state_count()),
            sides: Gather::new(automaton.side_count()),
            common: Vec::new(),
            shared: Default::default(),
            steps: 0,
        }
    }

    #[inline]
    pub fn members(&self, subset: Subset) -> &[State] {
        &self.tables.subsets[subset]
    }

    pub fn subset(&mut self, sorted: &[State]) -> Subset {
        self.tables.subsets.intern(sorted)
    }

    /// Whether all the sides of one fit are in another.
    #[inline]
    pub fn is_within(&self, small: Fit, large: Fit) -> bool {
        small == large || is_sorted_subset(&self.tables.fits[small], &self.tables.fits[large])
    }

    pub fn automaton(&self) -> &'a Automaton {
        self.automaton
    }

    pub fn is_accepting(&self, subset: Subset) -> bool {
        self.members(subset).iter().any(|&state| self.automaton.is_final(state))
    }

    /// The number of sets so far, the empty one included.
    pub fn subset_count(&self) -> usize {
        self.tables.subset_count()
    }

    /// Intersects the sets of `family`, which must have at least one.
    pub(super) fn intersection(&mut self, family: &mut Vec<Subset>) -> Subset {
        let Tables { subsets, families, intersections, bitmaps, .. } = &mut self.tables;
        family.sort_unstable_by_key(|&subset| (subsets[subset].len(), subset));
        family.dedup();
        let smallest = family[0];
        if family.len() == 1 {
            return smallest;
        }
        if let Some(&known) = intersections.get(families.intern(family)) {
            return known;
        }
        let [kept, next] = &mut self.shared;
        subsets[smallest].clone_into(kept);
        let words = self.automaton.state_count().div_ceil(64);
        if kept.len() > 4 * words && family.len() > 2 {
            // The same large sets come up again and again. As bits they intersect faster, and take
            // less room than their lists.
            let mut common = vec![u64::MAX; words];
            for &subset in &family[1..] {
                let bits = bitmaps.entry(subset).or_insert_with(|| bitmap(&subsets[subset], words));
                for (common, bits) in common.iter_mut().zip(bits) {
                    *common &= *bits;
                }
                self.steps += words;
            }
            kept.retain(|state| common[state.index() / 64] >> (state.index() % 64) & 1 == 1);
        } else {
            for &subset in &family[1..] {
                self.steps += 1 + kept.len();
                intersect_sorted(kept, &subsets[subset], next);
                std::mem::swap(kept, next);
            }
        }
        let common =
            if kept.len() == subsets[smallest].len() { smallest } else { subsets.intern(kept) };
        intersections.push(common);
        common
    }

    /// The states that `symbol` reaches from these sets. An unknown symbol reaches none.
    #[inline]
    pub fn step(
        &mut self,
        symbol: Option<Symbol>,
        children: impl Iterator<Item = Subset>,
    ) -> Subset {
        let Some(symbol) = symbol else { return Subset::EMPTY };
        let mut fit = None;
        for (place, child) in children.enumerate() {
            fit = Some(self.narrow(fit, symbol, place, child));
        }
        match fit {
            Some(fit) => self.target(fit),
            None => self.constant(symbol),
        }
    }

    pub fn constant(&mut self, symbol: Symbol) -> Subset {
        if let Some(&subset) = self.tables.constants.get(&symbol) {
            return subset;
        }
        let subset = self.targets_of(self.automaton.sides_of(symbol));
        self.tables.constants.insert(symbol, subset);
        subset
    }

    /// Keeps the sides of `fit` whose child at `place` is in `child`. Without a `fit`, it starts
    /// from all sides of `symbol`.
    #[inline]
    pub fn narrow(&mut self, fit: Option<Fit>, symbol: Symbol, place: usize, child: Subset) -> Fit {
        if fit == Some(Fit::NONE) {
            return Fit::NONE;
        }
        let projection = self.project(child, Argument { symbol, place: place as u32 });
        fit.map_or(projection, |fit| self.meet(fit, projection))
    }

    #[inline]
    pub(super) fn project(&mut self, subset: Subset, argument: Argument) -> Fit {
        *self.tables.projections.entry((subset, argument)).or_insert_with(|| {
            let members = &self.tables.subsets[subset];
            for &state in members {
                for side in self.automaton.uses_as(state, argument) {
                    self.sides.add(side);
                }
            }
            let sides = self.sides.take();
            self.steps += members.len() + sides.len();
            self.tables.fits.intern(sides)
        })
    }

    #[inline]
    pub fn meet(&mut self, left: Fit, right: Fit) -> Fit {
        if left == right || left == Fit::NONE || right == Fit::NONE {
            return left.min(right);
        }
        *self.tables.meets.entry((left, right)).or_insert_with(|| {
            let fits = &mut self.tables.fits;
            self.steps += fits[left].len().min(fits[right].len());
            intersect_sorted(&fits[left], &fits[right], &mut self.common);
            fits.intern(&self.common)
        })
    }

    /// Returns the states that a fit leads to, once all its arguments have been seen.
    #[inline]
    pub fn target(&mut self, fit: Fit) -> Subset {
        let Tables { targets, fits, subsets, .. } = &mut self.tables;
        if fit.index() >= targets.len() {
            targets.resize(fits.len(), None);
        }
        *targets[fit].get_or_insert_with(|| {
            subsets.intern(gather_targets(
                self.automaton,
                &fits[fit],
                &mut self.states,
                &mut self.steps,
            ))
        })
    }

    pub(super) fn targets_of(&mut self, sides: &[Side]) -> Subset {
        self.tables.subsets.intern(gather_targets(
            self.automaton,
            sides,
            &mut self.states,
            &mut self.steps,
        ))
    }

    /// Roughly the memory held, in 32-bit words.
    pub fn words(&self) -> usize {
        let Tables { subsets, fits, projections, meets, families, .. } = &self.tables;
        subsets.words() + fits.words() + families.words() + 8 * (projections.len() + meets.len())
    }

    /// Charges the work done since the last call, and returns it.
    #[inline]
    pub fn charge(&mut self, budget: &Budget) -> Result<usize, Stop> {
        let steps = 1 + std::mem::take(&mut self.steps);
        budget.spend(steps).map(|()| steps)
    }

    /// Like [`Powerset::charge`], for work that must keep all its sets.
    #[inline]
    pub fn charge_and_limit(&mut self, budget: &Budget) -> Result<usize, Stop> {
        budget.allow(
            Limit::Subsets,
            self.subset_count() as u64 - 1,
            "the number of sets of states",
        )?;
        budget.allow_words(Limit::Subsets, self.words() as u64, TOTAL_SIZE)?;
        self.charge(budget)
    }

    /// Forgets everything. Ids that are still needed are carried over with the `adopt` methods.
    pub fn forget(&mut self) -> Tables {
        std::mem::replace(&mut self.tables, Tables::new())
    }

    pub fn adopt_subset(&mut self, old: &Tables, subset: Subset) -> Subset {
        self.tables.subsets.intern(&old.subsets[subset])
    }

    pub fn adopt_fit(&mut self, old: &Tables, fit: Fit) -> Fit {
        self.tables.fits.intern(&old.fits[fit])
    }

    /// Forgets all but the `live` sets, which get new ids.
    pub fn retain<'s>(&mut self, live: impl Iterator<Item = &'s mut Subset>) {
        let old = self.forget();
        let mut adopted = vec![None; old.subset_count()];
        for subset in live {
            *subset = *adopted[*subset].get_or_insert_with(|| self.adopt_subset(&old, *subset));
        }
    }
}

fn gather_targets<'g>(
    automaton: &Automaton,
    sides: &[Side],
    states: &'g mut Gather<State>,
    steps: &mut usize,
) -> &'g [State] {
    for &side in sides {
        let targets = automaton.targets(side);
        *steps += targets.len();
        for &target in targets {
            states.add(target);
        }
    }
    states.take()
}

fn bitmap(states: &[State], words: usize) -> Box<[u64]> {
    let mut bits = vec![0; words];
    for state in states {
        bits[state.index() / 64] |= 1 << (state.index() % 64);
    }
    bits.into()
}
