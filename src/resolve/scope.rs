//! All that statements can change: names, alphabets and settings. A scope is cheap to copy, which
//! is how a failed `load` is undone.

use crate::base::limits::Limits;
use crate::base::{Source, Span, nearest};
use crate::language::Value;
use crate::syntax::vocabulary::Switches;
use crate::term::Alphabet;
use std::collections::BTreeMap;
use std::ops::Bound;
use std::sync::Arc;

/// Up to this many names, a search for slips looks at all of them. A session with more was
/// generated, and looking at all for each new line would take quadratic time.
const MOST_SEARCHED: usize = 200;

/// Past that, it looks at this many names on each side of the one in question.
const NEIGHBOURS: usize = 8;

#[derive(Clone, Default)]
pub struct Scope {
    /// Only [`Scope::bind`] changes these.
    pub bindings: BTreeMap<String, Value>,
    /// The marks of the names that have any.
    pub marks: BTreeMap<String, Marks>,
    pub alphabets: BTreeMap<String, Arc<Declared>>,
    pub current: Option<Arc<Declared>>,
    pub limits: Limits,
    pub switches: Switches,
    /// How many of the bindings are unranked.
    unranked_count: usize,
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
    /// Whether it was written as a top-down automaton.
    pub is_top_down: bool,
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

impl Scope {
    /// A scope with the same settings, and nothing else.
    pub fn emptied(&self) -> Scope {
        Scope { limits: self.limits.clone(), switches: self.switches, ..Scope::default() }
    }

    pub fn bind(&mut self, name: String, value: Value, marks: Marks) {
        if marks.exactness.is_some() || marks.range.is_some() || marks.is_top_down {
            self.marks.insert(name.clone(), marks);
        } else {
            self.marks.remove(&name);
        }
        self.unranked_count += usize::from(value.is_unranked());
        if let Some(old) = self.bindings.insert(name, value) {
            self.unranked_count -= usize::from(old.is_unranked());
        }
    }

    pub fn exactness(&self, name: &str) -> Option<&Exactness> {
        self.marks.get(name)?.exactness.as_ref()
    }

    pub fn has_unranked(&self) -> bool {
        self.unranked_count > 0
    }

    pub fn is_symbol(&self, name: &str) -> bool {
        self.current.as_ref().is_some_and(|declared| declared.alphabet.named(name).next().is_some())
    }

    /// What a bare name stands for. A symbol of the current alphabet hides an older binding.
    #[inline]
    pub fn lookup(&self, name: &str) -> Option<&Value> {
        self.bindings.get(name).filter(|_| !self.is_symbol(name))
    }

    /// The bound names that `typed` could be a slip for.
    pub fn names_like(&self, typed: &str) -> Vec<&str> {
        if self.bindings.len() <= MOST_SEARCHED {
            return self.bindings.keys().map(String::as_str).collect();
        }
        let mut letters = typed.chars();
        let capitalised: String =
            letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect();
        let mut names = Vec::new();
        for word in [typed, &capitalised] {
            let before = self.bindings.range::<str, _>((Bound::Unbounded, Bound::Excluded(word)));
            let after = self.bindings.range::<str, _>((Bound::Included(word), Bound::Unbounded));
            let neighbours = before.rev().take(NEIGHBOURS).chain(after.take(NEIGHBOURS));
            names.extend(neighbours.map(|(name, _)| name.as_str()));
        }
        names
    }

    pub fn nearest_name(&self, typed: &str) -> Option<&str> {
        nearest(typed, self.names_like(typed))
    }

    /// The bindings that a search for slips looks at.
    pub fn searched(&self) -> impl Iterator<Item = (&String, &Value)> {
        self.bindings.iter().take(MOST_SEARCHED)
    }
}
