//! What a session keeps of an alphabet, of a bound name and of a loop's variable.

use crate::base::{Source, Span};
use crate::language::Value;
use crate::term::Alphabet;
use std::sync::Arc;

#[derive(Clone)]
pub struct Binding {
    pub value: Value,
    pub marks: Marks,
}

/// The variable of a loop, in one turn.
#[derive(Clone)]
pub struct Variable {
    pub name: String,
    pub turn: Turn,
}

#[derive(Clone)]
pub enum Turn {
    Number(u64),
    /// As the script would write it, and so from the script's folder.
    Path(String),
}

impl std::fmt::Display for Turn {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Turn::Number(number) => number.fmt(formatter),
            Turn::Path(path) => path.fmt(formatter),
        }
    }
}

/// An alphabet, and where each of its symbols was declared.
pub struct Declared {
    pub alphabet: Arc<Alphabet>,
    pub source: Arc<Source>,
    pub spans: Vec<Span>,
}

/// What is known of a name beyond its value. It serves only for warnings and notes.
#[derive(Clone, Default)]
pub struct Marks {
    /// Set if the value is made from a result of `reachable`.
    pub exactness: Option<Exactness>,
    /// Set if its `_` or `~` ranges over just the symbols that happened to stand beside it.
    pub range: Option<Arc<Alphabet>>,
}

#[derive(Clone)]
pub enum Exactness {
    Exact,
    /// With the reason.
    Inexact(Arc<str>),
}

impl Exactness {
    pub fn is_exact(&self) -> bool {
        matches!(self, Exactness::Exact)
    }
}

impl Marks {
    /// Notes a result of `reachable`. The first inexact one counts.
    pub fn meet(&mut self, exactness: &Exactness) {
        if self.exactness.as_ref().is_none_or(Exactness::is_exact) {
            self.exactness = Some(exactness.clone());
        }
    }
}
