//! All that statements can change. It is cheap to copy, which is how a failed `load` is undone.

use crate::construction::{Built, Construction, construct};
use crate::limits::{Budget, Limit, Limits, Stop};
use crate::syntax::{Source, Span};
use crate::term::{Alphabet, Expression};
use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};

#[derive(Clone, Default)]
pub struct Scope {
    pub bindings: BTreeMap<String, Value>,
    pub alphabets: BTreeMap<String, Arc<Declared>>,
    pub current: Option<Arc<Declared>>,
    pub limits: Limits,
}

/// An alphabet, and where each of its symbols was declared.
pub struct Declared {
    pub alphabet: Arc<Alphabet>,
    pub source: Arc<Source>,
    pub spans: Vec<Span>,
}

#[derive(Clone)]
pub enum Value {
    /// With its equation automaton, once that has been asked for.
    Expression(Arc<Expression>, Arc<OnceLock<Arc<Built>>>),
    Automaton(Arc<Built>),
}

impl Scope {
    pub fn is_symbol(&self, name: &str) -> bool {
        self.current.as_ref().is_some_and(|declared| declared.alphabet.named(name).next().is_some())
    }

    /// What a bare name stands for. A symbol of the current alphabet hides an older binding.
    #[inline]
    pub fn lookup(&self, name: &str) -> Option<&Value> {
        self.bindings.get(name).filter(|_| !self.is_symbol(name))
    }
}

impl Value {
    pub fn expression(expression: Expression) -> Value {
        Value::Expression(Arc::new(expression), Arc::default())
    }

    pub fn alphabet(&self) -> &Arc<Alphabet> {
        match self {
            Value::Expression(expression, _) => &expression.signature().alphabet,
            Value::Automaton(built) => built.automaton.alphabet(),
        }
    }

    /// An expression means its equation automaton. It must have no open placeholder.
    pub fn automaton(&self, budget: &Budget) -> Result<Arc<Built>, Stop> {
        match self {
            Value::Automaton(built) => Ok(Arc::clone(built)),
            Value::Expression(_, cache) if let Some(built) = cache.get() => {
                budget.allow(Limit::Rules, built.automaton.rules().len() as u64, "the automaton")?;
                Ok(Arc::clone(built))
            }
            Value::Expression(expression, cache) => {
                let built = Arc::new(construct(Construction::Equation, expression, budget)?);
                Ok(Arc::clone(cache.get_or_init(|| built)))
            }
        }
    }
}
