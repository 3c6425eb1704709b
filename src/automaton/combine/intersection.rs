//! Intersection, by running two automata on a tree at once.
//!
//! ```text
//! f(p₁, p₂) -> p   and   f(q₁, q₂) -> q   give   f([p₁, q₁], [p₂, q₂]) -> [p, q]
//! ```
//!
//! The product is built from the constants up, so it has only the pairs that some tree reaches.
//! Pairs are numbered as they are found, and each then has its turn. Two sides are combined in the
//! turn of their newest pair of children, at the first place where that pair stands. That happens
//! exactly once, so the result needs no check for repeated rules.

use crate::automaton::storage::{Argument, Use};
use crate::automaton::{Automaton, Builder, Origin, Side, State};
use crate::base::limits::{Budget, Limit, Stop};
use crate::base::store::Id;
use crate::term::{Alphabet, Symbol};
use rustc_hash::FxHashMap;

/// A state with this many uses is a hub. Going through all of them in each turn could be quadratic.
const HUB: usize = 256;

/// A look-up in an index costs about as much as trying this many pairs of sides.
const LOOK_UP: usize = 16;

/// A product of fewer rules than this is always made of the operands as they were written.
const ALWAYS_UNSHRUNK: u64 = 20_000;

/// A product of more rules than this is worth shrinking its operands for, however large they are.
const MOST_UNSHRUNK: u64 = 10_000_000;

impl Automaton {
    /// Builds the product of the two automata as they are.
    pub fn intersect(&self, other: &Automaton, budget: &Budget) -> Result<Automaton, Stop> {
        self.index_uses(budget)?;
        other.index_uses(budget)?;
        let mut product = Product {
            operands: [self, other],
            to_right: self.alphabet.translate(&other.alphabet),
            to_left: other.alphabet.translate(&self.alphabet),
            builder: Builder::new(&Alphabet::union(&self.alphabet, &other.alphabet), budget),
            numbers: PairNumbers::new(self.state_count(), other.state_count()),
            pairs: Vec::new(),
            newest: State(0),
            partners: Default::default(),
            filed: 0,
            children: Vec::new(),
            budget,
        };
        for side in self.constant_sides() {
            let Some(symbol) = product.to_right[self.symbol(side)] else { continue };
            for &partner in other.sides_of(symbol) {
                product.add_rules(side, partner)?;
            }
        }
        while product.newest.index() < product.pairs.len() {
            product.take_turn()?;
            product.newest.0 += 1;
        }
        let origin = Origin::Pairs([self.names.clone(), other.names.clone()], product.pairs);
        Ok(product.builder.finish().made_from(origin))
    }

    /// Builds the product, but shrinks the operands first if it would grow out of proportion. The
    /// result then has no [`Origin`], since its states are not pairs of the given ones.
    ///
    /// In a chain `L₁ & L₂ & …`, each small operand multiplies the rules by its own, needless ones
    /// included. That must be caught early, while shrinking is still cheap. Two large operands are
    /// slow to shrink and are expected to have a large product, so they are given more room.
    pub(super) fn intersect_shrinking(
        &self,
        other: &Automaton,
        budget: &Budget,
    ) -> Result<Automaton, Stop> {
        let [left, right] = [self, other].map(|operand| operand.rules.len() as u64);
        let expected = 2 * left.max(right) + left.min(right).pow(2).min(MOST_UNSHRUNK);
        match self.intersect(other, &budget.with_most_rules(ALWAYS_UNSHRUNK + expected)) {
            Err(Stop::Exceeded { .. }) => {}
            result => return result,
        }
        let (left, right) = (self.with_few_rules(budget)?, other.with_few_rules(budget)?);
        Ok(Automaton { origin: None, ..left.intersect(&right, budget)? })
    }
}

struct Product<'a> {
    operands: [&'a Automaton; 2],
    /// What each symbol of one operand is in the other.
    to_right: Vec<Option<Symbol>>,
    to_left: Vec<Option<Symbol>>,
    builder: Builder<'a>,
    numbers: PairNumbers,
    pairs: Vec<[State; 2]>,
    /// The pair whose turn it is.
    newest: State,
    /// For each state of each operand, the states that it forms one of the first `filed` pairs
    /// with. Only hubs need this, so it is brought up to date when one is met.
    partners: [FxHashMap<State, Vec<State>>; 2],
    filed: usize,
    /// The children of the side that is being made.
    children: Vec<State>,
    budget: &'a Budget,
}

impl Product<'_> {
    /// Goes through the arguments at which both states of the newest pair are used.
    fn take_turn(&mut self) -> Result<(), Stop> {
        let ([left, right], [p, q]) = (self.operands, self.pairs[self.newest]);
        let same_argument = |x: &Use, y: &Use| x.argument == y.argument;
        if left.uses(p).len() < HUB.max(LOOK_UP * right.uses(q).len()) {
            for group in left.uses(p).chunk_by(same_argument) {
                self.join(group)?;
            }
            return Ok(());
        }
        // The right state has far fewer uses, so it names the arguments. They are sorted, so that
        // the states are numbered in the same way as above.
        let mut arguments = Vec::new();
        for group in right.uses(q).chunk_by(same_argument) {
            if let Some(symbol) = self.to_left[group[0].argument.symbol] {
                arguments.push(Argument { symbol, ..group[0].argument });
            }
        }
        arguments.sort_unstable();
        for argument in arguments {
            self.join(left.uses_at(p, argument))?;
        }
        Ok(())
    }

    /// Combines left sides that have the newest pair's state at one argument with the right sides
    /// that have its other state there.
    fn join(&mut self, lefts: &[Use]) -> Result<(), Stop> {
        let Some(&Use { argument, .. }) = lefts.first() else { return Ok(()) };
        let Some(symbol) = self.to_right[argument.symbol] else { return Ok(()) };
        let [_, q] = self.pairs[self.newest];
        let rights = self.operands[1].uses_at(q, Argument { symbol, ..argument });
        self.budget.spend(1)?;
        if lefts.len().max(rights.len()) >= HUB
            && let Some(candidates) = self.candidates([lefts, rights])?
        {
            for (right, left) in candidates {
                self.combine(left, right, argument.place)?;
            }
            return Ok(());
        }
        for right in rights {
            self.budget.spend(lefts.len())?;
            for left in lefts {
                self.combine(left.side, right.side, argument.place)?;
            }
        }
        Ok(())
    }

    /// Finds the right and left sides that may fit together by way of their other children, sorted.
    /// Among many sides `f(a, cᵢ)`, the `a` tells nothing, but each `cᵢ` leads to one partner.
    /// Returns `None` if that is no cheaper than trying all the pairs.
    fn candidates(&mut self, uses: [&[Use]; 2]) -> Result<Option<Vec<(Side, Side)>>, Stop> {
        let own = usize::from(uses[1].len() < uses[0].len());
        let Argument { symbol, place: given } = uses[1 - own][0].argument;
        let (automaton, other) = (self.operands[own], self.operands[1 - own]);
        let hub = self.pairs[self.newest][1 - own];
        self.file_partners()?;
        let partners = |child: State| self.partners[own].get(&child).map_or(&[][..], Vec::as_slice);
        let sides_with = |partner: State, place| other.uses_at(partner, Argument { symbol, place });
        let (mut found, mut cost) = (Vec::new(), 0);
        for &Use { side, .. } in uses[own] {
            let estimate = |&(&child, place): &(&State, u32)| match partners(child) {
                [] => 0,
                all => all.len() * (1 + sides_with(all[0], place).len()),
            };
            self.budget.spend(LOOK_UP * automaton.children(side).len())?;
            let siblings = automaton.children(side).iter().zip(0..).filter(|&(_, at)| at != given);
            let Some((&child, place)) = siblings.min_by_key(estimate) else { return Ok(None) };
            for &partner in partners(child) {
                let sides = sides_with(partner, place);
                self.budget.spend(LOOK_UP + sides.len())?;
                cost += LOOK_UP + sides.len();
                if cost > uses[0].len() * uses[1].len() / LOOK_UP + 2 * LOOK_UP {
                    return Ok(None);
                }
                for &Use { side: mate, .. } in sides {
                    if other.children(mate)[given as usize] == hub {
                        found.push(if own == 0 { (mate, side) } else { (side, mate) });
                    }
                }
            }
        }
        found.sort_unstable();
        Ok(Some(found))
    }

    fn file_partners(&mut self) -> Result<(), Stop> {
        for &[p, q] in &self.pairs[self.filed..=self.newest.index()] {
            self.budget.spend(LOOK_UP)?;
            self.partners[0].entry(p).or_default().push(q);
            self.partners[1].entry(q).or_default().push(p);
        }
        self.filed = self.newest.index() + 1;
        Ok(())
    }

    /// Adds the rules of two sides if this is their turn, with the newest pair first at `given`.
    #[inline(always)]
    fn combine(&mut self, left: Side, right: Side, given: u32) -> Result<(), Stop> {
        let pairs = self.operands[0].children(left).iter().zip(self.operands[1].children(right));
        self.children.clear();
        for ((&x, &y), place) in pairs.zip(0..) {
            let child = self.numbers.get(x, y);
            if child > self.newest || child == self.newest && place < given {
                return Ok(());
            }
            self.children.push(child);
        }
        self.add_rules(left, right)
    }

    /// Adds a side over `self.children`, with a rule for each pair of targets.
    fn add_rules(&mut self, left_side: Side, right_side: Side) -> Result<(), Stop> {
        let [left, right] = self.operands;
        let side = self.builder.fresh_side(left.symbol(left_side), &self.children);
        let (left_targets, right_targets) = (left.targets(left_side), right.targets(right_side));
        let pairs = self.pairs.len().max(left_targets.len() * right_targets.len());
        self.budget.allow_words(Limit::Rules, 8 * pairs as u64, "the number of pairs of states")?;
        for &p in left_targets {
            for &q in right_targets {
                let target = self.numbers.get_or_insert_with(p, q, || {
                    self.pairs.push([p, q]);
                    self.builder.state_with(left.is_final(p) && right.is_final(q))
                });
                self.builder.rule(side, target)?;
            }
        }
        Ok(())
    }
}

/// The product state of each pair. It is a matrix if that is small enough, and else a hash table.
/// Entries hold the state plus one, so that untouched pages of the matrix cost nothing.
enum PairNumbers {
    Matrix { columns: usize, cells: Vec<u32> },
    Table(FxHashMap<(State, State), u32>),
}

impl PairNumbers {
    fn new(rows: usize, columns: usize) -> PairNumbers {
        match rows.checked_mul(columns) {
            Some(size) if size <= 1 << 24 => PairNumbers::Matrix { columns, cells: vec![0; size] },
            _ => PairNumbers::Table(FxHashMap::default()),
        }
    }

    /// For a pair that has no state yet, this returns a number above all states.
    #[inline]
    fn get(&self, p: State, q: State) -> State {
        let cell = match self {
            PairNumbers::Matrix { columns, cells } => cells[p.index() * columns + q.index()],
            PairNumbers::Table(table) => table.get(&(p, q)).copied().unwrap_or(0),
        };
        State(cell.wrapping_sub(1))
    }

    #[inline]
    fn get_or_insert_with(&mut self, p: State, q: State, fresh: impl FnOnce() -> State) -> State {
        let cell = match self {
            PairNumbers::Matrix { columns, cells } => &mut cells[p.index() * *columns + q.index()],
            PairNumbers::Table(table) => table.entry((p, q)).or_default(),
        };
        if *cell == 0 {
            *cell = fresh().0 + 1;
        }
        State(*cell - 1)
    }
}
