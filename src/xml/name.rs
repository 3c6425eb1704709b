//! The name of an element or an attribute.
//!
//! In `<p:a xmlns:p="urn:x"/>` the name is *written* `p:a`. Its *prefix* is `p`, its *local* part
//! is `a`, and its namespace, or *uri*, is `urn:x`. A DTD matches the written name, while RELAX NG
//! matches the uri and the local part. So a name keeps all of them.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Name<'a> {
    pub written: &'a str,
    pub local: &'a str,
    /// It is empty for no namespace, and `None` if the namespace is not known.
    pub uri: Option<&'a str>,
}

impl<'a> Name<'a> {
    pub fn new(uri: Option<&'a str>, written: &'a str) -> Name<'a> {
        let local = match written.split_once(':') {
            Some((prefix, local)) if !prefix.is_empty() && !local.is_empty() => local,
            _ => written,
        };
        Name { written, local, uri }
    }

    /// The prefix, which is empty if there is none.
    pub fn prefix(&self) -> &'a str {
        &self.written[..(self.written.len() - self.local.len()).saturating_sub(1)]
    }

    /// What attributes are sorted by. The prefix `xml` is the same in every document, so it counts
    /// as part of the name.
    pub fn sorted_as(&self) -> &'a str {
        if self.prefix() == "xml" { self.written } else { self.local }
    }

    /// The prefix that an attribute of this name declares, if it is a declaration.
    pub fn declared_prefix(&self) -> Option<&'a str> {
        declared_prefix(self.written)
    }

    /// The name without its uri, where the uri would say nothing new.
    pub fn plain(self) -> Name<'a> {
        let is_implied = self.prefix() == "xml" || self.declared_prefix().is_some();
        Name { uri: self.uri.filter(|uri| !uri.is_empty() && !is_implied), ..self }
    }
}

/// The prefix that an attribute declares: `p` for `xmlns:p`, and the empty one for `xmlns`.
#[inline]
pub fn declared_prefix(name: &str) -> Option<&str> {
    let rest = name.strip_prefix("xmlns")?;
    if rest.is_empty() { Some(rest) } else { rest.strip_prefix(':') }
}

/// Compares two prefixes or namespaces byte by byte. Most are empty, an empty string points at no
/// memory, and the C library's vector comparison takes many times as long for such a pointer.
#[inline]
pub fn is_same(one: &str, other: &str) -> bool {
    one.len() == other.len() && one.bytes().zip(other.bytes()).all(|(one, other)| one == other)
}

/// The namespace, if one is given, and the rest of `a` or `{uri}a`.
pub fn split_expanded(name: &str) -> (Option<&str>, &str) {
    let split = name.strip_prefix('{').and_then(|rest| rest.rsplit_once('}'));
    split.map_or((None, name), |(uri, local)| (Some(uri), local))
}

/// A [`Name`] that owns its text.
#[derive(Clone, Debug)]
pub struct OwnedName {
    pub uri: Option<Box<str>>,
    pub written: Box<str>,
}

impl OwnedName {
    pub fn new(uri: Option<&str>, written: &str) -> OwnedName {
        OwnedName { uri: uri.map(Box::from), written: written.into() }
    }

    pub fn name(&self) -> Name<'_> {
        Name::new(self.uri.as_deref(), &self.written)
    }
}
