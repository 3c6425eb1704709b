//! The tokens of a Timbuk file. A name is nearly anything: `q0`, `12`, `[1_1|2_2]`.
//!
//! Files reach millions of rules, so no list of tokens is made. [`Tokens`] is a place in the text,
//! which is cheap to copy for a look ahead. Plain ASCII takes a short path, and comments, quotes
//! and all else go through `rare_token`.

use crate::base::{Diagnostic, Span};
use crate::syntax::lexer::{is_space, plain_name, quoted_length};
use crate::term::name::is_invisible;
use std::borrow::Cow;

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
    /// The token before it.
    pub previous: (TimbukToken, Span),
    /// Within a section of regular expressions, how many `[` are open.
    pub regexp_depth: Option<usize>,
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
        let start =
            if text.starts_with("#!") { text.find(['\n', '\r']).unwrap_or(text.len()) } else { 0 };
        let (token, span) = (TimbukToken::End, Span::from(start..start));
        let mut tokens = Tokens { text, token, span, previous: (token, span), regexp_depth: None };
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
                Some(b'(') if bytes.get(at + 1) != Some(&b'*') => {
                    break (TimbukToken::Open, at + 1);
                }
                Some(b'-') if bytes.get(at + 1) == Some(&b'>') => {
                    break (TimbukToken::Arrow, at + 2);
                }
                Some(byte) if byte.is_ascii_alphanumeric() => {
                    break (TimbukToken::Word, self.word_end(at));
                }
                Some(_) => match self.rare_token(at)? {
                    (Some(token), end) => break (token, end),
                    (None, end) => at = end,
                },
            }
        };
        self.previous = (self.token, self.span);
        (self.token, self.span) = (token, Span::from(at..end));
        Ok(self.previous.1)
    }

    /// The tokens from the next one on. An error there looks like the end of the file for now, and
    /// is reported when the reader really gets to it.
    pub fn ahead(&self) -> Tokens<'t> {
        let mut ahead = self.clone();
        if ahead.advance().is_err() {
            ahead.token = TimbukToken::End;
        }
        ahead
    }

    #[inline]
    pub fn word(&self) -> Cow<'t, str> {
        if self.token == TimbukToken::Word {
            plain_name(self.span.of(self.text))
        } else {
            Cow::Borrowed("")
        }
    }

    /// What was skipped before the current token.
    #[inline]
    fn gap(&self) -> &'t str {
        Span::new(self.previous.1.end, self.span.start).of(self.text)
    }

    pub fn starts_line(&self) -> bool {
        self.previous.0 == TimbukToken::End || self.gap().contains(['\n', '\r'])
    }

    /// The first `%` that was just skipped as a comment, though the rest of its line `fits` a
    /// symbol.
    #[inline]
    pub fn skipped_percent(&self, fits: fn(&str) -> bool) -> Option<Span> {
        let mut at = self.previous.1.end as usize;
        if !self.gap().bytes().any(|byte| byte == b'%') {
            return None;
        }
        while at < self.span.start as usize {
            let end = self.rare_token(at).ok()?.1;
            if self.text[at..end].strip_prefix('%').is_some_and(fits) {
                return Some(Span::from(at..at + 1));
            }
            at = end;
        }
        None
    }

    /// Goes back to a word that was skipped.
    pub fn return_to(&mut self, word: Span) {
        (self.token, self.span) = (TimbukToken::Word, word);
    }

    /// The token at `at`, and where it ends. A comment, an unusual space or Prolog's full stop has
    /// an end too, but is no token.
    #[cold]
    fn rare_token(&self, at: usize) -> Result<(Option<TimbukToken>, usize), Diagnostic> {
        let rest = &self.text[at..];
        let first = rest.chars().next().unwrap_or_default();
        let after = at + first.len_utf8();
        Ok(match first {
            // In `[s(*|z)]`, the star is the place where the expression repeats.
            '(' if self.regexp_depth.is_some_and(|depth| depth > 0 || self.is_touching(at)) => {
                (Some(TimbukToken::Open), after)
            }
            '(' => (None, self.comment_end(at)?),
            '[' if self.regexp_depth.is_none()
                && let Some(length) = bracketed_length(rest) =>
            {
                (Some(TimbukToken::Word), self.word_end(at + length))
            }
            '\n' | '\r' => (None, after),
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
            at += bytes[at..]
                .iter()
                .position(|&byte| !IS_PLAIN[byte as usize])
                .unwrap_or(bytes.len() - at);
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

    fn is_touching(&self, at: usize) -> bool {
        self.token == TimbukToken::Word && self.span.end as usize == at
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

/// The length of a name such as AutoQ's `[-1,0,1]`, whose commas are part of it.
pub fn bracketed_length(text: &str) -> Option<usize> {
    let inner = text.strip_prefix('[')?;
    let end = inner.find(|c: char| c.is_whitespace() || "[]():%".contains(c))?;
    if inner[end..].starts_with(']') && !inner[..end].contains("->") { Some(end + 2) } else { None }
}

/// The stem and the bounds of a range of states, such as `q[0--9]`.
pub fn range(name: &str) -> Option<(&str, u64, u64)> {
    let (stem, bounds) = name.strip_suffix(']')?.rsplit_once('[')?;
    let (first, last) = bounds.split_once("--")?;
    Some((stem, first.parse().ok()?, last.parse().ok()?))
}
