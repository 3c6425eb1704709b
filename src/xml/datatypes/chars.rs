//! The characters, names and white space of XML 1.0, fifth edition.

use std::borrow::Cow;

/// Inclusive ranges of characters.
pub(super) type Ranges = [(char, char)];

pub(super) const NAME_START: &Ranges = &[
    (':', ':'),
    ('A', 'Z'),
    ('_', '_'),
    ('a', 'z'),
    ('\u{C0}', '\u{D6}'),
    ('\u{D8}', '\u{F6}'),
    ('\u{F8}', '\u{2FF}'),
    ('\u{370}', '\u{37D}'),
    ('\u{37F}', '\u{1FFF}'),
    ('\u{200C}', '\u{200D}'),
    ('\u{2070}', '\u{218F}'),
    ('\u{2C00}', '\u{2FEF}'),
    ('\u{3001}', '\u{D7FF}'),
    ('\u{F900}', '\u{FDCF}'),
    ('\u{FDF0}', '\u{FFFD}'),
    ('\u{10000}', '\u{EFFFF}'),
];

/// The characters that may stand in a name, but not at its start.
pub(super) const NAME_REST: &Ranges = &[
    ('-', '.'),
    ('0', '9'),
    ('\u{B7}', '\u{B7}'),
    ('\u{300}', '\u{36F}'),
    ('\u{203F}', '\u{2040}'),
];

fn within(ranges: &Ranges, c: char) -> bool {
    ranges.iter().any(|&(first, last)| (first..=last).contains(&c))
}

#[inline]
pub fn is_char(c: char) -> bool {
    matches!(c, '\t' | '\n' | '\r' | ' '..='\u{FFFD}' | '\u{10000}'..)
}

#[inline]
pub fn is_name_start(c: char) -> bool {
    c.is_ascii_alphabetic() || within(NAME_START, c)
}

#[inline]
pub fn is_name_char(c: char) -> bool {
    c.is_ascii_alphanumeric() || within(NAME_REST, c) || within(NAME_START, c)
}

#[inline]
pub fn is_space(c: char) -> bool {
    matches!(c, ' ' | '\t' | '\n' | '\r')
}

pub fn is_blank(text: &str) -> bool {
    text.bytes().all(|byte| is_space(byte.into()))
}

pub fn is_nmtoken(text: &str) -> bool {
    !text.is_empty() && text.chars().all(is_name_char)
}

pub fn is_name(text: &str) -> bool {
    text.starts_with(is_name_start) && is_nmtoken(text)
}

/// Whether `text` is a name without a colon, which the standards call an NCName.
pub fn is_ncname(text: &str) -> bool {
    text.starts_with(is_name_start) && text.chars().all(|c| c != ':' && is_name_char(c))
}

/// The parts of `text` between white space.
pub fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(is_space).filter(|word| !word.is_empty())
}

/// Whether the only white space in `text` is single spaces between words. Such a text stays the
/// same under every datatype's normalisation.
pub fn is_tidy(text: &str) -> bool {
    WhiteSpace::Collapse.normalize(text) == text
}

/// What a datatype does to white space before it looks at a string.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum WhiteSpace {
    Preserve,
    /// Each tab and line end becomes a space.
    Replace,
    /// White space at both ends is dropped, and each other run of it becomes one space.
    Collapse,
}

impl WhiteSpace {
    #[inline]
    pub fn normalize(self, text: &str) -> Cow<'_, str> {
        if self == WhiteSpace::Preserve || text.bytes().all(|byte| byte > b' ') {
            return text.into();
        }
        let text = if self == WhiteSpace::Collapse { text.trim_matches(is_space) } else { text };
        let has_controls = text.bytes().any(|byte| byte < b' ');
        match self {
            WhiteSpace::Replace if has_controls => text.replace(is_space, " ").into(),
            WhiteSpace::Collapse if has_controls || text.contains("  ") => {
                Vec::from_iter(words(text)).join(" ").into()
            }
            _ => text.into(),
        }
    }
}

/// Looks up the namespace of a prefix. The prefix `""` asks for the default namespace. It need not
/// know `xml`, which is always bound.
pub type Namespaces<'a> = dyn Fn(&str) -> Option<&'a str> + 'a;

pub const XML_NAMESPACE: &str = "http://www.w3.org/XML/1998/namespace";
