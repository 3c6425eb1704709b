//! Places as the protocol has them.
//!
//! We count bytes, and the protocol counts lines and UTF-16 code units. They differ past any letter
//! beyond ASCII: `σ` has two bytes and one unit, and `𝔞` has four bytes and two units.

use crate::base::{Source, Span};
use serde_json::{Value, json};
use std::path::{Path, PathBuf};

/// The line and the column of an offset, both from 0.
pub fn line_and_column(source: &Source, offset: u32) -> (u64, usize) {
    let (line, start) = source.line_start(offset);
    let end = source.text.floor_char_boundary(offset as usize);
    (line - 1, source.text[start as usize..end].encode_utf16().count())
}

pub fn range(source: &Source, span: Span) -> Value {
    let [start, end] = [span.start, span.end].map(|offset| {
        let (line, character) = line_and_column(source, offset);
        json!({ "line": line, "character": character })
    });
    json!({ "start": start, "end": end })
}

/// The offset of a position. One past the end of its line, or of the text, means that end.
pub fn offset(source: &Source, position: &Value) -> Option<u32> {
    let (line, mut units) = (position["line"].as_u64()?, position["character"].as_u64()?);
    let Some(span) = source.line_span(line as usize) else { return Some(source.text.len() as u32) };
    for (at, c) in span.of(&source.text).char_indices() {
        match units.checked_sub(c.len_utf16() as u64) {
            Some(left) => units = left,
            None => return Some(span.start + at as u32),
        }
    }
    Some(span.end)
}

/// The file that a URI names. A script that was never saved has none.
pub fn path_of(uri: &str) -> Option<PathBuf> {
    let rest = uri.strip_prefix("file://")?;
    let path = percent_encoding::percent_decode_str(&rest[rest.find('/')?..]).decode_utf8().ok()?;
    // On Windows the drive follows the first slash.
    Some(if cfg!(windows) { path[1..].into() } else { path.into_owned().into() })
}

pub fn uri_of(path: &Path) -> String {
    const ESCAPED: &percent_encoding::AsciiSet =
        &percent_encoding::NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_');
    let path = path.canonicalize().unwrap_or_else(|_| path.into());
    format!("file://{}", percent_encoding::utf8_percent_encode(&path.to_string_lossy(), ESCAPED))
}
