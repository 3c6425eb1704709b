//! The search for a tree in normal form that only the left automaton accepts, from the cheapest on.
//!
//! It is the engine's search by antichains, on pairs of a left state and a set of right states. A
//! pair whose set is larger than that of a known pair is of no use, since it is harder to refuse.
//! Two things are different here. A pair also has the phase of its element, which keeps the tree in
//! normal form. And of its set only the part that matters is kept: for a parent, the rules that it
//! can go on by, and for a child, the rules that can take it.

use crate::automaton::{Automaton, Fit, Powerset, Side, State, Subset};
use crate::base::limits::{Budget, Limit, Stop};
use crate::term::{Dag, Node, Op, Symbol};
use crate::unranked::{EXTEND, is_whole, reached};
use crate::xml::documents::order::{Phase, Role};
use rustc_hash::FxHashMap;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// What a subtree costs more if the right side refuses it, and is taken to accept it.
const FORGIVEN: u64 = 1 << 24;

/// A binary tree, and its cost.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Found {
    pub cost: u64,
    pub node: Node,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Shape {
    Element(Phase),
    /// An element that the right side refuses. Its set has all that its label could come to.
    Forgiven,
    Leaf(Role),
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Pair {
    state: State,
    subset: Subset,
    shape: Shape,
    /// That of the element, if each is to be judged on its own.
    label: Option<Symbol>,
}

/// A pair as a parent, whose `place` is its phase, or as a child, whose `place` is its role.
#[derive(Clone, Copy)]
pub struct Kept<P> {
    pub tree: Found,
    pub place: P,
    fit: Fit,
    label: Option<Symbol>,
}

/// A subtree of a tree on the left that none on the right has, though each of its children could
/// pass.
pub struct Refused {
    pub tree: Found,
    pub state: State,
    pub label: Symbol,
    /// It is refused as the root only.
    pub is_root: bool,
}

pub struct Search<'a> {
    left: &'a Automaton,
    powerset: Powerset<'a>,
    budget: &'a Budget,
    pub dag: Dag,
    queue: BinaryHeap<Reverse<(Found, Pair)>>,
    offered: FxHashMap<Pair, u64>,
    /// By left state, and the cheapest first.
    pub parents: Vec<Vec<Kept<Phase>>>,
    pub children: Vec<Vec<Kept<Role>>>,
    pub refused: Vec<Refused>,
    /// A lone attribute or text that only the left side accepts. An element makes a better witness.
    pub refused_leaf: Option<Node>,
    /// Whether the mark of escaped white space is among the classes.
    has_escapes: bool,
}

impl<'a> Search<'a> {
    /// `classes` has the role and the cost of each. With `finds_all`, the search goes on past a
    /// refusal.
    pub fn run(
        [left, right]: [&'a Automaton; 2],
        classes: impl Iterator<Item = (Symbol, Role, u64)>,
        finds_all: bool,
        budget: &'a Budget,
    ) -> Result<Search<'a>, Stop> {
        left.index_uses(budget)?;
        right.index_uses(budget)?;
        let (dag, queue, offered, refused) = Default::default();
        let (parents, children) =
            (vec![Vec::new(); left.state_count()], vec![Vec::new(); left.state_count()]);
        let powerset = Powerset::new(right);
        let mut search = Search {
            left,
            powerset,
            budget,
            dag,
            queue,
            offered,
            parents,
            children,
            refused,
            refused_leaf: None,
            has_escapes: false,
        };
        for (class, role, cost) in classes {
            search.has_escapes |= role == Role::Escape;
            let shape = if role == Role::Element {
                Shape::Element(Phase::START)
            } else {
                Shape::Leaf(role)
            };
            let (subset, label) = (
                search.powerset.constant(class),
                (finds_all && role == Role::Element).then_some(class),
            );
            for &state in left.sides_of(class).iter().flat_map(|&side| left.targets(side)) {
                search.offer(Pair { state, subset, shape, label }, cost, class, &[]);
            }
        }
        while let Some(Reverse((tree, pair))) = search.queue.pop() {
            if search.offered.get(&pair).is_some_and(|&best| best < tree.cost) {
                continue;
            }
            search.take(tree, pair)?;
            if !finds_all && !search.refused.is_empty() {
                break;
            }
        }
        Ok(search)
    }

    #[inline]
    fn offer(&mut self, pair: Pair, cost: u64, symbol: Symbol, operands: &[Node]) {
        let best = self.offered.entry(pair).or_insert(u64::MAX);
        // The cost of an exponentially large tree stops one short of that of none.
        let cost = cost.min(u64::MAX - 1);
        if cost < *best {
            *best = cost;
            self.queue.push(Reverse((
                Found { cost, node: self.dag.add(Op::Symbol(symbol), operands) },
                pair,
            )));
        }
    }

    fn take(&mut self, tree: Found, pair: Pair) -> Result<(), Stop> {
        let (left, Pair { state, subset, shape, label }) = (self.left, pair);
        self.powerset.charge_and_limit(self.budget)?;
        let words = 24 * self.offered.len() + self.dag.words();
        self.budget.allow_words(Limit::Subsets, words as u64, "the size of the antichains")?;
        let uses = left.uses(state);
        let (as_parent, as_child) =
            uses.split_at(uses.partition_point(|found| found.argument.place == 0));
        if let (Shape::Element(phase), [_, ..]) = (shape, as_parent) {
            let parent = Kept {
                tree,
                place: phase,
                fit: self.powerset.narrow(None, EXTEND, 0, subset),
                label,
            };
            // Where all refusals are wanted, one that is doomed must not hide one that is not.
            let hides = |old: &Kept<Phase>| {
                label.is_none() || (old.fit == Fit::NONE) == (parent.fit == Fit::NONE)
            };
            let mut old = self.parents[state].iter().filter(|old| {
                old.label == label && old.place.allows_all_of(phase, self.has_escapes)
            });
            if !old.any(|old| hides(old) && self.powerset.is_within(old.fit, parent.fit)) {
                self.parents[state].push(parent);
                for side in as_parent.iter().map(|found| found.side) {
                    let child = left.children(side)[1];
                    (0..self.children[child].len())
                        .try_for_each(|at| self.combine(side, parent, self.children[child][at]))?;
                }
            }
        }
        if !is_whole(left, state) {
            return Ok(());
        }
        let fit = self.powerset.narrow(None, EXTEND, 1, subset);
        if let Shape::Element(_) = shape
            && !self.powerset.is_accepting(subset)
        {
            let is_root = fit != Fit::NONE || label.is_none();
            if left.is_final(state) || !is_root {
                self.refused.push(Refused {
                    tree,
                    state,
                    label: label.unwrap_or_default(),
                    is_root,
                });
            }
            if let Some(label) = label.filter(|_| !is_root) {
                let subset =
                    self.powerset.subset(&reached(self.powerset.automaton(), label, |_| true));
                let forgiven = Found { cost: tree.cost.saturating_add(FORGIVEN), ..tree };
                self.queue
                    .push(Reverse((forgiven, Pair { subset, shape: Shape::Forgiven, ..pair })));
                return Ok(());
            }
        }
        if matches!(shape, Shape::Leaf(_))
            && left.is_final(state)
            && !self.powerset.is_accepting(subset)
        {
            self.refused_leaf.get_or_insert(tree.node);
        }
        let role = if let Shape::Leaf(role) = shape { role } else { Role::Element };
        let mut old = self.children[state].iter().filter(|old| old.place == role);
        self.budget.spend(self.children[state].len())?;
        if !old.any(|old| self.powerset.is_within(old.fit, fit)) {
            let child = Kept { tree, place: role, fit, label };
            self.children[state].push(child);
            for side in as_child.iter().map(|found| found.side) {
                let parent = left.children(side)[0];
                (0..self.parents[parent].len())
                    .try_for_each(|at| self.combine(side, self.parents[parent][at], child))?;
            }
        }
        Ok(())
    }

    #[inline]
    fn combine(&mut self, side: Side, parent: Kept<Phase>, child: Kept<Role>) -> Result<(), Stop> {
        let Some(phase) = parent.place.after(child.place) else { return Ok(()) };
        let fit = self.powerset.meet(parent.fit, child.fit);
        let (subset, cost) =
            (self.powerset.target(fit), parent.tree.cost.saturating_add(child.tree.cost));
        for &state in self.left.targets(side) {
            let uses = self.left.uses(state);
            let shape = match uses.first().is_some_and(|found| found.argument.place == 0) {
                true => Shape::Element(phase),
                false => Shape::Element(Phase::Closed),
            };
            let pair = Pair { state, subset, shape, label: parent.label };
            self.offer(pair, cost, EXTEND, &[parent.tree.node, child.tree.node]);
        }
        self.powerset.charge_and_limit(self.budget).map(drop)
    }
}
