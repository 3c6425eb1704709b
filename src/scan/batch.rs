//! What was found in one chunk.

use super::chunks::Chunk;
use super::delimiters::line_end;
use crate::base::{Diagnostic, Span, decode};
use crate::syntax::vocabulary::ScanMode;
use std::borrow::Cow;

/// How many trees of a stream had each verdict.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Totals {
    /// Trees of the language.
    pub accepted: u64,
    /// Other trees, those with a foreign symbol among them.
    pub rejected: u64,
    /// Lines or S-expressions that are no tree, and are neither blank nor a comment.
    pub malformed: u64,
}

impl Totals {
    #[inline]
    pub(super) fn count(&mut self, outcome: Outcome) {
        self.accepted += u64::from(outcome == Outcome::Accepted);
        self.rejected += u64::from(outcome == Outcome::Rejected);
        self.malformed += u64::from(outcome == Outcome::Malformed);
    }

    pub(super) fn add(&mut self, other: Totals) {
        self.accepted += other.accepted;
        self.rejected += other.rejected;
        self.malformed += other.malformed;
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Accepted,
    Rejected,
    Malformed,
}

impl Outcome {
    #[inline]
    pub(super) fn is_listed_by(self, mode: Option<ScanMode>) -> bool {
        match mode {
            None | Some(ScanMode::Matches | ScanMode::Faults) => false,
            Some(ScanMode::Accepted) => self == Outcome::Accepted,
            Some(ScanMode::Rejected) => self == Outcome::Rejected,
            Some(ScanMode::Verdicts) => true,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Outcome::Accepted => "accepted",
            Outcome::Rejected => "rejected",
            Outcome::Malformed => "malformed",
        }
    }
}

pub enum Finding<'a> {
    /// A line as it stands, without its end.
    Line(Outcome, Cow<'a, str>),
    /// The column of a subtree that is in the language.
    Match(u32),
}

enum Record {
    Line(Outcome, Span),
    Match(u32),
}

pub struct Batch {
    pub chunk: Chunk,
    mode: Option<ScanMode>,
    /// The lines so far. Lines count from 1 within the chunk.
    pub lines: u32,
    pub totals: Totals,
    entries: Vec<(u32, Record)>,
    /// The first few malformed lines: number, text and what is wrong.
    pub errors: Vec<(u32, String, Diagnostic)>,
    /// The first line beyond ASCII that is UTF-8, and the first that is Windows-1252.
    pub encodings: [Option<(u32, Span)>; 2],
}

impl Batch {
    pub fn new(mode: Option<ScanMode>) -> Batch {
        Batch {
            chunk: Chunk::default(),
            mode,
            lines: 0,
            totals: Totals::default(),
            entries: Vec::new(),
            errors: Vec::new(),
            encodings: [None; 2],
        }
    }

    /// Records the verdict on the latest line.
    #[inline]
    pub fn judge(&mut self, outcome: Outcome, line: impl FnOnce() -> Span) {
        self.totals.count(outcome);
        if outcome.is_listed_by(self.mode) {
            self.entries.push((self.lines, Record::Line(outcome, line())));
        }
    }

    /// Finds the first line of each encoding in a `range` of whole lines, and says whether all are
    /// UTF-8.
    pub fn note_encodings(&mut self, bytes: &[u8], range: std::ops::Range<usize>) -> bool {
        if bytes[range.clone()].is_ascii() {
            return true;
        }
        let is_utf8 = encoding_rs::Encoding::utf8_valid_up_to(&bytes[range.clone()]) == range.len();
        let (mut start, mut number) = (range.start, 0);
        while start < range.end && !(is_utf8 && self.encodings[0].is_some()) {
            let end = line_end(bytes, start);
            let line = &bytes[start..end];
            number += 1;
            if let Some(text) = Some(line).filter(|line| !line.is_ascii()).and_then(text_of) {
                self.encodings[usize::from(matches!(text, Cow::Owned(_)))]
                    .get_or_insert((number, Span::from(start..end)));
            }
            start = end + 1 + usize::from(bytes[end..range.end].starts_with(b"\r\n"));
        }
        is_utf8
    }

    pub fn matched(&mut self, column: u32) {
        self.entries.push((self.lines, Record::Match(column)));
    }

    pub fn findings(&self) -> impl Iterator<Item = (u32, Finding<'_>)> {
        self.entries.iter().map(|(line, entry)| match *entry {
            Record::Match(column) => (*line, Finding::Match(column)),
            Record::Line(outcome, span) => {
                let bytes = &self.chunk.buffer[span.start as usize..span.end as usize];
                (
                    *line,
                    Finding::Line(
                        outcome,
                        text_of(bytes).unwrap_or_else(|| String::from_utf8_lossy(bytes)),
                    ),
                )
            }
        })
    }
}

/// A line as text: borrowed if it is UTF-8, and owned if it is Windows-1252.
pub fn text_of(line: &[u8]) -> Option<Cow<'_, str>> {
    str::from_utf8(line)
        .ok()
        .map(Cow::Borrowed)
        .or_else(|| decode::as_windows_1252(line).map(Cow::Owned))
}

/// The malformed trees that are reported in full.
pub const MOST_EXPLAINED: usize = 5;
