//! Decodes the bytes of an XML file, piece by piece.
//!
//! The file names its encoding in its own first line. So the first bytes are sniffed, which is
//! enough to read that line, and the name found there decides.
//!
//! The text that comes out holds only characters that XML allows, and every line ends in `\n`.
//! Later stages rely on both.

use super::cursor::{Cursor, Fault};
use super::declaration::Declaration;
use crate::base::decode::{sniff, unreadable};
use crate::base::limits::Budget;
use crate::base::transcode::read_some;
use crate::base::{Diagnostic, Source, excerpt};
use crate::xml::datatypes::is_char;
use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};
use std::io::{self, Read};
use std::path::Path;
use std::sync::Arc;

/// An error in what comes right after the text decoded so far.
pub type Flaw = Diagnostic;

const PIECE: usize = 1 << 16;
/// The bytes in which the declaration of the encoding is looked for.
const HEAD: u64 = 1024;

pub struct Decoder<'a> {
    bytes: Box<dyn Read + 'a>,
    name: String,
    charset: Charset,
    /// What errors call the encoding.
    label: String,
    buffer: Vec<u8>,
    piece: String,
    /// Whether the last character was `\r`. The `\n` of the pair may come in the next piece.
    is_after_return: bool,
    /// Set once the text has stopped, to `Ok` at the end of the file or to the error that stopped
    /// it.
    outcome: Option<Result<(), Flaw>>,
}

enum Charset {
    Standard(encoding_rs::Decoder),
    /// The character of each byte, for ASCII and some parts of ISO 8859. `encoding_rs` follows the
    /// web in reading those as Windows code pages, which XML does not allow.
    Table(Vec<Option<char>>),
}

impl<'a> Decoder<'a> {
    pub fn new(mut bytes: impl Read + 'a, name: &str) -> Result<Decoder<'a>, Diagnostic> {
        let mut head = Vec::new();
        (&mut bytes).take(HEAD).read_to_end(&mut head).map_err(|error| unreadable(name, &error))?;
        let is_cut_off = head.len() as u64 == HEAD;
        let (seen, mark) = sniff(&head, name)?;
        head.drain(..mark);
        let start = seen.decode_without_bom_handling(&head).0;
        let source = || Source::new(name, None, start.to_string());
        if is_cut_off && Declaration::is_at(&Cursor::new(&start)) && !start.contains('>') {
            let fault = Fault::new(0, format!("this declaration does not end within {HEAD} bytes"));
            return Err(fault.within(&source(), "here"));
        }
        let label = declared_encoding(&start).unwrap_or(seen.name()).to_owned();
        let charset = Charset::new(&label, seen, mark > 0).map_err(|diagnostic| {
            let at = start.find(&label).unwrap_or(0);
            Fault { at, diagnostic }.within(&source(), "declared here")
        })?;
        Ok(Decoder {
            bytes: Box::new(io::Cursor::new(head).chain(bytes)),
            name: name.to_owned(),
            charset,
            label,
            buffer: vec![0; PIECE],
            piece: String::new(),
            is_after_return: false,
            outcome: None,
        })
    }

    /// Appends the next piece to `text`, or returns `false` at the end. After a bad byte, it first
    /// delivers the text before it, and fails on every later call.
    pub fn fill(&mut self, text: &mut String) -> Result<bool, Flaw> {
        if let Some(outcome) = &self.outcome {
            return outcome.clone().map(|()| false);
        }
        let length = read_some(&mut self.bytes, &mut self.buffer, &self.name)?;
        self.piece.clear();
        let is_decoded = self.charset.decode(&self.buffer[..length], &mut self.piece);
        self.outcome = match self.normalise(text) {
            Err(c) => {
                Some(Err(Diagnostic::error(format!("XML allows no character U+{:04X}", c as u32))))
            }
            Ok(()) if !is_decoded => {
                Some(Err(Diagnostic::error(format!("this is not {}", self.label)).help(
                    "save the file as UTF-8, or name its encoding in `<?xml version=\"1.0\" \
                     encoding=\"…\"?>`",
                )))
            }
            Ok(()) => (length == 0).then_some(Ok(())),
        };
        Ok(true)
    }

    /// Appends the piece to `text` with every line end as `\n`. It stops at a character that XML
    /// forbids, and returns that.
    fn normalise(&mut self, text: &mut String) -> Result<(), char> {
        let mut rest = self.piece.as_str();
        while !rest.is_empty() {
            if std::mem::take(&mut self.is_after_return) {
                rest = rest.strip_prefix('\n').unwrap_or(rest);
            }
            let (plain, after) = rest.split_at(plain_length(rest.as_bytes()));
            text.push_str(plain);
            let mut after = after.chars();
            match after.next() {
                Some('\r') => {
                    text.push('\n');
                    self.is_after_return = true;
                }
                Some(c) if !is_char(c) => return Err(c),
                other => text.extend(other),
            }
            rest = after.as_str();
        }
        Ok(())
    }
}

/// Decodes a whole file.
pub fn decode(path: &Path, bytes: &[u8], budget: &Budget) -> Result<Arc<Source>, Diagnostic> {
    let name = path.display().to_string();
    let (mut decoder, mut text) = (Decoder::new(bytes, &name)?, String::new());
    let outcome = loop {
        match decoder.fill(&mut text) {
            Ok(true) => budget.allow_bytes(text.len(), "the length of the text")?,
            outcome => break outcome,
        }
        budget.poll()?;
    };
    let at = text.len();
    let source = Source::new(name, Some(path.to_owned()), text);
    outcome.map_err(|diagnostic| Fault { at, diagnostic }.within(&source, "here"))?;
    Ok(source)
}

/// Returns the encoding that the text declares. A faulty declaration is left for the parser to
/// report.
fn declared_encoding(start: &str) -> Option<&str> {
    [Declaration::Xml, Declaration::Text]
        .iter()
        .find_map(|kind| kind.read(&mut Cursor::new(start)).ok()?)
}

/// Returns the length of the prefix that can be copied unchecked. It ends at a control character
/// other than `\n` and `\t`, or at the byte 0xEF, which starts the forbidden U+FFFE and U+FFFF.
fn plain_length(bytes: &[u8]) -> usize {
    let is_special = |byte: u8| (byte < b' ') & (byte != b'\n') & (byte != b'\t') | (byte == 0xef);
    // Without an early exit, the compiler turns the fold into vector instructions.
    let is_plain =
        |block: &&[u8; 32]| !block.iter().fold(false, |any, &byte| any | is_special(byte));
    let start = 32 * bytes.as_chunks().0.iter().take_while(is_plain).count();
    start + bytes[start..].iter().take_while(|&&byte| !is_special(byte)).count()
}

impl Charset {
    /// Chooses the encoding called `label`. It must agree with the encoding `seen` in the first
    /// bytes. `is_marked` says whether those were a byte-order mark.
    fn new(label: &str, seen: &'static Encoding, is_marked: bool) -> Result<Charset, Diagnostic> {
        const HELP: &str = "save it as UTF-8, and declare `encoding=\"UTF-8\"`";
        let declared = Encoding::for_label_no_replacement(label.as_bytes()).ok_or_else(|| {
            Diagnostic::error(format!("the encoding `{}` is not known", excerpt(label))).help(HELP)
        })?;
        let is_wide = |encoding| encoding == UTF_16LE || encoding == UTF_16BE;
        if is_wide(declared) != is_wide(seen) || (is_marked && seen == UTF_8 && declared != UTF_8) {
            let actual = if is_marked || is_wide(seen) { seen.name() } else { "another encoding" };
            return Err(Diagnostic::error(format!(
                "the file declares {label}, but is in {actual}"
            ))
            .help(HELP));
        }
        let label = label.to_ascii_lowercase();
        let is_code_page =
            |name: &str| ["windows-", "cp125", "x-cp", "dos-"].iter().any(|s| name.starts_with(s));
        if !is_code_page(declared.name()) || is_code_page(&label) {
            let encoding = if is_wide(seen) { seen } else { declared };
            return Ok(Charset::Standard(encoding.new_decoder_without_bom_handling()));
        }
        let is_ascii = label.contains("ascii") || label.starts_with("ansi_");
        let character = |byte: u8| match byte {
            0x80.. if is_ascii => None,
            ..0xa0 => Some(char::from(byte)),
            _ => declared
                .decode_without_bom_handling_and_without_replacement(&[byte])?
                .chars()
                .next(),
        };
        Ok(Charset::Table((0..=u8::MAX).map(character).collect()))
    }

    /// Decodes as far as it can, and says whether all was valid. Empty `bytes` mean the end of the
    /// file.
    fn decode(&mut self, bytes: &[u8], text: &mut String) -> bool {
        match self {
            Charset::Standard(decoder) => {
                text.reserve(
                    decoder.max_utf8_buffer_length_without_replacement(bytes.len()).unwrap_or(0),
                );
                decoder.decode_to_string_without_replacement(bytes, text, bytes.is_empty()).0
                    == DecoderResult::InputEmpty
            }
            Charset::Table(table) => {
                bytes.iter().all(|&byte| table[byte as usize].map(|c| text.push(c)).is_some())
            }
        }
    }
}
