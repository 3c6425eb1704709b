//! The tokens of a compact schema, and the place that the parser has reached among them.

use super::lexer::{Lexer, Token};
use crate::base::limits::{Budget, Limit};
use crate::base::{Diagnostic, Source, Span, excerpt};
use crate::xml::read::markup::Fault;
use crate::xml::relax_ng::graph::MOST_NESTED;
use std::sync::Arc;

/// The memory of a token and of the element that it may lead to, in 32-bit words.
const WORDS_PER_TOKEN: u64 = 50;

pub struct Tokens {
    pub source: Arc<Source>,
    /// The last token is `End`, and `at` never passes it.
    all: Vec<(Token, Span)>,
    at: usize,
    /// How many brackets are open. It is bounded, so that the parser may recurse on them.
    depth: usize,
}

impl Tokens {
    pub fn new(source: Arc<Source>, budget: &Budget) -> Result<Tokens, Diagnostic> {
        let placed = |fault: Fault| fault.within(&source, "here");
        budget
            .allow_bytes(size_of::<(char, u32)>() * source.text.len(), "the size of the schema")?;
        let mut lexer = Lexer::new(&source.text).map_err(placed)?;
        let mut all = Vec::new();
        while !matches!(all.last(), Some((Token::End, _))) {
            all.push(lexer.token().map_err(placed)?);
            budget.spend(16)?;
            let words = WORDS_PER_TOKEN * all.len() as u64;
            budget.allow_words(Limit::Nodes, words, "the size of the schema")?;
        }
        // An error about the end points at the last token, and not past the comments after it.
        if let [.., (_, last), (_, end)] = &mut all[..] {
            *end = *last;
        }
        Ok(Tokens { source, all, at: 0, depth: 0 })
    }

    pub fn peek(&self) -> &Token {
        self.ahead(0)
    }

    pub fn ahead(&self, distance: usize) -> &Token {
        self.all.get(self.at + distance).map_or(&Token::End, |(token, _)| token)
    }

    /// The place of the next token.
    pub fn span(&self) -> Span {
        self.all[self.at].1
    }

    pub fn advance(&mut self) {
        self.at = (self.at + 1).min(self.all.len() - 1);
    }

    /// Whether the next token is this sign or keyword.
    pub fn is_at(&self, text: &str) -> bool {
        matches!(self.peek(), Token::Sign(own) | Token::Keyword(own) if *own == text)
    }

    pub fn eat(&mut self, text: &str) -> bool {
        let is_there = self.is_at(text);
        if is_there {
            self.advance();
        }
        is_there
    }

    pub fn expect(&mut self, text: &str) -> Result<(), Diagnostic> {
        if self.eat(text) { Ok(()) } else { Err(self.expected(&format!("`{text}`"))) }
    }

    pub fn open(&mut self, bracket: &str) -> Result<(), Diagnostic> {
        if self.depth == MOST_NESTED {
            return Err(self.error(format!("brackets are nested more than {MOST_NESTED} deep")));
        }
        self.depth += 1;
        self.expect(bracket)
    }

    pub fn close(&mut self, bracket: &str) -> Result<(), Diagnostic> {
        self.depth -= 1;
        self.expect(bracket)
    }

    /// Reads a name without a prefix, at a place where a keyword is a name too.
    pub fn word(&mut self, what: &str) -> Result<String, Diagnostic> {
        let word = match self.peek() {
            Token::Identifier(name) => name.clone(),
            Token::Keyword(keyword) => keyword.to_string(),
            _ => return Err(self.expected(what)),
        };
        self.advance();
        Ok(word)
    }

    /// Reads a literal, whose pieces are joined by `~`.
    pub fn literal(&mut self) -> Result<String, Diagnostic> {
        let mut text = String::new();
        loop {
            let Token::Literal(piece) = self.peek() else {
                return Err(self.expected("a literal in quotes"));
            };
            text.push_str(piece);
            self.advance();
            if !self.eat("~") {
                return Ok(text);
            }
        }
    }

    pub fn error_at(&self, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(message).at_source(&self.source, span, "here")
    }

    /// Makes an error that points at the next token.
    pub fn error(&self, message: impl Into<String>) -> Diagnostic {
        self.error_at(self.span(), message)
    }

    pub fn expected(&self, what: &str) -> Diagnostic {
        let found = |found: &str| self.error(format!("expected {what}, but found {found}"));
        match self.peek() {
            Token::End => found("the end of the file"),
            Token::Literal(_) => found("a literal"),
            Token::Documentation => found("a documentation comment")
                .help("`##` documents what follows it; a plain comment starts with one `#`"),
            Token::Keyword(keyword) => found(&format!("the keyword `{keyword}`"))
                .help(format!(r"as the name of a definition, it is written `\{keyword}`")),
            _ => found(&format!("`{}`", excerpt(self.span().of(&self.source.text)))),
        }
    }
}
