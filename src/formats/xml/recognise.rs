//! Which kind of XML file this is, if any. Its name counts only where its start says too little.

use super::document::Reader;
use super::markup::Cursor;
use super::relax_ng;
use crate::formats::rtg::is_rtg;
use crate::formats::timbuk::is_timbuk;
use crate::limits::{Budget, Limits};
use crate::syntax::decode::sniff;
use std::path::Path;

const XML_SCHEMA_NAMESPACE: &str = "http://www.w3.org/2001/XMLSchema";
/// Enough for the longest licence before the first declaration.
const HEAD: usize = 1 << 18;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Dtd,
    RelaxNg,
    /// RELAX NG's compact syntax.
    Compact,
    /// W3C XML Schema.
    XmlSchema,
    /// Any other XML.
    Document,
}

/// `bytes` may be only the start of the file.
pub fn recognise(path: &Path, bytes: &[u8]) -> Option<Kind> {
    let head = &bytes[..bytes.len().min(HEAD)];
    let (encoding, mark) = sniff(head, "").ok()?;
    let text = encoding.decode_without_bom_handling(&head[mark..]).0;
    let extension =
        path.extension().map(|extension| extension.to_string_lossy().to_ascii_lowercase());
    let extension = extension.as_deref();
    let kind = match after_miscellany(&text) {
        (_, [b'<', b'!', b'E' | b'A' | b'N' | b'[', ..]) | (true, [b'%', ..]) => Kind::Dtd,
        (true, _) | (_, [b'<', ..]) => {
            by_root(bytes).or(by_extension(extension)).unwrap_or(Kind::Document)
        }
        (_, [b'%', ..]) if extension == Some("dtd") && text.contains("<!") => Kind::Dtd,
        _ if extension == Some("rnc") || starts_compact(&text) => Kind::Compact,
        _ => return None,
    };
    // A state may be called `<S>`, and an automaton's file anything.
    let is_vtf = || text.lines().any(|line| line.trim_start().starts_with("@NTA"));
    let is_automaton = match kind {
        Kind::Compact => is_rtg(&text) || is_timbuk(&text) || is_vtf(),
        _ => !text.starts_with("<?xml") && is_rtg(&text),
    };
    (!is_automaton).then_some(kind)
}

/// Whether the text starts with comments or processing instructions, and what follows them.
fn after_miscellany(text: &str) -> (bool, &[u8]) {
    let (mut cursor, mut has_markup) = (Cursor::new(text), false);
    loop {
        cursor.space();
        let end = match cursor.rest() {
            [b'<', b'!', b'-', b'-', ..] => "-->",
            [b'<', b'?', ..] => "?>",
            rest => return (has_markup, rest),
        };
        _ = cursor.skip_past(end, "");
        has_markup = true;
    }
}

/// `None` if the text is not well-formed as far as its root.
fn by_root(bytes: &[u8]) -> Option<Kind> {
    let budget = Budget::new(&Limits::DEFAULT);
    let mut reader = Reader::new(bytes, "", None, &budget).ok()?;
    reader.next().ok()?;
    Some(match reader.name().uri {
        Some(relax_ng::NAMESPACE) => Kind::RelaxNg,
        Some(XML_SCHEMA_NAMESPACE) => Kind::XmlSchema,
        _ => Kind::Document,
    })
}

fn by_extension(extension: Option<&str>) -> Option<Kind> {
    match extension? {
        "dtd" | "mod" | "ent" => Some(Kind::Dtd),
        "rng" => Some(Kind::RelaxNg),
        "xsd" => Some(Kind::XmlSchema),
        _ => None,
    }
}

/// Not `grammar {`, with which a script may start too.
fn starts_compact(text: &str) -> bool {
    let lines = text.lines().filter(|line| !line.trim_start().starts_with('#'));
    let tokens = lines.flat_map(|line| line.split(|c: char| c.is_whitespace() || c == '='));
    match tokens.filter(|token| !token.is_empty()).take(4).collect::<Vec<_>>()[..] {
        ["default", "namespace", ..] | ["element", _, "{", ..] | ["start", "element", _, "{"] => {
            true
        }
        ["namespace" | "datatypes", _, uri, ..] => uri.starts_with(['"', '\'']),
        _ => false,
    }
}
