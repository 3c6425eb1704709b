//! Splits a compact schema into tokens.
//!
//! An escape such as `\x{41}` may stand for any character anywhere, even within a keyword, so
//! escapes are replaced before tokens are looked for. There is one difference between a character
//! and its escape: `\x{A}` is no line end, so it ends neither a comment nor a literal.

use crate::base::Span;
use crate::xml::datatypes::{is_char, is_name_char, is_name_start};
use crate::xml::read::markup::Fault;

/// Stands for a true line end once escapes are replaced. No text or escape can hold this character.
const LINE_END: char = '\0';

#[rustfmt::skip]
const KEYWORDS: [&str; 19] = [
    "attribute", "default", "datatypes", "div", "element", "empty", "external", "grammar", "include",
    "inherit", "list", "mixed", "namespace", "notAllowed", "parent", "start", "string", "text", "token",
];
/// A sign comes before those that it starts with.
const SIGNS: [&str; 18] =
    ["|=", "&=", ">>", "=", "{", "}", "(", ")", "[", "]", ",", "|", "&", "?", "*", "+", "-", "~"];

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Token {
    Keyword(&'static str),
    Sign(&'static str),
    /// A name that is no keyword, or any name after a backslash.
    Identifier(String),
    /// `prefix:local`
    Prefixed(String, String),
    /// `prefix:*`
    AnyIn(String),
    /// The text between one pair of quotes.
    Literal(String),
    /// A line that starts with `##`.
    Documentation,
    End,
}

pub struct Lexer {
    /// The characters with their escapes replaced, each with its offset in the file.
    chars: Vec<(char, u32)>,
    at: usize,
    length: usize,
}

impl Lexer {
    /// Every line of `text` must end in `\n` alone.
    pub fn new(text: &str) -> Result<Lexer, Fault> {
        let (mut chars, mut at) = (Vec::new(), 0);
        while let Some(first) = text[at..].chars().next() {
            let (c, length) = match first {
                '\\' => escape(text, at)?.unwrap_or(('\\', 1)),
                '\n' => (LINE_END, 1),
                _ => (first, first.len_utf8()),
            };
            chars.push((c, at as u32));
            at += length;
        }
        Ok(Lexer { chars, at: 0, length: text.len() })
    }

    pub fn token(&mut self) -> Result<(Token, Span), Fault> {
        self.skip_separators();
        let start = self.offset();
        let token = match self.peek(0) {
            None => Token::End,
            Some('#') => {
                self.skip_line();
                Token::Documentation
            }
            Some(quote @ ('"' | '\'')) => self.literal(quote)?,
            Some('\\') if self.is_name_at(1) => {
                self.at += 1;
                Token::Identifier(self.name())
            }
            Some(_) if self.is_name_at(0) => self.word(),
            Some(c) => match SIGNS.into_iter().find(|sign| self.eat(sign)) {
                Some(sign) => Token::Sign(sign),
                None => return Err(stray(c, start)),
            },
        };
        Ok((token, Span::from(start..self.offset())))
    }

    fn offset(&self) -> usize {
        self.chars.get(self.at).map_or(self.length, |&(_, offset)| offset as usize)
    }

    fn peek(&self, ahead: usize) -> Option<char> {
        self.chars.get(self.at + ahead).map(|&(c, _)| c)
    }

    /// Moves past `sign`, which must be ASCII, if it comes next.
    fn eat(&mut self, sign: &str) -> bool {
        let is_there = sign.char_indices().all(|(ahead, c)| self.peek(ahead) == Some(c));
        if is_there {
            self.at += sign.len();
        }
        is_there
    }

    fn skip_separators(&mut self) {
        loop {
            match self.peek(0) {
                Some(' ' | '\t' | '\n' | LINE_END) => self.at += 1,
                Some('#') if self.peek(1) != Some('#') => self.skip_line(),
                _ => return,
            }
        }
    }

    fn skip_line(&mut self) {
        while self.peek(0).is_some_and(|c| c != LINE_END) {
            self.at += 1;
        }
    }

    fn is_name_at(&self, ahead: usize) -> bool {
        self.peek(ahead).is_some_and(|c| c != ':' && is_name_start(c))
    }

    fn name(&mut self) -> String {
        let mut name = String::new();
        while let Some(c) = self.peek(0).filter(|&c| c != ':' && is_name_char(c)) {
            name.push(c);
            self.at += 1;
        }
        name
    }

    fn word(&mut self) -> Token {
        let name = self.name();
        if self.eat(":*") {
            return Token::AnyIn(name);
        }
        if self.is_name_at(1) && self.eat(":") {
            return Token::Prefixed(name, self.name());
        }
        match KEYWORDS.into_iter().find(|&keyword| keyword == name) {
            Some(keyword) => Token::Keyword(keyword),
            None => Token::Identifier(name),
        }
    }

    fn literal(&mut self, quote: char) -> Result<Token, Fault> {
        let start = self.offset();
        let mut delimiter = String::from_iter([quote; 3]);
        let is_triple = self.eat(&delimiter);
        if !is_triple {
            delimiter.truncate(1);
            self.at += 1;
        }
        let mut text = String::new();
        while !self.eat(&delimiter) {
            match self.peek(0) {
                None => return Err(Fault::new(start, "this literal is never closed")),
                Some(LINE_END) if !is_triple => {
                    return Err(Fault::new(start, "this literal is not closed on its line")
                        .help("a literal of several lines has three quotes at each end"));
                }
                Some(LINE_END) => text.push('\n'),
                Some(c) => text.push(c),
            }
            self.at += 1;
        }
        Ok(Token::Literal(text))
    }
}

/// Returns the character and the length of the escape that the backslash at `at` starts, if any.
fn escape(text: &str, at: usize) -> Result<Option<(char, usize)>, Fault> {
    let after = &text[at + 1..];
    let rest = after.trim_start_matches('x');
    let Some(rest) = rest.strip_prefix('{').filter(|_| after.starts_with('x')) else {
        return Ok(None);
    };
    let (digits, rest) = rest.split_at(rest.bytes().take_while(u8::is_ascii_hexdigit).count());
    let Some(rest) = rest.strip_prefix('}').filter(|_| !digits.is_empty()) else {
        return Err(Fault::new(at, "this escape needs hexadecimal digits and then `}`")
            .help(r"write `\x{5C}` for the backslash itself"));
    };
    match u32::from_str_radix(digits, 16).ok().and_then(char::from_u32) {
        Some(c) if is_char(c) => Ok(Some((c, text.len() - rest.len() - at))),
        _ => Err(Fault::new(at, "this escape is of no character that XML allows")),
    }
}

fn stray(c: char, at: usize) -> Fault {
    let fault = Fault::new(at, format!("the compact syntax has no `{}` here", c.escape_debug()));
    match c {
        '<' => fault.help("a compact schema can include only compact ones; `trang` converts XML"),
        _ => fault,
    }
}
