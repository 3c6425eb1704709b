//! Tells which kind of XML file this is, if any.
//!
//! The start of the text decides where it can: `<!ELEMENT` opens a DTD, and the namespace of the
//! root marks a schema. The file's extension counts only where the text says too little.

use super::relax_ng;
use crate::xml::read::document::Reader;
use crate::xml::read::markup::Cursor;

use crate::base::decode::sniff;
use crate::base::limits::{Budget, Limits};
use std::path::Path;

const XML_SCHEMA_NAMESPACE: &str = "http://www.w3.org/2001/XMLSchema";
/// How many bytes are looked at. It leaves room for a long licence before the first declaration.
const HEAD: usize = 1 << 18;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FileKind {
    Dtd,
    RelaxNg,
    /// RELAX NG's compact syntax.
    Compact,
    /// W3C XML Schema.
    XmlSchema,
    /// Any other XML.
    Document,
}

/// Recognises a file from its `bytes`, which may be only its start. Other formats can look like
/// XML, so `is_other` is shown the guess and the text, and may veto the guess.
pub fn recognise(
    path: &Path,
    bytes: &[u8],
    is_other: impl Fn(FileKind, &str) -> bool,
) -> Option<FileKind> {
    let head = &bytes[..bytes.len().min(HEAD)];
    let (encoding, mark) = sniff(head, "").ok()?;
    let text = encoding.decode_without_bom_handling(&head[mark..]).0;
    let extension =
        path.extension().map(|extension| extension.to_string_lossy().to_ascii_lowercase());
    let extension = extension.as_deref();
    let kind = match after_miscellany(&text) {
        (_, [b'<', b'!', b'E' | b'A' | b'N' | b'[', ..]) | (true, [b'%', ..]) => FileKind::Dtd,
        (true, _) | (_, [b'<', ..]) => {
            by_root(bytes).or(by_extension(extension)).unwrap_or(FileKind::Document)
        }
        (_, [b'%', ..]) if extension == Some("dtd") && text.contains("<!") => FileKind::Dtd,
        _ if extension == Some("rnc") || starts_compact(&text) => FileKind::Compact,
        _ => return None,
    };
    (!is_other(kind, &text)).then_some(kind)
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

/// Tells the kind by the namespace of the root, or returns `None` if the text is not well-formed
/// that far.
fn by_root(bytes: &[u8]) -> Option<FileKind> {
    let budget = Budget::new(&Limits::DEFAULT);
    let mut reader = Reader::new(bytes, "", None, &budget).ok()?;
    reader.next().ok()?;
    Some(match reader.name().uri {
        Some(relax_ng::NAMESPACE) => FileKind::RelaxNg,
        Some(XML_SCHEMA_NAMESPACE) => FileKind::XmlSchema,
        _ => FileKind::Document,
    })
}

fn by_extension(extension: Option<&str>) -> Option<FileKind> {
    match extension? {
        "dtd" | "mod" | "ent" => Some(FileKind::Dtd),
        "rng" => Some(FileKind::RelaxNg),
        "xsd" => Some(FileKind::XmlSchema),
        _ => None,
    }
}

/// Whether the text starts like RELAX NG's compact syntax. `grammar {` does not count, since a
/// script may start that way too.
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
