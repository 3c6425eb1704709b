//! Which file of a crate imports which.
//!
//! Every path in the source, in a `use` or in the code, is followed through re-exports to the file
//! that defines what it names. A method call has no path, so it is not seen.

use super::tokens::{is_word, tokens};
use std::collections::{BTreeMap, BTreeSet};

/// The segments of a path. The crate's root is the empty one.
pub type ModulePath<'s> = Vec<&'s str>;

/// A file and a file that it imports, each as the path of its module.
pub type Import<'s> = (ModulePath<'s>, ModulePath<'s>);

#[derive(Default)]
struct Module<'s> {
    /// The module of the file that holds this one. It differs only for an inline `mod name { … }`.
    file: ModulePath<'s>,
    definitions: BTreeSet<&'s str>,
    /// What each name that a `use` brings in stands for.
    aliases: BTreeMap<&'s str, ModulePath<'s>>,
    globs: Vec<ModulePath<'s>>,
    paths: BTreeSet<ModulePath<'s>>,
}

#[derive(Default)]
struct Crate<'s>(BTreeMap<ModulePath<'s>, Module<'s>>);

/// The imports among `files`, which are texts by their paths below `src`.
pub fn imports<'s>(files: &[(&'s str, &'s str)]) -> BTreeSet<Import<'s>> {
    let mut all = Crate::default();
    for &(name, text) in files {
        all.read(module_of(name), &tokens(text));
    }
    let mut found = BTreeSet::new();
    for (here, module) in &all.0 {
        for path in &module.paths {
            let mut passed = Vec::new();
            let Some(end) = all.resolve(here, path, &mut passed) else { continue };
            // A parent that only hands a name on is not what the file depends on.
            let others = passed.into_iter().map(|(owner, _)| owner);
            for used in others.filter(|owner| !here.starts_with(owner)).chain([end]) {
                if all.0[&used].file != module.file {
                    found.insert((module.file.clone(), all.0[&used].file.clone()));
                }
            }
        }
    }
    found
}

fn module_of(file: &str) -> ModulePath<'_> {
    let stem = file.rsplit_once('.').map_or(file, |(stem, _)| stem);
    stem.split('/').filter(|&segment| segment != "mod" && segment != "lib").collect()
}

impl<'s> Crate<'s> {
    fn read(&mut self, file: ModulePath<'s>, mut rest: &[&'s str]) {
        let mut here = file.clone();
        // For each open brace, whether it is that of an inline module.
        let mut braces: Vec<bool> = Vec::new();
        loop {
            let module = self.0.entry(here.clone()).or_default();
            module.file.clone_from(&file);
            let is_item_level = braces.last().is_none_or(|&is_module| is_module);
            rest = match rest {
                [] => return,
                ["mod", name, "{", after @ ..] => {
                    here.push(name);
                    braces.push(true);
                    after
                }
                ["{", after @ ..] => {
                    braces.push(false);
                    after
                }
                ["}", after @ ..] => {
                    if braces.pop() == Some(true) {
                        here.pop();
                    }
                    after
                }
                // A visibility and the declaration of a file import nothing.
                ["pub", "(", "in", after @ ..] => split_path(after).1,
                ["mod", _, after @ ..] => after,
                ["use", after @ ..] if after.first() != Some(&"<") => module.read_use(&[], after),
                ["const", after @ ..] if after.first() == Some(&"fn") => after,
                [
                    "struct" | "enum" | "trait" | "type" | "fn" | "const" | "static",
                    name,
                    after @ ..,
                ]
                | ["macro_rules", "!", name, after @ ..]
                    if is_item_level =>
                {
                    module.definitions.insert(name);
                    after
                }
                [first, ..] if is_word(first) => {
                    let (path, after) = split_path(rest);
                    let is_local = path.len() == 1 && ["crate", "super", "self"].contains(&path[0]);
                    if !is_local {
                        module.paths.insert(path);
                    }
                    after
                }
                [_, after @ ..] => after,
            }
        }
    }

    /// The module that `path` names in `here`, or that defines the item that it names. It is `None`
    /// for what is outside the crate. `passed` collects the aliases and globs on the way.
    fn resolve(
        &self,
        here: &[&'s str],
        path: &[&'s str],
        passed: &mut Vec<(ModulePath<'s>, &'s str)>,
    ) -> Option<ModulePath<'s>> {
        let (&name, rest) = path.split_first()?;
        let next = match name {
            "crate" => Vec::new(),
            "self" => here.to_vec(),
            "super" => here.split_last()?.1.to_vec(),
            // A lone word is a variable or a field, even if a child module has its name.
            _ if rest.is_empty() && self.child(here, name).is_some() => return None,
            _ => return self.look_up(here, path, passed),
        };
        match rest {
            [] => Some(next),
            ["super", ..] => self.resolve(&next, rest, passed),
            _ => self.look_up(&next, rest, passed).or_else(|| self.unless_foreign(next, rest[0])),
        }
    }

    /// Follows a path whose first segment is a name of the module `owner`.
    fn look_up(
        &self,
        owner: &[&'s str],
        path: &[&'s str],
        passed: &mut Vec<(ModulePath<'s>, &'s str)>,
    ) -> Option<ModulePath<'s>> {
        let (module, (&name, rest)) = (self.0.get(owner)?, path.split_first()?);
        if name == "self" {
            return Some(owner.to_vec());
        }
        if let Some(child) = self.child(owner, name) {
            return match rest.first() {
                Some(next) => {
                    self.look_up(&child, rest, passed).or_else(|| self.unless_foreign(child, next))
                }
                None => Some(child),
            };
        }
        if module.definitions.contains(name) {
            return Some(owner.to_vec());
        }
        // Globs may import each other, and `use name::name` mentions itself.
        let step = (owner.to_vec(), name);
        if passed.contains(&step) {
            return None;
        }
        passed.push(step);
        if let Some(target) = module.aliases.get(name) {
            return self.resolve(owner, &[target, rest].concat(), passed);
        }
        for glob in &module.globs {
            let mut trial = passed.clone();
            if let Some(source) = self.resolve(owner, &[glob, &["self"][..]].concat(), &mut trial)
                && let Some(end) = self.look_up(&source, path, &mut trial)
            {
                *passed = trial;
                return Some(end);
            }
        }
        None
    }

    fn child(&self, parent: &[&'s str], name: &'s str) -> Option<ModulePath<'s>> {
        Some([parent, &[name]].concat()).filter(|child| self.0.contains_key(child))
    }

    /// A name that a module must have, though it was not found, is one that a macro defines there,
    /// unless the module takes it from another crate.
    fn unless_foreign(&self, owner: ModulePath<'s>, name: &str) -> Option<ModulePath<'s>> {
        let is_foreign = self.0.get(&owner)?.aliases.contains_key(name);
        if is_foreign { None } else { Some(owner) }
    }
}

impl<'s> Module<'s> {
    /// Reads one tree of a `use`, such as `a::{b, c::*}`, and returns the tokens after it.
    fn read_use<'t>(&mut self, prefix: &[&'s str], tokens: &'t [&'s str]) -> &'t [&'s str] {
        let (own, rest) = split_path(tokens);
        let mut path = [prefix, &own].concat();
        match rest.strip_prefix(&["::"]).unwrap_or(rest) {
            ["{", inside @ ..] => {
                let mut rest = inside;
                while rest[0] != "}" {
                    rest = self.read_use(&path, rest);
                    rest = rest.strip_prefix(&[","]).unwrap_or(rest);
                }
                &rest[1..]
            }
            ["*", after @ ..] => {
                self.paths.insert([&path, &["self"][..]].concat());
                self.globs.push(path);
                after
            }
            rest => {
                let last = path.iter().rfind(|&&segment| segment != "self").copied();
                let (name, after) = match rest {
                    ["as", name, after @ ..] => (Some(*name), after),
                    _ => (last, rest),
                };
                self.paths.insert(path.clone());
                path.pop_if(|segment| *segment == "self");
                if let Some(name) = name {
                    self.aliases.insert(name, path);
                }
                after
            }
        }
    }
}

/// The path `a::b::c` that `tokens` start with, and the tokens after it.
fn split_path<'s, 't>(tokens: &'t [&'s str]) -> (ModulePath<'s>, &'t [&'s str]) {
    let (mut path, mut rest) = match tokens {
        [first, after @ ..] if is_word(first) => (vec![*first], after),
        _ => (Vec::new(), tokens),
    };
    while let ["::", segment, after @ ..] = rest
        && is_word(segment)
    {
        path.push(segment);
        rest = after;
    }
    (path, rest)
}
