//! The classes of names. A test fixes a local name, a namespace, both or neither. Once every two
//! that overlap have their overlap as a third, each name has one narrowest test: its class.

use super::label::Name;
use crate::base::Refusal;
use crate::base::limits::{Budget, Limit};
use crate::xml::datatypes::XML_NAMESPACE;
use rustc_hash::FxHashMap;
use std::ops::Range;

/// How a document's names are matched.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reading {
    /// By namespace and local name, or as written where the pattern has a prefix.
    Pattern,
    /// As written, and namespace declarations are attributes like any other.
    Dtd,
    /// By namespace and local name.
    RelaxNg,
}

/// A test of names, in which `None` is any. A local name keeps its prefix where that counts.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Atom {
    pub local: Option<Box<str>>,
    pub uri: Option<Box<str>>,
}

impl Atom {
    /// `xml:` is a prefix that every reading knows, so it stays with the local name.
    pub fn new(uri: Option<&str>, local: Option<&str>) -> Atom {
        let local = local.map(|local| match uri {
            Some(XML_NAMESPACE) if !local.starts_with("xml:") => format!("xml:{local}").into(),
            _ => Box::<str>::from(local),
        });
        let is_xml = local.as_ref().is_some_and(|local| local.starts_with("xml:"));
        Atom { local, uri: uri.or(is_xml.then_some(XML_NAMESPACE)).map(Box::from) }
    }

    /// What a pattern means by a name.
    pub fn of(name: Name, is_attribute: bool) -> Atom {
        let local = if name.uri.is_some() { name.local } else { name.written };
        let is_wildcard = local == "*" && (is_attribute || name.uri.is_some());
        Atom::new(name.uri.filter(|&uri| uri != "*"), (!is_wildcard).then_some(local))
    }

    /// The name for which [`Atom::of`] gives it.
    pub fn name(&self, is_attribute: bool) -> Name<'_> {
        let uri = self.uri.as_deref().or((self.local.is_none() && !is_attribute).then_some("*"));
        let name = Name::new(uri, self.local.as_deref().unwrap_or("*"));
        Name { uri: uri.filter(|_| name.prefix() != "xml"), ..name }
    }

    pub(super) fn check(&self, reading: Reading) -> Result<(), Refusal> {
        let (name, is_prefixed) =
            (self.name(false), self.local.as_ref().is_some_and(|local| local.contains(':')));
        match (reading, self.uri.as_deref()) {
            (_, Some(XML_NAMESPACE)) if is_prefixed => Ok(()),
            (Reading::Dtd, Some(_)) => Err(Refusal::Said(
                format!("`{name}` has a namespace, which a DTD does not know"),
                "a DTD matches names as they are written, prefix and all",
            )),
            (Reading::RelaxNg, _) if is_prefixed => Err(Refusal::Said(
                format!("`{name}` has a prefix, which RELAX NG does not see"),
                "write the local name, or `\"{uri}name\"` to fix its namespace",
            )),
            _ => Ok(()),
        }
    }

    /// Whether it passes just one name.
    pub fn is_single(&self, reading: Reading) -> bool {
        let is_fixed =
            |local: &str| self.uri.is_some() || reading == Reading::Dtd || local.contains(':');
        self.local.as_deref().is_some_and(is_fixed)
    }

    pub fn covers(&self, other: &Atom) -> bool {
        (self.local.is_none() || self.local == other.local)
            && (self.uri.is_none() || self.uri == other.uri)
    }

    /// By local name and then namespace, and the wider after the narrower.
    fn key(&self) -> (bool, Option<[&str; 2]>, bool, Option<&str>) {
        let local = self.local.as_deref().map(|local| [Name::new(None, local).sorted_as(), local]);
        (self.local.is_none(), local, self.uri.is_none(), self.uri.as_deref())
    }
}

/// Tests in order, with all their overlaps. The last passes any name.
#[derive(Debug, PartialEq, Eq)]
pub struct Atoms {
    pub all: Vec<Atom>,
    by_local: FxHashMap<Box<str>, Range<usize>>,
    /// The first without a local name.
    pub open: usize,
}

impl Atoms {
    pub fn new<'a>(
        tests: impl Iterator<Item = &'a Atom>,
        reading: Reading,
        budget: &Budget,
    ) -> Result<Atoms, Refusal> {
        let distinct = |mut all: Vec<Atom>| {
            all.sort_by(|left, right| left.key().cmp(&right.key()));
            all.dedup();
            all
        };
        let mut all = distinct(tests.cloned().chain([Atom::default()]).collect());
        all.iter().try_for_each(|atom| atom.check(reading))?;
        let is_bare = |atom: &&Atom| atom.uri.is_none() && !atom.is_single(reading);
        let locals: Vec<_> =
            all.iter().filter(is_bare).filter_map(|atom| atom.local.clone()).collect();
        let uris: Vec<_> = all
            .iter()
            .filter(|atom| atom.local.is_none())
            .filter_map(|atom| atom.uri.clone())
            .collect();
        budget.allow_words(
            Limit::Rules,
            100 * (all.len() + locals.len() * uris.len()) as u64,
            "the classes of names",
        )?;
        for uri in &uris {
            budget.spend(16 * locals.len())?;
            all.extend(locals.iter().map(|local| Atom::new(Some(uri), Some(local))));
        }
        let (all, mut by_local) = (distinct(all), FxHashMap::default());
        for (index, local) in all.iter().filter_map(|atom| atom.local.clone()).enumerate() {
            by_local.entry(local).or_insert(index..index).end += 1;
        }
        let prefixed = by_local.keys().find(|written| {
            let name = Name::new(None, written);
            !["", "xml"].contains(&name.prefix()) && by_local.contains_key(name.local)
        });
        if let Some(written) = prefixed.filter(|_| reading == Reading::Pattern) {
            let local = Name::new(None, written).local;
            let help = "a bare name is that name in any namespace; write `\"{uri}name\"` in place of the prefix";
            return Err(Refusal::Said(
                format!("in a document, `{written}` is a `{local}` too"),
                help,
            ));
        }
        Ok(Atoms { open: all.partition_point(|atom| atom.local.is_some()), all, by_local })
    }

    /// The narrowest test that a name passes. `None` is a part that no test names.
    #[inline]
    pub fn find(&self, uri: Option<&str>, local: Option<&str>) -> usize {
        let passes =
            |&index: &usize| self.all[index].uri.as_deref().is_none_or(|own| Some(own) == uri);
        let named = local.and_then(|local| self.by_local.get(local)).cloned().unwrap_or_default();
        named.chain(self.open..self.all.len()).find(passes).unwrap_or(self.all.len() - 1)
    }

    /// What the tests know as the local part of a document's name.
    #[inline]
    pub fn local<'a>(&self, name: Name<'a>, reading: Reading) -> &'a str {
        let is_written = name.written.len() == name.local.len()
            || reading == Reading::Dtd
            || name.written.starts_with("xml:")
            || (reading == Reading::Pattern && self.by_local.contains_key(name.written));
        if is_written { name.written } else { name.local }
    }

    #[inline]
    pub fn of_name(&self, name: Name, reading: Reading) -> usize {
        self.find(name.uri, Some(self.local(name, reading)))
    }

    /// The classes of the names that pass a test, which must be one of these.
    pub fn within<'a>(&'a self, test: &'a Atom) -> impl Iterator<Item = usize> + 'a {
        let range = test
            .local
            .as_ref()
            .map_or(Some(0..self.all.len()), |local| self.by_local.get(local).cloned());
        range.unwrap_or_default().filter(|&index| test.covers(&self.all[index]))
    }
}
