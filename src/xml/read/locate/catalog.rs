//! Reads one file of OASIS XML Catalogs 1.1, and looks up identifiers in it.
//!
//! An entry maps a whole identifier, or all those with some prefix or suffix, to a file or to
//! another catalog:
//!
//! ```text
//! <rewriteSystem systemIdStartString="http://example.org/dtd/" rewritePrefix="local/"/>
//! ```
//!
//! Where libxml2 departs from the standard, so does this module: `prefer="system"` disables only
//! `delegatePublic`, and delegates are tried in the order written.

use crate::base::Diagnostic;
use crate::xml::datatypes::words;
use crate::xml::read::document::Tree;
use crate::xml::read::markup::{Address, unescape};

const NAMESPACE: &str = "urn:oasis:names:tc:entity:xmlns:xml:catalog";

/// The kind of identifier that is looked up.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Key {
    System,
    Public,
    Uri,
}

/// The ways in which an entry can match, in the order in which they are tried.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Rule {
    Exact,
    Rewrite,
    Suffix,
    Delegate,
}

/// The kinds of entry. Each row starts with the element's name, the attribute that holds the text
/// to match, and the attribute that holds the target.
const ENTRIES: [(&str, &str, &str, Key, Rule); 10] = [
    ("system", "systemId", "uri", Key::System, Rule::Exact),
    ("rewriteSystem", "systemIdStartString", "rewritePrefix", Key::System, Rule::Rewrite),
    ("systemSuffix", "systemIdSuffix", "uri", Key::System, Rule::Suffix),
    ("delegateSystem", "systemIdStartString", "catalog", Key::System, Rule::Delegate),
    ("public", "publicId", "uri", Key::Public, Rule::Exact),
    ("delegatePublic", "publicIdStartString", "catalog", Key::Public, Rule::Delegate),
    ("uri", "name", "uri", Key::Uri, Rule::Exact),
    ("rewriteURI", "uriStartString", "rewritePrefix", Key::Uri, Rule::Rewrite),
    ("uriSuffix", "uriSuffix", "uri", Key::Uri, Rule::Suffix),
    ("delegateURI", "uriStartString", "catalog", Key::Uri, Rule::Delegate),
];

struct Entry {
    key: Key,
    rule: Rule,
    text: String,
    target: Address,
}

#[derive(Default)]
pub struct Catalog {
    entries: Vec<Entry>,
    pub next: Vec<Address>,
}

pub enum Answer {
    Found(Address),
    /// The search must go on in these catalogs, and in no others.
    Delegated(Vec<Address>),
}

impl Catalog {
    pub fn new(tree: &Tree, address: &Address) -> Result<Catalog, Diagnostic> {
        let root = tree.root();
        if (root.uri(), root.local()) != (NAMESPACE, "catalog") {
            return Err(
                root.error(format!("a catalog's root is `catalog`, in the namespace {NAMESPACE}"))
            );
        }
        let mut catalog = Catalog::default();
        let mut pending = vec![(root, address.clone(), true)];
        while let Some((node, base, prefers_public)) = pending.pop() {
            let base = base.rebased(node.base());
            let prefers_public =
                node.attribute("prefer").map_or(prefers_public, |prefer| prefer != "system");
            let target =
                |attribute| node.attribute(attribute).map(|reference| base.join(reference));
            match node.local() {
                "catalog" | "group" => {
                    let first = pending.len();
                    pending
                        .extend(node.children().map(|child| (child, base.clone(), prefers_public)));
                    pending[first..].reverse();
                }
                "nextCatalog" => catalog.next.extend(target("catalog")),
                "delegatePublic" if !prefers_public => {}
                name => {
                    catalog.entries.extend(ENTRIES.iter().find(|entry| entry.0 == name).and_then(
                        |&(_, from, to, key, rule)| {
                            Some(Entry {
                                key,
                                rule,
                                text: key.normalise(node.attribute(from)?),
                                target: target(to)?,
                            })
                        },
                    ))
                }
            }
        }
        Ok(catalog)
    }

    pub fn look_up(&self, key: Key, identifier: &str) -> Option<Answer> {
        let identifier = &key.normalise(identifier);
        let matching = |rule: Rule| {
            self.entries.iter().filter(move |entry| {
                (entry.key, entry.rule) == (key, rule)
                    && match rule {
                        Rule::Exact => *identifier == entry.text,
                        Rule::Rewrite | Rule::Delegate => identifier.starts_with(&entry.text),
                        Rule::Suffix => identifier.ends_with(&entry.text),
                    }
            })
        };
        // The longest match wins, and of those the first. `max_by_key` takes the last, hence `rev`.
        let best = |rule| matching(rule).rev().max_by_key(|entry| entry.text.len());
        if let Some(entry) = [Rule::Exact, Rule::Rewrite, Rule::Suffix].into_iter().find_map(best) {
            let rest =
                if entry.rule == Rule::Rewrite { &identifier[entry.text.len()..] } else { "" };
            return Some(Answer::Found(entry.target.extended(rest)));
        }
        let delegates: Vec<_> =
            matching(Rule::Delegate).map(|entry| entry.target.clone()).collect();
        (!delegates.is_empty()).then_some(Answer::Delegated(delegates))
    }
}

impl Key {
    fn normalise(self, identifier: &str) -> String {
        match self {
            Key::Public => words(identifier).collect::<Vec<_>>().join(" "),
            Key::System | Key::Uri => identifier.replace(' ', "%20"),
        }
    }
}

/// The public identifier that a `urn:publicid:` stands for (RFC 3151).
pub fn unwrap_urn(identifier: &str) -> Option<String> {
    let wrapped = identifier.strip_prefix("urn:publicid:")?;
    Some(unescape(&wrapped.replace('+', " ").replace(':', "//").replace(';', "::")))
}
