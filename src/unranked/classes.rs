//! Classes of labels, which are the constants of a stepwise automaton.
//!
//! Labels are open: there are always more than anyone has named. But one language tells only a few
//! apart. To `S[NP, _]`, a label is `S`, or `NP`, or any other, so its automaton has three
//! constants. Before two languages meet, both are *refined* to the classes of the two together.

use crate::automaton::{Automaton, Builder, Side};
use crate::base::Refusal;
use crate::base::limits::{Budget, Stop};
use crate::term::{Alphabet, Symbol};
use std::hash::Hash;
use std::sync::Arc;

/// The binary symbol that gives a node one more child.
pub const EXTEND: Symbol = Symbol(0);

/// A partition of all labels into finitely many classes.
pub trait LabelClasses: Sized {
    /// A condition on a label, such as "is `NP`".
    type Test: Clone + Eq + Hash;

    /// The alphabet of the automata: first [`EXTEND`], and then a constant for each class.
    fn alphabet(&self) -> &Arc<Alphabet>;

    /// The coarsest classes that tell apart all that `parts` and `tests` do.
    fn common(
        parts: &[&Arc<Self>],
        tests: &[&Self::Test],
        budget: &Budget,
    ) -> Result<Arc<Self>, Refusal>;

    /// The classes that pass a test, which must be one that they were made for.
    fn matching(&self, test: &Self::Test) -> Vec<Symbol>;

    /// Turns an automaton over these classes into one with the same trees over `finer` classes.
    fn refine(
        &self,
        automaton: &Automaton,
        finer: &Self,
        budget: &Budget,
    ) -> Result<Automaton, Stop>;

    fn all(&self) -> impl Iterator<Item = Symbol> + Clone {
        self.alphabet().symbols().skip(1)
    }
}

/// The labels that a node may have: what stands before its `[`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Head<T> {
    /// The label passes one of these tests. Without a list, any label will do.
    pub among: Option<Vec<T>>,
    /// The label passes none of these.
    pub except: Vec<T>,
}

impl<T> Head<T> {
    pub fn of(test: T) -> Head<T> {
        Head { among: Some(vec![test]), except: Vec::new() }
    }

    pub fn tests(&self) -> impl Iterator<Item = &T> {
        self.among.iter().flatten().chain(&self.except)
    }

    /// Its classes, in order. "Any label" does not include the sorted classes that are `hidden`.
    pub(super) fn classes<C>(&self, classes: &C, hidden: &[Symbol]) -> Vec<Symbol>
    where
        C: LabelClasses<Test = T>,
    {
        let passing = |tests: &[T]| {
            let mut found = Vec::new();
            for test in tests {
                found.extend(classes.matching(test));
            }
            found.sort_unstable();
            found.dedup();
            found
        };
        let mut found = match &self.among {
            Some(tests) => passing(tests),
            None => classes.all().filter(|class| hidden.binary_search(class).is_err()).collect(),
        };
        let except = passing(&self.except);
        found.retain(|class| except.binary_search(class).is_err());
        found
    }
}

/// Copies an automaton onto another alphabet of classes. Each class there gets the rules of its
/// `source` in the old alphabet, or no rules if it has no source.
pub fn relabel(
    automaton: &Automaton,
    alphabet: &Arc<Alphabet>,
    source: &dyn Fn(Symbol) -> Option<Symbol>,
    budget: &Budget,
) -> Result<Automaton, Stop> {
    let mut builder = Builder::new(alphabet, budget);
    builder.reserve(0, automaton.side_count(), 2 * automaton.side_count());
    for state in automaton.states() {
        builder.state_with(automaton.is_final(state));
    }
    let mut copy = |symbol: Symbol, old: Side| -> Result<(), Stop> {
        let side = builder.fresh_side(symbol, automaton.children(old));
        for &target in automaton.targets(old) {
            builder.rule(side, target)?;
        }
        Ok(())
    };
    for class in alphabet.symbols().skip(1) {
        let Some(old) = source(class) else { continue };
        for &side in automaton.sides_of(old) {
            copy(class, side)?;
        }
    }
    for side in automaton.sides() {
        if automaton.children(side).len() == 2 {
            copy(EXTEND, side)?;
        }
    }
    Ok(builder.finish().named_as(automaton))
}
