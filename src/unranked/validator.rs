//! Checks a tree in document order, and fails as early as it can: at the first label, or the first
//! end of a node, after which no tree of the language can go on.
//!
//! The engine's own run works from the leaves up, and may reach the root before it knows that the
//! tree is rejected. This one also passes knowledge down. For each open node it keeps only the
//! *viable* states: those from which the node can still become a child that its parent wants.
//!
//! ```text
//! language   list[item+]
//! tree       list[item, note[…]]
//!
//! open(list)  open(item)  close()   succeed
//! open(note)                        fails, before anything inside it is read
//! ```
//!
//! Sets of states are numbered, and the steps between them are cached. So a step that was taken
//! before costs one look-up.

use super::classes::EXTEND;
use super::hedges::{is_whole, sources};
use crate::automaton::{Automaton, State};
use crate::base::limits::{Budget, Limit, Stop};
use crate::base::store::{Interner, id, intersect_sorted};
use crate::term::Symbol;
use rustc_hash::FxHashMap;

id!(Set);

/// An open node.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Frame {
    /// The states that it is in, after its children so far.
    current: Set,
    /// The states that it may pass through on the way to being a child that its parent wants.
    viable: Set,
}

const NO_STATES: Set = Set(0);

/// The imaginary parent of the root, which wants a child in one of the `roots`. Since it has no
/// states, it is also the frame that comes of opening a child that cannot stand there.
const TOP: Frame = Frame { current: NO_STATES, viable: NO_STATES };

/// What can come next in a node.
pub struct Expected {
    pub classes: Vec<Symbol>,
    pub may_end: bool,
}

pub struct Validator<'a> {
    /// It must be trimmed, so that every state can be part of an accepting run.
    automaton: &'a Automaton,
    budget: &'a Budget,
    /// The states that the root may be in.
    roots: Vec<State>,
    stack: Vec<Frame>,
    sets: Interner<Set, State>,
    /// For a state: itself, and the states from which more children lead to it.
    sources: FxHashMap<State, Set>,
    /// For an open node: the states that its next child may end in.
    wanted: FxHashMap<Frame, Set>,
    /// For a parent and a label: the frame of the new child.
    opened: FxHashMap<(Frame, Symbol), Frame>,
    /// For a parent and the states of a finished child: the parent's new states.
    closed: FxHashMap<(Frame, Set), Set>,
}

impl<'a> Validator<'a> {
    pub fn new(trimmed: &'a Automaton, budget: &'a Budget) -> Result<Validator<'a>, Stop> {
        trimmed.index_uses(budget)?;
        let mut sets = Interner::default();
        sets.intern(&[]);
        let (stack, sources, wanted, opened, closed) = Default::default();
        let roots = trimmed.finals().collect();
        Ok(Validator {
            automaton: trimmed,
            budget,
            roots,
            stack,
            sets,
            sources,
            wanted,
            opened,
            closed,
        })
    }

    /// Makes a validator that accepts any subtree of a tree of the language.
    pub fn of_subtrees(trimmed: &'a Automaton, budget: &'a Budget) -> Result<Validator<'a>, Stop> {
        let validator = Validator::new(trimmed, budget)?;
        Ok(Validator {
            roots: trimmed.states().filter(|&state| is_whole(trimmed, state)).collect(),
            ..validator
        })
    }

    /// Starts another tree.
    pub fn clear(&mut self) {
        self.stack.clear();
    }

    /// Returns how far the open node has come, so that `rewind` can go back there.
    #[inline]
    pub fn mark(&self) -> Frame {
        self.frame(0)
    }

    /// Takes the open node back to an earlier mark.
    pub fn rewind(&mut self, mark: Frame) {
        self.stack.last_mut().into_iter().for_each(|top| *top = mark);
    }

    /// Adds a child that has no children. If it cannot stand here, returns `false` and changes
    /// nothing.
    #[inline]
    pub fn leaf(&mut self, class: Symbol) -> Result<bool, Stop> {
        if !self.open(class)? {
            return Ok(false);
        }
        let is_taken = self.close()?;
        self.stack.truncate(self.stack.len() - usize::from(!is_taken));
        Ok(is_taken)
    }

    /// Adds a child with this label, and assumes that its own children are valid. Returns `false`
    /// if no such child can stand here.
    pub fn skip(&mut self, class: Symbol) -> Result<bool, Stop> {
        if !self.open(class)? {
            return Ok(false);
        }
        self.rewind(Frame { current: self.mark().viable, ..self.mark() });
        self.close()
    }

    pub fn may_end(&mut self) -> Result<bool, Stop> {
        Ok(!self.stack.is_empty() && self.after_close()? != NO_STATES)
    }

    /// Returns the labels of the leaves that would take the open node to a state that it is not in
    /// now.
    pub fn advancing(&self) -> Vec<Symbol> {
        let (automaton, frame) = (self.automaton, self.frame(0));
        let steps = self
            .steps(frame)
            .into_iter()
            .filter(|(_, to)| self.sets[frame.current].binary_search(to).is_err());
        labels_into(automaton, steps.map(|(child, _)| child))
    }

    /// Returns the frame `above` levels over the open node, which is itself at 0.
    #[inline]
    fn frame(&self, above: usize) -> Frame {
        self.stack.len().checked_sub(above + 1).map_or(TOP, |level| self.stack[level])
    }

    /// Starts a child. Returns `false` if no child with such a label can stand here.
    #[inline]
    pub fn open(&mut self, class: Symbol) -> Result<bool, Stop> {
        let parent = self.frame(0);
        let child = match self.opened.get(&(parent, class)) {
            Some(&child) => child,
            None => self.first_open(parent, class)?,
        };
        self.stack.extend((child != TOP).then_some(child));
        Ok(child != TOP)
    }

    /// Ends the open node. Returns `false`, and leaves it open, if it needs more children.
    #[inline]
    pub fn close(&mut self) -> Result<bool, Stop> {
        let current = self.after_close()?;
        if current != NO_STATES {
            self.stack.pop();
            self.stack.last_mut().into_iter().for_each(|parent| parent.current = current);
        }
        Ok(current != NO_STATES)
    }

    pub fn expected(&mut self) -> Result<Expected, Stop> {
        let mut viable = Vec::new();
        for wanted in self.wanted(self.frame(0))? {
            let sources = self.sources(wanted)?;
            viable.extend(&self.sets[sources]);
        }
        let viable = self.set(viable)?;
        Ok(Expected {
            classes: labels_into(self.automaton, self.sets[viable].iter().copied()),
            may_end: self.may_end()?,
        })
    }

    /// Whether some label that passes `test` can come next.
    pub fn expects(&mut self, test: impl Fn(Symbol) -> bool) -> Result<bool, Stop> {
        let automaton = self.automaton;
        for wanted in self.wanted(self.frame(0))? {
            let sources = self.sources(wanted)?;
            let mut sides =
                self.sets[sources].iter().flat_map(|&state| automaton.sides_into(state));
            if sides.any(|&side| automaton.symbol(side) != EXTEND && test(automaton.symbol(side))) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn starts(&self, class: Symbol) -> &'a [State] {
        self.automaton.sides_of(class).first().map_or(&[], |&side| self.automaton.targets(side))
    }

    /// Lists the steps that keep a node viable. Each is the state of a next child, and the state
    /// that the node is in after it.
    fn steps(&self, frame: Frame) -> Vec<(State, State)> {
        let automaton = self.automaton;
        if frame == TOP {
            return self.roots.iter().map(|&state| (state, state)).collect();
        }
        let uses = self.sets[frame.current].iter().flat_map(|&state| automaton.uses(state));
        uses.filter(|found| found.argument.place == 0)
            .flat_map(|found| {
                automaton
                    .targets(found.side)
                    .iter()
                    .map(|&to| (automaton.children(found.side)[1], to))
            })
            .filter(|(_, to)| self.sets[frame.viable].binary_search(to).is_ok())
            .collect()
    }

    fn wanted(&mut self, frame: Frame) -> Result<Vec<State>, Stop> {
        if let Some(&known) = self.wanted.get(&frame) {
            return Ok(self.sets[known].to_vec());
        }
        let children = self.set(self.steps(frame).into_iter().map(|(child, _)| child).collect())?;
        self.wanted.insert(frame, children);
        Ok(self.sets[children].to_vec())
    }

    /// Works out the frame of a new child. Of the states that the parent wants, only those count
    /// that a node with this label can reach.
    #[cold]
    fn first_open(&mut self, parent: Frame, class: Symbol) -> Result<Frame, Stop> {
        let (mut current, mut viable, mut common) = (Vec::new(), Vec::new(), Vec::new());
        let mut starts = self.starts(class).to_vec();
        starts.sort_unstable();
        for wanted in self.wanted(parent)? {
            let sources = self.sources(wanted)?;
            intersect_sorted(&self.sets[sources], &starts, &mut common);
            self.budget.spend(16)?;
            if !common.is_empty() {
                current.extend(&common);
                viable.extend(&self.sets[sources]);
            }
        }
        let child = Frame { current: self.set(current)?, viable: self.set(viable)? };
        self.opened.insert((parent, class), child);
        Ok(child)
    }

    /// Returns the states that the parent would be in if the open node ended now.
    #[inline]
    fn after_close(&mut self) -> Result<Set, Stop> {
        let (parent, child) = (self.frame(1), self.frame(0).current);
        if let Some(&known) = self.closed.get(&(parent, child)) {
            return Ok(known);
        }
        let steps = self.steps(parent);
        self.budget.spend(steps.len())?;
        let taken =
            steps.into_iter().filter(|(wanted, _)| self.sets[child].binary_search(wanted).is_ok());
        let current = self.set(taken.map(|(_, to)| to).collect())?;
        self.closed.insert((parent, child), current);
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

/// Returns the labels that reach one of these states as leaves, in order.
fn labels_into(automaton: &Automaton, states: impl Iterator<Item = State>) -> Vec<Symbol> {
    let symbols =
        states.flat_map(|state| automaton.sides_into(state)).map(|&side| automaton.symbol(side));
    let mut classes: Vec<Symbol> = symbols.filter(|&symbol| symbol != EXTEND).collect();
    classes.sort_unstable();
    classes.dedup();
    classes
}
