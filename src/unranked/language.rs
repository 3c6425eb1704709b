//! A language of unranked trees, and what is made of one or two.

use super::labels::{EXTEND, Labels, Test, relabel};
use super::refusal::Refusal;
use crate::automaton::{Automaton, Draft};
use crate::limits::{Budget, Stop};
use crate::term::{Alphabet, Witness};
use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

/// A stepwise automaton, and what its constants stand for.
pub struct Language {
    pub automaton: Automaton,
    pub labels: Arc<Labels>,
    /// Its nonterminals and productions as a grammar, once they have been counted.
    pub(super) size: OnceLock<(usize, usize)>,
}

impl Language {
    pub(super) fn new(automaton: Automaton, labels: Arc<Labels>) -> Language {
        Language { automaton, labels, size: OnceLock::new() }
    }

    /// Takes a ranked automaton as a stepwise one: its constants are labels, the one without a name is all
    /// others, and its one binary symbol adds a child.
    pub fn from_stepwise(automaton: &Automaton, budget: &Budget) -> Result<Language, Refusal> {
        let alphabet = automaton.alphabet();
        let (constants, others): (Vec<_>, Vec<_>) =
            alphabet.symbols().partition(|&symbol| alphabet.rank(symbol) == 0);
        if others.len() > 1 || others.iter().any(|&symbol| alphabet.rank(symbol) != 2) {
            let help = "its constants are the labels, and the binary symbol gives a node one more child";
            return Err(Refusal::Said(
                "a stepwise automaton has constants and one binary symbol".into(),
                help,
            ));
        }
        let names = constants.iter().map(|&constant| alphabet.name(constant)).filter(|name| !name.is_empty());
        let tests: Vec<Test> = names.map(|name| Test::Label(name.into())).collect();
        let labels = Labels::common(&[], &Vec::from_iter(&tests), budget)?;
        let source = |class| alphabet.find(labels.alphabet().name(class), 0);
        Ok(Language::new(relabel(automaton, &labels, source, budget)?, Arc::clone(&labels)))
    }

    pub fn trimmed(self, budget: &Budget) -> Result<Language, Stop> {
        Ok(Language { automaton: self.automaton.trimmed(budget)?, ..self })
    }

    /// Its automaton over classes that are at least as fine as its own.
    pub(super) fn over(&self, labels: &Arc<Labels>, budget: &Budget) -> Result<Cow<'_, Automaton>, Stop> {
        if Arc::ptr_eq(labels, &self.labels) {
            return Ok(Cow::Borrowed(&self.automaton));
        }
        self.labels.refine(&self.automaton, labels, budget).map(Cow::Owned)
    }

    /// Both automata over the same classes.
    pub(super) fn aligned<'l>(
        &'l self,
        other: &'l Language,
        budget: &Budget,
    ) -> Result<([Cow<'l, Automaton>; 2], Arc<Labels>), Refusal> {
        let labels = Labels::common(&[&self.labels, &other.labels], &[], budget)?;
        Ok(([self.over(&labels, budget)?, other.over(&labels, budget)?], labels))
    }

    /// What an operation of the engine makes of its automaton.
    pub fn map<E>(&self, operation: impl FnOnce(&Automaton) -> Result<Automaton, E>) -> Result<Language, E> {
        Ok(Language::new(operation(&self.automaton)?, Arc::clone(&self.labels)))
    }

    /// What a Boolean operation of the engine makes of two.
    pub fn combine(
        &self,
        other: &Language,
        operation: impl FnOnce(&Automaton, &Automaton, &Budget) -> Result<Automaton, Stop>,
        budget: &Budget,
    ) -> Result<Language, Refusal> {
        let ([left, right], labels) = self.aligned(other, budget)?;
        Ok(Language::new(operation(&left, &right, budget)?, labels))
    }

    /// A subtree of the binary tree can be a node with only its first children, so the engine's own
    /// operation would find too much.
    pub fn has_subtree(&self, budget: &Budget) -> Result<Language, Stop> {
        self.map(|automaton| {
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
            draft.finish_trimmed(budget)
        })
    }

    /// A tree of this language that `other` rejects, if there is one.
    pub fn outside(&self, other: &Language, budget: &Budget) -> Result<Option<Witness>, Refusal> {
        let ([left, right], labels) = self.aligned(other, budget)?;
        Ok(left.outside(&right, budget)?.map(|found| labels.decode_one(&found, budget)).transpose()?)
    }

    /// A tree in exactly one of the languages, and whether that is this one.
    pub fn distinguish(&self, other: &Language, budget: &Budget) -> Result<Option<(Witness, bool)>, Refusal> {
        let ([left, right], labels) = self.aligned(other, budget)?;
        let Some((found, is_left)) = left.distinguish(&right, budget)? else { return Ok(None) };
        Ok(Some((labels.decode_one(&found, budget)?, is_left)))
    }

    pub fn smallest_tree(&self, budget: &Budget) -> Result<Option<Witness>, Refusal> {
        Ok(self
            .automaton
            .smallest_tree(budget)?
            .map(|found| self.labels.decode_one(&found, budget))
            .transpose()?)
    }

    pub fn rejected_tree(&self, budget: &Budget) -> Result<Option<Witness>, Refusal> {
        self.map(|automaton| Automaton::universal(automaton.alphabet(), budget))?.outside(self, budget)
    }
}
