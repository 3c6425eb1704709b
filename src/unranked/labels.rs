//! Labels are open: there are always more than anyone has named. A language tells only a few apart,
//! so it has a constant for each class of them. Before two languages meet, both get the classes of
//! the two together.

use super::refusal::Refusal;
use crate::automaton::{Automaton, Builder, Side};
use crate::limits::{Budget, Stop};
use crate::term::{Alphabet, Ranking, Symbol};
use std::sync::Arc;

/// The binary symbol that gives a node one more child.
pub const EXTEND: Symbol = Symbol(0);

/// The class of the labels that have none of their own. No label is empty, so that is its name.
const OTHER: Symbol = Symbol(1);

/// A condition on a label.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Test {
    /// As a pattern writes it.
    Label(Box<str>),
}

/// The labels that a node may have.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Head {
    /// It passes one of these, if they are given.
    pub among: Option<Vec<Test>>,
    pub except: Vec<Test>,
}

impl Head {
    pub fn label(label: &str) -> Head {
        Head::of(Test::Label(label.into()))
    }

    pub fn of(test: Test) -> Head {
        Head { among: Some(vec![test]), except: Vec::new() }
    }

    pub(super) fn tests(&self) -> impl Iterator<Item = &Test> {
        self.among.iter().flatten().chain(&self.except)
    }
}

/// A partition of all labels, as the alphabet of a stepwise automaton.
#[derive(Debug)]
pub struct Labels {
    alphabet: Arc<Alphabet>,
}

impl Labels {
    /// The coarsest classes that tell apart all that `parts` and `tests` do.
    pub(super) fn common(
        parts: &[&Arc<Labels>],
        tests: &[&Test],
        budget: &Budget,
    ) -> Result<Arc<Labels>, Refusal> {
        let mut alphabet = Alphabet::default();
        alphabet.add("@", 2);
        alphabet.add("", 0);
        for part in parts {
            budget.spend(4 * part.alphabet.len())?;
            alphabet.absorb(&part.alphabet);
        }
        for Test::Label(label) in tests {
            if label.is_empty() {
                let help = "a label of quotation marks is quoted itself, as in `\"''\"`";
                return Err(Refusal::Said("a label of an unranked tree cannot be empty".into(), help));
            }
            alphabet.add(label, 0);
        }
        Ok(match parts.first() {
            Some(first) if first.alphabet.len() == alphabet.len() => Arc::clone(first),
            _ => Arc::new(Labels { alphabet: Arc::new(alphabet) }),
        })
    }

    pub fn alphabet(&self) -> &Arc<Alphabet> {
        &self.alphabet
    }

    pub fn classes(&self) -> impl Iterator<Item = Symbol> + Clone + use<> {
        self.alphabet.symbols().skip(1)
    }

    /// The class of a label.
    #[inline]
    pub fn class(&self, label: &str) -> Symbol {
        self.alphabet.find(label, 0).unwrap_or(OTHER)
    }

    /// The one label of a class, unless it has infinitely many.
    pub fn sole(&self, class: Symbol) -> Option<&str> {
        (class != OTHER).then(|| self.alphabet.name(class))
    }

    /// Distinct labels that nobody has named.
    pub(super) fn unnamed(&self) -> impl Iterator<Item = String> {
        let numbered = (2u64..).map(|number| format!("other{number}"));
        ["other".to_owned()].into_iter().chain(numbered).filter(|label| self.class(label) == OTHER)
    }

    pub(super) fn ranking(&self) -> Ranking {
        Ranking::Unranked
    }

    /// The classes of a head whose tests these labels were made for, in order.
    pub(super) fn matching(&self, head: &Head) -> Vec<Symbol> {
        let passing = |tests: &[Test]| {
            let mut classes: Vec<Symbol> = tests.iter().map(|Test::Label(label)| self.class(label)).collect();
            classes.sort_unstable();
            classes.dedup();
            classes
        };
        let mut classes = head.among.as_deref().map_or_else(|| self.classes().collect(), passing);
        let except = passing(&head.except);
        classes.retain(|class| except.binary_search(class).is_err());
        classes
    }

    /// An automaton over these labels as one over `finer` ones: each class gets the rules of the
    /// class that it is part of.
    pub(super) fn refine(
        &self,
        automaton: &Automaton,
        finer: &Labels,
        budget: &Budget,
    ) -> Result<Automaton, Stop> {
        let coarser = |class: Symbol| Some(self.class(finer.alphabet.name(class)));
        relabel(automaton, finer, coarser, budget)
    }
}

/// The automaton in which each class of `labels` has the rules of its `source`, or none.
pub(super) fn relabel(
    automaton: &Automaton,
    labels: &Labels,
    source: impl Fn(Symbol) -> Option<Symbol>,
    budget: &Budget,
) -> Result<Automaton, Stop> {
    let mut builder = Builder::new(&labels.alphabet, budget);
    builder.reserve(0, automaton.side_count(), 2 * automaton.side_count());
    automaton.states().for_each(|state| _ = builder.state_with(automaton.is_final(state)));
    let mut copy = |symbol: Symbol, old: Side| {
        let side = builder.fresh_side(symbol, automaton.children(old));
        automaton.targets(old).iter().try_for_each(|&target| builder.rule(side, target))
    };
    for class in labels.classes() {
        source(class)
            .iter()
            .flat_map(|&old| automaton.sides_of(old))
            .try_for_each(|&old| copy(class, old))?;
    }
    automaton
        .sides()
        .filter(|&old| automaton.children(old).len() == 2)
        .try_for_each(|old| copy(EXTEND, old))?;
    Ok(builder.finish().named_as(automaton))
}
