//! The piece of a document that is in memory, and the lines and columns in it.
//!
//! Reading works with byte offsets alone. Lines are counted only when someone asks for a position,
//! and when text is dropped from the window.

use crate::base::{Diagnostic, Source, Span};
use crate::xml::read::markup::{Decoder, Flaw};
use std::cell::Cell;

/// The bytes kept before the current token, for the line that an error shows.
const CONTEXT: usize = 1024;
/// Past this column, an error states its position in words instead of showing the line.
const WIDEST_LINE: u64 = 1 << 22;

/// A line and a column in characters, both from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    pub line: u64,
    pub column: u64,
}

impl Position {
    const START: Position = Position { line: 1, column: 1 };

    fn after(self, text: &str) -> Position {
        let Some(last) = memchr::memrchr(b'\n', text.as_bytes()) else {
            return Position { column: self.column + text.chars().count() as u64, ..self };
        };
        let line = self.line + memchr::memchr_iter(b'\n', text.as_bytes()).count() as u64;
        Position { line, column: text[last..].chars().count() as u64 }
    }
}

/// Knows which part of the document is in memory. It does not own that text: the caller does, so
/// that it can swap in an entity's text, and passes it to each method.
pub struct Window<'a> {
    decoder: Decoder<'a>,
    name: String,
    /// How many bytes have been dropped before the text, and the position at which it starts.
    dropped: usize,
    first: Position,
    /// The last offset asked for and its position. Counting resumes from there.
    counted: Cell<(usize, Position)>,
    /// Where the current event starts in the whole document.
    mark: usize,
    /// The position of the mark, once the text has moved past it.
    dropped_mark: Position,
}

impl<'a> Window<'a> {
    pub fn new(decoder: Decoder<'a>, name: &str) -> Window<'a> {
        let first = Position::START;
        let counted = Cell::new((0, first));
        Window {
            decoder,
            name: name.to_owned(),
            dropped: 0,
            first,
            counted,
            mark: 0,
            dropped_mark: first,
        }
    }

    /// Drops the text before `at`, except for some context, and appends more. It adjusts `at`, and
    /// returns the number of bytes added, which is 0 at the end of the document.
    ///
    /// The unread text at least doubles. So a long token, which is read again after each slide,
    /// takes linear time in all.
    pub fn slide(&mut self, text: &mut String, at: &mut usize) -> Result<usize, Flaw> {
        let cut = text.floor_char_boundary(at.saturating_sub(CONTEXT));
        if (self.dropped..self.dropped + cut).contains(&self.mark) {
            self.dropped_mark = self.marked(text);
        }
        self.first = self.position(text, cut);
        self.counted.set((0, self.first));
        self.dropped += cut;
        text.drain(..cut);
        *at -= cut;
        let kept = text.len();
        while text.len() - kept <= kept - *at {
            match self.decoder.fill(text) {
                Ok(true) => {}
                // An error waits until the good text before it has been read. It is not lost, since
                // the decoder repeats it on the next call.
                Err(flaw) if text.len() == kept || flaw.stop.is_some() => return Err(flaw),
                _ => break,
            }
        }
        Ok(text.len() - kept)
    }

    #[inline]
    pub fn mark(&mut self, at: usize) {
        self.mark = self.dropped + at;
    }

    /// The offset in the whole document at which the text starts.
    pub fn dropped(&self) -> usize {
        self.dropped
    }

    pub fn marked_offset(&self) -> usize {
        self.mark
    }

    pub fn marked(&self, text: &str) -> Position {
        self.mark.checked_sub(self.dropped).map_or(self.dropped_mark, |at| self.position(text, at))
    }

    pub fn position(&self, text: &str, at: usize) -> Position {
        let (from, known) =
            Some(self.counted.get()).filter(|&(from, _)| from <= at).unwrap_or((0, self.first));
        let position = known.after(&text[from..at]);
        self.counted.set((at, position));
        position
    }

    /// Labels a position in a diagnostic. Any part of its line that has been dropped shows as
    /// spaces.
    pub fn locate(
        &self,
        text: &str,
        diagnostic: Diagnostic,
        position: Position,
        label: &str,
    ) -> Diagnostic {
        let Position { line, column } = position;
        if column > WIDEST_LINE {
            return in_words(
                diagnostic,
                &format!("{label}: {}, line {line}, column {column}", self.name),
            );
        }
        let (indent, kept) = match line.checked_sub(self.first.line) {
            Some(0) if position >= self.first => (self.first.column - 1, text.split('\n').next()),
            Some(later @ 1..) => (0, text.split('\n').nth(later as usize)),
            _ => (column - 1, None),
        };
        let shown = " ".repeat(indent as usize) + kept.unwrap_or(" ");
        let start = shown.char_indices().nth(column as usize - 1).map_or(shown.len(), |(at, _)| at);
        let span = Span::from(start..shown.ceil_char_boundary(start + 1));
        diagnostic.at_source(&Source::line_of_stream(&self.name, line, shown), span, label)
    }
}

/// Puts a place into an error's message. As a help line, it could be replaced by a later one.
fn in_words(error: Diagnostic, place: &str) -> Diagnostic {
    if error.stop.is_some() {
        return error;
    }
    error
        .help
        .iter()
        .fold(Diagnostic::error(format!("{} ({place})", error.message)), Diagnostic::help)
}
