//! The labels of documents, and of patterns for them.
//!
//! | label | in a document | in a pattern also |
//! |---|---|---|
//! | element | `a`, `{uri}p:a` | `{uri}*`, `{*}*` |
//! | attribute | `@a=value` | `@a`, `@*`, `@a: integer` |
//! | text | `=text` | `#text`, `#text: integer` |
//!
//! No label holds a line end, so values write it as a character reference.

use rustc_hash::FxHashSet;
use std::borrow::Cow;
use std::fmt;

/// Both spellings of a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Name<'a> {
    pub written: &'a str,
    pub local: &'a str,
    /// Empty for no namespace, and `None` if it is not known.
    pub uri: Option<&'a str>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value<'a> {
    Any,
    Is(Cow<'a, str>),
    /// In a set, as `datatypes` writes them.
    Within(Cow<'a, str>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Label<'a> {
    Element(Name<'a>),
    Attribute(Name<'a>, Value<'a>),
    Text(Value<'a>),
    /// White space in a CDATA section or a character reference, which a DTD takes for text.
    Escaped(Cow<'a, str>),
    /// An unparsed entity that the document declares.
    Entity(&'a str),
}

impl<'a> Name<'a> {
    pub fn new(uri: Option<&'a str>, written: &'a str) -> Name<'a> {
        let qualified = written
            .split_once(':')
            .filter(|(prefix, local)| !prefix.is_empty() && !local.is_empty());
        Name { written, local: qualified.map_or(written, |(_, local)| local), uri }
    }

    pub fn prefix(&self) -> &'a str {
        &self.written[..(self.written.len() - self.local.len()).saturating_sub(1)]
    }

    /// What attributes are sorted by first, in every reading.
    pub fn sorted_as(&self) -> &'a str {
        if self.prefix() == "xml" { self.written } else { self.local }
    }

    /// The prefix that an attribute of this name declares.
    pub fn declared_prefix(&self) -> Option<&'a str> {
        declared_prefix(self.written)
    }

    /// As a document's tree has it, with no braces where they would say nothing.
    pub fn plain(self) -> Name<'a> {
        let is_implied = self.prefix() == "xml" || self.declared_prefix().is_some();
        Name { uri: self.uri.filter(|uri| !uri.is_empty() && !is_implied), ..self }
    }

    /// The namespace at the start of `text`, and the rest. A name has no `}`, but a namespace may.
    fn namespace(text: &str, is_last: bool) -> (Option<&str>, &str) {
        let inside = text.strip_prefix('{');
        let parts =
            inside.and_then(
                |inside| if is_last { inside.rsplit_once('}') } else { inside.split_once('}') },
            );
        parts
            .filter(|(_, rest)| !rest.is_empty())
            .map_or((None, text), |(uri, rest)| (Some(uri), rest))
    }
}

impl<'a> Value<'a> {
    fn parse(text: &'a str) -> Option<Value<'a>> {
        match (text.strip_prefix('='), text.strip_prefix(": ")) {
            (Some(value), _) => Some(Value::Is(unescaped(value))),
            (_, Some(set)) => Some(Value::Within(set.into())),
            _ => text.is_empty().then_some(Value::Any),
        }
    }

    /// What it is in a tree, where a label that names no value has the `default`.
    pub fn or(&self, default: &'static str) -> &str {
        if let Value::Is(value) = self { value } else { default }
    }
}

impl<'a> Label<'a> {
    /// Whether it declares a namespace or an entity, so that no pattern sees it.
    pub fn is_declaration(&self) -> bool {
        match self {
            Label::Attribute(name, _) => name.declared_prefix().is_some(),
            label => matches!(label, Label::Entity(_)),
        }
    }

    pub fn parse(label: &'a str) -> Label<'a> {
        if let Some(attribute) = label.strip_prefix('@') {
            let (uri, rest) = Name::namespace(attribute, false);
            let end =
                [rest.find('='), rest.find(": ")].into_iter().flatten().min().unwrap_or(rest.len());
            if let Some(value) = Value::parse(&rest[end..]).filter(|_| end > 0) {
                return Label::Attribute(Name::new(uri, &rest[..end]), value);
            }
        }
        let text = if label.starts_with('=') { Some(label) } else { label.strip_prefix("#text") };
        match (
            text.and_then(Value::parse),
            label.strip_prefix("#cdata="),
            label.strip_prefix("#entity "),
        ) {
            (Some(value), ..) => Label::Text(value),
            (_, Some(spaces), _) => Label::Escaped(unescaped(spaces)),
            (.., Some(name)) => Label::Entity(name),
            _ => {
                let (uri, written) = Name::namespace(label, true);
                Label::Element(Name::new(uri, written))
            }
        }
    }
}

/// The prefix that an attribute declares, which is empty for `xmlns`.
#[inline]
pub fn declared_prefix(name: &str) -> Option<&str> {
    let rest = name.strip_prefix("xmlns")?;
    if rest.is_empty() { Some(rest) } else { rest.strip_prefix(':') }
}

/// Whether these labels are those of a pattern for documents, in which one node can have two of them.
/// A lone `@NP` or `=` is as likely to come from a treebank.
pub fn need_classes<'a>(labels: impl Iterator<Item = &'a str>) -> bool {
    let (mut open, mut valued) = (FxHashSet::default(), FxHashSet::default());
    for label in labels.filter(|label| label.starts_with(['{', '@', '=', '#'])) {
        let (name, value) = match Label::parse(label) {
            Label::Element(Name { uri: Some(_), .. }) => return true,
            Label::Attribute(name, _) if name.uri.is_some() || name.written == "*" => return true,
            Label::Attribute(name, value) => (name.written, value),
            Label::Text(value) => ("", value),
            _ => continue,
        };
        match value {
            Value::Within(_) => return true,
            Value::Any => open.insert(name),
            Value::Is(_) => valued.insert(name),
        };
    }
    !open.is_disjoint(&valued)
}

/// `is_escaped` names more characters to write by number, beside those that must be.
pub(super) fn escaped(text: &str, is_escaped: impl Fn(char) -> bool) -> Cow<'_, str> {
    let is_odd =
        |(at, c): (usize, char)| c.is_control() || text[at..].starts_with("&#") || is_escaped(c);
    if !text.char_indices().any(is_odd) {
        return text.into();
    }
    let spell = |(at, c): (usize, char)| {
        if is_odd((at, c)) { format!("&#{};", u32::from(c)) } else { c.into() }
    };
    Cow::Owned(text.char_indices().map(spell).collect())
}

pub(super) fn unescaped(text: &str) -> Cow<'_, str> {
    let Some((first, rest)) = text.split_once("&#") else { return text.into() };
    let mut result = first.to_owned();
    for part in rest.split("&#") {
        match part
            .split_once(';')
            .and_then(|(code, after)| Some((char::from_u32(code.parse().ok()?)?, after)))
        {
            Some((character, after)) => result.extend([character].into_iter().chain(after.chars())),
            None => result.extend(["&#", part]),
        }
    }
    result.into()
}

impl fmt::Display for Name<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.uri.map_or(Ok(()), |uri| write!(out, "{{{}}}", uri.replace(['\n', '\r'], " ")))?;
        out.write_str(self.written)
    }
}

impl fmt::Display for Value<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Value::Any => Ok(()),
            Value::Is(value) => write!(out, "={}", escaped(value, |_| false)),
            Value::Within(set) => write!(out, ": {set}"),
        }
    }
}

impl fmt::Display for Label<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Label::Element(name) => name.fmt(out),
            Label::Attribute(name, value) => write!(out, "@{name}{value}"),
            Label::Text(value @ Value::Is(_)) => value.fmt(out),
            Label::Text(value) => write!(out, "#text{value}"),
            Label::Escaped(spaces) => write!(out, "#cdata={}", escaped(spaces, |_| false)),
            Label::Entity(name) => write!(out, "#entity {name}"),
        }
    }
}
