//! Which prefix means which namespace, on the way down a document.
//!
//! A tree may give a name its namespace directly, as in `"{urn:x}a"`, while XML needs a declaration
//! for that. The declarations that a tree lacks are *implied*. The writer and the validator both
//! get them from here, so a tree is judged just as the XML that is written for it.

use crate::xml::datatypes::{XML_NAMESPACE, is_ncname};
use crate::xml::name::Name;
use rustc_hash::FxHashMap;

struct Binding {
    uri: Box<str>,
    depth: usize,
    /// Whether the tree has the declaration as an attribute. A name without braces is in the
    /// default namespace only then.
    is_written: bool,
}

#[derive(Default)]
pub struct Bindings {
    /// For each prefix, its bindings from the outermost on.
    by_prefix: FxHashMap<Box<str>, Vec<Binding>>,
    /// The prefixes in the order of their declarations, each with its element's depth.
    declared: Vec<(Box<str>, usize)>,
    depth: usize,
}

/// What a start tag needs beyond the nodes of the tree.
#[derive(Default)]
pub struct Tag {
    /// The name and the value of each implied declaration.
    pub implied: Vec<(String, String)>,
    /// The attributes that need a prefix, each by its number and with its new name.
    renamed: Vec<(usize, String)>,
}

impl Tag {
    /// How the attribute of this number and name is written in the tag.
    pub fn written<'a>(&'a self, number: usize, name: Name<'a>) -> &'a str {
        match self.renamed.binary_search_by_key(&number, |&(renamed, _)| renamed) {
            Ok(place) => &self.renamed[place].1,
            Err(_) => name.written,
        }
    }
}

impl Bindings {
    /// Enters an element. It fails with the reason if no start tag can have these names.
    pub fn enter(&mut self, element: Name, attributes: &[(Name, &str)]) -> Result<Tag, String> {
        self.depth += 1;
        for (name, uri) in attributes {
            if let Some(prefix) = name.declared_prefix() {
                self.declare(prefix, uri, true);
            }
        }

        let mut tag = Tag::default();
        let is_default_implied = self.binding("").is_some_and(|binding| !binding.is_written);
        match element.uri {
            Some(uri) => self.require(element.prefix(), uri, &mut tag)?,
            None if is_default_implied && element.prefix().is_empty() => {
                self.require("", "", &mut tag)?
            }
            None => {}
        }
        for (number, (name, _)) in attributes.iter().enumerate() {
            let Some(uri) = name.uri.filter(|uri| !uri.is_empty()) else { continue };
            if name.prefix().is_empty() {
                // The default namespace does not apply to attributes.
                let prefix = self.prefix_for(uri);
                self.require(&prefix, uri, &mut tag)?;
                tag.renamed.push((number, format!("{prefix}:{}", name.written)));
            } else {
                self.require(name.prefix(), uri, &mut tag)?;
            }
        }

        if attributes.len() > 1 {
            let numbered = attributes.iter().enumerate();
            let mut names: Vec<&str> =
                numbered.map(|(number, &(name, _))| tag.written(number, name)).collect();
            names.sort_unstable();
            if let Some([twice, _]) = names.array_windows().find(|[left, right]| left == right) {
                return Err(format!("`{}` has two attributes `{twice}`", element.written));
            }
        }
        Ok(tag)
    }

    pub fn leave(&mut self) {
        while let Some((prefix, _)) = self.declared.pop_if(|(_, depth)| *depth == self.depth) {
            self.by_prefix.get_mut(&prefix).and_then(Vec::pop);
        }
        self.depth -= 1;
    }

    /// The namespace of a prefix, unless the prefix is not declared.
    pub fn uri(&self, prefix: &str) -> Option<&str> {
        match self.binding(prefix) {
            _ if prefix == "xml" => Some(XML_NAMESPACE),
            Some(binding) => Some(&binding.uri),
            None => prefix.is_empty().then_some(""),
        }
    }

    /// The name of an element that has been entered, with its namespace.
    pub fn element<'a>(&'a self, written: &'a str) -> Name<'a> {
        let name = Name::new(None, written);
        Name { uri: self.uri(name.prefix()), ..name }
    }

    /// The name of an attribute in the latest tag, with its namespace.
    pub fn attribute<'a>(&'a self, written: &'a str) -> Name<'a> {
        let name = Name::new(None, written);
        let uri = if name.prefix().is_empty() { Some("") } else { self.uri(name.prefix()) };
        Name { uri, ..name }
    }

    fn binding(&self, prefix: &str) -> Option<&Binding> {
        self.by_prefix.get(prefix)?.last()
    }

    fn declare(&mut self, prefix: &str, uri: &str, is_written: bool) {
        let binding = Binding { uri: uri.into(), depth: self.depth, is_written };
        self.by_prefix.entry(prefix.into()).or_default().push(binding);
        self.declared.push((prefix.into(), self.depth));
    }

    /// Makes a prefix mean `uri`, by an implied declaration unless it does already.
    fn require(&mut self, prefix: &str, uri: &str, tag: &mut Tag) -> Result<(), String> {
        let known = self.uri(prefix).unwrap_or("");
        if known == uri {
            return Ok(());
        }
        let is_declared_here = self.binding(prefix).is_some_and(|own| own.depth == self.depth);
        if is_declared_here || prefix == "xml" {
            return Err(format!("one tag needs a prefix for both {known} and {uri}"));
        }
        if uri.is_empty() && !prefix.is_empty() {
            return Err(format!("a name with the prefix `{prefix}` must have a namespace"));
        }
        self.declare(prefix, uri, false);
        let name = if prefix.is_empty() { "xmlns".into() } else { format!("xmlns:{prefix}") };
        tag.implied.push((name, uri.into()));
        Ok(())
    }

    /// A prefix that is free or means `uri` already. It is named after the last word of the uri.
    fn prefix_for(&self, uri: &str) -> String {
        if uri == XML_NAMESPACE {
            return "xml".into();
        }
        let is_usable =
            |word: &&str| is_ncname(word) && !word.to_ascii_lowercase().starts_with("xml");
        let stem = uri.rsplit(['/', ':', '#']).find(is_usable).unwrap_or("ns");
        let (mut prefix, mut number) = (stem.to_owned(), 1);
        while self.binding(&prefix).is_some_and(|binding| *binding.uri != *uri) {
            number += 1;
            prefix = format!("{stem}{number}");
        }
        prefix
    }
}
