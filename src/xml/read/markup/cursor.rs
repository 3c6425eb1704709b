//! Reads the tokens of XML 1.0 from a text in memory.
//!
//! A [`Cursor`] is a text and an offset. It is `Copy`, so looking ahead is reading from a copy. It
//! does not know whether its text is a file, a window or an entity, so its errors carry only an
//! offset.

use crate::base::limits::Stop;
use crate::base::{Diagnostic, Source, Span, excerpt};
use crate::xml::datatypes::{is_char, is_name_char, is_name_start};
use std::sync::Arc;

/// An error at an offset of the text being read. The owner of that text turns the offset into a
/// line and a column.
#[derive(Debug)]
pub struct Fault {
    pub at: usize,
    pub diagnostic: Diagnostic,
}

impl Fault {
    #[cold]
    pub fn new(at: usize, message: impl Into<String>) -> Fault {
        Fault { at, diagnostic: Diagnostic::error(message) }
    }

    pub fn help(self, help: impl Into<String>) -> Fault {
        Fault { diagnostic: self.diagnostic.help(help), ..self }
    }

    pub fn within(self, source: &Arc<Source>, label: &str) -> Diagnostic {
        let end = source.text.ceil_char_boundary(self.at + 1);
        self.diagnostic.at_source(source, Span::from(self.at.min(end)..end), label)
    }

    pub fn stopped(at: usize) -> impl Fn(Stop) -> Fault {
        move |stop| Fault { at, diagnostic: stop.into() }
    }
}

pub enum Reference<'a> {
    /// `&#60;`
    Character(char),
    /// `&lt;`
    Predefined(char),
    Entity(&'a str),
}

#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    pub text: &'a str,
    pub at: usize,
}

const IS_ASCII_NAME_CHAR: [bool; 256] = {
    let (mut table, mut byte) = ([false; 256], 0u8);
    while byte < 128 {
        table[byte as usize] =
            byte.is_ascii_alphanumeric() || matches!(byte, b'-' | b'.' | b'_' | b':');
        byte += 1;
    }
    table
};

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str) -> Cursor<'a> {
        Cursor { text, at: 0 }
    }

    #[inline]
    pub fn rest(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.at..]
    }

    #[inline]
    pub fn peek(&self) -> Option<u8> {
        self.text.as_bytes().get(self.at).copied()
    }

    #[inline]
    pub fn take(&mut self, length: usize) -> &'a str {
        self.at += length;
        &self.text[self.at - length..self.at]
    }

    #[inline]
    pub fn eat(&mut self, token: &str) -> bool {
        let is_there = self.rest().starts_with(token.as_bytes());
        self.at += if is_there { token.len() } else { 0 };
        is_there
    }

    #[inline]
    pub fn expect(&mut self, token: &str) -> Result<(), Fault> {
        if self.eat(token) { Ok(()) } else { Err(self.expected(&format!("`{token}`"))) }
    }

    #[cold]
    pub fn expected(&self, what: &str) -> Fault {
        let found = match self.text[self.at..].chars().next() {
            None => "the end of the text".into(),
            Some('\n') => "the end of the line".into(),
            Some(' ' | '\t') => "a space".into(),
            Some(c) if c.is_ascii_graphic() => format!("`{c}`"),
            Some(c) => format!("`{c}` (U+{:04X})", c as u32),
        };
        Fault::new(self.at, format!("expected {what}, but found {found}"))
    }

    /// Skips white space, and says whether there was any.
    #[inline]
    pub fn space(&mut self) -> bool {
        let start = self.at;
        while matches!(self.peek(), Some(b' ' | b'\n' | b'\t' | b'\r')) {
            self.at += 1;
        }
        self.at > start
    }

    #[inline]
    pub fn name(&mut self) -> Result<&'a str, Fault> {
        if self.is_at_name() { Ok(self.name_chars()) } else { Err(self.expected("a name")) }
    }

    #[inline]
    pub fn is_at_name(&self) -> bool {
        self.peek().is_some_and(|byte| byte.is_ascii_alphabetic())
            || self.text[self.at..].starts_with(is_name_start)
    }

    pub fn name_token(&mut self) -> Result<&'a str, Fault> {
        Some(self.name_chars())
            .filter(|token| !token.is_empty())
            .ok_or_else(|| self.expected("a name token"))
    }

    #[inline]
    fn name_chars(&mut self) -> &'a str {
        let rest = self.rest();
        let mut length = rest.iter().take_while(|&&byte| IS_ASCII_NAME_CHAR[byte as usize]).count();
        if rest.get(length).is_some_and(|byte| !byte.is_ascii()) {
            length = self.text[self.at..].find(|c| !is_name_char(c)).unwrap_or(rest.len());
        }
        self.take(length)
    }

    /// `=`, with any white space around it.
    #[inline]
    pub fn equals(&mut self) -> Result<(), Fault> {
        self.space();
        self.expect("=")?;
        self.space();
        Ok(())
    }

    /// Reads a quoted literal, and returns a cursor on its inside. That cursor has the same offsets
    /// as this one, so its faults need no adjusting.
    #[inline]
    pub fn literal(&mut self) -> Result<Cursor<'a>, Fault> {
        let Some(quote @ (b'"' | b'\'')) = self.peek() else {
            return Err(self.expected("a quote"));
        };
        let start = self.at + 1;
        let Some(length) = memchr::memchr(quote, &self.rest()[1..]) else {
            // Failing at the end of the text tells a streaming caller to fetch more and try again.
            self.at = self.text.len();
            return Err(Fault::new(start - 1, "this quote is never closed"));
        };
        self.at = start + length + 1;
        Ok(Cursor { text: &self.text[..start + length], at: start })
    }

    pub fn quoted(&mut self) -> Result<&'a str, Fault> {
        self.literal().map(|literal| &literal.text[literal.at..])
    }

    /// Moves past the next `end`. `what` names the construct if there is none.
    pub fn skip_past(&mut self, end: &str, what: &str) -> Result<(), Fault> {
        let (start, length) = (self.at, self.text[self.at..].find(end));
        self.at = length.map_or(self.text.len(), |length| start + length + end.len());
        length.map(drop).ok_or_else(|| Fault::new(start, format!("this {what} is never closed")))
    }

    /// Reads the `>` that must follow the first `--` in a comment.
    pub fn end_of_comment(&mut self) -> Result<(), Fault> {
        if self.eat(">") { Ok(()) } else { Err(Fault::new(self.at, "a comment may not hold `--`")) }
    }

    /// Reads the `<?` and the target of a processing instruction.
    pub fn start_of_instruction(&mut self) -> Result<(), Fault> {
        let start = self.at;
        self.expect("<?")?;
        if self.name()?.eq_ignore_ascii_case("xml") {
            return Err(Fault::new(
                start,
                "`<?xml` may stand only at the very start, in lower case",
            )
            .help("remove whatever comes before it, even white space"));
        }
        match self.rest() {
            [b' ' | b'\n' | b'\t' | b'\r', ..] | [b'?', b'>', ..] => Ok(()),
            _ => Err(self.expected("a space or `?>`")),
        }
    }

    /// Reads a reference, from its `&` to its `;`.
    pub fn reference(&mut self) -> Result<Reference<'a>, Fault> {
        let start = self.at;
        self.expect("&")?;
        let radix = if self.eat("#x") { Some(16) } else { self.eat("#").then_some(10) };
        let is_named = self.is_at_name();
        let name = self.name_chars();
        if !(self.eat(";") && (is_named || radix.is_some())) {
            return Err(Fault::new(start, "this `&` starts no reference")
                .help("write `&amp;` for the sign itself, or end the reference with `;`"));
        }
        Ok(match (radix, name) {
            (Some(radix), digits) => {
                let code = u32::from_str_radix(digits, radix).ok().and_then(char::from_u32);
                Reference::Character(code.filter(|&c| is_char(c)).ok_or_else(|| {
                    let written = excerpt(&self.text[start..self.at]);
                    Fault::new(start, format!("`{written}` is no character that XML allows"))
                })?)
            }
            (_, "lt") => Reference::Predefined('<'),
            (_, "gt") => Reference::Predefined('>'),
            (_, "amp") => Reference::Predefined('&'),
            (_, "apos") => Reference::Predefined('\''),
            (_, "quot") => Reference::Predefined('"'),
            _ => Reference::Entity(name),
        })
    }
}
