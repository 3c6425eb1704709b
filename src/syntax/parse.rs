//! Parses a script one statement at a time, so that an error spoils only its own statement.
//!
//! Each statement is first parsed with some tokens joined into one, which is faster. If that fails,
//! it is parsed again token by token, and the error is explained from that second attempt. The
//! parser then skips to where the next statement is likely to start, so one pass can report many
//! errors.

use super::actions::StatementDraft;
use super::ast::{Action, Operand, Statement, Terms};
use super::errors::{diagnose, lost_subscript, unclosed};
use super::keywords::Statements;
use super::lexer::Token;
use super::script::StatementParser;
use crate::base::limits::{Budget, Limit, Limits, Stop};
use crate::base::{Diagnostic, Span};
use crate::syntax::vocabulary::Command;
use lalrpop_util::ParseError;

/// A text with this many errors is taken to be no script, and the rest of it is not read.
const MOST_ERRORS: usize = 100_000;

#[derive(Default)]
pub struct Script {
    pub statements: Vec<Statement>,
    pub errors: Vec<Diagnostic>,
}

pub fn parse_script(text: &str, budget: &Budget) -> Script {
    let mut parser = Parser::new(text, budget);
    let mut script = Script::default();
    while let Some(start) = parser.tokens.begin() {
        match parser.statement(start, None) {
            Ok(statement) => script.statements.push(statement),
            Err(error) => {
                let is_fatal = error.stop.is_some() || script.errors.len() + 1 == MOST_ERRORS;
                script.errors.push(error);
                if is_fatal {
                    break;
                }
            }
        }
    }
    script
}

/// Reads a text that is one expression, tree or language.
pub fn parse_operand(text: &str, budget: &Budget) -> Result<(Terms, Operand), Diagnostic> {
    let mut parser = Parser::new(text, budget);
    let start = parser.tokens.begin().unwrap_or(0);
    // The grammar parses only statements, so the text is parsed as if `count` stood before it. That
    // statement takes one operand, and no other word that the operand could be mistaken for.
    let command = (Token::Command(Command::Count), Span::new(start, start));
    parser.tokens.latest = Some(command);
    let statement = parser.statement(start, Some(command))?;
    match (statement.action, parser.tokens.begin()) {
        (Action::Count(operand, None), None) => Ok((statement.terms, operand)),
        (_, next) => Err(Diagnostic::error("expected one expression, and nothing after it")
            .at(next.map_or(statement.span, |next| Span::new(next, next)), "there is more")),
    }
}

struct Parser<'a> {
    text: &'a str,
    tokens: Statements<'a>,
    budget: &'a Budget,
    /// The limits as the script's `set` statements so far will leave them. A script is parsed
    /// before it runs, yet must be able to raise the limit on its own length.
    limits: Limits,
    /// Roughly the memory that the statements so far take, in 32-bit words.
    words: u64,
}

impl<'a> Parser<'a> {
    fn new(text: &'a str, budget: &'a Budget) -> Parser<'a> {
        Parser {
            text,
            tokens: Statements::new(text, 0),
            budget,
            limits: budget.limits.clone(),
            words: 0,
        }
    }

    /// Parses the statement at `start`. A `prefix` is a token that the parser is given before those
    /// of the text.
    fn statement(
        &mut self,
        start: u32,
        prefix: Option<(Token, Span)>,
    ) -> Result<Statement, Diagnostic> {
        // Taking `f(`, or a run of plain rules, as one token saves the parser much work. But an
        // error must speak of the tokens as they were written, so a failure is parsed again without
        // that. A limit or a cancellation is no syntax error, and is passed on at once.
        let (tokens, words) = (self.tokens.clone(), self.words);
        let parsed = self.attempt(start, prefix, true).or_else(|error| match error {
            ParseError::User { error } if error.stop.is_some() => Err(ParseError::User { error }),
            _ => {
                (self.tokens, self.words) = (tokens, words);
                self.attempt(start, prefix, false)
            }
        });
        parsed.map_err(|error| match error {
            ParseError::User { error } if error.stop.is_some() => error,
            error => self.recover(start, error),
        })
    }

    fn attempt(
        &mut self,
        start: u32,
        mut prefix: Option<(Token, Span)>,
        joins_tokens: bool,
    ) -> Result<Statement, ParseError<u32, Token, Diagnostic>> {
        let mut draft = StatementDraft { text: self.text, ..StatementDraft::default() };
        let most_words = self.limits.most_words(Limit::Nodes);
        self.words += 40;
        let tokens = std::iter::from_fn(|| {
            let run = if joins_tokens { self.tokens.take_plain_rules() } else { None };
            let (mut token, span) = match run {
                Some((span, _)) => (Token::PlainRules, span),
                None => prefix.take().or_else(|| self.tokens.next())?,
            };
            let phrases = run.map_or(1, |(_, phrases)| phrases);
            if token == Token::Name && joins_tokens && self.tokens.take_arguments_bracket() {
                token = Token::Call;
            }
            self.words +=
                if matches!(token, Token::Comma | Token::Close) { 0 } else { 4 * phrases as u64 };
            let allowed = if self.words > most_words {
                Err(self.budget.exceeded(Limit::Nodes, "the length of the script"))
            } else {
                self.budget.spend(2 * phrases)
            };
            Some(match allowed {
                Ok(()) => Ok((span.start, token, span.end)),
                Err(stop) => Err(cut_short(stop, span)),
            })
        });
        let action = *StatementParser::new().parse(&mut draft, tokens)?;
        if let Action::Set(setting, value) = action {
            let _ = setting.assign(value.of(self.text), &mut self.limits);
        }
        let span = Span::new(start, self.tokens.latest.map_or(start, |(_, last)| last.end));
        let lost_subscript = self.tokens.dangling.map(|(product, _)| product);
        Ok(Statement { action, span, terms: draft.terms, clause: draft.clause, lost_subscript })
    }

    /// Explains an error, and moves on to where the next statement is likely to start.
    fn recover(&mut self, start: u32, error: ParseError<u32, Token, Diagnostic>) -> Diagnostic {
        // The next line was taken for the product's operand, but it is a statement of its own.
        if let Some((product, next)) = self.tokens.dangling {
            let restart = next.map_or(self.text.len() as u32, |word| word.start);
            self.tokens = Statements::new(self.text, restart);
            return lost_subscript(product, self.text);
        }
        let is_near = |word: Span| {
            [self.tokens.latest, self.tokens.before].iter().flatten().any(|&(_, span)| span == word)
        };
        // Parsing failed at or just after a command that starts a line inside brackets. Most likely
        // a bracket was left open, and that line is a new statement.
        if let Some((word, opener)) = self.tokens.restart.filter(|&(word, _)| is_near(word)) {
            self.tokens = Statements::new(self.text, word.start);
            return unclosed(self.text, opener).at(word, "a new statement seems to start here");
        }
        let (diagnostic, after_operand) = diagnose(self.text, start, &self.tokens, error);
        // Skip the rest of the statement. A bracket from before the error that is still open
        // afterwards is a better explanation than the unexpected token.
        self.tokens.restart = None;
        while self.tokens.restart.is_none() && self.tokens.next().is_some() {
            self.tokens.open.truncate(1 << 20);
        }
        let opener = after_operand.and_then(|token| {
            self.tokens.open.iter().rfind(|&&opener| opener < token.start).copied()
        });
        if let Some((word, _)) = self.tokens.restart {
            self.tokens = Statements::new(self.text, word.start);
        }
        match opener.zip(after_operand) {
            Some((opener, token)) => {
                unclosed(self.text, opener).at(token, "it may have to close before this")
            }
            None => diagnostic,
        }
    }
}

#[cold]
fn cut_short(stop: Stop, span: Span) -> Diagnostic {
    Diagnostic::from(stop).at(span, "reached here")
}
