//! Bottom-up finite tree automata, and everything that is done with them.
//!
//! An automaton reads a tree from the leaves up. The rule `f(p, q) -> r` says that a node `f` may
//! take the state `r` if its children have taken `p` and `q`. The tree then *reaches* `r`. It is
//! accepted if it reaches a final state. These rules accept `g(g(a))` but not `g(a)`:
//!
//! ```text
//! a -> even     g(even) -> odd     g(odd) -> even     final even
//! ```
//!
//! A rule is stored as two integers: its left [`Side`], such as `f(p, q)`, and its target. All code
//! here relies on three facts: no side is stored twice, no rule is, and every side has a rule. An
//! automaton never changes once it is built, so its indexes can be made on first use.
//!
//! | to | see |
//! |---|---|
//! | make an automaton | [`Builder`], or [`Draft`] for names and ε-rules |
//! | find rules by a state or a symbol | `index` |
//! | run it on a tree, or on a pattern | `run`, `matching`, `powerset` |
//! | make a language from others | `combine/` |
//! | get another automaton for the same language | `simplify/` |
//! | ask a question, and get a witness | `decide/` |
//! | count, list or draw trees | `count/` |
//! | turn it back into an expression | `elimination` |

mod builder;
mod combine;
mod count;
mod decide;
mod draft;
mod elimination;
mod index;
mod matching;
mod powerset;
mod run;
mod simplify;

pub use builder::{Builder, next_tuple};
pub use combine::Boolean;
pub use count::{Examples, Trees};
pub use decide::Proof;
pub use draft::Draft;
pub use elimination::Elimination;
pub use matching::PatternMatcher;
pub use powerset::{Fit, Powerset, Subset};
pub use run::Verdict;
pub use simplify::{Reduction, Refinement};

use crate::base::store::{Id, Lists, Names, id};
use crate::term::name::as_placeholder;
use crate::term::{Alphabet, Symbol};
use std::borrow::Cow;
use std::sync::Arc;

id! {
    State
}

id! {
    /// The left side of one or more rules: a symbol and a state for each of its arguments.
    Side
}

#[derive(Clone, Debug)]
pub struct Automaton {
    alphabet: Arc<Alphabet>,
    /// Whether each state is final.
    finals: Vec<bool>,
    symbols: Vec<Symbol>,
    children: Lists<Side, State>,
    rules: Vec<(Side, State)>,
    names: StateNames,
    origin: Option<Arc<Origin>>,
    index: index::Index,
}

/// The names that a file or script gave the states. Without any, they are q0, q1, ….
#[derive(Clone, Debug, Default)]
pub struct StateNames(Option<Arc<Names>>);

impl StateNames {
    pub fn get(&self, state: State) -> Cow<'_, str> {
        match &self.0 {
            Some(names) => Cow::Borrowed(names.get(state.index())),
            None => Cow::Owned(format!("q{}", state.0)),
        }
    }
}

/// Which states of its operands each state of a result was made from.
#[derive(Debug)]
pub enum Origin {
    Sets(StateNames, Lists<State, State>),
    Pairs([StateNames; 2], Vec<[State; 2]>),
    /// The states of the left operand come first, and the number says how many they are.
    SideBySide([StateNames; 2], usize),
}

impl Automaton {
    pub fn alphabet(&self) -> &Arc<Alphabet> {
        &self.alphabet
    }

    pub fn state_count(&self) -> usize {
        self.finals.len()
    }

    pub fn states(&self) -> impl DoubleEndedIterator<Item = State> + Clone + use<> {
        State::range(self.state_count())
    }

    #[inline]
    pub fn is_final(&self, state: State) -> bool {
        self.finals[state]
    }

    pub fn finals(&self) -> impl Iterator<Item = State> {
        self.states().filter(|&state| self.is_final(state))
    }

    pub fn rules(&self) -> &[(Side, State)] {
        &self.rules
    }

    pub fn side_count(&self) -> usize {
        self.symbols.len()
    }

    pub fn sides(&self) -> impl Iterator<Item = Side> + Clone + use<> {
        Side::range(self.side_count())
    }

    #[inline]
    pub fn symbol(&self, side: Side) -> Symbol {
        self.symbols[side]
    }

    #[inline]
    pub fn children(&self, side: Side) -> &[State] {
        &self.children[side]
    }

    pub fn names(&self) -> &StateNames {
        &self.names
    }

    /// Whether a state has the name of this symbol, so that a constant must be written `x()`.
    pub fn is_state_name(&self, symbol: Symbol) -> bool {
        let name = self.alphabet.name(symbol);
        match &self.names.0 {
            Some(names) => names.find(name).is_some(),
            None => (name.strip_prefix('q').and_then(|digits| digits.parse().ok())).is_some_and(
                |number| {
                    State(number).index() < self.state_count()
                        && self.names.get(State(number)) == name
                },
            ),
        }
    }

    pub fn origin(&self) -> Option<&Origin> {
        self.origin.as_deref()
    }

    /// Returns the same automaton over `alphabet`, which must have every symbol of its rules.
    pub fn over(&self, alphabet: &Arc<Alphabet>) -> Automaton {
        let renamed = self.alphabet.translate(alphabet);
        Automaton {
            alphabet: Arc::clone(alphabet),
            finals: self.finals.clone(),
            symbols: self
                .symbols
                .iter()
                .map(|&symbol| renamed[symbol].unwrap_or_default())
                .collect(),
            children: self.children.clone(),
            rules: self.rules.clone(),
            names: self.names.clone(),
            origin: self.origin.clone(),
            index: Default::default(),
        }
    }

    /// The name of the first placeholder that is still a constant of the automaton.
    pub fn open_placeholder(&self) -> Option<&str> {
        self.alphabet.symbols().find_map(|symbol| as_placeholder(self.alphabet.name(symbol)))
    }

    pub fn without_names(self) -> Automaton {
        Automaton { names: StateNames::default(), ..self }
    }

    /// Takes over the names of `other`, which must have the same states.
    pub fn named_as(self, other: &Automaton) -> Automaton {
        Automaton { names: other.names.clone(), ..self }
    }

    fn named(self, names: Names) -> Automaton {
        Automaton { names: StateNames(Some(Arc::new(names))), ..self }
    }

    /// Skips one step in the origin. If each state is a set of states of `between`, and each of
    /// those is a set of the user's states, the user wants to see the union of those sets.
    fn traced_through(self, between: &Automaton) -> Automaton {
        let (Some(Origin::Sets(_, outer)), Some(Origin::Sets(names, inner))) =
            (self.origin(), between.origin())
        else {
            return self;
        };
        let (mut sets, mut members) = (Lists::default(), Vec::new());
        for state in self.states() {
            members.clear();
            members.extend(outer[state].iter().flat_map(|&member| &inner[member]));
            members.sort_unstable();
            members.dedup();
            sets.push(members.iter().copied());
        }
        self.made_from(Origin::Sets(names.clone(), sets))
    }

    fn made_from(self, origin: Origin) -> Automaton {
        Automaton { origin: Some(Arc::new(origin)), ..self }
    }
}
