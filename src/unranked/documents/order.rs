//! Well-formed trees: an element has its attributes in order, and then children, with no two texts
//! side by side and white space only on its own. Attributes and texts are leaves.

use crate::automaton::{Automaton, Draft, State};
use crate::base::limits::{Budget, Stop};
use crate::term::{Alphabet, Symbol};
use crate::unranked::labels::EXTEND;
use crate::xml::classes::{Class, Classes};
use std::collections::BTreeMap;

/// What a node is to its father.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Kind {
    Element,
    /// With its rank, and the least that the next may have.
    Attribute(u32, u32),
    /// One whose name can be chosen to fit anywhere.
    OpenAttribute,
    Text,
    Blank,
}

/// How far an element has come. All that may follow a phase may also follow a smaller one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Phase {
    /// With the least rank that the next may have.
    Attributes(u32),
    AfterElement,
    AfterText,
    Closed,
}

impl Kind {
    pub fn of(classes: &Classes, class: Symbol) -> Kind {
        match classes.class(class) {
            Class::Element(_) => Kind::Element,
            Class::Attribute(_, atom, _) if atom.local.is_none() => Kind::OpenAttribute,
            Class::Attribute(rank, atom, _) => Kind::Attribute(
                rank as u32,
                rank as u32 + u32::from(atom.is_single(classes.reading)),
            ),
            Class::Text { is_blank, .. } => {
                if is_blank {
                    Kind::Blank
                } else {
                    Kind::Text
                }
            }
        }
    }

    pub fn is_attribute(self) -> bool {
        matches!(self, Kind::Attribute(..) | Kind::OpenAttribute)
    }
}

impl Phase {
    pub const START: Phase = Phase::Attributes(0);

    #[inline]
    pub fn after(self, child: Kind) -> Option<Phase> {
        match (self, child) {
            (Phase::Attributes(least), Kind::Attribute(rank, next)) if rank >= least => {
                Some(Phase::Attributes(next))
            }
            (Phase::Attributes(_), Kind::OpenAttribute) => Some(self),
            (Phase::Attributes(_), Kind::Blank) => Some(Phase::Closed),
            (Phase::Attributes(_) | Phase::AfterElement, Kind::Text) => Some(Phase::AfterText),
            (_, Kind::Element) if self != Phase::Closed => Some(Phase::AfterElement),
            _ => None,
        }
    }
}

/// The automaton of the well-formed trees over the classes that have a `kind`.
pub fn automaton(
    alphabet: &Alphabet,
    kind: impl Fn(Symbol) -> Option<Kind>,
    budget: &Budget,
) -> Result<Automaton, Stop> {
    let mut draft = Draft::default();
    draft.alphabet = alphabet.clone();
    let (mut phases, mut leaves) =
        (BTreeMap::<Phase, State>::new(), BTreeMap::<Kind, State>::new());
    let start = *phases.entry(Phase::START).or_insert(draft.fresh_state());
    for (class, kind) in alphabet.symbols().skip(1).filter_map(|class| Some((class, kind(class)?)))
    {
        let state = match kind {
            Kind::Element => start,
            _ => *leaves.entry(kind).or_insert_with(|| draft.fresh_state()),
        };
        draft.rule(class, &[], state);
    }
    let (element, mut pending) = (draft.fresh_state(), vec![(Phase::START, start)]);
    leaves.insert(Kind::Element, element);
    draft.set_final(element);
    while let Some((phase, from)) = pending.pop() {
        budget.spend(4 * leaves.len())?;
        draft.epsilon_rule(from, element);
        for (next, &child) in
            leaves.iter().filter_map(|(&kind, child)| Some((phase.after(kind)?, child)))
        {
            let to = *phases.entry(next).or_insert_with(|| {
                pending.push((next, draft.fresh_state()));
                pending[pending.len() - 1].1
            });
            draft.rule(EXTEND, &[from, child], to);
        }
        budget.allow(
            crate::base::limits::Limit::Rules,
            draft.rule_count() as u64,
            "the automaton",
        )?;
    }
    draft.finish(budget)
}
