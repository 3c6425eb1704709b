//! Chains the stages into the equation automaton and its relatives.
//!
//! All of them start from the slots and end in `rules`. They differ in which slots they merge, and
//! in whether they keep the states that are not *coaccessible*: those from which no rules lead to
//! the final state.
//!
//! | slots merged | coaccessible states only | all states |
//! |---|---|---|
//! | none | `Position` | `Continuation` |
//! | those with equal continuations | `Equation` | `Quotient` |
//! | those with equal Follow sets | `Follow` | |

use super::derivatives::{Derivatives, derivatives};
use super::first::{Head, Heads};
use super::paths::Paths;
use super::positions::Slot;
use super::psi::psi;
use super::revuz::Class;
use super::rules::{Extent, rules};
use super::zpc::Zpc;
use crate::automaton::Automaton;
use crate::base::limits::{Budget, Limit, Stop};
use crate::base::store::{Id, Interner};
use crate::term::Expression;
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// A way to turn an expression into an automaton. All of them accept the same trees.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Construction {
    /// The equation automaton, by the k-C-continuation algorithm.
    Equation,
    /// The equation automaton, from its definition by partial derivatives.
    Derivative,
    /// The k-C-continuation automaton: a state for ε and for each fᵏ, coaccessible or not.
    Continuation,
    /// The k-C-continuation automaton with equal continuations merged, coaccessible or not.
    Quotient,
    /// The k-position automaton: the coaccessible part of the k-C-continuation automaton.
    Position,
    /// The k-position automaton with equal Follow sets merged.
    Follow,
}

/// An automaton with what its states stand for.
pub struct Built {
    pub automaton: Automaton,
    pub legend: Legend,
}

/// What the states of an automaton stand for, so that views can name and explain them.
pub enum Legend {
    /// The automaton did not come from a construction.
    None,
    /// The same, but it was written from the root down, and so is shown that way.
    TopDown,
    /// Each state is a class of slots.
    Slots {
        construction: Construction,
        zpc: Zpc,
        /// The class of each slot.
        class: Vec<Class>,
        /// A member of each state.
        members: Vec<Slot>,
    },
    /// Each state is an expression.
    Derivatives(Derivatives),
}

impl Built {
    pub fn is_top_down(&self) -> bool {
        matches!(self.legend, Legend::TopDown)
    }
}

impl From<Automaton> for Built {
    fn from(automaton: Automaton) -> Built {
        Built { automaton, legend: Legend::None }
    }
}

/// Builds an automaton for `expression`, which must have no open placeholder.
pub fn construct(
    construction: Construction,
    expression: &Arc<Expression>,
    budget: &Budget,
) -> Result<Built, Stop> {
    type Merge = fn(&Zpc, &Budget) -> Result<Vec<Class>, Stop>;
    let (merge, extent): (Merge, Extent) = match construction {
        Construction::Equation => (equal_continuations, Extent::Coaccessible),
        Construction::Quotient => (equal_continuations, Extent::All),
        Construction::Position => (apart, Extent::Coaccessible),
        Construction::Continuation => (apart, Extent::All),
        Construction::Follow => {
            (|zpc, budget| Ok(follow_sets(zpc, budget)?.class), Extent::Coaccessible)
        }
        Construction::Derivative => {
            let (automaton, states) = derivatives(expression, budget)?;
            return Ok(Built { automaton, legend: Legend::Derivatives(states) });
        }
    };
    let zpc = Zpc::new(expression);
    // Merging the slots and building the graph for First are independent, so a large expression
    // gets a thread for the graph. Without that thread, the graph is built afterwards.
    let (class, heads) = std::thread::scope(|scope| {
        let spawn = || std::thread::Builder::new().spawn_scoped(scope, || Heads::new(&zpc)).ok();
        let aside = (expression.size() > 100_000).then(spawn).flatten();
        (merge(&zpc, budget), aside.and_then(|thread| thread.join().ok()))
    });
    let class = class?;
    let (automaton, members) =
        rules(&zpc, heads.unwrap_or_else(|| Heads::new(&zpc)), &class, extent, budget)?;
    Ok(Built { automaton, legend: Legend::Slots { construction, zpc, class, members } })
}

/// Computes ∼ₑ: two slots share a class if their continuations are the same expression.
fn equal_continuations(zpc: &Zpc, budget: &Budget) -> Result<Vec<Class>, Stop> {
    let paths = Paths::new(zpc, &psi(&zpc.expression, budget)?);
    let mut class = paths.minimize(budget)?.class;
    class.truncate(zpc.positions.slot_count());
    Ok(class)
}

/// Gives each slot a class of its own.
fn apart(zpc: &Zpc, _: &Budget) -> Result<Vec<Class>, Stop> {
    Ok(Class::range(zpc.positions.slot_count()).collect())
}

/// The distinct Follow sets, and which one each slot has.
pub struct FollowSets {
    pub sets: Interner<Class, Head>,
    pub class: Vec<Class>,
}

/// Computes Follow(E, f, k) for every slot. It is First of the continuation if fᵏ is coaccessible,
/// and empty otherwise, so the search spreads from ε.
pub fn follow_sets(zpc: &Zpc, budget: &Budget) -> Result<FollowSets, Stop> {
    let mut sets: Interner<Class, Head> = Interner::default();
    let unreached = sets.intern(&[]);
    let mut class = vec![unreached; zpc.positions.slot_count()];
    let mut heads = Heads::new(zpc);
    let mut reached = vec![false; zpc.positions.count() + 1];
    let mut pending = vec![Slot::EPSILON];
    let mut searched = FxHashMap::default();
    while let Some(slot) = pending.pop() {
        if let Some(&known) = searched.get(&heads.start(slot)) {
            class[slot] = known;
            continue;
        }
        let first = heads.of(slot, budget)?;
        class[slot] = sets.intern(&first);
        searched.insert(heads.start(slot), class[slot]);
        budget.allow_words(Limit::Rules, sets.words() as u64, "the size of the Follow sets")?;
        for head in first {
            if let Head::Position(position) = head
                && !std::mem::replace(&mut reached[position as usize], true)
            {
                pending.extend(zpc.positions.slots_of(position as usize));
            }
        }
    }
    Ok(FollowSets { sets, class })
}
