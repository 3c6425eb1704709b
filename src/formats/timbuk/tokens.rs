//! The tokens of a Timbuk file. A name is nearly anything: `q0`, `12`, `[1_1|2_2]`.

use crate::syntax::lexer::{is_space, quoted_length};
use crate::syntax::{Diagnostic, Span};
use crate::term::name::is_invisible;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TimbukToken {
    Word,
    Open,
    Close,
    Comma,
    Colon,
    Arrow,
    /// A description in quotes.
    Text,
    End,
}

/// The current token, with the text after it.
#[derive(Clone)]
pub struct Tokens<'t> {
    pub text: &'t str,
    pub token: TimbukToken,
    pub span: Span,
}

/// The bytes that are part of a word without a closer look.
static IS_PLAIN: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = b'!';
    while byte <= b'~' {
        table[byte as usize] = !matches!(byte, b'(' | b')' | b',' | b':' | b'-' | b'.' | b'%');
        byte += 1;
    }
    table
};

impl<'t> Tokens<'t> {
    pub fn new(text: &'t str) -> Result<Tokens<'t>, Diagnostic> {
        let start = if text.starts_with("#!") { text.find(['\n', '\r']).unwrap_or(text.len()) } else { 0 };
        let mut tokens = Tokens { text, token: TimbukToken::End, span: Span::from(start..start) };
        tokens.advance()?;
        Ok(tokens)
    }

    /// Moves to the next token, and returns the span of the one before.
    #[inline]
    pub fn advance(&mut self) -> Result<Span, Diagnostic> {
        let bytes = self.text.as_bytes();
        let mut at = self.span.end as usize;
        let (token, end) = loop {
            match bytes.get(at) {
                None => break (TimbukToken::End, at),
                Some(b' ' | b'\n' | b'\r' | b'\t') => at += 1,
                Some(b')') => break (TimbukToken::Close, at + 1),
                Some(b',') => break (TimbukToken::Comma, at + 1),
                Some(b':') => break (TimbukToken::Colon, at + 1),
                Some(b'(') if bytes.get(at + 1) != Some(&b'*') => break (TimbukToken::Open, at + 1),
                Some(b'-') if bytes.get(at + 1) == Some(&b'>') => break (TimbukToken::Arrow, at + 2),
                Some(byte) if byte.is_ascii_alphanumeric() => break (TimbukToken::Word, self.word_end(at)),
                Some(_) => match self.rare_token(at)? {
                    (Some(token), end) => break (token, end),
                    (None, end) => at = end,
                },
            }
        };
        self.token = token;
        Ok(std::mem::replace(&mut self.span, Span::from(at..end)))
    }

    /// The token at `at` and its end. Comments, odd spaces and Prolog's full stops are none.
    #[cold]
    fn rare_token(&self, at: usize) -> Result<(Option<TimbukToken>, usize), Diagnostic> {
        let rest = &self.text[at..];
        let first = rest.chars().next().unwrap_or_default();
        let after = at + first.len_utf8();
        Ok(match first {
            '(' => (None, self.comment_end(at)?),
            '%' => (None, rest.find(['\n', '\r']).map_or(self.text.len(), |length| at + length)),
            '→' => (Some(TimbukToken::Arrow), after),
            '"' | '“' | '„' if let Some(length) = quoted_length(rest) => {
                (Some(TimbukToken::Text), at + length)
            }
            _ if is_space(first) || first == '\u{1a}' || is_full_stop(rest) => (None, after),
            _ => (Some(TimbukToken::Word), self.word_end(after)),
        })
    }

    #[inline]
    fn word_end(&self, mut at: usize) -> usize {
        let bytes = self.text.as_bytes();
        loop {
            at += bytes[at..].iter().position(|&byte| !IS_PLAIN[byte as usize]).unwrap_or(bytes.len() - at);
            if matches!(bytes.get(at), None | Some(b'(' | b')' | b',' | b':' | b' ' | b'\n')) {
                return at;
            }
            let rest = &self.text[at..];
            let c = rest.chars().next().unwrap_or_default();
            let ends = (c.is_whitespace() && !is_invisible(c)) || matches!(c, '→' | '%' | '\u{1a}');
            if ends || rest.starts_with("->") || is_full_stop(rest) {
                return at;
            }
            at += c.len_utf8();
        }
    }

    /// Comments nest, as in OCaml.
    fn comment_end(&self, start: usize) -> Result<usize, Diagnostic> {
        let bytes = self.text.as_bytes();
        let (mut at, mut depth) = (start + 2, 1usize);
        while depth > 0 {
            match bytes.get(at..at + 2) {
                Some(b"(*") => (at, depth) = (at + 2, depth + 1),
                Some(b"*)") => (at, depth) = (at + 2, depth - 1),
                Some(_) => at += 1,
                None => {
                    return Err(Diagnostic::error("this comment is never closed")
                        .at(Span::from(start..start + 2), "opened here")
                        .help("end it with `*)`"));
                }
            }
        }
        Ok(at)
    }
}

fn is_full_stop(text: &str) -> bool {
    text.strip_prefix('.').is_some_and(|rest| rest.chars().next().is_none_or(char::is_whitespace))
}
