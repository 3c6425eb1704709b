//! The automaton under completion, which gains transitions and links, and whose states merge.
//!
//! Its lists only grow. A merge does not edit the transitions of the state that goes. It adds them
//! again with the state that stays, and the old ones are ignored from then on. So the matcher only
//! has to remember how far it has read, and finds every change after that point.

use crate::automaton::{Automaton, Draft, State};
use crate::base::limits::{Budget, Limit, Stop};
use crate::base::store::{Id, Interner, Names, id};
use crate::term::{Alphabet, Expression, Symbol};
use rustc_hash::{FxHashMap, FxHashSet};
use std::cell::Cell;

id! {
    /// A rule of the automaton, so called to tell it from a rule of the system.
    Transition
}

type Reached = FxHashSet<State>;

#[derive(Default)]
pub struct Growing {
    /// Each is one list: its symbol, stored as if it were a state, then its target and its
    /// children.
    transitions: Interner<Transition, State>,
    /// The transitions with a state as one argument of a symbol.
    uses: FxHashMap<(State, Symbol, usize), Vec<Transition>>,
    constants: FxHashMap<Symbol, Vec<State>>,
    /// The targets of the sides that completion made itself.
    own: FxHashMap<(Symbol, Box<[State]>), State>,
    /// The ε-rules.
    links: Vec<(State, State)>,
    known_links: FxHashSet<(State, State)>,
    states: Vec<Around>,
}

/// All that refers to one state.
#[derive(Default)]
struct Around {
    merged_into: Cell<Option<State>>,
    mentions: Vec<Transition>,
    successors: Vec<State>,
    predecessors: Vec<State>,
}

impl Growing {
    /// The states and rules of `start`, over an alphabet that has its symbols.
    pub fn new(start: &Automaton, alphabet: &Alphabet, budget: &Budget) -> Result<Growing, Stop> {
        let (mut growing, symbols) = (Growing::default(), start.alphabet().translate(alphabet));
        growing.states.resize_with(start.state_count(), Around::default);
        for &(side, target) in start.rules() {
            growing.add(
                symbols[start.symbol(side)].unwrap_or_default(),
                start.children(side),
                target,
            );
            growing.charge(16, budget)?;
        }
        Ok(growing)
    }

    /// The number of states, including those that were merged away.
    pub fn state_count(&self) -> usize {
        self.states.len()
    }

    pub fn transition_count(&self) -> usize {
        self.transitions.len()
    }

    pub fn links(&self) -> &[(State, State)] {
        &self.links
    }

    pub fn is_live(&self, state: State) -> bool {
        self.states[state].merged_into.get().is_none()
    }

    pub fn are_live(&self, states: &[State]) -> bool {
        states.iter().all(|&state| self.is_live(state))
    }

    /// The live state that `state` is part of.
    pub fn find(&self, mut state: State) -> State {
        while let Some(next) = self.states[state].merged_into.get() {
            // Halving the path keeps later searches short.
            let after = self.states[next].merged_into.get().unwrap_or(next);
            self.states[state].merged_into.set(Some(after));
            state = after;
        }
        state
    }

    /// The symbol, children and target of a transition, unless a merge has replaced it.
    pub fn transition(&self, transition: Transition) -> Option<(Symbol, &[State], State)> {
        let list = &self.transitions[transition];
        self.are_live(&list[1..]).then(|| (Symbol(list[0].0), &list[2..], list[1]))
    }

    pub fn uses(&self, state: State, symbol: Symbol, place: usize) -> &[Transition] {
        self.uses.get(&(state, symbol, place)).map_or(&[], Vec::as_slice)
    }

    /// The transitions that have `state` as a child or as their target. Some may be listed twice.
    pub fn mentions(&self, state: State) -> &[Transition] {
        &self.states[state].mentions
    }

    pub fn successors(&self, state: State) -> impl Iterator<Item = State> {
        self.states[state].successors.iter().copied().filter(|&next| self.is_live(next))
    }

    /// Returns a state for `symbol(children)`, and whether it is new. A rule of the start automaton
    /// is never reused, because other terms may reach its target too.
    pub fn state_for(&mut self, symbol: Symbol, children: &[State]) -> (State, bool) {
        let fresh = State::new(self.states.len());
        let state = *self.own.entry((symbol, children.into())).or_insert(fresh);
        if state == fresh {
            self.states.push(Around::default());
            self.add(symbol, children, state);
        }
        (self.find(state), state == fresh)
    }

    fn add(&mut self, symbol: Symbol, children: &[State], target: State) {
        let fresh = Transition::new(self.transitions.len());
        let list = [&[State(symbol.0), target], children].concat();
        if self.transitions.intern(&list) != fresh {
            return;
        }
        for &state in &list[1..] {
            self.states[state].mentions.push(fresh);
        }
        for (place, &child) in children.iter().enumerate() {
            self.uses.entry((child, symbol, place)).or_default().push(fresh);
        }
        if children.is_empty() {
            self.constants.entry(symbol).or_default().push(target);
        }
    }

    pub fn link(&mut self, from: State, to: State) {
        if from != to && self.known_links.insert((from, to)) {
            self.links.push((from, to));
            self.states[from].successors.push(to);
            self.states[to].predecessors.push(from);
        }
    }

    /// Makes one live state part of another.
    pub fn merge(&mut self, gone: State, kept: State, budget: &Budget) -> Result<(), Stop> {
        let around = std::mem::take(&mut self.states[gone]);
        let renamed = |state: State| if state == gone { kept } else { state };
        for transition in around.mentions {
            let Some((symbol, old, target)) = self.transition(transition) else { continue };
            let children: Box<[State]> = old.iter().copied().map(renamed).collect();
            if let Some(state) = self.own.remove(&(symbol, old.into())) {
                self.own.entry((symbol, children.clone())).or_insert(state);
            }
            self.add(symbol, &children, renamed(target));
            self.charge(16 + children.len(), budget)?;
        }
        self.states[gone].merged_into.set(Some(kept));
        budget.spend(around.successors.len() + around.predecessors.len())?;
        for next in around.successors {
            self.link(kept, self.find(next));
        }
        for previous in around.predecessors {
            self.link(self.find(previous), kept);
        }
        Ok(())
    }

    /// The states that a pattern reaches when its variables have these states.
    pub fn reached(
        &self,
        pattern: &Expression,
        values: &[State],
        budget: &Budget,
    ) -> Result<Reached, Stop> {
        let linked = |states: Vec<State>| {
            let mut reached = Reached::default();
            self.follow_links(states, &mut reached, budget).map(|()| reached)
        };
        pattern.fold(
            |variable| linked(vec![values[variable]]),
            |symbol, children| {
                let children = children.iter().map(|child| child.as_ref().map_err(|&stop| stop));
                let targets =
                    self.targets(symbol, &children.collect::<Result<Vec<_>, _>>()?, budget)?;
                linked(targets)
            },
        )
    }

    fn targets(
        &self,
        symbol: Symbol,
        choices: &[&Reached],
        budget: &Budget,
    ) -> Result<Vec<State>, Stop> {
        // The search starts from the child that the fewest transitions use. One state of each
        // child serves as a sample of its others.
        let estimate = |&place: &usize| {
            let sample = choices[place].iter().next();
            let uses = sample.map_or(0, |&state| self.uses(state, symbol, place).len());
            choices[place].len() * (1 + uses)
        };
        let Some(place) = (0..choices.len()).min_by_key(estimate) else {
            return Ok(self
                .constants
                .get(&symbol)
                .into_iter()
                .flatten()
                .map(|&state| self.find(state))
                .collect());
        };
        let mut targets = Vec::new();
        for &state in choices[place] {
            let uses = self.uses(state, symbol, place);
            budget.spend(1 + uses.len() * choices.len())?;
            for (_, children, target) in
                uses.iter().filter_map(|&transition| self.transition(transition))
            {
                if children.iter().zip(choices).all(|(child, choice)| choice.contains(child)) {
                    targets.push(target);
                }
            }
        }
        Ok(targets)
    }

    /// Adds the `pending` states to `reached`, with all that they are linked to.
    pub fn follow_links(
        &self,
        mut pending: Vec<State>,
        reached: &mut Reached,
        budget: &Budget,
    ) -> Result<(), Stop> {
        while let Some(state) = pending.pop() {
            budget.spend(2)?;
            if reached.insert(state) {
                pending.extend(self.successors(state));
            }
        }
        Ok(())
    }

    /// Spends `steps`, and checks the size so far.
    pub fn charge(&self, steps: usize, budget: &Budget) -> Result<(), Stop> {
        budget.spend(steps)?;
        budget.allow(
            Limit::Rules,
            (self.transitions.len() + self.links.len()) as u64,
            "the automaton",
        )?;
        let words = 12 * self.transitions.words() + 16 * self.links.len() + 60 * self.states.len();
        budget.allow_words(Limit::Rules, words as u64, "the work space of completion")
    }

    /// The useful part of the automaton, without links. `names` has one for each state.
    pub fn finish(
        &self,
        alphabet: &Alphabet,
        names: Names,
        finals: impl Iterator<Item = State>,
        budget: &Budget,
    ) -> Result<Automaton, Stop> {
        let mut draft = Draft::with_states(names);
        draft.alphabet = alphabet.clone();
        for state in finals {
            draft.set_final(self.find(state));
        }
        let transitions =
            Transition::range(self.transitions.len()).filter_map(|id| self.transition(id));
        for (symbol, children, target) in transitions {
            draft.rule(symbol, children, target);
        }
        let links = self.links.iter().filter(|&&(from, to)| self.are_live(&[from, to]));
        for &(from, to) in links {
            draft.epsilon_rule(from, to);
        }
        Ok(draft.finish(budget)?.trim(budget)?.into_owned())
    }
}
