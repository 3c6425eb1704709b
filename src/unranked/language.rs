//! A language of unranked trees, and what is made of one or two.

use super::labels::{EXTEND, Labels, Test, relabel};
use crate::automaton::{Automaton, Boolean, Draft};
use crate::base::Refusal;
use crate::base::limits::{Budget, Stop};
use crate::term::Alphabet;
use crate::xml::classes::{Classes, Facts};
use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

/// A stepwise automaton, and what its constants stand for.
pub struct Language {
    pub automaton: Automaton,
    pub labels: Arc<Labels>,
    /// Those of the DTD whose IDs and references its documents must have right.
    pub checked: Option<Arc<Facts>>,
    /// Its nonterminals and productions as a grammar, once they have been counted.
    pub(super) size: OnceLock<(usize, usize)>,
}

impl Language {
    pub(super) fn new(automaton: Automaton, labels: Arc<Labels>) -> Language {
        Language { automaton, labels, checked: None, size: OnceLock::new() }
    }

    /// Takes a ranked automaton as a stepwise one: its constants are labels, the one without a name is all
    /// others, and its one binary symbol adds a child.
    pub fn from_stepwise(automaton: &Automaton, budget: &Budget) -> Result<Language, Refusal> {
        let alphabet = automaton.alphabet();
        if let Some(saved) = Classes::restore(alphabet, budget)? {
            let labels = Labels::of(saved.classes);
            let automaton =
                relabel(automaton, &labels, |class| saved.constants.get(&class).copied(), budget)?;
            return Ok(Language { checked: saved.checked, ..Language::new(automaton, labels) });
        }
        let (constants, others): (Vec<_>, Vec<_>) =
            alphabet.symbols().partition(|&symbol| alphabet.rank(symbol) == 0);
        if others.len() > 1 || others.iter().any(|&symbol| alphabet.rank(symbol) != 2) {
            let help =
                "its constants are the labels, and the binary symbol gives a node one more child";
            return Err(Refusal::Said(
                "a stepwise automaton has constants and one binary symbol".into(),
                help,
            ));
        }
        let names = constants
            .iter()
            .map(|&constant| alphabet.name(constant))
            .filter(|name| !name.is_empty());
        let tests: Vec<Test> = names.map(|name| Test::Label(name.into())).collect();
        let labels = Labels::common(&[], &Vec::from_iter(&tests), budget)?;
        if labels.documents.is_some() {
            let help = "write a pattern or a grammar for documents";
            return Err(Refusal::Said(
                "two of these labels can match one node of a document".into(),
                help,
            ));
        }
        let source = |class| alphabet.find(labels.alphabet().name(class), 0);
        Ok(Language::new(relabel(automaton, &labels, source, budget)?, Arc::clone(&labels)))
    }

    /// The automaton that [`Language::from_stepwise`] takes back.
    pub fn to_stepwise(&self) -> Cow<'_, Automaton> {
        let Some(classes) = &self.labels.documents else { return Cow::Borrowed(&self.automaton) };
        let mut alphabet = Alphabet::clone(self.labels.alphabet());
        classes
            .declarations(self.checked.as_ref())
            .iter()
            .for_each(|name| _ = alphabet.add(name, 1));
        Cow::Owned(self.automaton.over(&Arc::new(alphabet)))
    }

    /// Those of the DTD whose entities its documents may use.
    pub fn dtd(&self) -> Option<&Arc<Facts>> {
        self.checked.as_ref().or(self.labels.documents.as_ref()?.facts.first())
    }

    pub fn trimmed(self, budget: &Budget) -> Result<Language, Stop> {
        Ok(Language { automaton: self.automaton.trimmed(budget)?, ..self })
    }

    /// Its automaton over classes that are at least as fine as its own.
    pub(super) fn over(
        &self,
        labels: &Arc<Labels>,
        budget: &Budget,
    ) -> Result<Cow<'_, Automaton>, Refusal> {
        if Arc::ptr_eq(labels, &self.labels) {
            return Ok(Cow::Borrowed(&self.automaton));
        }
        self.labels.refine(&self.automaton, labels, budget).map(Cow::Owned)
    }

    /// The same language, over classes that are at least as fine as its own.
    pub(super) fn refined(
        &self,
        labels: Arc<Labels>,
        budget: &Budget,
    ) -> Result<Language, Refusal> {
        let automaton = self.over(&labels, budget)?.into_owned();
        Ok(Language { checked: self.checked.clone(), ..Language::new(automaton, labels) })
    }

    /// Both automata over the same classes.
    pub(super) fn aligned<'l>(
        &'l self,
        other: &'l Language,
        budget: &Budget,
    ) -> Result<([Cow<'l, Automaton>; 2], Arc<Labels>), Refusal> {
        let labels = match Arc::ptr_eq(&self.labels, &other.labels) {
            true => Arc::clone(&self.labels),
            false => Labels::common(&[&self.labels, &other.labels], &[], budget)?,
        };
        Ok(([self.over(&labels, budget)?, other.over(&labels, budget)?], labels))
    }

    /// What an operation of the engine that keeps the language makes of its automaton.
    pub fn map<E>(
        &self,
        operation: impl FnOnce(&Automaton) -> Result<Automaton, E>,
    ) -> Result<Language, E> {
        Ok(Language { checked: self.checked.clone(), ..self.with(operation(&self.automaton)?) })
    }

    /// Another language over its labels.
    pub(super) fn with(&self, automaton: Automaton) -> Language {
        Language::new(automaton, Arc::clone(&self.labels))
    }

    pub fn complement(&self, budget: &Budget) -> Result<Language, Stop> {
        Ok(self.with(self.automaton.complement(budget)?))
    }

    /// The union, the intersection or the difference.
    pub fn combine(
        &self,
        other: &Language,
        operation: Boolean,
        budget: &Budget,
    ) -> Result<Language, Refusal> {
        let ([left, right], labels) = self.aligned(other, budget)?;
        let (own, others) = (self.checked.clone(), other.checked.clone());
        let checked = match operation {
            Boolean::Union => {
                own.filter(|own| others.is_some_and(|others| Arc::ptr_eq(own, &others)))
            }
            Boolean::Intersection => own.or(others),
            _ => own,
        };
        Ok(Language { checked, ..Language::new(left.boolean(operation, &right, budget)?, labels) })
    }

    /// A subtree of the binary tree can be a node with only its first children, so the engine's own
    /// operation would find too much.
    pub fn has_subtree(&self, budget: &Budget) -> Result<Language, Stop> {
        let automaton = &self.automaton;
        let mut draft = Draft::default();
        draft.alphabet = Alphabet::clone(automaton.alphabet());
        let [any, below, found] = [(); 3].map(|()| draft.fresh_state());
        self.labels.classes().for_each(|class| draft.rule(class, &[], any));
        for (node, child, extended) in [(any, any, any), (any, found, below), (below, any, below)] {
            draft.rule(EXTEND, &[node, child], extended);
        }
        draft.epsilon_rule(below, found);
        draft.embed(automaton, found, |_| None, budget)?;
        draft.set_final(found);
        Ok(self.with(draft.finish_trimmed(budget)?))
    }
}
