//! What was found in one chunk.

use super::chunks::Chunk;
use crate::syntax::{Diagnostic, Span, decode};
use crate::vocabulary::ScanMode;
use std::borrow::Cow;

/// How many trees of a stream had each verdict.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Totals {
    /// Trees of the language.
    pub accepted: u64,
    /// Other trees, those with a foreign symbol among them.
    pub rejected: u64,
    /// Lines that hold no tree, and are neither blank nor a comment.
    pub malformed: u64,
}

impl Totals {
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
    pub fn judge(&mut self, outcome: Outcome, line: Span) {
        self.totals.accepted += u64::from(outcome == Outcome::Accepted);
        self.totals.rejected += u64::from(outcome == Outcome::Rejected);
        self.totals.malformed += u64::from(outcome == Outcome::Malformed);
        let is_wanted = match self.mode {
            None | Some(ScanMode::Matches) => false,
            Some(ScanMode::Accepted) => outcome == Outcome::Accepted,
            Some(ScanMode::Rejected) => outcome == Outcome::Rejected,
            Some(ScanMode::Verdicts) => true,
        };
        if is_wanted {
            self.entries.push((self.lines, Record::Line(outcome, line)));
        }
    }

    /// Notes the encoding of the latest line, which is at `span`.
    pub fn note_encoding(&mut self, line: &[u8], span: Span) {
        let is_utf8 = str::from_utf8(line).is_ok();
        let first = &mut self.encodings[usize::from(!is_utf8)];
        if first.is_none() && !line.is_ascii() && text_of(line).is_some() {
            *first = Some((self.lines, span));
        }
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
                    Finding::Line(outcome, text_of(bytes).unwrap_or_else(|| String::from_utf8_lossy(bytes))),
                )
            }
        })
    }
}

/// A line as text: borrowed if it is UTF-8, and owned if it is Windows-1252.
pub fn text_of(line: &[u8]) -> Option<Cow<'_, str>> {
    str::from_utf8(line).ok().map(Cow::Borrowed).or_else(|| decode::as_windows_1252(line).map(Cow::Owned))
}
