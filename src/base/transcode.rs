//! Turns a stream of text into UTF-8 as it arrives.
//!
//! `decode` sees a whole file before it decides. A stream may be endless, or a pipe that waits for
//! an answer, so here the first few bytes must do. UTF-16 is converted on the way, and anything
//! else passes unchanged.

use super::Diagnostic;
use super::decode::{sniff, unreadable};
use encoding_rs::{Decoder, DecoderResult, UTF_8};
use std::io::{self, BufRead, BufReader, Cursor, Read};

pub struct Transcoded<'a> {
    /// The text without its byte-order mark. It may still be Windows-1252, which the caller can
    /// only find out line by line.
    pub bytes: Box<dyn Read + Send + 'a>,
    /// The stream has a byte-order mark or was UTF-16, so it cannot be Windows-1252.
    pub is_unicode: bool,
}

/// Detects the encoding of a stream. It waits for no more than four bytes or the end of the first
/// line.
pub fn transcode<'a>(
    mut reader: impl Read + Send + 'a,
    name: &str,
) -> Result<Transcoded<'a>, Diagnostic> {
    let (mut head, mut length) = (vec![0; 1024], 0);
    while length < 4 && !head[..length].ends_with(b"\n") {
        match read_some(&mut reader, &mut head[length..], name)? {
            0 => break,
            count => length += count,
        }
    }
    head.truncate(length);
    let (encoding, mark) = sniff(&head, name)?;
    let whole = Cursor::new(head.split_off(mark)).chain(reader);
    if encoding == UTF_8 {
        return Ok(Transcoded { bytes: Box::new(whole), is_unicode: mark > 0 });
    }
    let source = BufReader::with_capacity(1 << 16, whole);
    let decoder = encoding.new_decoder_without_bom_handling();
    let bytes = Box::new(Utf16 { source, decoder, decoded: Cursor::default(), outcome: None });
    Ok(Transcoded { bytes, is_unicode: true })
}

/// Reads once, but tries again if a signal interrupts the read.
pub fn read_some(
    reader: &mut impl Read,
    buffer: &mut [u8],
    name: &str,
) -> Result<usize, Diagnostic> {
    loop {
        match reader.read(buffer) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            result => return result.map_err(|error| unreadable(name, &error)),
        }
    }
}

/// Converts UTF-16 to UTF-8. Unlike the usual adapters, it fails at a lone surrogate rather than
/// replacing it.
struct Utf16<R> {
    source: BufReader<R>,
    decoder: Decoder,
    decoded: Cursor<Vec<u8>>,
    /// `None` while decoding goes on, and then whether the text ended properly. A failure is
    /// reported only after the text before it has been read.
    outcome: Option<bool>,
}

impl<R: Read> Read for Utf16<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.decoded.fill_buf()?.is_empty() {
            match self.outcome {
                Some(true) => return Ok(0),
                Some(false) => return Err(io::Error::other("it is damaged or cut-off UTF-16")),
                None => {}
            }
            let input = self.source.fill_buf()?;
            let mut text = vec![0; 2 * input.len() + 16];
            let (result, read, written) =
                self.decoder.decode_to_utf8_without_replacement(input, &mut text, input.is_empty());
            self.outcome = match result {
                DecoderResult::Malformed(..) => Some(false),
                _ => input.is_empty().then_some(true),
            };
            self.source.consume(read);
            text.truncate(written);
            self.decoded = Cursor::new(text);
        }
        self.decoded.read(buffer)
    }
}
