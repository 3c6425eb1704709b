//! The part of a saved session that gives its definitions back.
//!
//! A clause means what its names meant when it was written, and they may have changed since:
//!
//! ```text
//! typed                         saved
//! let X = a                     let X = b
//! let F(n) = f(X, y)            let X' = a
//! let X = b; let y = c          let y = c
//!                               let F(n) = f(X', "y")
//! ```
//!
//! So a value or a definition that only a clause still knows is written under a new name, and a
//! symbol that has become a name is quoted.

use crate::base::{Diagnostic, Span};
use crate::files;
use crate::formats::tre;
use crate::language::Value;
use crate::resolve::{Body, Clause, Definition, Scope, Slot};
use crate::session::statements::define::clause_text;
use crate::syntax::lexer::{plain_name, unquoted};
use crate::syntax::template::Mention;
use crate::term::name::quoted;
use rustc_hash::{FxHashMap, FxHashSet};
use std::io::{self, Write};
use std::path::Path;
use std::sync::Arc;

pub struct SavedDefinitions<'s> {
    scope: &'s Scope,
    /// Each after those that it calls, with the name under which it is written.
    definitions: Vec<(&'s Definition, String)>,
    names: FxHashMap<*const (), String>,
    /// The values that have no name in the session any more, with their new ones.
    pub retired: Vec<(String, &'s Value)>,
    new_names: FxHashSet<String>,
    /// The words of all clauses, and the names of their families.
    pub words: FxHashSet<String>,
}

impl<'s> SavedDefinitions<'s> {
    pub fn of(scope: &'s Scope) -> Result<SavedDefinitions<'s>, Diagnostic> {
        let (definitions, names, retired, new_names, words) = Default::default();
        let mut saved = SavedDefinitions { scope, definitions, names, retired, new_names, words };
        let ordered = callees_first(scope);
        for clause in ordered.iter().flat_map(|definition| &definition.clauses) {
            let (body, text) = (&clause.body, &clause.body.source.text);
            let spans = body.template.mentions.iter().map(|mention| mention.span);
            let words = spans
                .chain(clause.parameters.iter().copied())
                .map(|span| plain_name(span.of(text)));
            saved.words.extend(
                words.map(String::from).chain(body.family.iter().map(|(name, _)| name.clone())),
            );
            require_same_family(scope, clause)?;
        }
        for definition in ordered {
            for (name, slot) in definition.clauses.iter().flat_map(|clause| &clause.body.slots) {
                let Slot::Value(binding) = slot else { continue };
                if !saved.is_still(name, &binding.value)
                    && !saved.names.contains_key(&binding.value.address())
                {
                    let new_name = saved.new_name(name);
                    saved.names.insert(binding.value.address(), new_name.clone());
                    saved.retired.push((new_name, &binding.value));
                }
            }
            let is_current = scope
                .definitions
                .get(&definition.name)
                .is_some_and(|own| std::ptr::eq(&**own, definition));
            let name =
                if is_current { definition.name.clone() } else { saved.new_name(&definition.name) };
            saved.names.insert(std::ptr::from_ref(definition).cast(), name.clone());
            saved.definitions.push((definition, name));
        }
        Ok(saved)
    }

    fn is_still(&self, name: &str, value: &Value) -> bool {
        self.scope.bindings.get(name).is_some_and(|own| own.address() == value.address())
    }

    /// Whether the saved script binds or defines this name.
    pub fn is_taken(&self, name: &str) -> bool {
        self.scope.bindings.contains_key(name)
            || self.scope.definitions.contains_key(name)
            || self.new_names.contains(name)
    }

    fn new_name(&mut self, old: &str) -> String {
        let mut name = format!("{old}'");
        for number in 2.. {
            if !self.is_taken(&name) && !self.words.contains(&name) && !self.scope.is_symbol(&name)
            {
                break;
            }
            name = format!("{old}'{}", number.max(self.new_names.len()));
        }
        self.new_names.insert(name.clone());
        name
    }

    /// Writes the clauses, for a file in `folder`. All values must have been bound before. No
    /// statement takes an alphabet away, so the clauses without one come first.
    pub fn write(&self, folder: &Path, out: &mut dyn Write) -> io::Result<()> {
        let mut current = None;
        for has_alphabet in [false, true] {
            for (definition, name) in &self.definitions {
                for clause in definition
                    .clauses
                    .iter()
                    .filter(|own| own.body.alphabet.is_some() == has_alphabet)
                {
                    if let Some(declared) = &clause.body.alphabet
                        && current.replace(Arc::as_ptr(declared)) != Some(Arc::as_ptr(declared))
                    {
                        tre::alphabet_script(None, &declared.alphabet, out)?;
                    }
                    let word = |mention| self.spelling(&clause.body, name, mention);
                    writeln!(
                        out,
                        "{}",
                        clause_text(name, clause, &word, &|span| moved(&clause.body, span, folder))
                    )?;
                }
            }
        }
        Ok(())
    }

    /// How a word in a clause of the definition `own_name` is written, if not as it stands.
    fn spelling(&self, body: &Body, own_name: &str, mention: Mention) -> Option<String> {
        let word = plain_name(mention.span.of(&body.source.text));
        match mention.slot.map(|slot| &body.slots[slot as usize].1) {
            Some(Slot::Itself) => Some(own_name.into()),
            Some(Slot::Definition(callee)) => self.names.get(&Arc::as_ptr(callee).cast()).cloned(),
            Some(Slot::Value(binding))
                if !mention.is_applied && !self.is_still(&word, &binding.value) =>
            {
                self.names.get(&binding.value.address()).cloned()
            }
            // No definition has the name of an operation, so this quotes none.
            Some(Slot::Value(_)) | None if mention.is_applied => {
                self.scope.definitions.contains_key(&*word).then(|| quoted(&word))
            }
            None => self.is_taken(&word).then(|| quoted(&word)),
            Some(_) => None,
        }
    }
}

/// All definitions that the session has or calls, each after those that it calls.
fn callees_first(scope: &Scope) -> Vec<&Definition> {
    let (mut ordered, mut seen) = (Vec::new(), FxHashSet::default());
    let mut pending: Vec<_> = scope.definitions.values().rev().map(|own| (own, false)).collect();
    while let Some((definition, is_ready)) = pending.pop() {
        if is_ready {
            ordered.push(&**definition);
        } else if seen.insert(Arc::as_ptr(definition)) {
            pending.push((definition, true));
            let callees = definition.clauses.iter().flat_map(|clause| clause.body.callees());
            pending.extend(callees.map(|callee| (callee, false)));
        }
    }
    ordered
}

/// A computed name cannot be quoted or renamed, so the names that it may be must not have changed.
fn require_same_family(scope: &Scope, clause: &Clause) -> Result<(), Diagnostic> {
    let body = &clause.body;
    let known: FxHashMap<&str, _> =
        body.family.iter().map(|(name, own)| (name.as_str(), own.value.address())).collect();
    let is_symbol = |name: &str| {
        body.alphabet.as_ref().is_some_and(|own| own.alphabet.named(name).next().is_some())
    };
    for &stem in &body.template.stems {
        let start = plain_name(stem.of(&body.source.text));
        let then =
            body.family.iter().map(|(name, _)| name).filter(|name| name.starts_with(&*start));
        let has_changed = |name: &&String| {
            !is_symbol(name)
                && known.get(name.as_str()).copied()
                    != scope.bindings.get(*name).map(Value::address)
        };
        if let Some(name) = scope.family(&start).chain(then).find(has_changed) {
            return Err(Diagnostic::error(format!(
                "a clause cannot be saved, since `{name}` was bound after it"
            ))
            .at_source(&body.source, stem, "this may compute that name")
            .help("repeat the clause, so that it sees the names as they are now"));
        }
    }
    Ok(())
}

/// A path starts at its script's folder. If the file to be written is in another `folder`, this is
/// what to put before the path at `span`, and where.
fn moved(body: &Body, span: Span, folder: &Path) -> Option<(Span, String)> {
    let home = body.source.path.as_deref().map_or(Path::new(""), files::folder_of);
    let [home, folder] = [home, folder].map(|own| Path::new(".").join(own).canonicalize().ok());
    let written = span.of(&body.source.text);
    if home == folder || Path::new(&*unquoted(written)).is_absolute() {
        return None;
    }
    let inside = span.start + written.chars().next()?.len_utf8() as u32;
    let prefix = home?.join("").display().to_string().replace('"', "\"\"");
    Some((Span::new(inside, inside), prefix))
}
