//! The part of a stream that is in memory, and the line and column of each place in it.
//!
//! A tree is run only over text that is in memory. If that ends before the tree does, the text
//! before the tree's line is dropped, more is read, and the tree is run again from its start.

use crate::base::limits::Budget;
use crate::base::transcode::read_some;
use crate::base::{Diagnostic, Source, Span};
use crate::scan::batch::text_of;
use std::io::Read;

const SIZE: usize = 256 << 10;

/// How many `(` follow the text in the buffer. The searches for the start and the end of a word
/// both stop at a bracket, so they need not test for the end of the text.
const PADDING: usize = 32;

/// How far back the start of a line is looked for. That much of a line is kept, for its columns and
/// its diagnostics.
const MOST_KEPT: usize = 4 << 10;

pub struct Text<'a> {
    reader: Box<dyn Read + Send + 'a>,
    name: &'a str,
    buffer: Vec<u8>,
    length: usize,
    /// Whether the stream has ended. If so, the text ends with a line end.
    pub is_whole: bool,
    /// How many bytes have been read in all.
    pub read: u64,
    /// The last place whose line and column were needed. Counting goes on from there, so places
    /// must be asked for in order.
    mark: Mark,
}

#[derive(Clone, Copy)]
struct Mark {
    offset: usize,
    line: u64,
    column: u32,
}

pub fn is_line_end(byte: u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

impl<'a> Text<'a> {
    pub fn new(reader: Box<dyn Read + Send + 'a>, name: &'a str) -> Text<'a> {
        let mark = Mark { offset: 0, line: 1, column: 1 };
        Text {
            reader,
            name,
            buffer: vec![b'('; PADDING],
            length: 0,
            is_whole: false,
            read: 0,
            mark,
        }
    }

    pub fn bytes(&self) -> &[u8] {
        &self.buffer[..self.length]
    }

    pub fn padded(&self) -> &[u8] {
        &self.buffer[..self.length + PADDING]
    }

    /// Drops the text before the line of the offset `needed`, and reads more. That moves the text,
    /// so it returns the new value of `needed`.
    pub fn read_on(&mut self, needed: usize, budget: &Budget) -> Result<usize, Diagnostic> {
        let kept = self.line_start(needed);
        self.mark = self.mark_at(needed);
        self.mark.offset -= kept;
        self.buffer.copy_within(kept..self.length, 0);
        self.length -= kept;
        // An unfinished tree is run again from its start after each call. Doubling the text of a
        // long one keeps the total work linear.
        let wanted = if self.length > SIZE { 2 * self.length } else { self.length + 1 };
        while self.length < wanted && !self.is_whole {
            budget.allow_bytes(self.length, "the length of a tree")?;
            budget.poll()?;
            self.buffer.resize(self.buffer.len().max(self.length + SIZE + PADDING), 0);
            let count =
                read_some(&mut self.reader, &mut self.buffer[self.length..][..SIZE], self.name)?;
            if count == 0 {
                (self.buffer[self.length], self.is_whole) = (b'\n', true);
            }
            self.length += count.max(1);
            self.read += count as u64;
        }
        self.buffer[self.length..][..PADDING].fill(b'(');
        Ok(needed - kept)
    }

    pub fn line_start(&self, at: usize) -> usize {
        let from = at.saturating_sub(MOST_KEPT);
        memchr::memrchr2(b'\n', b'\r', &self.buffer[from..at]).map_or(from, |end| from + end + 1)
    }

    pub fn line(&mut self, at: usize) -> u64 {
        self.place(at).0
    }

    pub fn place(&mut self, at: usize) -> (u64, u32) {
        self.mark = self.mark_at(at);
        (self.mark.line, self.mark.column)
    }

    fn mark_at(&self, offset: usize) -> Mark {
        let (mut mark, passed) = (self.mark, &self.buffer[self.mark.offset..offset]);
        let mut rest = passed;
        if let Some(last) = memchr::memrchr2(b'\n', b'\r', passed) {
            // A CRLF is one line end, so a CR counts only if no LF follows it.
            let is_alone = |&at: &usize| self.buffer[mark.offset + at + 1] != b'\n';
            let returns = memchr::memchr_iter(b'\r', passed).filter(is_alone).count();
            mark.line += (memchr::memchr_iter(b'\n', passed).count() + returns) as u64;
            (mark.column, rest) = (1, &passed[last + 1..]);
        }
        let characters = str::from_utf8(rest).map_or(rest.len(), |rest| rest.chars().count());
        Mark { offset, column: mark.column.saturating_add(characters as u32), ..mark }
    }

    /// Makes a diagnostic point at the character at `at`, and gives it that line to show.
    pub fn point(&self, diagnostic: Diagnostic, at: usize, label: &str) -> Diagnostic {
        let (start, ahead) =
            (self.line_start(at), &self.bytes()[at..self.length.min(at + MOST_KEPT)]);
        let ahead = &ahead[..memchr::memchr2(b'\n', b'\r', ahead).unwrap_or(ahead.len())];
        let decoded = |bytes| text_of(bytes).unwrap_or_else(|| String::from_utf8_lossy(bytes));
        let (before, mark) = (decoded(&self.buffer[start..at]), self.mark_at(at));
        // Spaces stand in for the start of a very long line, so that the column stays right.
        let forgotten =
            (mark.column as usize - 1).saturating_sub(before.chars().count()).min(1 << 26);
        let line = format!("{}{before}{}", " ".repeat(forgotten), decoded(ahead));
        let offset = forgotten + before.len();
        let span = Span::from(offset..line.ceil_char_boundary(offset + 1));
        diagnostic.at_source(&Source::line_of_stream(self.name, mark.line, line), span, label)
    }
}
