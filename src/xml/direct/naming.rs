//! How names and sets of values are written in messages, and in the ids of causes.
//!
//! An id is kept in a file for years, so it depends only on what it is about: never on a line, on
//! the number of a declaration, or on a prefix that the schema happens to use.

use super::letters::{Kind, Label, Letter, Letters};
use crate::base::store::Id;
use crate::xml::datatypes::{Values, XML_NAMESPACE};
use percent_encoding::percent_encode_byte;
use rustc_hash::FxHashMap;

/// The characters of a set of values that a message shows, and that an id holds.
const LONGEST_VALUES: usize = 200;
const LONGEST_IN_ID: usize = 80;
/// The names that a sentence lists.
const MOST_IN_SENTENCE: usize = 6;

/// The name of an attribute, for a validator's message.
pub fn shown(label: &Label) -> String {
    match (label.uri.as_deref().unwrap_or(""), label.local.as_deref()) {
        (_, None) => "that its wildcard asks for".into(),
        ("", Some(local)) => format!("`{local}`"),
        (XML_NAMESPACE, Some(local)) => format!("`xml:{local}`"),
        (uri, Some(local)) => format!("`{{{uri}}}{local}`"),
    }
}

fn clipped(text: &str, most: usize) -> Option<&str> {
    text.char_indices().nth(most).map(|(end, _)| &text[..end])
}

/// That a DTD's values are tokenized goes without saying.
fn described(values: &Values) -> String {
    let text = values.to_string();
    text.strip_prefix("tokenized{")
        .and_then(|inner| inner.strip_suffix('}'))
        .unwrap_or(&text)
        .into()
}

pub fn value_text(values: &Values) -> String {
    let text = described(values);
    clipped(&text, LONGEST_VALUES).map_or(text.clone(), |start| format!("{start}…"))
}

/// A set of values as a part of an id. Spaces matter only between quotes.
pub fn value_id(values: &Values) -> String {
    let text = described(values);
    let spaced = |(index, piece): (usize, &str)| match index % 2 {
        0 => piece.replace(' ', ""),
        _ => piece.to_owned(),
    };
    abridged(&escaped(&Vec::from_iter(text.split('\'').enumerate().map(spaced)).join("'"), ""))
}

/// Escapes what would end an id or start a comment, and the characters of `also`.
pub fn escaped(text: &str, also: &str) -> String {
    let mut escaped = String::new();
    for own in text.chars() {
        if own.is_whitespace() || own.is_control() || "%#".contains(own) || also.contains(own) {
            escaped.extend(own.to_string().bytes().map(percent_encode_byte));
        } else {
            escaped.push(own);
        }
    }
    escaped
}

/// Cuts a long part of an id. A digest of the whole keeps it apart from all others.
pub fn abridged(text: &str) -> String {
    clipped(text, LONGEST_IN_ID).map_or(text.into(), |start| format!("{start}~{}", digest(text)))
}

/// The 64-bit FNV-1a hash, which is the same on every machine and in every release.
pub fn digest(text: &str) -> String {
    let step = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    format!("{:012x}", text.bytes().fold(0xcbf2_9ce4_8422_2325, step) >> 16)
}

/// The name of each letter in a report. An element in the `home` namespace needs no prefix. Any
/// other namespace is called by its last word, as in `xlink:href`, unless another one would be too.
pub fn report_names(letters: &Letters, home: &str) -> Vec<String> {
    let labels = || Letter::range(letters.len()).map(|letter| letters.label(letter));
    let mut owners: FxHashMap<&str, Option<&str>> = FxHashMap::default();
    for uri in labels().filter_map(|label| label.uri.as_deref()) {
        let owner = owners.entry(last_word(uri)).or_insert(Some(uri));
        owner.take_if(|owner| *owner != uri);
    }
    let name = |label: &Label| {
        let local = label.local.as_deref().unwrap_or("*");
        match (label.kind, label.uri.as_deref()) {
            (Kind::Text | Kind::String, _) => "text()".into(),
            (_, None) | (Kind::Attribute, Some("")) => local.into(),
            (Kind::Element, Some(uri)) if uri == home => local.into(),
            (_, Some(XML_NAMESPACE)) => format!("xml:{local}"),
            (_, Some(uri)) if !uri.is_empty() && owners.get(last_word(uri)) == Some(&Some(uri)) => {
                format!("{}:{local}", last_word(uri))
            }
            (_, Some(uri)) => format!("{{{}}}{local}", escaped(uri, "@,")),
        }
    };
    labels().map(name).collect()
}

/// The last part of a namespace that is no number or date.
fn last_word(uri: &str) -> &str {
    let is_word = |part: &&str| {
        part.starts_with(char::is_alphabetic)
            && part.chars().all(|own| own.is_alphanumeric() || "-._".contains(own))
    };
    uri.rsplit(['/', ':', '#']).find(is_word).unwrap_or("ns")
}

/// `a`, `b` and `c`, or the first few and the number of the rest.
pub fn all_of(names: &[impl AsRef<str>]) -> String {
    let mut listed = Vec::from_iter(
        names.iter().take(MOST_IN_SENTENCE).map(|own| format!("`{}`", own.as_ref())),
    );
    listed.extend(
        (names.len() > MOST_IN_SENTENCE)
            .then(|| format!("{} more", names.len() - MOST_IN_SENTENCE)),
    );
    let last = listed.pop().unwrap_or_default();
    if listed.is_empty() { last } else { format!("{} and {last}", listed.join(", ")) }
}
