//! The tokens of one statement at a time, with its keywords marked.
//!
//! A word is a keyword by its place alone. A command is the first word. A connective, such as `in`,
//! follows a complete operand outside all brackets, where a symbol could not stand.

use super::Span;
use super::lexer::{Lexer, Token, is_space, next_token, quoted_length};
use crate::vocabulary::{Command, Connective, Operation, View, Word};

#[derive(Clone)]
pub struct Statements<'t> {
    text: &'t str,
    lexer: Lexer<'t>,
    pub command: Option<Command>,
    /// The last token handed out and the one before it, in this statement.
    pub latest: Option<(Token, Span)>,
    pub before: Option<(Token, Span)>,
    /// Where each bracket that is still open starts.
    pub open: Vec<u32>,
    /// The depth inside the braces of the `automaton` being read.
    block_depth: Option<usize>,
    is_after_by: bool,
    has_ended: bool,
    /// The statement was cut short by the end of the text.
    pub is_unfinished: bool,
    /// The latest line inside brackets that starts with a command, and the bracket open there.
    /// If that line does not parse, the bracket was probably left open.
    pub restart: Option<(Span, u32)>,
}

impl<'t> Statements<'t> {
    pub fn new(text: &'t str, offset: u32) -> Statements<'t> {
        let mut lexer = Lexer::new(text);
        lexer.bump(offset as usize);
        Statements {
            text,
            lexer,
            command: None,
            latest: None,
            before: None,
            open: Vec::new(),
            block_depth: None,
            is_after_by: false,
            has_ended: false,
            is_unfinished: false,
            restart: None,
        }
    }

    /// Moves to the next statement, and returns where it starts.
    pub fn begin(&mut self) -> Option<u32> {
        loop {
            let (token, span) = next_token(&mut self.lexer)?;
            if !matches!(token, Token::LineEnd | Token::Semicolon) {
                *self = Statements::new(self.text, span.start);
                return Some(span.start);
            }
        }
    }

    /// Takes the `(` that touches the name last handed out, if that can only be a symbol with arguments.
    #[inline]
    pub fn take_arguments_bracket(&mut self) -> bool {
        let is_call = !self.open.is_empty()
            && self.block_depth.is_none()
            && matches!(self.lexer.remainder().as_bytes(), [b'(', next, ..] if next.is_ascii_alphanumeric() || *next == b'(');
        if is_call {
            let at = self.lexer.span().end as u32;
            self.lexer.bump(1);
            self.open.push(at);
            self.before = self.latest.replace((Token::Open, Span::new(at, at + 1)));
        }
        is_call
    }

    fn ahead(&self) -> impl Iterator<Item = (Token, Span)> + Clone + use<'t> {
        let mut lexer = self.lexer.clone();
        std::iter::from_fn(move || next_token(&mut lexer))
    }

    fn first_token(&mut self, token: Token, span: Span) -> (Token, Span) {
        let next = self.ahead().next();
        let (word, is_forced) = match (token, next) {
            (Token::Colon, Some((Token::Name, word))) => (word, true),
            _ => (span, false),
        };
        // A word alone may be a binding, which only the session knows.
        let is_alone = !is_forced && is_end(next);
        self.command = Command::parse(&super::lexer::plain_name(word.of(self.text))).filter(|_| !is_alone);
        let Some(command) = self.command else { return (token, span) };
        if is_forced {
            self.lexer.next();
        }
        (Token::Command(command), Span::new(span.start, word.end))
    }

    /// What follows `load`, `set` or `help`, up to a comment or the statement's end.
    fn rest(&mut self) -> Option<(Token, Span)> {
        let remainder = self.lexer.remainder();
        let rest = remainder.trim_start_matches(is_space);
        if self.command == Some(Command::Load) && super::lexer::is_quoted(rest) {
            return None;
        }
        let is_comment = |at: usize| rest[at..].starts_with('#') || rest[at..].starts_with("//");
        let mut follows_space = true;
        let is_end = |&(at, c): &(usize, char)| {
            (std::mem::replace(&mut follows_space, is_space(c)) && is_comment(at))
                || matches!(c, ';' | '\n' | '\r')
        };
        let skipped = quoted_length(rest).unwrap_or(0);
        let end = rest
            .char_indices()
            .filter(|&(at, _)| at >= skipped)
            .find(is_end)
            .map_or(rest.len(), |(at, _)| at);
        let length = rest[..end].trim_end_matches(is_space).len();
        let start = self.text.len() - rest.len();
        self.lexer.bump(remainder.len() - rest.len() + length);
        (length > 0).then(|| (Token::Rest, Span::from(start..start + length)))
    }

    /// Whether the statement goes on after the token last handed out.
    fn must_go_on(&self) -> bool {
        use Token::*;
        !self.open.is_empty()
            || matches!(self.latest, Some((Assign | Equal | Unequal | Included | Comma | Union | Product, _)))
    }

    /// Decides what a line end is: nothing, the end of an item, or the end of the statement.
    fn line_end(&mut self) -> Option<Token> {
        let mut lexer = self.lexer.clone();
        let next = loop {
            match next_token(&mut lexer) {
                Some((Token::LineEnd, _)) => self.lexer = lexer.clone(),
                other => break other,
            }
        };
        if let (Some(&opener), Some((Token::Name, word))) = (self.open.last(), next)
            && Command::parse(word.of(self.text)).is_some()
        {
            self.restart = Some((word, opener));
        }
        if self.block_depth == Some(self.open.len()) {
            let is_within_item = matches!(self.latest, Some((Token::Comma | Token::Arrow, _)))
                || matches!(next, Some((Token::Arrow, _)));
            return (!is_within_item).then_some(Token::LineEnd);
        }
        self.has_ended = !self.must_go_on() && !matches!(next, Some((Token::Union | Token::Product, _)));
        None
    }

    #[inline]
    fn word(&mut self, span: Span) -> Token {
        let word = span.of(self.text);
        if word.eq_ignore_ascii_case("automaton")
            && self.block_depth.is_none()
            && self.command != Some(Command::Alphabet)
            && matches!(self.ahead().next(), Some((Token::OpenBrace, _)))
        {
            self.block_depth = Some(self.open.len() + 1);
            return Token::Automaton;
        }
        if self.open.is_empty() { self.keyword(span).unwrap_or(Token::Name) } else { Token::Name }
    }

    fn keyword(&mut self, span: Span) -> Option<Token> {
        let word = span.of(self.text);
        let (latest, _) = self.latest?;
        if latest == Token::Command(Command::Show) {
            return View::parse(word).filter(|_| self.is_before_operand(span)).map(Token::View);
        }
        let connective = Connective::parse(word).filter(|_| self.command != Some(Command::Alphabet))?;
        let is_keyword = match latest {
            Token::Connective(Connective::Is) => connective == Connective::Not,
            Token::Connective(Connective::Not) => connective == Connective::In,
            _ if self.is_after_by => {
                self.is_output_clause([(Token::Name, span)].into_iter().chain(self.ahead()))
            }
            _ => latest.ends_operand(),
        };
        self.is_after_by |= is_keyword && connective == Connective::By;
        is_keyword.then_some(Token::Connective(connective))
    }

    /// Whether an operand follows the view's name at `view`, rather than its arguments or the end.
    fn is_before_operand(&self, view: Span) -> bool {
        match self.ahead().next() {
            Some((Token::Open, open)) => {
                let is_operation = open.start == view.end && Operation::parse(view.of(self.text)).is_some();
                !is_operation && self.is_group_ahead()
            }
            Some((token, _)) => token.starts_operand() && !self.is_output_clause(self.ahead()),
            None => false,
        }
    }

    /// Whether the brackets ahead hold one expression, and so can be a group.
    fn is_group_ahead(&self) -> bool {
        let mut depth = 0usize;
        for (index, (token, _)) in self.ahead().take(10_000).enumerate() {
            match token {
                Token::Open | Token::OpenBrace => depth += 1,
                Token::Close | Token::CloseBrace if depth == 1 => return index > 1,
                Token::Close | Token::CloseBrace => depth -= 1,
                Token::Comma if depth == 1 => return false,
                _ => {}
            }
        }
        true
    }

    /// Whether `tokens` are `as FORMAT`, `to "file"` or both, and then the end.
    fn is_output_clause(&self, mut tokens: impl Iterator<Item = (Token, Span)>) -> bool {
        let mut clauses = vec![(Connective::As, Token::Name), (Connective::To, Token::Quoted)];
        loop {
            let first = tokens.next();
            let Some((Token::Name, word)) = first else { return clauses.len() < 2 && is_end(first) };
            let clause = Connective::parse(word.of(self.text)).zip(tokens.next().map(|(token, _)| token));
            let Some(index) = clauses.iter().position(|&known| Some(known) == clause) else { return false };
            clauses.remove(index);
        }
    }

    #[inline]
    fn advance(&mut self) -> Option<(Token, Span)> {
        if let Some((Token::Command(Command::Load | Command::Set | Command::Help), _)) = self.latest
            && let Some(rest) = self.rest()
        {
            return Some(rest);
        }
        while !self.has_ended {
            let Some((token, span)) = next_token(&mut self.lexer) else {
                (self.has_ended, self.is_unfinished) = (true, self.must_go_on());
                break;
            };
            match token {
                Token::Open | Token::OpenBrace => self.open.push(span.start),
                Token::Close | Token::CloseBrace => {
                    self.block_depth.take_if(|depth| *depth == self.open.len());
                    self.open.pop();
                }
                Token::Semicolon if self.block_depth == Some(self.open.len()) => {
                    return Some((Token::Comma, span));
                }
                Token::Semicolon => {
                    self.has_ended = true;
                    break;
                }
                Token::LineEnd => match self.line_end() {
                    Some(token) => return Some((token, span)),
                    None => continue,
                },
                Token::Name | Token::Colon if self.latest.is_none() => {
                    return Some(self.first_token(token, span));
                }
                Token::Name => return Some((self.word(span), span)),
                _ => {}
            }
            return Some((token, span));
        }
        None
    }
}

impl Iterator for Statements<'_> {
    type Item = (Token, Span);

    /// The next token of the current statement.
    #[inline]
    fn next(&mut self) -> Option<(Token, Span)> {
        let next = self.advance()?;
        self.before = self.latest.replace(next);
        Some(next)
    }
}

fn is_end(token: Option<(Token, Span)>) -> bool {
    matches!(token, None | Some((Token::LineEnd | Token::Semicolon, _)))
}

/// Whether the text stops in the middle of a statement that more lines could finish.
pub fn is_unfinished(text: &str) -> bool {
    let mut statements = Statements::new(text, 0);
    let mut is_unfinished = false;
    while statements.begin().is_some() {
        let flaws = statements.by_ref().filter(|(token, _)| matches!(token, Token::Bad(_))).count();
        is_unfinished = statements.is_unfinished && flaws == 0;
    }
    is_unfinished
}
