//! Labels that RTG cannot spell, and the comments that keep them all the same.
//!
//! Tiburon takes every `%` for the start of a comment, even between quotes, and its quotes have no
//! escapes. So a label such as `100%` is written under another name, and a comment at the top of
//! the file says what that name stands for:
//!
//! ```text
//! % LABEL "100percent" IS "100%"
//! ```
//!
//! Tiburon skips the comment and sees the stand-in. Our reader puts the label back. The label is a
//! JSON string, so that any character fits on the line.

use crate::term::name::composed;
use rustc_hash::FxHashMap;
use std::io::{self, Write};

/// A name that RTG can hold and that resembles `label`, unless it can hold the label itself.
pub fn stand_in(label: &str) -> Option<String> {
    match label {
        "" => return Some("empty".into()),
        "\"" => return None,
        _ => {}
    }
    let mut name = String::new();
    for c in label.chars() {
        match c {
            '%' => name.push_str("percent"),
            '"' => name.push_str("''"),
            _ if is_unprintable(c) => name.push('_'),
            _ => name.push(c),
        }
    }
    // An accent after a `%` now follows a letter, with which the reader would join it.
    if name == label { None } else { Some(composed(name.into()).into_owned()) }
}

/// Java ends a line at the two separators, and a file with many controls passes for binary.
fn is_unprintable(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}' | '\u{2029}')
}

pub fn write_comment(name: &str, label: &str, out: &mut dyn Write) -> io::Result<()> {
    write!(out, "% LABEL \"{name}\" IS \"")?;
    for c in label.chars() {
        match c {
            '"' | '\\' => write!(out, "\\{c}")?,
            _ if is_unprintable(c) => write!(out, "\\u{:04x}", u32::from(c))?,
            _ => write!(out, "{c}")?,
        }
    }
    writeln!(out, "\"")
}

/// The label for each stand-in that the comments at the top of `text` explain.
pub fn read_comments(text: &str) -> FxHashMap<&str, String> {
    let lines = text.split(['\n', '\r']).filter(|line| !line.is_empty());
    let mut labels = FxHashMap::default();
    for line in lines.take_while(|line| line.starts_with('%')) {
        if let Some(rest) = line.strip_prefix("% LABEL \"")
            && let Some((name, label)) = rest.split_once("\" IS ")
            && let Ok(label) = serde_json::from_str::<String>(label)
            // A line end marks the names that are the program's own.
            && !label.contains(['\n', '\r'])
        {
            labels.insert(name, composed(label.into()).into_owned());
        }
    }
    labels
}
