//! What the three readers share: a list of tokens, terms such as `f(x, a)`, and their complaints.
//!
//! These files are small, so all tokens are listed first, and a reader can look ahead or go back. A
//! term is read as a flat list of [`Occurrence`]s in preorder, so its depth needs no stack. Which
//! of them are variables is left to the reader, since each format has its own rule.

use crate::base::limits::{Budget, Limit, Stop};
use crate::base::{Diagnostic, Span, counted, excerpt, nearest};
use crate::syntax::lexer::{is_space, plain_name};
use crate::term::{Alphabet, MAX_RANK};
use std::borrow::Cow;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token {
    Word,
    Open,
    Close,
    Comma,
    /// Any other sign, which is known by its text.
    Sign,
    End,
}

/// A name in a term, with the number of its arguments.
pub struct Occurrence<'t> {
    pub name: Cow<'t, str>,
    pub span: Span,
    pub rank: usize,
    pub has_brackets: bool,
}

pub struct Cursor<'t> {
    text: &'t str,
    tokens: Vec<(Token, Span)>,
    pub at: usize,
    /// What stands after the last token.
    end: Span,
    /// The help of every error, which shows how the format is written.
    help: &'static str,
    budget: &'t Budget,
}

impl<'t> Cursor<'t> {
    pub fn new(text: &'t str, end: Span, help: &'static str, budget: &'t Budget) -> Cursor<'t> {
        Cursor { text, tokens: Vec::new(), at: 0, end, help, budget }
    }

    /// All the tokens of a text. `next` gives the kind and length of the one that a text starts
    /// with, and no kind for a comment.
    pub fn lexed(
        text: &'t str,
        next: fn(&str) -> (Option<Token>, usize),
        help: &'static str,
        budget: &'t Budget,
    ) -> Result<Cursor<'t>, Stop> {
        let end = text.trim_end().len();
        let (mut cursor, mut rest) =
            (Cursor::new(text, Span::from(end..end), help, budget), skip_blanks(text));
        while !rest.is_empty() {
            let (start, (token, length)) = (text.len() - rest.len(), next(rest));
            budget.spend(1)?;
            if let Some(token) = token {
                cursor.push(token, Span::from(start..start + length))?;
            }
            rest = skip_blanks(&rest[length..]);
        }
        Ok(cursor)
    }

    pub fn push(&mut self, token: Token, span: Span) -> Result<(), Stop> {
        self.tokens.push((token, span));
        self.budget.spend(4)?;
        // The estimate per token is high, because even the smallest rule has two tables of names.
        self.budget.allow_words(
            Limit::Nodes,
            32 * self.tokens.len() as u64,
            "the size of the rules",
        )
    }

    /// The token that is `ahead` places after the current one, with its span.
    pub fn peek(&self, ahead: usize) -> (Token, Span) {
        self.tokens.get(self.at + ahead).copied().unwrap_or((Token::End, self.end))
    }

    pub fn token(&self) -> Token {
        self.peek(0).0
    }

    pub fn span(&self) -> Span {
        self.peek(0).1
    }

    pub fn spelling(&self) -> &'t str {
        if self.token() == Token::End { "" } else { self.span().of(self.text) }
    }

    pub fn advance(&mut self) -> Result<Span, Diagnostic> {
        self.budget.spend(8)?;
        let span = self.span();
        self.at += 1;
        Ok(span)
    }

    pub fn eat(&mut self, token: Token) -> bool {
        let is_next = self.token() == token;
        self.at += usize::from(is_next);
        is_next
    }

    pub fn expect(&mut self, token: Token, what: &str) -> Result<Span, Diagnostic> {
        if self.token() == token { self.advance() } else { Err(self.expected(what)) }
    }

    pub fn expect_sign(&mut self, sign: &str) -> Result<Span, Diagnostic> {
        if self.spelling() == sign {
            self.advance()
        } else {
            Err(self.expected(&format!("`{sign}`")))
        }
    }

    pub fn word(&mut self, what: &str) -> Result<(Cow<'t, str>, Span), Diagnostic> {
        let span = self.expect(Token::Word, what)?;
        Ok((plain_name(span.of(self.text)), span))
    }

    pub fn rank(&mut self) -> Result<usize, Diagnostic> {
        let rank = self.spelling().parse().ok().filter(|&rank| rank <= MAX_RANK);
        let rank = rank.ok_or_else(|| self.expected("a rank from 0 to 65,535"))?;
        self.advance().map(|_| rank)
    }

    pub fn expected(&self, what: &str) -> Diagnostic {
        let found = match self.span().of(self.text) {
            "" => "end of file".into(),
            spelling => format!("`{}`", excerpt(spelling)),
        };
        Diagnostic::error(format!("unexpected {found}"))
            .at(self.span(), format!("expected {what}"))
            .help(self.help)
    }

    /// Skips past the `)` for the bracket at `open`.
    pub fn close(&mut self, open: Span) -> Result<(), Diagnostic> {
        let mut depth = 1usize;
        while depth > 0 {
            match self.token() {
                Token::Open => depth += 1,
                Token::Close => depth -= 1,
                Token::End => {
                    let error = Diagnostic::error("this bracket is never closed");
                    return Err(error.at(open, "opened here").help(self.help));
                }
                _ => {}
            }
            self.advance()?;
        }
        Ok(())
    }

    /// The preorder of a term such as `f(x, a)`.
    pub fn term(&mut self) -> Result<Vec<Occurrence<'t>>, Diagnostic> {
        let (mut preorder, mut open) = (Vec::<Occurrence>::new(), Vec::new());
        loop {
            let (name, span) = self.word("a term")?;
            let has_brackets = self.eat(Token::Open);
            preorder.push(Occurrence { name, span, rank: 0, has_brackets });
            if has_brackets && !self.eat(Token::Close) {
                open.push(preorder.len() - 1);
                continue;
            }
            loop {
                let Some(&parent) = open.last() else { return Ok(preorder) };
                preorder[parent].rank += 1;
                let has_room = preorder[parent].rank < MAX_RANK;
                if has_room && self.eat(Token::Comma) {
                    break;
                }
                self.expect(
                    Token::Close,
                    if has_room { "`,` or `)`" } else { "at most 65,535 arguments" },
                )?;
                open.pop();
            }
        }
    }
}

impl Occurrence<'_> {
    /// The error for a name that `alphabet` lacks at this rank.
    pub fn undeclared(&self, alphabet: &Alphabet, help: &'static str) -> Diagnostic {
        let name = excerpt(&self.name);
        match alphabet.named(&self.name).next() {
            Some(other) => Diagnostic::error(format!(
                "`{name}` takes {}",
                counted(alphabet.rank(other), "argument")
            ))
            .at(self.span, format!("here it has {}", self.rank))
            .help("a symbol has the same number of arguments everywhere in this file"),
            None => Diagnostic::error(format!("`{name}` is not declared"))
                .at(self.span, "used here")
                .suggest(
                    nearest(&self.name, alphabet.symbols().map(|symbol| alphabet.name(symbol))),
                    help,
                ),
        }
    }

    pub fn applied_variable(&self) -> Diagnostic {
        Diagnostic::error(format!("the variable `{}` has arguments", excerpt(&self.name)))
            .at(self.span, "only a symbol can have them")
            .help(
                "higher-order rules are not read: write the application with a symbol, \
                 as in `app(f, x)`",
            )
    }
}

/// The refusal of `what`, a plural such as "conditions".
pub fn refusal(what: &str, span: Span) -> Diagnostic {
    Diagnostic::error(format!("{what} are not supported"))
        .at(span, "used here")
        .help("only plain first-order rules are read: to leave this out would change the answers")
}

pub fn is_blank(c: char) -> bool {
    c.is_whitespace() || c == '\u{1a}'
}

pub fn skip_blanks(text: &str) -> &str {
    text.trim_start_matches(|c| is_blank(c) || is_space(c))
}
