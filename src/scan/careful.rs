//! One line at a time through the lexer of scripts: every spelling of a tree, and the reason when
//! a line is none.

use super::batch::{Batch, Outcome, text_of};
use super::machine::{Machine, Prefix};
use super::matches::Matches;
use crate::base::limits::{Budget, Stop};
use crate::base::{Diagnostic, Span, decode, excerpt};
use crate::syntax::lexer::{Lexer, Token, hyphenated_length, name_of, next_token};
use crate::syntax::{flaw, operator_in_tree, unclosed};

#[derive(Default)]
pub struct Careful {
    /// The open brackets: where each is, and whether it holds arguments or only groups.
    open: Vec<(u32, bool)>,
    prefixes: Vec<Prefix>,
    /// If they are wanted.
    pub matches: Option<Matches>,
}

/// The token at which a line stops being a tree, or `None` at its end.
type Slip = Option<(Token, Span)>;

impl Careful {
    pub fn line(
        &mut self,
        bytes: &[u8],
        span: Span,
        machine: &mut Machine,
        batch: &mut Batch,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let explains = batch.errors.len() < super::MOST_EXPLAINED;
        let Some(text) = text_of(bytes) else {
            let at = str::from_utf8(bytes).err().map_or(0, |error| error.valid_up_to());
            let error = decode::mixed_encodings().at(Span::from(at..at + 3), "this is not UTF-8");
            batch.errors.extend(
                explains.then(|| (batch.lines, String::from_utf8_lossy(bytes).into_owned(), error)),
            );
            batch.judge(Outcome::Malformed, || span);
            return Ok(());
        };
        if next_token(&mut Lexer::new(&text)).is_none() {
            return Ok(());
        }
        match self.run(&text, machine, budget)? {
            Ok(tree) => {
                batch.judge(
                    if machine.accepts(tree) { Outcome::Accepted } else { Outcome::Rejected },
                    || span,
                );
                self.matches.iter().for_each(|matches| matches.report(&text, 0, batch));
            }
            Err(slip) => {
                batch.errors.extend(
                    explains.then(|| (batch.lines, text.to_string(), self.diagnose(&text, slip))),
                );
                batch.judge(Outcome::Malformed, || span);
            }
        }
        Ok(())
    }

    fn run(
        &mut self,
        text: &str,
        machine: &mut Machine,
        budget: &Budget,
    ) -> Result<Result<Prefix, Slip>, Stop> {
        self.open.clear();
        self.prefixes.clear();
        self.matches.iter_mut().for_each(Matches::clear);
        let mut lexer = Lexer::new(text);
        let mut next = next_token(&mut lexer);
        // The subtree just finished, if the next token must be a `,`, a closing bracket or the end.
        let mut finished: Option<Prefix> = None;
        loop {
            machine.charge(budget)?;
            // Between square brackets, hyphens join the words of a label.
            let is_unranked = self
                .open
                .last()
                .is_some_and(|&(opener, _)| text.as_bytes()[opener as usize] == b'[');
            if let Some((Token::Name, name)) = &mut next
                && let length @ 1.. = hyphenated_length(lexer.remainder())
                && (is_unranked || lexer.remainder()[length..].trim_start().starts_with('['))
            {
                lexer.bump(length);
                name.end += length as u32;
            }
            let token = std::mem::replace(&mut next, next_token(&mut lexer));
            let closes = |opener: u32| match text.as_bytes()[opener as usize] {
                b'(' => Token::Close,
                b'[' => Token::CloseContent,
                _ => Token::CloseBrace,
            };
            finished = match (finished, token, self.open.last().copied()) {
                (None, Some((Token::Name | Token::Quoted, name)), _) => {
                    let prefix = machine.start(&name_of(name.of(text)));
                    self.matches.iter_mut().for_each(|matches| matches.start(name.start));
                    if let Some((Token::Open | Token::OpenContent, bracket)) = next {
                        next = next_token(&mut lexer);
                        if next.is_none_or(|(sign, _)| sign != closes(bracket.start)) {
                            self.open.push((bracket.start, true));
                            self.prefixes.push(prefix);
                            continue;
                        }
                        next = next_token(&mut lexer);
                    }
                    self.finish(prefix, machine)
                }
                (None, Some((Token::Open | Token::OpenBrace, bracket)), _) => {
                    self.open.push((bracket.start, false));
                    None
                }
                (Some(tree), Some((sign, _)), Some((opener, true)))
                    if sign == Token::Comma || sign == closes(opener) =>
                {
                    let prefix = self.prefixes.pop().unwrap_or_default();
                    let prefix = machine.apply(prefix, tree, &mut self.prefixes);
                    if sign == Token::Comma {
                        self.prefixes.push(prefix);
                        None
                    } else {
                        self.open.pop();
                        self.finish(prefix, machine)
                    }
                }
                (Some(_), Some((sign, _)), Some((opener, false))) if sign == closes(opener) => {
                    self.open.pop();
                    finished
                }
                (Some(tree), None, None) => return Ok(Ok(tree)),
                _ => return Ok(Err(token)),
            };
        }
    }

    /// The offset at which a line stops being a tree, if it does.
    pub fn slip(
        &mut self,
        text: &str,
        machine: &mut Machine,
        budget: &Budget,
    ) -> Result<Option<usize>, Stop> {
        Ok(self
            .run(text, machine, budget)?
            .err()
            .map(|slip| slip.map_or(text.len(), |(_, span)| span.end as usize)))
    }

    fn finish(&mut self, tree: Prefix, machine: &Machine) -> Option<Prefix> {
        self.matches.iter_mut().for_each(|matches| matches.finish(machine.accepts(tree)));
        Some(tree)
    }

    fn diagnose(&self, text: &str, slip: Slip) -> Diagnostic {
        match slip {
            None => unclosed(text, self.open.last().map_or(0, |&(opener, _)| opener)),
            Some((Token::Bad(kind), span)) => flaw(kind, span, text),
            Some((
                Token::Union
                | Token::Product
                | Token::Closure
                | Token::Empty
                | Token::Placeholder
                | Token::Any
                | Token::Not
                | Token::And,
                span,
            )) => operator_in_tree(span),
            Some((_, span)) => {
                Diagnostic::error(format!("unexpected `{}` in a tree", excerpt(span.of(text))))
                    .at(span, "the tree cannot go on with this")
                    .help("each line holds one tree, such as `f(a, g(b))` or `S[NP, VP[runs]]`")
            }
        }
    }
}
