//! Reads one line through the lexer of scripts. That is slower than `quick`, but it takes every
//! spelling of a tree, and it can say why a line is none.

use super::typed::TypedTree;
use crate::base::limits::{Budget, Stop};
use crate::base::{Diagnostic, Refusal, Span, decode, excerpt};
use crate::scan::batch::{Batch, MOST_EXPLAINED, Outcome, text_of};
use crate::scan::machine::{Machine, Prefix};
use crate::scan::matches::{Matches, report_matches};
use crate::syntax::lexer::{Lexer, Token, hyphenated_length, name_of, next_token};
use crate::syntax::{flaw, operator_in_tree, unclosed};

#[derive(Default)]
pub struct Careful {
    /// The open brackets: where each is, and whether it holds arguments or only groups.
    open: Vec<(u32, bool)>,
    prefixes: Vec<Prefix>,
    /// If they are wanted.
    pub matches: Option<Matches>,
    /// Whether the line has a `[`, and whether it has a label that may make it a document.
    has_brackets: bool,
    has_notation: bool,
    /// The tree of the line, while that is read a second time.
    tree: Option<TypedTree>,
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
        let explains = batch.errors.len() < MOST_EXPLAINED;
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
            Ok(_)
                if let Some(typed) = machine.typed
                    && (typed.takes_all
                        || self.has_notation && (self.has_brackets || !typed.are_ranked)) =>
            {
                self.tree = Some(TypedTree::default());
                let _ = self.run(&text, machine, budget)?;
                let (tree, finds_matches) =
                    (self.tree.take().unwrap_or_default(), self.matches.is_some());
                match tree.judged(&text, self.has_brackets, typed.judge, finds_matches, budget) {
                    Ok((is_accepted, offsets)) => {
                        batch.judge(
                            if is_accepted { Outcome::Accepted } else { Outcome::Rejected },
                            || span,
                        );
                        report_matches(offsets.into_iter(), &text, 0, batch);
                    }
                    Err(Refusal::Stopped(stop)) => return Err(stop),
                    Err(refusal) => {
                        if explains {
                            let error = Diagnostic::from(refusal)
                                .at(Span::from(0..text.len()), "this tree");
                            batch.errors.push((batch.lines, text.to_string(), error));
                        }
                        batch.judge(Outcome::Malformed, || span);
                    }
                }
            }
            Ok(tree) => {
                batch.judge(
                    if machine.accepts(tree) { Outcome::Accepted } else { Outcome::Rejected },
                    || span,
                );
                if let Some(matches) = &self.matches {
                    matches.report(&text, 0, batch);
                }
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
        (self.has_brackets, self.has_notation) = (false, false);
        if let Some(matches) = &mut self.matches {
            matches.clear();
        }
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
                (None, Some((token @ (Token::Name | Token::Quoted), name)), _) => {
                    let label = name_of(name.of(text));
                    let prefix = machine.start(&label);
                    if let Some(matches) = &mut self.matches {
                        matches.start(name.start);
                    }
                    if let Some(tree) = &mut self.tree {
                        tree.start(name);
                    }
                    let mut opener = None;
                    if let Some((sign @ (Token::Open | Token::OpenContent), bracket)) = next {
                        self.has_brackets |= sign == Token::OpenContent;
                        next = next_token(&mut lexer);
                        if next.is_some_and(|(sign, _)| sign == closes(bracket.start)) {
                            next = next_token(&mut lexer);
                        } else {
                            opener = Some(bracket.start);
                        }
                    }
                    if token == Token::Quoted
                        && let Some(typed) = machine.typed
                    {
                        self.has_notation |= typed.may_be_document(&label, opener.is_none());
                    }
                    if let Some(opener) = opener {
                        self.open.push((opener, true));
                        self.prefixes.push(prefix);
                        continue;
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
        if let Some(matches) = &mut self.matches {
            matches.finish(machine.accepts(tree));
        }
        if let Some(tree) = &mut self.tree {
            tree.finish();
        }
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
            )) => operator_in_tree(span, "languages are compared with `check L <= M`"),
            Some((_, span)) => {
                Diagnostic::error(format!("unexpected `{}` in a tree", excerpt(span.of(text))))
                    .at(span, "the tree cannot go on with this")
                    .help("each line holds one tree, such as `f(a, g(b))` or `S[NP, VP[runs]]`")
            }
        }
    }
}
