//! Texts, and places in them.
//!
//! While a text is processed, a place is only a [`Span`] of byte offsets, which is cheap to keep.
//! Lines and columns are needed only for messages, so a [`Source`] builds its table of lines when
//! the first is asked for. `\n`, `\r\n` and `\r` each end a line.

use crate::base::limits::{Budget, Stop};
use std::borrow::Cow;
use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

/// A range of bytes in a [`Source`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn new(start: u32, end: u32) -> Span {
        Span { start, end }
    }

    /// Narrows a range to 32 bits. That is safe because `max_bytes` keeps every text below 4 GB.
    pub fn from(range: std::ops::Range<usize>) -> Span {
        Span::new(range.start as u32, range.end as u32)
    }

    /// Whether an offset is in the span, or just after it, as a cursor is after a word.
    pub fn touches(self, offset: u32) -> bool {
        (self.start..=self.end).contains(&offset)
    }

    #[inline]
    pub fn of(self, text: &str) -> &str {
        &text[self.start as usize..self.end as usize]
    }
}

/// A text with the name under which diagnostics show it.
#[derive(Debug, Default)]
pub struct Source {
    /// The name that diagnostics give the text.
    pub name: String,
    /// The file that the text was read from, if any.
    pub path: Option<PathBuf>,
    pub text: String,
    /// The number of lines before the text, if it is a piece of a stream.
    lines_before: u64,
    line_starts: OnceLock<Vec<u32>>,
    /// The pieces that it is made of, if it is spliced.
    pub(super) origins: Vec<Origin>,
}

/// Where a piece of a spliced text comes from. The piece ends where the next one starts.
#[derive(Debug)]
pub struct Origin {
    pub start: u32,
    pub source: Arc<Source>,
    pub span: Span,
    /// Whether the piece is the text at `span` itself, and not something in its place.
    pub is_copy: bool,
}

/// A line and a column in characters, both from 1.
#[derive(Clone, Copy, Debug)]
pub struct Place {
    pub line: u64,
    pub column: u64,
    /// The whole line, without its end.
    pub line_span: Span,
}

impl Source {
    pub fn new(name: impl Into<String>, path: Option<PathBuf>, text: String) -> Arc<Source> {
        Arc::new(Source { name: name.into(), path, text, ..Source::default() })
    }

    pub(super) fn spliced(home: &Source, text: String, origins: Vec<Origin>) -> Arc<Source> {
        let (name, path) = (home.name.clone(), home.path.clone());
        Arc::new(Source { name, path, text, origins, ..Source::default() })
    }

    /// Copies a text that a program passed in, unless it is too long for its spans.
    pub fn checked(name: &str, text: &str, budget: &Budget) -> Result<Arc<Source>, Stop> {
        budget.allow_bytes(text.len(), "the length of the text")?;
        Ok(Source::new(name, None, text.to_owned()))
    }

    /// Wraps one line of a stream, so that diagnostics show it under the number `line`.
    pub fn line_of_stream(name: &str, line: u64, text: String) -> Arc<Source> {
        Arc::new(Source { name: name.into(), text, lines_before: line - 1, ..Source::default() })
    }

    /// Returns the number of the line that holds `offset`, counted from 1.
    pub fn line(&self, offset: u32) -> u64 {
        self.lines_before + self.line_starts().partition_point(|&start| start <= offset) as u64
    }

    /// The number of the line that holds `offset`, from 1, and where that line starts.
    pub fn line_start(&self, offset: u32) -> (u64, u32) {
        let line = self.line(offset);
        (line, self.line_starts()[(line - self.lines_before) as usize - 1])
    }

    /// The line with this many before it, without its end.
    pub fn line_span(&self, index: usize) -> Option<Span> {
        Some(self.place(*self.line_starts().get(index)?).line_span)
    }

    fn line_starts(&self) -> &[u32] {
        let bytes = self.text.as_bytes();
        self.line_starts.get_or_init(|| {
            let ends = memchr::memchr2_iter(b'\n', b'\r', bytes)
                .filter(|&at| !bytes[at..].starts_with(b"\r\n"));
            std::iter::once(0).chain(ends.map(|at| at as u32 + 1)).collect()
        })
    }

    pub fn place(&self, offset: u32) -> Place {
        let (bytes, starts) = (self.text.as_bytes(), self.line_starts());
        let offset = self.text.floor_char_boundary(offset as usize);
        let line = starts.partition_point(|&start| start as usize <= offset);
        let start = starts[line - 1] as usize;
        let end = memchr::memchr2(b'\n', b'\r', &bytes[start..])
            .map_or(bytes.len(), |length| start + length);
        let column = self.text[start..offset].chars().count() as u64 + 1;
        Place { line: self.lines_before + line as u64, column, line_span: Span::from(start..end) }
    }
}

/// Shortens a text for a message, to its first line and at most 60 characters, and marks a cut with
/// `…`.
pub fn excerpt(text: &str) -> Cow<'_, str> {
    let mut chars = text.char_indices().enumerate();
    match chars.find(|&(count, (_, c))| count == 60 || c == '\n' || c == '\r') {
        Some((_, (end, _))) => Cow::Owned(format!("{}…", &text[..end])),
        None => Cow::Borrowed(text),
    }
}
