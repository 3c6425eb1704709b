//! What the grammar's rules do: collect a statement's parts, and read its numbers and fixed words.

use super::ast::{Action, Block, Clause, Declaration, Kind, Operand, Phrase, Rule, Terms};
use super::lexer::is_space;
use super::{Diagnostic, Span, excerpt};
use crate::limits::Limits;
use crate::term::MAX_RANK;
use crate::vocabulary::{Property, ScanMode, Setting, View, Word, nearest, one_of};

#[derive(Default)]
pub struct StatementDraft<'t> {
    pub text: &'t str,
    pub terms: Terms,
    pub clause: Clause,
    pub letters: Vec<Span>,
    pub items: Vec<Item>,
    /// The children of the rule being read.
    pub states: Vec<Span>,
    pub declarations: Vec<Declaration>,
}

/// A piece of `automaton { … }`.
pub enum Item {
    /// A name, and perhaps a rank.
    Word(Span, Option<Span>),
    Rule(Rule),
    LineEnd,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum List {
    Final,
    States,
    Alphabet,
}

impl StatementDraft<'_> {
    #[inline]
    pub fn node(&mut self, kind: Kind, span: Span, arity: u32, below: u32) -> u32 {
        self.terms.nodes.push(Phrase { kind, span, arity, size: below + 1 });
        below + 1
    }

    pub fn operand(&self, span: Span) -> Operand {
        Operand { root: self.terms.nodes.len() as u32 - 1, span }
    }

    /// One of a closed set of words, which messages call a `noun`.
    pub fn word<W: Word>(&self, span: Span, noun: &str) -> Result<W, Diagnostic> {
        let word = span.of(self.text);
        W::parse(word).ok_or_else(|| {
            Diagnostic::error(format!("`{}` is not a {noun}", excerpt(word)))
                .at(span, format!("expected {}", one_of(W::names())))
                .suggest(nearest(word, W::names()), "write one of those in its place")
        })
    }

    /// The nearest word to `infinite` would ask the opposite question.
    pub fn property(&self, span: Span) -> Result<Property, Diagnostic> {
        self.word(span, "property").map_err(|error| {
            let word = span.of(self.text).to_lowercase();
            match ["in", "non"].iter().find_map(|prefix| Property::parse(word.strip_prefix(prefix)?)) {
                Some(opposite) => error.help(format!("`{word}` is written `not {}`", opposite.name())),
                None => error,
            }
        })
    }

    pub fn scan_mode(&self, span: Option<Span>) -> Result<Option<ScanMode>, Diagnostic> {
        span.map(|span| self.word(span, "scan mode")).transpose()
    }

    fn digits(&self, span: Span) -> Result<Option<u64>, Diagnostic> {
        let digits = span.of(self.text).replace('_', "");
        if !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            return Err(Diagnostic::error(format!("`{}` is not a number", excerpt(span.of(self.text))))
                .at(span, "expected a whole number")
                .help("write it in digits, such as 12 or 1_000"));
        }
        Ok(digits.parse().ok())
    }

    /// A number that is too large becomes the largest, which then meets a limit.
    pub fn number(&self, span: Span) -> Result<u64, Diagnostic> {
        Ok(self.digits(span)?.unwrap_or(u64::MAX))
    }

    pub fn seed(&self, span: Span) -> Result<u64, Diagnostic> {
        let too_large = || Diagnostic::error("the seed is too large").at(span, "at most 2^64 - 1");
        self.digits(span)?.ok_or_else(|| too_large().help("choose a smaller one"))
    }

    pub fn declare(&mut self, name: Span, rank: Option<Span>) -> Result<(), Diagnostic> {
        let span = Span::new(name.start, rank.unwrap_or(name).end);
        let rank = rank.map_or(Ok(0), |rank| self.number(rank))?;
        if rank > MAX_RANK as u64 {
            return Err(Diagnostic::error("a rank is at most 65,535")
                .at(span, "this rank is larger")
                .help("write a long list with a binary symbol, as in `cons(a, cons(b, nil))`"));
        }
        self.declarations.push(Declaration { name, rank: rank as usize, span });
        Ok(())
    }

    pub fn take_declarations(&mut self) -> Vec<Declaration> {
        std::mem::take(&mut self.declarations)
    }

    pub fn derive_by(&mut self, view: View, value: Operand, by: Span) -> Result<Action, Diagnostic> {
        if view != View::Derivatives {
            return Err(Diagnostic::error(format!("the view `{}` takes no `by`", view.name()))
                .at(by, "only derivatives are taken by a word")
                .help("write `show derivatives E by f g`"));
        }
        Ok(Action::Derive(value, std::mem::take(&mut self.letters)))
    }

    /// `NAME VALUE` or `NAME = VALUE`.
    pub fn setting(&self, rest: Span) -> Result<Action, Diagnostic> {
        let is_gap = |c: char| is_space(c) || c == '=';
        let text = rest.of(self.text);
        let length = text.find(is_gap).unwrap_or(text.len());
        let name = Span::new(rest.start, rest.start + length as u32);
        let setting = match Setting::parse(&name.of(self.text).replace('-', "_")) {
            Some(setting) => setting,
            None => self.word(name, "setting")?,
        };
        let value = Span::new(rest.end - text[length..].trim_start_matches(is_gap).len() as u32, rest.end);
        match setting.assign(value.of(self.text), &mut Limits::default()) {
            Ok(()) => Ok(Action::Set(setting, value)),
            Err(message) => Err(Diagnostic::error(message)
                .at(value, "expected its value here")
                .help(format!("write `{}`", setting.help().usage))),
        }
    }

    pub fn rule(&mut self, symbol: Span, has_brackets: bool, target: Span) {
        let children = has_brackets.then(|| std::mem::take(&mut self.states));
        self.items.push(Item::Rule(Rule { symbol, children, target }));
    }

    /// Groups the items read so far into rules and lists, as one node.
    pub fn block(&mut self, keyword: Span) -> Result<u32, Diagnostic> {
        let mut block = Block { keyword, ..Block::default() };
        // The list being read, and whether it is still empty.
        let mut list: Option<(List, bool)> = None;
        let mut items = std::mem::take(&mut self.items).into_iter().peekable();
        while let Some(item) = items.next() {
            let (word, rank) = match item {
                Item::Word(word, rank) => (word, rank),
                Item::Rule(rule) => {
                    block.rules.push(rule);
                    list = None;
                    continue;
                }
                Item::LineEnd => {
                    list = None;
                    continue;
                }
            };
            let is = |keyword: &str| rank.is_none() && word.of(self.text).eq_ignore_ascii_case(keyword);
            // In `final final`, the second can only be a state.
            let is_only_member =
                list.is_some_and(|(_, is_empty)| is_empty) && !matches!(items.peek(), Some(Item::Word(..)));
            match list.map(|(kind, _)| kind) {
                _ if is("final") && !is_only_member => {
                    (list, block.has_final) = (Some((List::Final, true)), true)
                }
                None if is("states") => list = Some((List::States, true)),
                None if is("alphabet") => {
                    (list, block.symbols) = (Some((List::Alphabet, true)), Some(Vec::new()))
                }
                Some(kind) if kind == List::Alphabet || rank.is_none() => {
                    match kind {
                        List::Final => block.finals.push(word),
                        List::States => block.states.push(word),
                        List::Alphabet => self.declare(word, rank)?,
                    }
                    list = Some((kind, false));
                }
                _ => {
                    return Err(Diagnostic::error(format!(
                        "`{}` is part of no rule or list",
                        excerpt(word.of(self.text))
                    ))
                    .at(word, "expected `->` after this, or `final` before it")
                    .help(match rank {
                        Some(_) => "ranks follow `alphabet`, on a line of its own",
                        None => "an automaton is written `automaton { a -> q, f(q, q) -> q, final q }`",
                    }));
                }
            }
        }
        block.symbols = block.symbols.map(|_| self.take_declarations());
        self.terms.blocks.push(block);
        Ok(self.node(Kind::Block, keyword, 0, 0))
    }
}
