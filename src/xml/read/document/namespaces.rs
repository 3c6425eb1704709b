//! Tracks the namespace prefixes in scope (Namespaces in XML 1.0).
//!
//! The bindings form a stack: a start tag pushes those that it declares, and its end tag pops them.
//! Each binding remembers the one that it shadows, so neither a look-up nor a pop has to search.

use crate::base::store::Names;
use crate::xml::datatypes::{XML_NAMESPACE, is_name_start};
use crate::xml::name::Name;
use std::ops::Range;

const XMLNS_NAMESPACE: &str = "http://www.w3.org/2000/xmlns/";

struct Binding {
    prefix: usize,
    uri: Range<usize>,
    /// The depth of the element that declares it.
    depth: usize,
    shadowed: Option<usize>,
}

pub struct Namespaces {
    /// Every prefix met so far. Number 0 is the empty prefix, of the default namespace.
    prefixes: Names,
    /// For each prefix, the index of its binding in force.
    innermost: Vec<Option<usize>>,
    bindings: Vec<Binding>,
    uris: String,
}

impl Namespaces {
    pub fn new() -> Namespaces {
        let (prefixes, uris) = (Names::default(), String::new());
        let mut namespaces =
            Namespaces { prefixes, innermost: Vec::new(), bindings: Vec::new(), uris };
        for (prefix, uri) in [("", ""), ("xml", XML_NAMESPACE), ("xmlns", XMLNS_NAMESPACE)] {
            namespaces.bind(prefix, uri, 0);
        }
        namespaces
    }

    /// Binds a prefix, or says why that is not allowed.
    pub fn declare(&mut self, prefix: &str, uri: &str, depth: usize) -> Result<(), &'static str> {
        if prefix == "xmlns"
            || uri == XMLNS_NAMESPACE
            || (prefix == "xml") != (uri == XML_NAMESPACE)
        {
            return Err("binds a prefix or a namespace that is reserved");
        }
        if uri.is_empty() && !prefix.is_empty() {
            return Err("binds a prefix to no namespace");
        }
        self.bind(prefix, uri, depth);
        Ok(())
    }

    fn bind(&mut self, prefix: &str, uri: &str, depth: usize) {
        let prefix = self.prefixes.intern(prefix);
        self.innermost.resize(self.prefixes.len(), None);
        let shadowed = self.innermost[prefix].replace(self.bindings.len());
        let start = self.uris.len();
        self.uris.push_str(uri);
        self.bindings.push(Binding { prefix, uri: start..self.uris.len(), depth, shadowed });
    }

    /// Forgets what the element at `depth` declared.
    #[inline]
    pub fn close(&mut self, depth: usize) {
        while let Some(binding) = self.bindings.pop_if(|binding| binding.depth == depth) {
            self.innermost[binding.prefix] = binding.shadowed;
            self.uris.truncate(binding.uri.start);
        }
    }

    /// Roughly the memory held, in bytes.
    pub fn bytes(&self) -> usize {
        self.uris.len() + (self.bindings.len() + self.prefixes.len()) * size_of::<Binding>()
    }

    #[inline]
    pub fn uri(&self, prefix: &str) -> Option<&str> {
        let prefix = if prefix.is_empty() { 0 } else { self.prefixes.find(prefix)? };
        Some(&self.uris[self.bindings[self.innermost[prefix]?].uri.clone()])
    }

    #[inline]
    pub fn element<'a>(&'a self, written: &'a str) -> Name<'a> {
        self.prefixed(written).unwrap_or_else(|| Name {
            written,
            local: written,
            uri: self.uri(""),
        })
    }

    /// Resolves the name of an attribute, to which the default namespace does not apply.
    #[inline]
    pub fn attribute<'a>(&'a self, written: &'a str) -> Name<'a> {
        self.prefixed(written).unwrap_or(Name { written, local: written, uri: Some("") })
    }

    /// Resolves a name that has a colon. Its `uri` is `None` if the prefix is unbound or the colon
    /// is misplaced.
    #[inline]
    fn prefixed<'a>(&'a self, written: &'a str) -> Option<Name<'a>> {
        let colon = written.bytes().position(|byte| byte == b':')?;
        let local = &written[colon + 1..];
        let is_qualified = colon > 0 && local.starts_with(is_name_start) && !local.contains(':');
        Some(Name { written, local, uri: self.uri(&written[..colon]).filter(|_| is_qualified) })
    }
}
