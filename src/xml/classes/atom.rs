//! A test of names. It fixes some of a name's three parts, and leaves the others open.
//!
//! | comes from | local | prefix | uri |
//! |---|---|---|---|
//! | the pattern `a` | `a` | any | any |
//! | a DTD's `a` | `a` | none | any |
//! | a DTD's, or a pattern's, `p:a` | `a` | `p` | any |
//! | RELAX NG, or the pattern `{u}a` | `a` | any | `u` |
//! | a document | `a` | `p` | `u` |
//!
//! Since all of them are tests of one kind, a name passes the same tests whatever it is compared
//! with. Two kinds of names are special. `xml:lang` is the same in every document, so its prefix
//! stays in its local part. `xmlns:p` declares a namespace, and only a test for declarations passes
//! it.

use crate::xml::datatypes::XML_NAMESPACE;
use crate::xml::name::Name;
use crate::xml::name::is_same;
use crate::xml::tree::notation::SpelledName;
use std::borrow::Cow;
use std::cmp::Ordering;

/// `None` leaves a part open. An empty prefix or uri says that the name has none.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Atom {
    pub local: Option<Box<str>>,
    pub prefix: Option<Box<str>>,
    pub uri: Option<Box<str>>,
    pub is_declaration: bool,
}

/// The parts of a document's name, as an [`Atom`] tests them.
#[derive(Clone, Copy)]
pub struct Parts<'a> {
    pub local: &'a str,
    pub prefix: &'a str,
    pub uri: Option<&'a str>,
    pub is_declaration: bool,
}

impl<'a> Parts<'a> {
    #[inline]
    pub fn of(name: Name<'a>, is_attribute: bool) -> Parts<'a> {
        let Name { written, local, uri } = name;
        let whole = Parts { local: written, prefix: "", uri, is_declaration: false };
        if written.len() == local.len() {
            return Parts { is_declaration: is_attribute && written == "xmlns", ..whole };
        }
        match name.prefix() {
            "xml" => Parts { prefix: "xml", uri: Some(XML_NAMESPACE), ..whole },
            "xmlns" if is_attribute => Parts { is_declaration: true, ..whole },
            prefix if !prefix.is_empty() && !local.is_empty() => Parts { local, prefix, ..whole },
            _ => whole,
        }
    }
}

impl Atom {
    /// Every declaration of a namespace.
    pub fn declarations() -> Atom {
        Atom { is_declaration: true, ..Atom::default() }
    }

    /// The test that RELAX NG makes.
    pub fn expanded(uri: Option<&str>, local: Option<&str>) -> Atom {
        match (uri, local) {
            (Some(XML_NAMESPACE), Some(local)) => Atom::written(&format!("xml:{local}"), false),
            _ => Atom::new(local, None, uri),
        }
    }

    /// The test that a DTD makes.
    pub fn written(name: &str, is_attribute: bool) -> Atom {
        Atom::exact(Name::new(None, name), is_attribute)
    }

    /// The test that fixes all that is known of a name.
    pub fn exact(name: Name, is_attribute: bool) -> Atom {
        let Parts { local, prefix, uri, is_declaration } = Parts::of(name, is_attribute);
        if is_declaration {
            return Atom { local: Some(local.into()), ..Atom::declarations() };
        }
        // An attribute without a prefix is in no namespace.
        let uri = if is_attribute && prefix.is_empty() { Some("") } else { uri };
        Atom::new(Some(local), Some(prefix), uri)
    }

    /// What a pattern means by a name. A prefix counts only where there are no braces.
    pub fn of_pattern(spelled: &SpelledName, is_attribute: bool) -> Atom {
        let name = spelled.name();
        let parts = Parts::of(name, is_attribute);
        let uri = name.uri.filter(|&uri| uri != "*");
        if spelled.is_wildcard(is_attribute) {
            return Atom { is_declaration: parts.is_declaration, ..Atom::new(None, None, uri) };
        }
        match name.uri {
            Some(_) => Atom::expanded(uri, Some(name.local)),
            None if parts.prefix.is_empty() && !parts.is_declaration => {
                Atom::new(Some(parts.local), None, None)
            }
            None => Atom::exact(name, is_attribute),
        }
    }

    /// Reads what [`Atom::spelled`] writes.
    pub fn of_listing(spelled: &SpelledName, is_attribute: bool, is_as_written: bool) -> Atom {
        let name = spelled.name();
        let has_namespace = name.uri.is_some_and(|uri| !uri.is_empty());
        match name.prefix() {
            "*" => Atom::new(Some(name.local), None, name.uri),
            _ if spelled.is_wildcard(is_attribute) => Atom::of_pattern(spelled, is_attribute),
            "" if !is_as_written || (is_attribute && has_namespace) => {
                Atom::of_pattern(spelled, is_attribute)
            }
            _ => Atom::exact(name, is_attribute),
        }
    }

    fn new(local: Option<&str>, prefix: Option<&str>, uri: Option<&str>) -> Atom {
        // A name in no namespace has no prefix.
        let prefix = prefix.or(uri.filter(|uri| uri.is_empty()));
        let [local, prefix, uri] = [local, prefix, uri].map(|part| part.map(Box::from));
        Atom { local, prefix, uri, is_declaration: false }
    }

    /// The test in the notation of labels. If `is_as_written`, a bare name is one without a prefix,
    /// as in a DTD, and `*:a` is a name with any.
    pub fn spelled(&self, is_attribute: bool, is_as_written: bool) -> String {
        let (prefix, uri) = (self.prefix.as_deref(), self.uri.as_deref());
        let (uri, written) = match self.name() {
            Some(name) if self.is_declaration || prefix == Some("xml") => (None, name),
            Some(name) if is_as_written && prefix.is_none() => (uri, format!("*:{name}").into()),
            Some(name) if is_as_written && is_attribute && prefix == Some("") => (None, name),
            Some(name) => (uri, name),
            None if self.is_declaration => (None, "xmlns:*".into()),
            None if is_attribute => (uri, "*".into()),
            None => (uri.or(Some("*")), "*".into()),
        };
        Name::new(uri, &written).to_string()
    }

    /// Its local name, after its prefix if it fixes one.
    pub fn name(&self) -> Option<Cow<'_, str>> {
        let local = self.local.as_deref()?;
        Some(match self.prefix.as_deref() {
            None | Some("" | "xml") => local.into(),
            Some(prefix) => format!("{prefix}:{local}").into(),
        })
    }

    /// Whether it asks for a namespace, other than by the prefix `xml`.
    pub fn is_namespaced(&self) -> bool {
        self.uri.is_some() && self.prefix.as_deref() != Some("xml")
    }

    /// Whether one element can have only one attribute that passes it.
    pub fn is_unique(&self) -> bool {
        self.local.is_some() && (self.prefix.is_some() || self.uri.is_some() || self.is_declaration)
    }

    #[inline]
    pub fn passes(&self, name: Parts) -> bool {
        self.is_declaration == name.is_declaration
            && self.prefix.as_deref().is_none_or(|prefix| is_same(prefix, name.prefix))
            && self.uri.as_deref().is_none_or(|uri| name.uri.is_some_and(|own| is_same(uri, own)))
    }

    /// Whether every name that passes `other` passes this one.
    pub fn covers(&self, other: &Atom) -> bool {
        let covers = |own: &Option<Box<str>>, other| own.is_none() || own == other;
        self.is_declaration == other.is_declaration
            && covers(&self.local, &other.local)
            && covers(&self.prefix, &other.prefix)
            && covers(&self.uri, &other.uri)
    }

    /// The test of the names that pass both, unless none does.
    pub fn overlap(&self, other: &Atom) -> Option<Atom> {
        let both = |own: &Option<Box<str>>, other: &Option<Box<str>>| match (own, other) {
            (Some(own), Some(other)) if own != other => None,
            _ => Some(own.as_ref().or(other.as_ref()).cloned()),
        };
        if self.is_declaration != other.is_declaration {
            return None;
        }
        Some(Atom {
            local: both(&self.local, &other.local)?,
            prefix: both(&self.prefix, &other.prefix)?,
            uri: both(&self.uri, &other.uri)?,
            is_declaration: self.is_declaration,
        })
    }

    /// What its attributes are sorted by, as [`Name::sorted_as`] has it.
    pub fn sorted_as(&self) -> Option<&str> {
        let local = self.local.as_deref()?;
        Some(if self.is_declaration { Name::new(None, local).local } else { local })
    }
}

/// Atoms stand in the order of their attributes, and a wider one comes after a narrower one.
impl Ord for Atom {
    fn cmp(&self, other: &Atom) -> Ordering {
        fn key(atom: &Atom) -> impl Ord {
            let parts = [atom.sorted_as(), atom.local.as_deref()];
            let [uri, prefix] = [atom.uri.as_deref(), atom.prefix.as_deref()];
            let open_last = |part| (Option::is_none(&part), part);
            (parts.map(open_last), !atom.is_declaration, open_last(uri), open_last(prefix))
        }
        key(self).cmp(&key(other))
    }
}

impl PartialOrd for Atom {
    fn partial_cmp(&self, other: &Atom) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
