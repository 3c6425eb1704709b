//! Parses a script one statement at a time, so that an error spoils only its own statement.
//!
//! Each statement is first parsed with some tokens joined into one, which is faster. If that fails,
//! it is parsed again token by token, and the error is explained from that second attempt. The
//! parser then skips to where the next statement is likely to start, so one pass can report many
//! errors.
//!
//! A statement in a loop cannot be parsed for good until its variables have values. Here it is
//! parsed with samples in their place, so that its syntax errors too are known before anything runs.

use super::actions::StatementDraft;
use super::ast::{Action, Clause, Operand, Statement, Terms};
use super::compound::Opening;
use super::errors::{diagnose, lost_subscript, unclosed};
use super::keywords::Statements;
use super::lexer::{Token, is_quoted, plain_name};
use super::script::StatementParser;
use super::template::{self, Extent, Filling, Meaning};
use crate::base::limits::{Budget, Limit, Limits, Stop};
use crate::base::{Diagnostic, Source, Span, original};
use crate::syntax::vocabulary::{BlockKind, Command};
use lalrpop_util::ParseError;
use std::collections::BTreeMap;
use std::sync::Arc;

/// A text with this many errors is taken to be no script, and the rest of it is not read.
const MOST_ERRORS: usize = 100_000;

#[derive(Default)]
pub struct Script {
    pub statements: Vec<Statement>,
    /// The loops, by the numbers of their heads among the statements.
    pub loops: BTreeMap<usize, Loop>,
    pub errors: Vec<Diagnostic>,
    /// Where each statement with an error starts.
    pub broken: Vec<u32>,
}

#[derive(Clone, Copy)]
pub struct Loop {
    /// The number of its `}` among the statements.
    pub end: usize,
    /// Whether it has a syntax error, and so must not run at all.
    pub is_broken: bool,
}

/// A loop whose `}` is still to come.
struct OpenLoop {
    head: usize,
    brace: u32,
    errors_before: usize,
    variable: String,
    meaning: Meaning,
}

pub fn parse_script(source: &Arc<Source>, budget: &Budget) -> Script {
    let mut parser = Parser::new(&source.text, budget);
    let (mut script, mut open) = (Script::default(), Vec::<OpenLoop>::new());
    while let Some(start) = parser.tokens.begin() {
        let errors_before = script.errors.len();
        let parsed = match open.is_empty() {
            true => parser.statement(start),
            false => parser.statement_in_loop(source, start, &open),
        };
        let count = script.statements.len();
        match parsed {
            Ok(statement) => script.statements.push(statement),
            Err(error) => {
                let is_fatal = error.stop.is_some() || script.errors.len() + 1 == MOST_ERRORS;
                script.errors.push(error);
                script.broken.push(start);
                if is_fatal {
                    break;
                }
            }
        }
        if parser.tokens.loops > open.len() {
            let brace = parser.tokens.latest.map_or(start, |(_, brace)| brace.start);
            let (variable, meaning) = script.begin_loop(count, start, &source.text);
            open.push(OpenLoop { head: count, brace, errors_before, variable, meaning });
        } else if parser.tokens.loops < open.len()
            && let Some(ended) = open.pop()
        {
            script.end_loop(&ended, count, start);
        }
    }
    while let Some(ended) = open.pop() {
        // An earlier error may have hidden the `}`.
        if script.errors.len() == ended.errors_before {
            script.errors.push(unclosed(&source.text, ended.brace));
        }
        script.end_loop(&ended, script.statements.len(), source.text.len() as u32);
    }
    script
}

impl Script {
    /// Returns the variable of the loop whose head has this number. A head with an error gets a
    /// stand-in, so that its `}` has something to match.
    fn begin_loop(&mut self, head: usize, start: u32, text: &str) -> (String, Meaning) {
        let Some(&Statement { action: Action::For(variable, range), .. }) =
            self.statements.get(head)
        else {
            let nothing = Span::new(start, start);
            self.statements.push(Statement::bare(Action::For(nothing, nothing), nothing));
            return (String::new(), Meaning::Number);
        };
        let meaning = if is_quoted(range.of(text)) { Meaning::Path } else { Meaning::Number };
        (plain_name(variable.of(text)).into_owned(), meaning)
    }

    fn end_loop(&mut self, open: &OpenLoop, end: usize, start: u32) {
        if self.statements.len() == end {
            self.statements.push(Statement::bare(Action::EndLoop, Span::new(start, start)));
        }
        let is_broken = self.errors.len() > open.errors_before;
        self.loops.insert(open.head, Loop { end, is_broken });
    }
}

/// Reads a spliced text that is one statement, which may be the `}` of a loop.
pub fn parse_statement(text: &str, budget: &Budget) -> Result<Statement, Diagnostic> {
    let mut parser = Parser::new(text, budget);
    parser.tokens.loops = 1;
    let start = parser.tokens.begin().unwrap_or(0);
    parser.statement(start)
}

/// Reads a text that is one expression, tree or language. Also says whether it may have numbers to
/// work out.
pub fn parse_operand(text: &str, budget: &Budget) -> Result<(Terms, Operand, bool), Diagnostic> {
    let mut parser = Parser::new(text, budget);
    let start = parser.tokens.begin().unwrap_or(0);
    // The grammar parses only statements, so the text is parsed as if `count` stood before it. That
    // statement takes one operand, and no other word that the operand could be mistaken for.
    let command = parser.tokens.imply(Command::Count, start);
    let statement = parser.parse(start, Some(command))?;
    match (statement.action, parser.tokens.begin()) {
        (Action::Count(operand, None), None) => {
            Ok((statement.terms, operand, statement.has_arithmetic))
        }
        (_, next) => Err(Diagnostic::error("expected one expression, and nothing after it")
            .at(next.map_or(statement.span, |next| Span::new(next, next)), "there is more")),
    }
}

/// Whether a text may have a computed name or an iterated product.
fn has_braced_number(text: &str) -> bool {
    memchr::memchr_iter(b'{', text.as_bytes()).any(|at| text[..at].ends_with(['_', '^']))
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
    /// Whether the text has a name such as `q_⊥`.
    has_bottoms: bool,
}

/// How one attempt at a statement reads its tokens.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Reading {
    /// `f(` is one token, and so is a run of plain rules. `q_⊥` is two names.
    Quick,
    /// The tokens are as they were written. `q_⊥` is one name.
    Careful,
}

impl<'a> Parser<'a> {
    fn new(text: &'a str, budget: &'a Budget) -> Parser<'a> {
        Parser {
            text,
            tokens: Statements::new(text, 0),
            budget,
            limits: budget.limits.clone(),
            words: 0,
            has_bottoms: !text.is_ascii() && (text.contains("_⊥") || text.contains("_⊤")),
        }
    }

    /// Parses the statement at `start`. A question or an operation alone gets the command that was
    /// left out.
    fn statement(&mut self, start: u32) -> Result<Statement, Diagnostic> {
        let Some(command) = self.implied_command() else { return self.parse(start, None) };
        let (tokens, words) = (self.tokens.clone(), self.words);
        let prefix = self.tokens.imply(command, start);
        match self.parse(start, Some(prefix)) {
            Ok(statement) => Ok(Statement { is_implied: true, ..statement }),
            Err(error) if error.stop.is_some() => Err(error),
            Err(_) => {
                (self.tokens, self.words) = (tokens, words);
                self.parse(start, None)
            }
        }
    }

    /// The command that the statement ahead may lack.
    fn implied_command(&self) -> Option<Command> {
        let mut tokens = self.tokens.clone().map(|(token, _)| token);
        let starts = |first: &Token| first.starts_operand() || matches!(first, Token::Block(_));
        let (first, second) = (tokens.next().filter(starts)?, tokens.next());
        if first == Token::Name && second.is_none() {
            return None;
        }
        let asks = second.into_iter().chain(tokens).any(Token::asks);
        Some(if asks { Command::Check } else { Command::Show })
    }

    /// Checks the syntax of a statement within the `open` loops.
    fn statement_in_loop(
        &mut self,
        source: &Arc<Source>,
        start: u32,
        open: &[OpenLoop],
    ) -> Result<Statement, Diagnostic> {
        let mut ahead = self.tokens.clone();
        let first: Vec<Token> = ahead.by_ref().take(3).map(|(token, _)| token).collect();
        if let [Token::Command(Command::For), ..] | [Token::Command(Command::Let), _, Token::Open] =
            first[..]
        {
            return self.statement(start);
        }
        ahead.by_ref().for_each(drop);
        let span = Span::new(start, ahead.latest.map_or(start, |(_, last)| last.end));
        if !ahead.open.is_empty() {
            return self.statement(start);
        }
        self.tokens = ahead;
        let mut names = |word: &str| {
            let named = open.iter().rfind(|own| own.variable == word);
            named.map(|own| (own.meaning.clone(), 0))
        };
        let template = template::read(self.text, span, Extent::Statement, &mut names)?;
        let sample = template.fragments[0].filled(source, &mut |hole| {
            if let Filling::Path(_) = hole.filling { "\"file\"" } else { "1" }.into()
        });
        let parsed =
            parse_statement(&sample.text, self.budget).map_err(|error| error.within(&sample))?;
        let label = parsed.clause.label.map(|label| original(&sample, label).1);
        let clause = Clause { label, ..Clause::default() };
        Ok(Statement {
            clause,
            is_question: parsed.is_question,
            ..Statement::bare(Action::Deferred, span)
        })
    }

    /// Parses the statement at `start`. A `prefix` is a token that the parser is given before those
    /// of the text.
    fn parse(
        &mut self,
        start: u32,
        prefix: Option<(Token, Span)>,
    ) -> Result<Statement, Diagnostic> {
        // Taking `f(`, or a run of plain rules, as one token saves the parser much work. But an
        // error must speak of the tokens as they were written, so a failure is parsed again without
        // that. A limit or a cancellation is no syntax error, and is passed on at once. In a list,
        // `q_⊥` has been two names since the first release, so it is one only where that fails.
        let (tokens, words) = (self.tokens.clone(), self.words);
        let parsed = self.attempt(start, prefix, Reading::Quick).or_else(|error| match error {
            ParseError::User { error } if error.stop.is_some() => Err(ParseError::User { error }),
            _ => {
                (self.tokens, self.words) = (tokens, words);
                self.attempt(start, prefix, Reading::Careful)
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
        reading: Reading,
    ) -> Result<Statement, ParseError<u32, Token, Diagnostic>> {
        let mut draft = StatementDraft { text: self.text, ..StatementDraft::default() };
        let most_words = self.limits.most_words(Limit::Nodes);
        let (joins_tokens, mut split_name) = (reading == Reading::Quick, None);
        self.words += 40;
        let tokens = std::iter::from_fn(|| {
            let run = if joins_tokens { self.tokens.take_plain_rules() } else { None };
            let (earlier, is_fresh) = (self.tokens.before, prefix.is_none());
            let (mut token, mut span) = match run {
                Some((span, _)) => (Token::PlainRules, span),
                None => prefix.take().or_else(|| self.tokens.next())?,
            };
            match token {
                Token::Name if self.has_bottoms => {
                    // No release had transducers, so there the name has no older meaning.
                    let joins = !joins_tokens
                        || self.tokens.innermost_block() == Some(BlockKind::Transducer);
                    match self.tokens.bottom_name(span, joins) {
                        Some(whole) if !joins => split_name = split_name.or(Some(whole)),
                        whole => span = whole.unwrap_or(span),
                    }
                }
                Token::Open | Token::OpenBrace | Token::Empty if is_fresh => {
                    match self.tokens.opening(token, span, earlier.map(|(own, _)| own)) {
                        Opening::Plain => {}
                        Opening::State(whole) => (token, span) = (Token::Name, whole),
                        Opening::Labels => (prefix, token) = (Some((token, span)), Token::Labels),
                    }
                }
                _ => {}
            }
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
        let has_arithmetic = self.tokens.has_times || has_braced_number(span.of(self.text));
        let (terms, clause, is_implied) = (draft.terms, draft.clause, false);
        let is_question = matches!(action, Action::Check(_) | Action::Assert(_));
        Ok(Statement {
            action,
            span,
            terms,
            clause,
            lost_subscript,
            split_name,
            has_arithmetic,
            is_implied,
            is_question,
        })
    }

    /// Explains an error, and moves on to where the next statement is likely to start.
    fn recover(&mut self, start: u32, error: ParseError<u32, Token, Diagnostic>) -> Diagnostic {
        // The next line was taken for the product's operand, but it is a statement of its own.
        if let Some((product, next)) = self.tokens.dangling {
            let restart = next.map_or(self.text.len() as u32, |word| word.start);
            self.tokens.move_to(restart);
            return lost_subscript(product, self.text);
        }
        let is_near = |word: Span| {
            [self.tokens.latest, self.tokens.before].iter().flatten().any(|&(_, span)| span == word)
        };
        // Parsing failed at or just after a command that starts a line inside brackets. Most likely
        // a bracket was left open, and that line is a new statement.
        if let Some((word, opener)) = self.tokens.restart.filter(|&(word, _)| is_near(word)) {
            self.tokens.move_to(word.start);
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
            self.tokens.move_to(word.start);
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
