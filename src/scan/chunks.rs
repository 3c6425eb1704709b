//! Cuts a stream of UTF-8 into chunks of whole lines.
//!
//! No line is split between two chunks, so each chunk can be scanned alone, on any thread. What a
//! read brings after its last line end is carried over to the next chunk.

use crate::base::Diagnostic;
use crate::base::limits::Budget;
use crate::base::transcode::read_some;
use std::io::Read;

/// How many bytes one read asks for. So few are still in the processor's cache when they are
/// scanned.
pub const SIZE: usize = 256 << 10;

/// The spare bytes before a chunk. The inner loop reads windows of a fixed size, which may reach
/// past either end of the chunk. With spare bytes there, it need not test for the ends.
pub const PADDING: usize = 64;
/// The spare bytes after a chunk, for the same reason.
const AFTER: usize = super::delimiters::STRIPE + 64;

/// Whole lines, which are the bytes of `buffer` from `PADDING` to `end`. The last of them is a line
/// end. So is the byte just before them, so that the first line follows a delimiter like any other.
#[derive(Default)]
pub struct Chunk {
    pub buffer: Vec<u8>,
    pub end: usize,
}

pub struct Chunks<'a> {
    /// `None` once the stream has ended, or reading it has failed.
    reader: Option<Box<dyn Read + Send + 'a>>,
    name: &'a str,
    /// The start of a line that the last chunk did not finish.
    carried: Vec<u8>,
}

impl<'a> Chunks<'a> {
    pub fn new(reader: Box<dyn Read + Send + 'a>, name: &'a str) -> Chunks<'a> {
        Chunks { reader: Some(reader), name, carried: Vec::new() }
    }

    /// Reads until it has at least one whole line, and returns all the whole lines that it then
    /// has. `buffer` may be that of an earlier chunk, whose memory is then used again.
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
                // The stream's last line may lack a line end, so one is added.
                buffer[filled] = b'\n';
                filled += 1;
                break filled;
            }
            // A CR at the very end may be the first half of a CRLF. It is left out of this search,
            // and the next search starts one byte early to take it in.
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
