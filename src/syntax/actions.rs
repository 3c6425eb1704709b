//! The code that the rules of `grammar/script.lalrpop` call.
//!
//! A rule does not build a tree and hand it up. It appends to one [`StatementDraft`], and hands up
//! only a size or a span. Terms are appended in postorder, each phrase with the size of its
//! subtree:
//!
//! ```text
//! f(a, g(b))   phrases   a  b  g  f
//!              sizes     1  1  2  4
//! ```
//!
//! To the grammar, numbers and words such as `empty` are just names. They are read here, so that a
//! wrong one gets an error of its own.

use super::ast::{Action, Clause, Declaration, Operand, Phrase, PhraseKind, Terms};
use super::lexer::is_space;
use crate::base::limits::Limits;
use crate::base::{Diagnostic, Span, excerpt, nearest, one_of};
use crate::syntax::vocabulary::{Heading, Property, ScanMode, Setting, View, Word};
use crate::term::MAX_RANK;

/// The parts of the statement that is being parsed.
#[derive(Default)]
pub struct StatementDraft<'t> {
    pub text: &'t str,
    pub terms: Terms,
    pub clause: Clause,
    /// The symbols after `by` in `show derivatives E by f g`, or the parameters of a definition.
    pub letters: Vec<Span>,
    /// The items of the blocks that are still open. Those of each block start with an `Opening`.
    pub items: Vec<Item>,
    pub declarations: Vec<Declaration>,
}

/// A piece of a block, such as `automaton { … }`. The sides of a rule are not kept here, but among
/// the terms.
#[derive(Clone, Copy)]
pub enum Item {
    Opening,
    /// A name, and perhaps a rank.
    Word(Span, Option<Span>),
    /// Braces around the words before it.
    Braces(Span),
    Heading(Heading, Span),
    /// A rule, and whether its right side has arguments.
    Rule(bool),
    /// The `->` or `=` of the rule before it, in a block other than an automaton.
    Sign(Span),
    /// This many rules of a grammar, which the parser took as one token.
    PlainRules(u32),
    /// A line that holds one term, with no `->` or `=`.
    Term(Span),
    LineEnd,
}

impl StatementDraft<'_> {
    /// Appends a phrase whose children are the last `arity` terms, which have `below` phrases in
    /// all. Returns the size of the new term.
    #[inline]
    pub fn node(&mut self, kind: PhraseKind, span: Span, arity: u32, below: u32) -> u32 {
        self.terms.nodes.push(Phrase { kind, span, arity, size: below + 1 });
        below + 1
    }

    /// Appends a phrase with square brackets, and returns its size. `labels` is the size of the set
    /// of labels before the `[`, or 0 if a single name stands there. `content` is the size of what
    /// is between the brackets, or 0 if nothing is.
    pub fn bracketed(&mut self, span: Span, labels: u32, content: u32) -> u32 {
        self.terms.bracketed.push(self.terms.nodes.len() as u32);
        let kind = if labels > 0 { PhraseKind::OpenNode } else { PhraseKind::Node };
        self.node(kind, span, u32::from(labels > 0) + u32::from(content > 0), labels + content)
    }

    /// Makes the last term an operand.
    pub fn operand(&self, span: Span) -> Operand {
        Operand { root: self.terms.nodes.len() as u32 - 1, span }
    }

    /// Reads a word from a fixed set, such as the formats. An error calls such a word a `noun`.
    pub fn word<W: Word>(&self, span: Span, noun: &str) -> Result<W, Diagnostic> {
        let word = span.of(self.text);
        W::parse(word).ok_or_else(|| {
            Diagnostic::error(format!("`{}` is not a {noun}", excerpt(word)))
                .at(span, format!("expected {}", one_of(W::names())))
                .suggest(nearest(word, W::names()), "write one of those in its place")
        })
    }

    /// Reads a property. An error would usually suggest the nearest known word, but for `nonempty`
    /// that is `empty`, which asks the opposite question. So such a word is answered with
    /// `not empty`.
    pub fn property(&self, span: Span) -> Result<Property, Diagnostic> {
        let words: Vec<&str> = span.of(self.text).split_whitespace().collect();
        if let Some(property) = Property::parse(&words.join(" ")) {
            return Ok(property);
        }
        self.word(span, "property").map_err(|error| {
            let word = span.of(self.text).to_lowercase();
            match ["in", "non", "un"]
                .iter()
                .find_map(|prefix| Property::parse(word.strip_prefix(prefix)?))
            {
                Some(opposite) => {
                    error.help(format!("`{word}` is written `not {}`", opposite.name()))
                }
                None if word == "closed" => {
                    error.help("name the rewriting system: `L is closed under R`")
                }
                None if word == "isomorphic" => {
                    error.help("name the other automaton: `A is isomorphic to B`")
                }
                None if word.starts_with("top") => {
                    error.suggest(Some("top-down deterministic"), "")
                }
                None if word.starts_with("bottom") => {
                    error.help("`is deterministic` is about the bottom-up automaton")
                }
                None if word == "path" => error.suggest(Some("path-closed"), ""),
                None => error,
            }
        })
    }

    /// Checks that the word before `under` is `closed`.
    pub fn closed(&self, span: Span) -> Result<(), Diagnostic> {
        if span.of(self.text).eq_ignore_ascii_case("closed") {
            return Ok(());
        }
        Err(Diagnostic::error(format!("`{}` takes no `under`", excerpt(span.of(self.text))))
            .at(span, "expected `closed`")
            .help("the question is written `L is closed under R`"))
    }

    /// Checks that the word before `to` is `isomorphic`.
    pub fn isomorphic(&self, span: Span) -> Result<(), Diagnostic> {
        if span.of(self.text).eq_ignore_ascii_case("isomorphic") {
            return Ok(());
        }
        Err(Diagnostic::error(format!("`{}` takes no `to`", excerpt(span.of(self.text))))
            .at(span, "expected `isomorphic`")
            .help("write `A is isomorphic to B`, or `L == M` for the same trees"))
    }

    /// `explain top-down t in L`
    pub fn directed_run(&mut self, view: View, tree: Operand, language: Operand) -> Action {
        self.clause.direction = Some(view);
        Action::ExplainRun(tree, language)
    }

    pub fn scan_mode(&self, span: Option<Span>) -> Result<Option<ScanMode>, Diagnostic> {
        span.map(|span| self.word(span, "scan mode")).transpose()
    }

    /// Reads a whole number. Gives `None` if it does not fit in 64 bits.
    fn digits(&self, span: Span) -> Result<Option<u64>, Diagnostic> {
        let digits = span.of(self.text).replace('_', "");
        if !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            return Err(Diagnostic::error(format!(
                "`{}` is not a number",
                excerpt(span.of(self.text))
            ))
            .at(span, "expected a whole number")
            .help("write it in digits, such as 12 or 1_000"));
        }
        Ok(digits.parse().ok())
    }

    /// Reads a count, a size or a rank. One that does not fit becomes `u64::MAX`, so that it is
    /// refused by the limit that applies where it is used.
    pub fn number(&self, span: Span) -> Result<u64, Diagnostic> {
        Ok(self.digits(span)?.unwrap_or(u64::MAX))
    }

    pub fn seed(&self, span: Span) -> Result<u64, Diagnostic> {
        let too_large = || Diagnostic::error("the seed is too large").at(span, "at most 2^64 - 1");
        self.digits(span)?.ok_or_else(|| too_large().help("choose a smaller one"))
    }

    pub fn declare(&mut self, name: Span, rank: Option<Span>) -> Result<(), Diagnostic> {
        let span = Span::new(name.start, rank.unwrap_or(name).end);
        // A rank can be written as empty arguments: `f(,)` has one more than it has commas.
        let gaps = |rank: Span| {
            rank.of(self.text)
                .starts_with('(')
                .then(|| rank.of(self.text).matches(',').count() as u64 + 1)
        };
        let rank = rank.map_or(Ok(0), |rank| gaps(rank).map_or_else(|| self.number(rank), Ok))?;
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

    pub fn define(&mut self, name: Span, body: Operand) -> Action {
        Action::Define(name, std::mem::take(&mut self.letters), body)
    }

    pub fn derive_by(
        &mut self,
        view: View,
        value: Operand,
        by: Span,
    ) -> Result<Action, Diagnostic> {
        if view != View::Derivatives {
            return Err(Diagnostic::error(format!("the view `{}` takes no `by`", view.name()))
                .at(by, "only derivatives are taken by a word")
                .help("write `show derivatives E by f g`"));
        }
        Ok(Action::Derive(value, std::mem::take(&mut self.letters)))
    }

    /// Reads what follows `set`, which is `NAME VALUE` or `NAME = VALUE`.
    pub fn setting(&self, rest: Span) -> Result<Action, Diagnostic> {
        let is_gap = |c: char| is_space(c) || c == '=';
        let text = rest.of(self.text);
        let length = text.find(is_gap).unwrap_or(text.len());
        let name = Span::new(rest.start, rest.start + length as u32);
        let setting = match Setting::parse(&name.of(self.text).replace('-', "_")) {
            Some(setting) => setting,
            None => self.word(name, "setting")?,
        };
        let value =
            Span::new(rest.end - text[length..].trim_start_matches(is_gap).len() as u32, rest.end);
        match setting.assign(value.of(self.text), &mut Limits::default()) {
            Ok(()) => Ok(Action::Set(setting, value)),
            Err(message) => Err(Diagnostic::error(message)
                .at(value, "expected its value here")
                .help(format!("write `{}`", setting.help().usage))),
        }
    }
}
