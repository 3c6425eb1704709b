//! VATA's `.vtf` format, whose `@NTA` sections are tree automata.
//!
//! ```text
//! @NTA
//! %Root q
//! q f (p p)
//! p a
//! ```
//!
//! A rule has its target first, so these are `f(p, p) -> q` and `a -> p`. A key such as `%Root` is
//! followed by its values. There are two dialects. If a section has the key `%Transitions`, each
//! key's values run on to the next key. Otherwise they end with their line, and all other lines are
//! rules.

use super::remarks::choose;
use crate::automaton::{Automaton, Draft, State};
use crate::base::limits::{Budget, Limit};
use crate::base::{Diagnostic, Span, excerpt};
use crate::syntax::lexer::plain_name;
use crate::term::name::composed;
use crate::term::{Alphabet, MAX_RANK};
use logos::Logos;
use std::borrow::Cow;

#[derive(Logos, Clone, Copy, PartialEq, Eq)]
#[logos(skip r"[ \t\x0c\x1a\u{a0}\u{200b}\u{feff}]+|\\[ \t]*(\r\n|\n|\r)")]
#[logos(skip(r"#[^\r\n]*", allow_greedy = true))]
enum VtfToken {
    #[regex(r#"@[^\s#()"]*"#)]
    SectionKind,
    #[regex(r#"%[^\s#()"]*"#)]
    Key,
    #[regex(r#"[^\s#()"@%\x1a\u{200b}\u{feff}][^\s#()"]*"#)]
    Word,
    #[regex(r#""([^"\\\r\n]|\\[^\r\n])*"|“[^”\r\n]*”"#)]
    Quoted,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[regex(r"[\r\n]+")]
    LineEnd,
}

type Item = (VtfToken, Span);

/// The kind of the first section, such as `@NTA`, if the text starts with one.
pub fn first_kind(text: &str) -> Option<&str> {
    let (token, span) =
        VtfToken::lexer(text).spanned().find(|(token, _)| *token != Ok(VtfToken::LineEnd))?;
    if token == Ok(VtfToken::SectionKind) { Some(&text[span]) } else { None }
}

/// The tree automaton called `name`, or else the first. The text must have a [`first_kind`].
pub fn read(
    text: &str,
    name: Option<&str>,
    remarks: &mut Vec<Diagnostic>,
    budget: &Budget,
) -> Result<Automaton, Diagnostic> {
    let items = tokens(text, budget)?;
    let sections = || {
        items
            .chunk_by(|_, next| next.0 != VtfToken::SectionKind)
            .filter(|section| section[0].0 == VtfToken::SectionKind)
    };
    let automata: Vec<&[Item]> =
        sections().filter(|section| section[0].1.of(text) == "@NTA").collect();
    if automata.is_empty() {
        let kind = sections().next().map_or(Span::default(), |section| section[0].1);
        return Err(Diagnostic::error(format!(
            "this is a VTF file of kind `{}`, which is not read",
            excerpt(kind.of(text))
        ))
        .at(kind, "expected `@NTA`")
        .help("of VATA's and Mata's kinds, only `@NTA` is a tree automaton"));
    }
    let name_of_section = |section: &&[Item]| {
        let named = section.windows(2).find(|pair| pair[0].1.of(text) == "%Name");
        let item = named.map_or(section[0], |pair| pair[1]);
        (name_of(item, text), item.1)
    };
    let chosen = choose(&automata.iter().map(name_of_section).collect::<Vec<_>>(), name, remarks)?;
    Section { text, draft: Draft::default(), declared: Alphabet::default() }.read(
        automata[chosen],
        remarks,
        budget,
    )
}

fn tokens(text: &str, budget: &Budget) -> Result<Vec<Item>, Diagnostic> {
    let mut items = Vec::new();
    for (token, span) in VtfToken::lexer(text).spanned() {
        let span = Span::from(span);
        budget.spend(2)?;
        budget.allow_words(
            Limit::Rules,
            3 * items.len() as u64,
            "the number of rules in the file",
        )?;
        items.push((
            token.map_err(|()| unexpected(span, "a name, or quotes that close on their line"))?,
            span,
        ));
    }
    Ok(items)
}

struct Section<'t> {
    text: &'t str,
    draft: Draft,
    declared: Alphabet,
}

impl<'t> Section<'t> {
    fn read(
        mut self,
        items: &[Item],
        remarks: &mut Vec<Diagnostic>,
        budget: &Budget,
    ) -> Result<Automaton, Diagnostic> {
        let text = self.text;
        let has_key = |key: &str| items.iter().any(|&(_, span)| span.of(text) == key);
        if !has_key("%Root") {
            return Err(Diagnostic::error("this automaton has no `%Root`")
                .at(items[0].1, "it starts here")
                .help("list its final states, as in `%Root q`"));
        }
        let keys_run_on = has_key("%Transitions");
        let mut key = "%Transitions";
        for mut line in items[1..].split(|&(token, _)| token == VtfToken::LineEnd) {
            budget.spend(8)?;
            match *line {
                [(VtfToken::Key, span), ref rest @ ..] => {
                    (key, line) = (span.of(text), rest);
                    if !["%Root", "%States", "%Alphabet", "%Name", "%Transitions"].contains(&key) {
                        let warning = Diagnostic::warning(format!("`{}` is skipped", excerpt(key)));
                        remarks.push(
                            warning
                                .at(span, "a tree automaton has no such key")
                                .help("final states follow `%Root`"),
                        );
                    }
                }
                _ if keys_run_on => {}
                _ => key = "%Transitions",
            }
            match key {
                "%Transitions" if !line.is_empty() => self.rule(line)?,
                "%Root" | "%States" | "%Alphabet" => {
                    for &item in line {
                        self.declare(key, item)?;
                    }
                }
                _ => {}
            }
        }
        // The rules win over a declared rank, as in a Timbuk file.
        let (mut kept, used) = (Alphabet::default(), &self.draft.alphabet);
        for symbol in self.declared.symbols() {
            let (name, rank) = (self.declared.name(symbol), self.declared.rank(symbol));
            if used.named(name).next().is_none() || used.find(name, rank).is_some() {
                kept.add(name, rank);
            }
        }
        self.draft.declare_first(kept);
        Ok(self.draft.finish(budget)?)
    }

    /// Reads an entry of the list after `key`. It may have `:` and a rank after it.
    fn declare(&mut self, key: &str, item: Item) -> Result<(), Diagnostic> {
        let whole = self.name(item, "a name")?;
        let ranked = whole.rsplit_once(':').filter(|_| item.0 == VtfToken::Word);
        let ranked = ranked.and_then(|(name, rank)| Some((name, rank.parse::<u16>().ok()?)));
        if key == "%Alphabet" {
            if let Some((name, rank)) = ranked {
                self.declared.add(name, rank.into());
            }
            return Ok(());
        }
        let state = self
            .draft
            .state(ranked.filter(|&(_, rank)| rank == 0).map_or(&whole, |(name, _)| name));
        if key == "%Root" {
            self.draft.set_final(state);
        }
        Ok(())
    }

    /// Reads `target symbol (children)`. One child or none needs no brackets.
    fn rule(&mut self, line: &[Item]) -> Result<(), Diagnostic> {
        let (target, symbol, children) = match *line {
            [target, symbol, (VtfToken::Open, _), ref children @ .., (VtfToken::Close, _)] => {
                (target, symbol, children)
            }
            [target, symbol, ref children @ ..] if children.len() < 2 => (target, symbol, children),
            _ => {
                return Err(unexpected(
                    line[line.len() - 1].1,
                    "a state, a symbol, and its children in brackets",
                ));
            }
        };
        if let Some(&(_, span)) = children.get(MAX_RANK) {
            return Err(unexpected(span, "at most 65,535 states"));
        }
        let (target, name) = (self.state(target)?, self.name(symbol, "a symbol")?.into_owned());
        let children: Vec<State> =
            children.iter().map(|&child| self.state(child)).collect::<Result<_, _>>()?;
        let symbol = self.draft.alphabet.add(&name, children.len());
        self.draft.rule(symbol, &children, target);
        Ok(())
    }

    fn state(&mut self, item: Item) -> Result<State, Diagnostic> {
        let name = self.name(item, "a state")?;
        Ok(self.draft.state(&name))
    }

    fn name(&self, item: Item, what: &str) -> Result<Cow<'t, str>, Diagnostic> {
        match item.0 {
            VtfToken::Word | VtfToken::Quoted => Ok(name_of(item, self.text)),
            _ => Err(unexpected(item.1, what)),
        }
    }
}

fn name_of((token, span): Item, text: &str) -> Cow<'_, str> {
    if token != VtfToken::Quoted {
        return plain_name(span.of(text));
    }
    let mut chars = span.of(text).chars();
    let (_, _, mut name) = (chars.next(), chars.next_back(), String::new());
    while let Some(c) = chars.next() {
        let is_escape = c == '\\' && chars.as_str().starts_with(['"', '\\']);
        name.extend(if is_escape { chars.next() } else { Some(c) });
    }
    composed(name.into())
}

fn unexpected(span: Span, what: &str) -> Diagnostic {
    Diagnostic::error("this line of a VTF file cannot be read")
        .at(span, format!("expected {what}"))
        .help("each rule has a line, with its target first: `q f (p p)`")
}
