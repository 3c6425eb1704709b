//! All that statements can change: names, alphabets and settings. A scope is cheap to copy, which
//! is how a failed `load` is undone.

use super::binding::{Binding, Declared, Exactness, Marks};
use super::definition::Definition;
use crate::base::limits::Limits;
use crate::base::nearest;
use crate::language::Value;
use crate::syntax::lexer::REFERENCE;
use crate::syntax::vocabulary::Switches;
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
    /// No name is both a binding and a definition.
    pub definitions: BTreeMap<String, Arc<Definition>>,
    /// The marks of the names that have any.
    pub marks: BTreeMap<String, Marks>,
    pub alphabets: BTreeMap<String, Arc<Declared>>,
    pub current: Option<Arc<Declared>>,
    pub limits: Limits,
    pub switches: Switches,
    /// Whether it is that of an imported script, which may open no file.
    pub is_confined: bool,
    /// How many of the bindings are unranked.
    unranked_count: usize,
}

impl Scope {
    /// A scope with the same settings, and nothing else.
    pub fn emptied(&self) -> Scope {
        let (limits, switches, is_confined) =
            (self.limits.clone(), self.switches, self.is_confined);
        Scope { limits, switches, is_confined, ..Scope::default() }
    }

    pub fn bind(&mut self, name: String, value: Value, marks: Marks) {
        if marks.exactness.is_some() || marks.range.is_some() {
            self.marks.insert(name.clone(), marks);
        } else {
            self.marks.remove(&name);
        }
        self.definitions.remove(&name);
        self.unranked_count += usize::from(value.is_unranked());
        if let Some(old) = self.bindings.insert(name, value) {
            self.unranked_count -= usize::from(old.is_unranked());
        }
    }

    pub fn unbind(&mut self, name: &str) {
        self.marks.remove(name);
        if let Some(old) = self.bindings.remove(name) {
            self.unranked_count -= usize::from(old.is_unranked());
        }
    }

    pub fn define(&mut self, definition: Arc<Definition>) {
        self.unbind(&definition.name);
        self.definitions.insert(definition.name.clone(), definition);
    }

    /// A bound name's value with its marks, unless a symbol hides the name.
    pub fn binding(&self, name: &str) -> Option<Binding> {
        let value = self.lookup(name)?.clone();
        Some(Binding { value, marks: self.marks.get(name).cloned().unwrap_or_default() })
    }

    /// The definition of a name, unless a symbol hides it.
    pub fn definition(&self, name: &str) -> Option<&Arc<Definition>> {
        self.definitions.get(name).filter(|_| !self.is_symbol(name))
    }

    /// The bound names that start with `stem`.
    pub fn family<'s>(&'s self, stem: &'s str) -> impl Iterator<Item = &'s String> {
        let from_stem = self.bindings.range::<str, _>((Bound::Included(stem), Bound::Unbounded));
        from_stem.map(|(name, _)| name).take_while(move |name| name.starts_with(stem))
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
        names_like(&self.bindings, typed)
    }

    pub fn nearest_name(&self, typed: &str) -> Option<&str> {
        nearest(typed, self.names_like(typed))
    }

    /// The bindings that a search for slips looks at.
    pub fn searched(&self) -> impl Iterator<Item = (&String, &Value)> {
        self.bindings.iter().take(MOST_SEARCHED)
    }
}

/// The names of a table that `typed` could be a slip for.
pub fn names_like<'t, T>(table: &'t BTreeMap<String, T>, typed: &str) -> Vec<&'t str> {
    let is_typed = |name: &&str| !name.starts_with(REFERENCE);
    if table.len() <= MOST_SEARCHED {
        return table.keys().map(String::as_str).filter(is_typed).collect();
    }
    let mut letters = typed.chars();
    let capitalised: String =
        letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect();
    let mut names = Vec::new();
    for word in [typed, &capitalised] {
        let before = table.range::<str, _>((Bound::Unbounded, Bound::Excluded(word)));
        let after = table.range::<str, _>((Bound::Included(word), Bound::Unbounded));
        let neighbours = before.rev().take(NEIGHBOURS).chain(after.take(NEIGHBOURS));
        names.extend(neighbours.map(|(name, _)| name.as_str()).filter(is_typed));
    }
    names
}
