//! How the nodes of a document are spelled as labels. No other file looks inside a label.
//!
//! | node | in a document | in a pattern also |
//! |---|---|---|
//! | element | `a`, `{uri}p:a` | `{uri}*`, `{*}*` |
//! | attribute | `@a=value` | `@a`, `@*`, `@a: integer` |
//! | text | `=text` | `#text`, `#text: integer` |
//!
//! No label can hold a line end, so such a character is written by its number, as in `&#10;`.

use crate::base::Refusal;
use crate::xml::datatypes::Values;
use crate::xml::name::Name;
use std::borrow::Cow;
use std::fmt;
use unicode_normalization::is_nfc;

/// What a label says.
pub enum Label<'a> {
    Element(SpelledName<'a>),
    Attribute(SpelledName<'a>, Value<'a>),
    Text(Value<'a>),
    /// `#cdata= ` is white space in a CDATA section or a character reference. A DTD takes that for
    /// text, though to all others it is mere spacing. `#cdata` alone is any such space.
    Escaped(Option<Cow<'a, str>>),
    /// `#entity name` is an unparsed entity that the document declares.
    Entity(&'a str),
}

pub struct SpelledName<'a> {
    uri: Option<Cow<'a, str>>,
    written: &'a str,
}

pub enum Value<'a> {
    Any,
    Is(Cow<'a, str>),
    /// A set of values, as `datatypes` writes them.
    Within(&'a str),
}

impl Value<'_> {
    /// The one value that this stands for, unless it is left open.
    pub fn exact(&self) -> Option<&str> {
        match self {
            Value::Is(value) => Some(value),
            Value::Any | Value::Within(_) => None,
        }
    }
}

/// How much a label looks like a node of a document, from not at all to plainly so.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Spelling {
    /// A word such as `NP`. As an element's name it tells apart just what it does as a label.
    Word,
    /// A label such as `p:a` or a lone `=`. It means something else in a document, but it is as
    /// likely to come from a treebank.
    Doubtful,
    /// An attribute or a text, such as `@id` or `=some words`.
    Leaf,
    /// A name with a namespace, such as `{uri}a`.
    Namespaced,
}

impl Spelling {
    pub fn of(label: &str) -> Spelling {
        match Label::parse(label) {
            Label::Element(name) if name.uri.is_some() => Spelling::Namespaced,
            // Plain labels are compared in Unicode's composed form, and XML is not.
            Label::Element(name) if name.name().prefix().is_empty() && is_nfc(label) => {
                Spelling::Word
            }
            Label::Element(_) => Spelling::Doubtful,
            _ if label == "=" => Spelling::Doubtful,
            Label::Attribute(..) | Label::Text(_) | Label::Escaped(_) | Label::Entity(_) => {
                Spelling::Leaf
            }
        }
    }
}

impl<'a> Label<'a> {
    pub fn parse(label: &'a str) -> Label<'a> {
        if let Some(attribute) = label.strip_prefix('@').and_then(Label::attribute) {
            return attribute;
        }
        let text = if label.starts_with('=') { Some(label) } else { label.strip_prefix("#text") };
        if let Some(value) = text.and_then(Value::parse) {
            return Label::Text(value);
        }
        if label == "#cdata" {
            return Label::Escaped(None);
        }
        if let Some(spaces) = label.strip_prefix("#cdata=") {
            return Label::Escaped(Some(unescaped(spaces)));
        }
        if let Some(name) = label.strip_prefix("#entity ") {
            return Label::Entity(name);
        }
        Label::Element(SpelledName::parse(label))
    }

    /// Reads what follows the `@`. The value starts at the first `=` or `: ` after the namespace.
    fn attribute(text: &'a str) -> Option<Label<'a>> {
        let start = text.find('}').filter(|_| text.starts_with('{')).unwrap_or(0);
        let signs = [text[start..].find('='), text[start..].find(": ")];
        let end = signs.into_iter().flatten().min().map_or(text.len(), |sign| start + sign);
        let value = Value::parse(&text[end..]).filter(|_| end > 0)?;
        Some(Label::Attribute(SpelledName::parse(&text[..end]), value))
    }
}

impl<'a> SpelledName<'a> {
    /// A name has no `}`, but a namespace may. So the namespace ends at the last one.
    fn parse(text: &'a str) -> SpelledName<'a> {
        match text.strip_prefix('{').and_then(|inside| inside.rsplit_once('}')) {
            Some((uri, written)) if !written.is_empty() => {
                SpelledName { uri: Some(unescaped(uri)), written }
            }
            _ => SpelledName { uri: None, written: text },
        }
    }

    pub fn name(&self) -> Name<'_> {
        Name::new(self.uri.as_deref(), self.written)
    }

    /// Whether it stands for many local names. An element called `*` needs braces for that, since
    /// a treebank has such a label.
    pub fn is_wildcard(&self, is_attribute: bool) -> bool {
        match self.uri {
            Some(_) => self.name().local == "*",
            None => is_attribute && ["*", "xmlns:*"].contains(&self.written),
        }
    }
}

impl<'a> Value<'a> {
    fn parse(text: &'a str) -> Option<Value<'a>> {
        if let Some(value) = text.strip_prefix('=') {
            Some(Value::Is(unescaped(value)))
        } else if let Some(set) = text.strip_prefix(": ") {
            Some(Value::Within(set))
        } else {
            text.is_empty().then_some(Value::Any)
        }
    }

    /// The values that it stands for in this `label`.
    pub fn values(&self, label: &str) -> Result<Values, Refusal> {
        match self {
            Value::Any => Ok(Values::any()),
            Value::Is(value) => Ok(Values::exactly(value)),
            Value::Within(set) => Values::parse(set).map_err(|fault| {
                Refusal::Said(
                    format!("in the label `{label}`: {fault}"),
                    "after the colon comes a set of values, such as `integer` or `'left' | \
                     'right'`",
                )
            }),
        }
    }
}

/// Advice, if a label that is taken letter for letter was likely meant as something else.
pub fn misspelling(label: &str) -> Option<&'static str> {
    let is_quoted = |value: &str| {
        let is_between = |sign: char| value.starts_with(sign) && value.ends_with(sign);
        value.len() > 1 && (is_between('\'') || is_between('"'))
    };
    const VALUE: &str = "a value follows its `=` without spaces or quotes: `\"@class=note\"`";
    match Label::parse(label) {
        Label::Attribute(name, _) if name.written.ends_with(' ') => Some(VALUE),
        Label::Attribute(_, Value::Is(value)) if is_quoted(&value) => Some(VALUE),
        _ if label == "#PCDATA" => Some("any text is `\"#text\"`"),
        _ if label.starts_with("#text:") && !label.starts_with("#text: ") => {
            Some("a space follows the colon")
        }
        _ => None,
    }
}

impl fmt::Display for Name<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        if let Some(uri) = self.uri {
            // After a `}`, the signs that start an attribute's value would end the name too early.
            let is_misleading = uri.contains('}') && (uri.contains('=') || uri.contains(": "));
            write!(out, "{{{}}}", escaped(uri, |c| c == '}' && is_misleading))?;
        }
        out.write_str(self.written)
    }
}

/// Writes by number the control characters, the `&` of a `&#`, and all that `is_escaped` names.
pub fn escaped(text: &str, is_escaped: impl Fn(char) -> bool) -> Cow<'_, str> {
    let needs_number =
        |at: usize, c: char| c.is_control() || text[at..].starts_with("&#") || is_escaped(c);
    if !text.char_indices().any(|(at, c)| needs_number(at, c)) {
        return text.into();
    }
    let mut result = String::new();
    for (at, c) in text.char_indices() {
        if needs_number(at, c) {
            result.push_str(&format!("&#{};", u32::from(c)));
        } else {
            result.push(c);
        }
    }
    result.into()
}

pub fn unescaped(text: &str) -> Cow<'_, str> {
    let Some((first, rest)) = text.split_once("&#") else { return text.into() };
    let mut result = first.to_owned();
    for part in rest.split("&#") {
        let reference = part
            .split_once(';')
            .and_then(|(code, after)| Some((char::from_u32(code.parse().ok()?)?, after)));
        match reference {
            Some((character, after)) => {
                result.push(character);
                result.push_str(after);
            }
            None => result.extend(["&#", part]),
        }
    }
    result.into()
}
