//! A stream as chunks of whole lines, in UTF-8.

use crate::base::Diagnostic;
use crate::base::limits::Budget;
use crate::base::transcode::read_some;
use std::io::Read;

/// Small enough to be still in the cache when it is scanned.
pub const SIZE: usize = 256 << 10;

/// How far before and after a chunk it may be read, which spares the inner loop a test.
pub const PADDING: usize = 64;
const AFTER: usize = super::delimiters::STRIPE + 64;

/// The bytes of `buffer` from `PADDING` to `end`. The last of them ends a line, and so does the one
/// before them.
#[derive(Default)]
pub struct Chunk {
    pub buffer: Vec<u8>,
    pub end: usize,
}

pub struct Chunks<'a> {
    /// `None` after the end or a failure.
    reader: Option<Box<dyn Read + Send + 'a>>,
    name: &'a str,
    /// The start of a line that the last chunk did not finish.
    carried: Vec<u8>,
}

impl<'a> Chunks<'a> {
    pub fn new(reader: Box<dyn Read + Send + 'a>, name: &'a str) -> Chunks<'a> {
        Chunks { reader: Some(reader), name, carried: Vec::new() }
    }

    /// The lines that are at hand, and at least one, read into a `buffer` that is free again.
    pub fn next(
        &mut self,
        mut buffer: Vec<u8>,
        budget: &Budget,
    ) -> Result<Option<Chunk>, Diagnostic> {
        let Some(mut reader) = self.reader.take() else { return Ok(None) };
        let mut filled = PADDING + self.carried.len();
        buffer.resize(filled + SIZE + AFTER, 0);
        buffer[PADDING - 1] = b'\n';
        buffer[PADDING..filled].copy_from_slice(&self.carried);
        let end = loop {
            let count = read_some(&mut reader, &mut buffer[filled..filled + SIZE], self.name)?;
            if count == 0 {
                buffer[filled] = b'\n';
                filled += 1;
                break filled;
            }
            // A CR at the very end may be half of a CRLF.
            let (from, to) = (
                PADDING.max(filled - 1),
                filled + count - usize::from(buffer[filled + count - 1] == b'\r'),
            );
            filled += count;
            if let Some(last) = memchr::memrchr2(b'\n', b'\r', &buffer[from..to]) {
                self.reader = Some(reader);
                break from + last + 1;
            }
            budget.allow_bytes(filled, "the length of a line")?;
            budget.poll()?;
            buffer.resize(filled + SIZE + AFTER, 0);
        };
        self.carried.clear();
        self.carried.extend_from_slice(&buffer[end..filled]);
        Ok(Some(Chunk { buffer, end }))
    }
}
