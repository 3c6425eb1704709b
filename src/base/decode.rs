//! Reads a whole text as people save it: in UTF-8, UTF-16 or Windows-1252.
//!
//! A plain text does not state its encoding, so the evidence is weighed in this order:
//!
//! 1. A byte-order mark decides.
//! 2. Zeros in every other byte mean UTF-16. Many control bytes mean UTF-16 if the text reads well
//!    that way, and otherwise a binary file.
//! 3. Valid UTF-8 is UTF-8.
//! 4. The rest is read as Windows-1252, with a warning. But if part of it is UTF-8 beyond ASCII,
//!    either reading would garble something, so it is refused.
//!
//! `transcode` is the counterpart for streams.

use super::{Diagnostic, Source};
use crate::base::limits::{Budget, Stop};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::io::{self, ErrorKind, Read};
use std::path::Path;
use std::sync::Arc;

/// A text, and a warning if its encoding was a guess.
pub type Decoded = (Arc<Source>, Option<Diagnostic>);

/// Explains why the input called `name` could not be read.
pub fn unreadable(name: &str, error: &io::Error) -> Diagnostic {
    if let Some(stop) = Stop::within(error) {
        return stop.into();
    }
    let failure = |reason: &str| Diagnostic::unreadable(format!("cannot read {name}: {reason}"));
    match error.kind() {
        ErrorKind::NotFound => failure("there is no such file").help(
            "a path in a script is relative to that script, and any other to the working directory",
        ),
        ErrorKind::IsADirectory => failure("it is a directory").help("name a file inside it"),
        _ => failure(&error.to_string()),
    }
}

/// Reads and decodes a whole text. `expected` is as for [`read_bytes`].
pub fn read(
    reader: impl Read,
    expected: u64,
    name: &str,
    path: Option<&Path>,
    budget: &Budget,
) -> Result<Decoded, Diagnostic> {
    source(read_bytes(reader, expected, name, budget)?, name, path)
}

/// Reads to the end, in pieces, so that a binary or endless input is refused early. `expected` is
/// the likely length, and only sizes the buffer.
pub fn read_bytes(
    mut reader: impl Read,
    expected: u64,
    name: &str,
    budget: &Budget,
) -> Result<Vec<u8>, Diagnostic> {
    const PIECE: u64 = 4 << 20;
    let most = budget.limits.max_bytes();
    let mut bytes = Vec::with_capacity(expected.min(most as u64) as usize + 1);
    loop {
        let piece = (&mut reader).take(PIECE).read_to_end(&mut bytes);
        if piece.map_err(|error| unreadable(name, &error))? == 0 {
            return Ok(bytes);
        }
        sniff(&bytes, name)?;
        budget.poll()?;
        budget.allow_bytes(bytes.len(), "the length of the text")?;
    }
}

pub fn source(bytes: Vec<u8>, name: &str, path: Option<&Path>) -> Result<Decoded, Diagnostic> {
    let (text, warning) = decode(bytes, name)?;
    Ok((Source::new(name, path.map(Path::to_owned), text), warning))
}

/// Guesses the encoding from the first bytes of a file, and returns it with the length of the
/// byte-order mark. Windows-1252 is reported as UTF-8, since only the whole text can tell them
/// apart.
pub fn sniff(bytes: &[u8], name: &str) -> Result<(&'static Encoding, usize), Diagnostic> {
    let head = &bytes[..bytes.len().min(1024)];
    if head.starts_with(b"\xff\xfe\0\0") || head.starts_with(b"\0\0\xfe\xff") {
        return Err(Diagnostic::error(format!("{name} is in UTF-32")).help(SAVE_AS_UTF_8));
    }
    if let Some(marked) = Encoding::for_bom(head) {
        return Ok(marked);
    }
    let zeros =
        |first: usize| head.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    let controls = head.iter().filter(|&&byte| matches!(byte, 0..=8 | 14..=25 | 28..=31)).count();
    let is_binary = controls > 2 + head.len() / 25;
    // The head may end within a character, which is no error.
    let is_utf8 = str::from_utf8(head).err().is_none_or(|error| error.error_len().is_none());
    match (zeros(0), zeros(1)) {
        (even, odd) if odd > head.len() / 4 && even < odd.div_ceil(8) => Ok((UTF_16LE, 0)),
        (even, odd) if even > head.len() / 4 && odd < even.div_ceil(8) => Ok((UTF_16BE, 0)),
        _ if (is_binary || (head.contains(&0) && !is_utf8))
            && let Some(encoding) = unmarked_utf16(head) =>
        {
            Ok((encoding, 0))
        }
        _ if is_binary => Err(binary(name)),
        _ => Ok((UTF_8, 0)),
    }
}

/// Recognises UTF-16 in a script other than Latin, which has few zero bytes.
///
/// Both byte orders are tried. An order is plausible if it yields no odd characters. Of two
/// plausible ones, that with more ASCII wins, and then that with more characters below U+2000,
/// where the alphabets are.
fn unmarked_utf16(head: &[u8]) -> Option<&'static Encoding> {
    let likelihood = |unit: fn([u8; 2]) -> u16| {
        let mut units: Vec<u16> = head.as_chunks().0.iter().map(|&pair| unit(pair)).collect();
        // The head may end within a pair of surrogates.
        units.pop_if(|last| (0xd800..0xdc00).contains(last));
        let text = String::from_utf16(&units).ok()?;
        let is_odd = |c: char| {
            (c.is_control() && !c.is_whitespace())
                || matches!(c, '\u{e000}'..='\u{f8ff}' | '\u{fff0}'..='\u{ffff}')
        };
        let below = |bound: u16| units.iter().filter(|&&unit| unit < bound).count();
        let (ascii, alphabetic) = (below(0x80), below(0x2000));
        (!text.contains(is_odd) && (ascii > 0 || alphabetic == units.len()))
            .then_some((ascii, alphabetic))
    };
    match (likelihood(u16::from_le_bytes), likelihood(u16::from_be_bytes)) {
        (little, big) if little > big => Some(UTF_16LE),
        (little, big) if big > little => Some(UTF_16BE),
        _ => None,
    }
}

const SAVE_AS_UTF_8: &str = "save it as UTF-8";

fn binary(name: &str) -> Diagnostic {
    Diagnostic::error(format!("{name} is a binary file, not text"))
        .help("if it is compressed or a word processor's document, save its contents as plain text")
}

/// Decodes a whole file. It comes with a warning if its encoding was a guess.
pub fn decode(mut bytes: Vec<u8>, name: &str) -> Result<(String, Option<Diagnostic>), Diagnostic> {
    let (encoding, mark) = sniff(&bytes, name)?;
    bytes.drain(..mark);
    if encoding != UTF_8 {
        let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes);
        let damaged = || {
            Diagnostic::error(format!("{name} is damaged or cut-off UTF-16")).help(SAVE_AS_UTF_8)
        };
        return Ok((text.ok_or_else(damaged)?.into_owned(), None));
    }
    let error = match String::from_utf8(bytes) {
        Ok(text) => return Ok((text, None)),
        Err(error) => error,
    };
    if let Some(text) = as_windows_1252(error.as_bytes()).filter(|_| mark == 0) {
        return Ok((text, Some(guessed_windows_1252(name))));
    }
    let at = error.utf8_error().valid_up_to();
    // The lossy text has U+FFFD at the bad place, and that takes three bytes.
    let source = Source::new(name, None, String::from_utf8_lossy(error.as_bytes()).into_owned());
    Err(mixed_encodings().at_source(&source, super::Span::from(at..at + 3), "this is not UTF-8"))
}

/// Decodes bytes that are not valid UTF-8 as Windows-1252. Returns `None` if some of them do form a
/// UTF-8 character beyond ASCII, which suggests a mix of encodings.
pub fn as_windows_1252(bytes: &[u8]) -> Option<String> {
    let is_mixed = bytes.utf8_chunks().any(|chunk| !chunk.valid().is_ascii());
    (!is_mixed).then(|| WINDOWS_1252.decode_without_bom_handling(bytes).0.into_owned())
}

pub fn guessed_windows_1252(name: &str) -> Diagnostic {
    Diagnostic::warning(format!("{name} is not UTF-8, and is read as Windows-1252"))
        .help(SAVE_AS_UTF_8)
}

pub fn mixed_encodings() -> Diagnostic {
    Diagnostic::error("the text mixes UTF-8 with another encoding")
        .help("retype that part, and save it as UTF-8")
}
