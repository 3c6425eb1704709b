//! All that statements can change. It is cheap to copy, which is how a failed `load` is undone.

use crate::automaton::Automaton;
use crate::base::limits::Limits;
use crate::base::{Source, Span};
use crate::construction::Built;
use crate::rewriting::{Equations, System};
use crate::term::{Alphabet, Expression};
use crate::transducer::Homomorphism;
use crate::unranked::Language;
use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};

#[derive(Clone, Default)]
pub struct Scope {
    pub bindings: BTreeMap<String, Value>,
    /// For each name whose value is made from a result of `reachable`.
    pub exactness: BTreeMap<String, Exactness>,
    /// For each name whose `_` or `~` ranges over the symbols that happened to stand beside it.
    pub ranges: BTreeMap<String, Arc<Alphabet>>,
    pub alphabets: BTreeMap<String, Arc<Declared>>,
    pub current: Option<Arc<Declared>>,
    pub limits: Limits,
    pub is_timing: bool,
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
    Homomorphism(Arc<Homomorphism>),
    /// An unranked tree. A ranked one is an expression.
    Tree(Arc<Expression>),
    Unranked(Arc<Language>),
    System(Arc<System>),
    Equations(Arc<Equations>),
}

#[derive(Clone)]
pub enum Exactness {
    Exact,
    /// With the reason.
    Inexact(Arc<str>),
}

impl Scope {
    pub fn bind(
        &mut self,
        name: String,
        value: Value,
        exactness: Option<Exactness>,
        range: Option<Arc<Alphabet>>,
    ) {
        match range {
            Some(range) => self.ranges.insert(name.clone(), range),
            None => self.ranges.remove(&name),
        };
        match exactness {
            Some(exactness) => self.exactness.insert(name.clone(), exactness),
            None => self.exactness.remove(&name),
        };
        self.bindings.insert(name, value);
    }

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
            Value::Expression(expression, _) | Value::Tree(expression) => {
                &expression.signature().alphabet
            }
            Value::Unranked(language) => language.automaton.alphabet(),
            Value::Automaton(built) => built.automaton.alphabet(),
            Value::Homomorphism(homomorphism) => &homomorphism.targets,
            Value::System(system) => system.alphabet(),
            Value::Equations(equations) => equations.alphabet(),
        }
    }

    pub fn automaton(automaton: Automaton) -> Value {
        Value::Automaton(Arc::new(automaton.into()))
    }

    pub fn unranked(language: Language) -> Value {
        Value::Unranked(Arc::new(language))
    }

    pub fn is_unranked(&self) -> bool {
        matches!(self, Value::Tree(_) | Value::Unranked(_))
    }

    pub fn is_language(&self) -> bool {
        !matches!(self, Value::Homomorphism(_) | Value::System(_) | Value::Equations(_))
    }

    /// The one tree that it is, if it is written as one.
    pub fn tree(&self) -> Option<&Arc<Expression>> {
        match self {
            Value::Tree(tree) => Some(tree),
            Value::Expression(expression, _) if expression.is_tree() => Some(expression),
            _ => None,
        }
    }

    /// What messages call it.
    pub fn kind(&self) -> &'static str {
        match self {
            Value::Expression(expression, _) if expression.is_tree() => "a tree",
            Value::Expression(..) => "an expression",
            Value::Automaton(_) => "an automaton",
            Value::Homomorphism(_) => "a homomorphism",
            Value::Tree(_) => "an unranked tree",
            Value::Unranked(_) => "an unranked language",
            Value::System(_) => "a rewriting system",
            Value::Equations(_) => "a set of equations",
        }
    }

    pub fn open_placeholder(&self) -> Option<&str> {
        match self {
            Value::Expression(expression, _) => expression.open_placeholder(),
            Value::Automaton(built) => built.automaton.open_placeholder(),
            _ => None,
        }
    }
}
