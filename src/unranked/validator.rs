//! A run in document order that fails as early as it can: at the first label, or the first end of a
//! node, after which no tree of the language goes on.
//!
//! The engine's run works from the leaves, and may reach the root before it knows. This one keeps
//! only the states that are *viable*: those that can still become a child that the father wants.

use super::hedges::sources;
use super::labels::Labels;
use crate::automaton::{Automaton, State};
use crate::limits::{Budget, Limit, Stop};
use crate::store::{Interner, id, intersect_sorted};
use crate::term::Symbol;
use rustc_hash::FxHashMap;

id!(Set);

/// An open node: the states that it is in, and all that it may come to.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Frame {
    current: Set,
    viable: Set,
}

const NO_STATES: Set = Set(0);

/// The father of the root, which wants a final state.
const TOP: Frame = Frame { current: NO_STATES, viable: NO_STATES };

/// What can come next in a node.
pub struct Expected {
    pub classes: Vec<Symbol>,
    pub may_end: bool,
}

pub struct Validator<'a> {
    /// Trimmed.
    automaton: &'a Automaton,
    budget: &'a Budget,
    stack: Vec<Frame>,
    sets: Interner<Set, State>,
    sources: FxHashMap<State, Set>,
    opened: FxHashMap<(Frame, Symbol), Frame>,
    closed: FxHashMap<(Frame, Set), Set>,
}

impl<'a> Validator<'a> {
    pub fn new(trimmed: &'a Automaton, budget: &'a Budget) -> Result<Validator<'a>, Stop> {
        trimmed.index_uses(budget)?;
        let mut sets = Interner::default();
        sets.intern(&[]);
        let (sources, opened, closed) = Default::default();
        Ok(Validator { automaton: trimmed, budget, stack: Vec::new(), sets, sources, opened, closed })
    }

    /// The node that is open, or one that many levels above it.
    #[inline]
    fn frame(&self, above: usize) -> Frame {
        self.stack.len().checked_sub(above + 1).map_or(TOP, |level| self.stack[level])
    }

    /// Starts a child, unless none with such a label can stand here.
    #[inline]
    pub fn open(&mut self, class: Symbol) -> Result<bool, Stop> {
        let father = self.frame(0);
        let child = match self.opened.get(&(father, class)) {
            Some(&child) => child,
            None => self.first_open(father, class)?,
        };
        self.stack.extend((child != TOP).then_some(child));
        Ok(child != TOP)
    }

    /// Ends the open node, unless it needs more children.
    #[inline]
    pub fn close(&mut self) -> Result<bool, Stop> {
        let current = self.after_close()?;
        if current != NO_STATES {
            self.stack.pop();
            self.stack.last_mut().into_iter().for_each(|father| father.current = current);
        }
        Ok(current != NO_STATES)
    }

    pub fn expected(&mut self, labels: &Labels) -> Result<Expected, Stop> {
        let mut viable = Vec::new();
        for wanted in self.wanted(self.frame(0)) {
            let sources = self.sources(wanted)?;
            viable.extend(&self.sets[sources]);
        }
        let viable = self.set(viable)?;
        let is_viable = |state: &State| self.sets[viable].binary_search(state).is_ok();
        let classes = labels.classes().filter(|&class| self.starts(class).iter().any(is_viable)).collect();
        Ok(Expected { classes, may_end: !self.stack.is_empty() && self.after_close()? != NO_STATES })
    }

    fn starts(&self, class: Symbol) -> &'a [State] {
        self.automaton.sides_of(class).first().map_or(&[], |&side| self.automaton.targets(side))
    }

    /// Each child that keeps a node viable, with the state that the node is then in.
    fn steps(&self, frame: Frame) -> Vec<(State, State)> {
        let automaton = self.automaton;
        if frame == TOP {
            return automaton.finals().map(|state| (state, state)).collect();
        }
        let uses = self.sets[frame.current].iter().flat_map(|&state| automaton.uses(state));
        uses.filter(|found| found.argument.place == 0)
            .flat_map(|found| {
                automaton.targets(found.side).iter().map(|&to| (automaton.children(found.side)[1], to))
            })
            .filter(|(_, to)| self.sets[frame.viable].binary_search(to).is_ok())
            .collect()
    }

    fn wanted(&self, frame: Frame) -> Vec<State> {
        let mut children: Vec<State> = self.steps(frame).into_iter().map(|(child, _)| child).collect();
        children.sort_unstable();
        children.dedup();
        children
    }

    #[cold]
    fn first_open(&mut self, father: Frame, class: Symbol) -> Result<Frame, Stop> {
        let (mut current, mut viable, mut common) = (Vec::new(), Vec::new(), Vec::new());
        for wanted in self.wanted(father) {
            let sources = self.sources(wanted)?;
            intersect_sorted(&self.sets[sources], self.starts(class), &mut common);
            self.budget.spend(16)?;
            if !common.is_empty() {
                current.extend(&common);
                viable.extend(&self.sets[sources]);
            }
        }
        let child = Frame { current: self.set(current)?, viable: self.set(viable)? };
        self.opened.insert((father, class), child);
        Ok(child)
    }

    /// The states of the father once the open node has ended.
    #[inline]
    fn after_close(&mut self) -> Result<Set, Stop> {
        let (father, child) = (self.frame(1), self.frame(0).current);
        if let Some(&known) = self.closed.get(&(father, child)) {
            return Ok(known);
        }
        let steps = self.steps(father);
        self.budget.spend(steps.len())?;
        let taken = steps.into_iter().filter(|(wanted, _)| self.sets[child].binary_search(wanted).is_ok());
        let current = self.set(taken.map(|(_, to)| to).collect())?;
        self.closed.insert((father, child), current);
        Ok(current)
    }

    fn sources(&mut self, state: State) -> Result<Set, Stop> {
        if let Some(&known) = self.sources.get(&state) {
            return Ok(known);
        }
        let found = self.set(sources(self.automaton, &[state], self.budget)?)?;
        self.sources.insert(state, found);
        Ok(found)
    }

    fn set(&mut self, mut states: Vec<State>) -> Result<Set, Stop> {
        self.budget.spend(4 * states.len())?;
        let words = self.sets.words() + 8 * (self.opened.len() + self.closed.len());
        self.budget.allow_words(
            Limit::Subsets,
            words as u64,
            "the total size of the run's sets of states",
        )?;
        states.sort_unstable();
        states.dedup();
        Ok(self.sets.intern(&states))
    }
}
