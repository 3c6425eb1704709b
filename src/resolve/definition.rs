//! A definition, as a session keeps it.
//!
//! ```text
//! let E(0) = a                     a clause with a literal
//! let E(n) = f(X, E(n - 1))        a general clause
//! ```
//!
//! The body of a clause stays a text with holes. Beside it is kept what each of its names meant
//! when it was defined, so binding `X` again later does not change `E`.

use super::binding::{Binding, Declared, Turn};
use crate::base::{Source, Span};
use crate::syntax::template::{Takes, Template};
use std::sync::Arc;

pub struct Definition {
    pub name: String,
    pub takes: Arc<[Takes]>,
    pub clauses: Vec<Arc<Clause>>,
}

pub struct Clause {
    /// For each parameter, the number that it must be, if it is a literal.
    pub literals: Vec<Option<u64>>,
    /// Where its parameters are written.
    pub parameters: Vec<Span>,
    pub body: Arc<Body>,
}

/// A text with holes, and all that it needs to be filled.
pub struct Body {
    pub source: Arc<Source>,
    pub template: Template,
    /// What each slot of the template stands for, with its name.
    pub slots: Vec<(String, Slot)>,
    /// The bindings that a computed name of the text could turn out to be.
    pub family: Vec<(String, Binding)>,
    pub alphabet: Option<Arc<Declared>>,
    /// For each fragment, the first that has the same text around its holes.
    pub twins: Vec<usize>,
}

pub enum Slot {
    /// The argument in this place.
    Parameter(usize),
    Variable(Turn),
    Value(Binding),
    Definition(Arc<Definition>),
    /// The definition that the clause belongs to, with all its later clauses.
    Itself,
}

impl Definition {
    /// The clause for a call, where `number` gives the argument in each place. The one with the most
    /// literals wins, and among those the one whose literals stand further left.
    pub fn clause_for(&self, number: impl Fn(usize) -> Option<u64>) -> Option<&Arc<Clause>> {
        let fits = |clause: &&Arc<Clause>| {
            let mut literals = clause.literals.iter().enumerate();
            literals.all(|(place, &literal)| literal.is_none() || literal == number(place))
        };
        self.clauses.iter().filter(fits).max_by(|left, right| {
            let [left, right] = [left, right].map(|own| own.literals.iter().map(Option::is_some));
            let count = |is_literal: &bool| *is_literal;
            let counts = [&left, &right].map(|own| own.clone().filter(count).count());
            counts[0].cmp(&counts[1]).then(left.cmp(right))
        })
    }
}

impl Body {
    /// The other definitions that it calls.
    pub fn callees(&self) -> impl Iterator<Item = &Arc<Definition>> {
        self.slots.iter().filter_map(|(_, slot)| match slot {
            Slot::Definition(definition) => Some(definition),
            _ => None,
        })
    }
}

/// Each definition may hold the one before it, and such a chain must not be dropped by recursion.
impl Drop for Body {
    fn drop(&mut self) {
        let mut slots = std::mem::take(&mut self.slots);
        while let Some((_, slot)) = slots.pop() {
            let Slot::Definition(callee) = slot else { continue };
            for clause in Arc::into_inner(callee).into_iter().flat_map(|last| last.clauses) {
                if let Some(mut body) =
                    Arc::into_inner(clause).and_then(|last| Arc::into_inner(last.body))
                {
                    slots.append(&mut body.slots);
                }
            }
        }
    }
}
