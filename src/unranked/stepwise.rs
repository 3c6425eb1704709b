//! A stepwise automaton together with the classes of labels that its constants stand for.
//!
//! An operation on two of them first *aligns* them, by giving both the same classes. After that the
//! engine's own operation is right, since the binary trees stand for the unranked ones one to one.

use super::classes::{EXTEND, LabelClasses};
use super::hedges::Hedges;
use crate::automaton::{Automaton, Boolean, Draft};
use crate::base::Refusal;
use crate::base::limits::{Budget, Stop};
use crate::term::Alphabet;
use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

pub struct Stepwise<C> {
    pub automaton: Automaton,
    pub classes: Arc<C>,
    /// The numbers of its nonterminals and productions, once they have been counted.
    size: OnceLock<(usize, usize)>,
}

/// Two automata over the same classes.
pub struct Aligned<'a, C> {
    pub automata: [Cow<'a, Automaton>; 2],
    pub classes: Arc<C>,
}

impl<C: LabelClasses> Stepwise<C> {
    pub fn new(automaton: Automaton, classes: Arc<C>) -> Stepwise<C> {
        Stepwise { automaton, classes, size: OnceLock::new() }
    }

    /// Another language over the same classes.
    pub fn with(&self, automaton: Automaton) -> Stepwise<C> {
        Stepwise::new(automaton, Arc::clone(&self.classes))
    }

    pub fn trimmed(self, budget: &Budget) -> Result<Stepwise<C>, Stop> {
        Ok(Stepwise::new(self.automaton.trimmed(budget)?, self.classes))
    }

    /// The numbers of its nonterminals and of their productions, when it is read as a grammar.
    pub fn size(&self, budget: &Budget) -> Result<(usize, usize), Stop> {
        if let Some(&size) = self.size.get() {
            return Ok(size);
        }
        let hedges = Hedges::new(&self.automaton, budget)?;
        Ok(*self.size.get_or_init(|| (hedges.members.len(), hedges.productions.len())))
    }

    /// Its automaton over classes that are at least as fine as its own.
    pub fn over(&self, classes: &Arc<C>, budget: &Budget) -> Result<Cow<'_, Automaton>, Stop> {
        if Arc::ptr_eq(classes, &self.classes) {
            return Ok(Cow::Borrowed(&self.automaton));
        }
        self.classes.refine(&self.automaton, classes, budget).map(Cow::Owned)
    }

    pub fn aligned<'a>(
        &'a self,
        other: &'a Stepwise<C>,
        budget: &Budget,
    ) -> Result<Aligned<'a, C>, Refusal> {
        let classes = if Arc::ptr_eq(&self.classes, &other.classes) {
            Arc::clone(&self.classes)
        } else {
            C::common(&[&self.classes, &other.classes], &[], budget)?
        };
        let automata = [self.over(&classes, budget)?, other.over(&classes, budget)?];
        Ok(Aligned { automata, classes })
    }

    /// The union, the intersection or the difference.
    pub fn combine(
        &self,
        other: &Stepwise<C>,
        operation: Boolean,
        budget: &Budget,
    ) -> Result<Stepwise<C>, Refusal> {
        let Aligned { automata: [left, right], classes } = self.aligned(other, budget)?;
        Ok(Stepwise::new(left.boolean(operation, &right, budget)?, classes))
    }

    /// The trees that have a subtree in the language.
    ///
    /// The engine's own operation would find too much here, because a subtree of the binary tree
    /// can be a node with only its first few children.
    pub fn has_subtree(&self, budget: &Budget) -> Result<Stepwise<C>, Stop> {
        let mut draft = Draft::default();
        draft.alphabet = Alphabet::clone(self.automaton.alphabet());
        // `below` is a node of which some child so far is `found`.
        let [any, below, found] = [(); 3].map(|()| draft.fresh_state());
        for class in self.classes.all() {
            draft.rule(class, &[], any);
        }
        for (node, child, extended) in [(any, any, any), (any, found, below), (below, any, below)] {
            draft.rule(EXTEND, &[node, child], extended);
        }
        draft.epsilon_rule(below, found);
        draft.embed(&self.automaton, found, |_| None, budget)?;
        draft.set_final(found);
        Ok(self.with(draft.finish_trimmed(budget)?))
    }
}
