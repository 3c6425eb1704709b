//! How an automaton is stored: a few flat vectors, addressed by the numbers of states and sides.

use crate::base::store::{Id, Lists, Names, id};
use crate::term::name::as_placeholder;
use crate::term::{Alphabet, Symbol};
use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

id! {
    State
}

id! {
    /// The left side of one or more rules: a symbol and a state for each of its arguments.
    Side
}

#[derive(Clone, Debug)]
pub struct Automaton {
    pub(super) alphabet: Arc<Alphabet>,
    /// Whether each state is final.
    pub(super) finals: Vec<bool>,
    pub(super) symbols: Vec<Symbol>,
    pub(super) children: Lists<Side, State>,
    pub(super) rules: Vec<(Side, State)>,
    pub(super) names: StateNames,
    pub(super) origin: Option<Arc<Origin>>,
    pub(super) index: Index,
}

/// The names that a file or script gave the states. Without any, they are q0, q1, ….
#[derive(Clone, Debug, Default)]
pub struct StateNames(pub(super) Option<Arc<Names>>);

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

    /// The same automaton, marked as one whose names are plain labels however they are spelled.
    pub fn with_plain_labels(&self) -> Automaton {
        let mut alphabet = Alphabet::clone(&self.alphabet);
        alphabet.has_plain_labels = true;
        self.over(&Arc::new(alphabet))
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

    pub(super) fn named(self, names: Names) -> Automaton {
        Automaton { names: StateNames(Some(Arc::new(names))), ..self }
    }

    /// Skips one step in the origin. If each state is a set of states of `between`, and each of
    /// those is a set of the user's states, the user wants to see the union of those sets.
    pub(super) fn traced_through(self, between: &Automaton) -> Automaton {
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

    pub(super) fn made_from(self, origin: Origin) -> Automaton {
        Automaton { origin: Some(Arc::new(origin)), ..self }
    }
}

/// The indexes that `index` builds, each when it is first asked for.
#[derive(Clone, Debug, Default)]
pub struct Index {
    pub(super) targets: OnceLock<Lists<Side, State>>,
    pub(super) sides_into: OnceLock<Lists<State, Side>>,
    pub(super) sides_of: OnceLock<Lists<Symbol, Side>>,
    pub(super) uses: OnceLock<Lists<State, Use>>,
}

/// One argument place of one symbol.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Argument {
    pub symbol: Symbol,
    pub place: u32,
}

/// An occurrence of a state in a side.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Use {
    pub argument: Argument,
    pub side: Side,
}
