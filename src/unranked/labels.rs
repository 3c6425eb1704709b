//! The classes of plain labels, such as a treebank's. Each label that a language names is a class
//! by itself, and all other labels together are one more.

use super::classes::{LabelClasses, relabel};
use super::stepwise::Stepwise;
use crate::automaton::Automaton;
use crate::base::Refusal;
use crate::base::limits::{Budget, Stop};
use crate::term::{Alphabet, Symbol};
use std::sync::Arc;

/// A language of unranked trees with plain labels.
pub type Unranked = Stepwise<Labels>;

#[derive(Debug)]
pub struct Labels {
    alphabet: Arc<Alphabet>,
}

impl Labels {
    /// The class of the labels that nobody has named. No label is empty, so that is its name.
    pub const OTHER: Symbol = Symbol(1);

    #[inline]
    pub fn class(&self, label: &str) -> Symbol {
        self.alphabet.find(label, 0).unwrap_or(Labels::OTHER)
    }

    /// The one label of a class, unless the class is that of all others.
    pub fn sole(&self, class: Symbol) -> Option<&str> {
        (class != Labels::OTHER).then(|| self.alphabet.name(class))
    }

    /// The labels that are classes by themselves.
    pub fn named(&self) -> impl Iterator<Item = &str> {
        self.all().filter_map(|class| self.sole(class))
    }

    /// An endless supply of distinct labels that nobody has named.
    pub(super) fn unnamed(&self) -> impl Iterator<Item = String> {
        let numbered = (2u64..).map(|number| format!("other{number}"));
        let candidates = std::iter::once("other".to_owned()).chain(numbered);
        candidates.filter(|label| self.class(label) == Labels::OTHER)
    }
}

impl LabelClasses for Labels {
    /// The label itself.
    type Test = Box<str>;

    fn alphabet(&self) -> &Arc<Alphabet> {
        &self.alphabet
    }

    fn common(
        parts: &[&Arc<Labels>],
        tests: &[&Box<str>],
        budget: &Budget,
    ) -> Result<Arc<Labels>, Refusal> {
        let mut alphabet = Alphabet::default();
        alphabet.add("@", 2);
        alphabet.add("", 0);
        for part in parts {
            budget.spend(4 * part.alphabet.len())?;
            alphabet.absorb(&part.alphabet);
        }
        for label in tests {
            if label.is_empty() {
                return Err(Refusal::Said(
                    "a label of an unranked tree cannot be empty".into(),
                    "a label of quotation marks is quoted itself, as in `\"''\"`",
                ));
            }
            alphabet.add(label, 0);
        }
        // Sharing the first part's classes spares its automaton a copy.
        Ok(match parts.first() {
            Some(first) if first.alphabet.len() == alphabet.len() => Arc::clone(first),
            _ => Arc::new(Labels { alphabet: Arc::new(alphabet) }),
        })
    }

    fn matching(&self, label: &Box<str>) -> Vec<Symbol> {
        vec![self.class(label)]
    }

    fn refine(
        &self,
        automaton: &Automaton,
        finer: &Labels,
        budget: &Budget,
    ) -> Result<Automaton, Stop> {
        let source = |class: Symbol| Some(self.class(finer.alphabet.name(class)));
        relabel(automaton, &finer.alphabet, &source, budget)
    }
}
