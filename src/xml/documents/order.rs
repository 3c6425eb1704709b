//! Which trees of classes are in normal form.
//!
//! The children of an element are its attributes in order, then its elements and texts, and last
//! the mark of escaped white space, if it has one. No two texts stand side by side, and white space
//! is a child only where it is the only one. Attributes and texts are leaves.
//!
//! That is a small word automaton over the [`Role`] of each child. Its states are the [`Phase`]s.

use crate::automaton::{Automaton, Draft, State};
use crate::base::limits::{Budget, Limit, Stop};
use crate::term::{Alphabet, Symbol};
use crate::unranked::EXTEND;
use crate::xml::classes::{Class, Classes};
use std::collections::BTreeMap;

/// What a node is to its parent.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Role {
    Element,
    /// The rank of its name, and the least rank that the next attribute may have.
    Attribute(u32, u32),
    /// An attribute whose name can be chosen to fit anywhere.
    OpenAttribute,
    Text,
    Blank,
    Escape,
}

/// How far an element has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Phase {
    /// With the least rank that the next attribute may have.
    Attributes(u32),
    AfterElement,
    AfterText,
    AfterBlank,
    Closed,
}

impl Role {
    pub fn of(classes: &Classes, class: Symbol) -> Role {
        match classes.class(class) {
            Class::Element(_) => Role::Element,
            Class::Attribute(_, atom, _) if atom.local.is_none() => Role::OpenAttribute,
            Class::Attribute(rank, atom, _) => {
                Role::Attribute(rank as u32, rank as u32 + u32::from(atom.is_unique()))
            }
            Class::Text { is_blank: true, .. } => Role::Blank,
            Class::Text { is_blank: false, .. } => Role::Text,
            Class::Escape => Role::Escape,
        }
    }

    pub fn is_attribute(self) -> bool {
        matches!(self, Role::Attribute(..) | Role::OpenAttribute)
    }
}

impl Phase {
    pub const START: Phase = Phase::Attributes(0);

    /// The phase after one more child, unless that child cannot come next.
    #[inline]
    pub fn after(self, child: Role) -> Option<Phase> {
        match (self, child) {
            (Phase::Attributes(least), Role::Attribute(rank, next)) if rank >= least => {
                Some(Phase::Attributes(next))
            }
            (Phase::Attributes(_), Role::OpenAttribute) => Some(self),
            (Phase::Attributes(_), Role::Blank) => Some(Phase::AfterBlank),
            (Phase::Attributes(_) | Phase::AfterElement, Role::Text) => Some(Phase::AfterText),
            (_, Role::Element) if self.takes_elements() => Some(Phase::AfterElement),
            (Phase::AfterElement | Phase::AfterBlank, Role::Escape) => Some(Phase::Closed),
            _ => None,
        }
    }

    pub fn takes_elements(self) -> bool {
        self < Phase::AfterBlank
    }

    /// Whether all that may follow `other` may follow this phase too. The mark of escaped white
    /// space counts only if `has_escapes`.
    #[inline]
    pub fn allows_all_of(self, other: Phase, has_escapes: bool) -> bool {
        let takes_escape = |phase: Phase| has_escapes && phase.after(Role::Escape).is_some();
        self <= other && (takes_escape(self) || !takes_escape(other))
    }
}

/// The automaton of the trees in normal form, over the classes that have a `role`.
pub fn automaton(
    alphabet: &Alphabet,
    role: &dyn Fn(Symbol) -> Option<Role>,
    budget: &Budget,
) -> Result<Automaton, Stop> {
    let mut draft = Draft::default();
    draft.alphabet = alphabet.clone();
    let start = draft.fresh_state();
    let mut phases = BTreeMap::from([(Phase::START, start)]);
    let mut children = BTreeMap::<Role, State>::new();
    for class in alphabet.symbols().skip(1) {
        let state = match role(class) {
            None => continue,
            Some(Role::Element) => start,
            Some(leaf) => *children.entry(leaf).or_insert_with(|| draft.fresh_state()),
        };
        draft.rule(class, &[], state);
    }
    let element = draft.fresh_state();
    children.insert(Role::Element, element);
    for &state in children.values() {
        draft.set_final(state);
    }

    let mut pending = vec![(Phase::START, start)];
    while let Some((phase, from)) = pending.pop() {
        budget.spend(4 * children.len())?;
        draft.epsilon_rule(from, element);
        for (&role, &child) in &children {
            let Some(next) = phase.after(role) else { continue };
            let to = *phases.entry(next).or_insert_with(|| {
                let state = draft.fresh_state();
                pending.push((next, state));
                state
            });
            draft.rule(EXTEND, &[from, child], to);
        }
        budget.allow(Limit::Rules, draft.rule_count() as u64, "the automaton")?;
    }
    draft.finish(budget)
}
