//! An automaton from its parts, and the parts of an automaton.

use super::error::within;
use super::tree::checked_name;
use super::{Automaton, Error};
use crate::automaton::{self as inner, Draft, Side};
use crate::base::limits::Limits;
use crate::term::Symbol;
use std::borrow::Cow;
use std::fmt;

/// Collects rules between named states. A state or symbol exists from its first mention.
///
/// ```
/// let mut builder = eqta::AutomatonBuilder::new();
/// builder.rule("a", [], "even").rule("g", ["even"], "odd").rule("g", ["odd"], "even").final_state("odd");
/// let odd = builder.build(&Default::default())?;
///
/// let rules: Vec<String> = odd.rules().map(|rule| rule.to_string()).collect();
/// assert_eq!(rules, ["a -> even", "g(even) -> odd", "g(odd) -> even"]);
/// assert!(odd.states().any(|state| state.is_final() && state.name() == "odd"));
/// # Ok::<(), eqta::Error>(())
/// ```
#[derive(Default)]
pub struct AutomatonBuilder {
    draft: Draft,
    /// The first fault, which `build` reports.
    fault: Option<Error>,
}

impl AutomatonBuilder {
    /// One with no symbol, state or rule.
    pub fn new() -> AutomatonBuilder {
        AutomatonBuilder::default()
    }

    /// Adds a symbol to the alphabet, though no rule may use it.
    pub fn symbol(&mut self, name: &str, rank: usize) -> &mut AutomatonBuilder {
        self.intern_symbol(name, rank);
        self
    }

    /// Adds a state, though no rule may use it.
    pub fn state(&mut self, name: &str) -> &mut AutomatonBuilder {
        self.intern_state(name);
        self
    }

    /// Makes a state final.
    pub fn final_state(&mut self, name: &str) -> &mut AutomatonBuilder {
        let state = self.intern_state(name);
        self.draft.set_final(state);
        self
    }

    /// Adds `symbol(children) -> target`. A repeated rule counts once.
    pub fn rule<'a>(
        &mut self,
        symbol: &str,
        children: impl IntoIterator<Item = &'a str>,
        target: &str,
    ) -> &mut AutomatonBuilder {
        let children: Vec<inner::State> =
            children.into_iter().map(|child| self.intern_state(child)).collect();
        let (symbol, target) =
            (self.intern_symbol(symbol, children.len()), self.intern_state(target));
        self.draft.rule(symbol, &children, target);
        self
    }

    /// Adds `source -> target`, which [`AutomatonBuilder::build`] eliminates.
    pub fn epsilon_rule(&mut self, source: &str, target: &str) -> &mut AutomatonBuilder {
        let (source, target) = (self.intern_state(source), self.intern_state(target));
        self.draft.epsilon_rule(source, target);
        self
    }

    /// The automaton. Fails past the limits, or if a rank is over 65,535 or a name holds a line
    /// end.
    pub fn build(self, limits: &Limits) -> Result<Automaton, Error> {
        self.fault.map_or(Ok(()), Err)?;
        within(limits, |budget| self.draft.finish(budget)).map(Automaton::of)
    }

    fn checked<'n>(&mut self, name: &'n str, rank: usize) -> Cow<'n, str> {
        checked_name(name, rank)
            .map_err(|fault| _ = self.fault.get_or_insert(fault))
            .unwrap_or_default()
    }

    fn intern_state(&mut self, name: &str) -> inner::State {
        let name = self.checked(name, 0);
        self.draft.state(&name)
    }

    fn intern_symbol(&mut self, name: &str, rank: usize) -> Symbol {
        let name = self.checked(name, rank);
        self.draft.alphabet.add(&name, rank)
    }
}

impl fmt::Debug for AutomatonBuilder {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter
            .debug_struct("AutomatonBuilder")
            .field("states", &self.draft.state_count())
            .finish_non_exhaustive()
    }
}

/// A state of an [`Automaton`]. It prints as its name.
#[derive(Clone, Copy)]
pub struct State<'a>(&'a inner::Automaton, inner::State);

/// A rule of an [`Automaton`]. It prints as `f(p, q) -> r`.
#[derive(Clone, Copy)]
pub struct Rule<'a>(&'a inner::Automaton, Side, inner::State);

/// An unranked language has none of these parts: [`Automaton::to_grammar`] gives its rules.
impl Automaton {
    /// The symbols of its alphabet, each with its rank.
    pub fn alphabet(&self) -> impl ExactSizeIterator<Item = (&str, usize)> {
        let alphabet = self.0.engine().alphabet();
        alphabet
            .symbols()
            .take(self.most_parts())
            .map(|symbol| (alphabet.name(symbol), alphabet.rank(symbol)))
    }

    /// Its states, in the order of their indexes.
    pub fn states(&self) -> impl Iterator<Item = State<'_>> {
        self.0.engine().states().take(self.most_parts()).map(|state| State(self.0.engine(), state))
    }

    /// Its rules, in the order in which `show` prints them.
    pub fn rules(&self) -> impl ExactSizeIterator<Item = Rule<'_>> {
        self.0
            .engine()
            .rules()
            .iter()
            .take(self.most_parts())
            .map(|&(side, target)| Rule(self.0.engine(), side, target))
    }

    fn most_parts(&self) -> usize {
        if self.is_unranked() { 0 } else { usize::MAX }
    }
}

impl<'a> State<'a> {
    /// A number below [`Automaton::state_count`].
    pub fn index(self) -> usize {
        self.1.0 as usize
    }

    /// The name that it was given, or else `q` and its index.
    pub fn name(self) -> Cow<'a, str> {
        self.0.names().get(self.1)
    }

    /// Whether a tree that reaches it is accepted.
    pub fn is_final(self) -> bool {
        self.0.is_final(self.1)
    }
}

impl<'a> Rule<'a> {
    /// The name of its symbol.
    pub fn symbol(self) -> &'a str {
        self.0.alphabet().name(self.0.symbol(self.1))
    }

    /// The states of the symbol's arguments.
    pub fn children(self) -> impl ExactSizeIterator<Item = State<'a>> {
        self.0.children(self.1).iter().map(move |&child| State(self.0, child))
    }

    /// The state that it leads to.
    pub fn target(self) -> State<'a> {
        State(self.0, self.2)
    }
}

impl fmt::Display for State<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.name())
    }
}

impl fmt::Display for Rule<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let children: Vec<_> = self.children().map(State::name).collect();
        let arguments =
            if children.is_empty() { String::new() } else { format!("({})", children.join(", ")) };
        write!(formatter, "{}{arguments} -> {}", self.symbol(), self.target())
    }
}

impl fmt::Debug for State<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

impl fmt::Debug for Rule<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}
