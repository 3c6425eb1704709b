//! The sections of a Timbuk file, read as they stand.
//!
//! One loop takes a heading and reads up to the next. A file has one `Ops`, any number of automata,
//! and perhaps sections about rewriting. Those are kept as an [`Aside`], unread, so that a fault in
//! one of them does not keep anyone from the automata. Nothing is checked against anything else
//! yet, which is left to `read`.

use super::headings::{HEADINGS, Seen, is_used_as_state};
use super::tokens::{TimbukToken, Tokens, range};
use crate::automaton::{Draft, State};
use crate::base::limits::{Budget, Limit};
use crate::base::store::Id;
use crate::base::{Diagnostic, Span, excerpt};
use crate::syntax::Recent;
use crate::syntax::lexer::plain_name;
use crate::term::{Alphabet, MAX_RANK};
use std::borrow::Cow;

#[derive(Default)]
pub struct Ops {
    pub alphabet: Alphabet,
    /// Where each symbol is declared.
    pub spans: Vec<Span>,
    /// The names without a rank, which the rules then give.
    pub rankless: Vec<Span>,
    pub is_present: bool,
}

/// One automaton of the file.
#[derive(Default)]
pub struct Written {
    pub heading: Span,
    pub name: Span,
    pub draft: Draft,
    /// Where each symbol of the draft is first used.
    pub first_uses: Vec<Span>,
    /// Rules `x -> q`, which may turn out to be ε-rules.
    pub bare_rules: Vec<(Span, State)>,
    pub declared_states: usize,
    pub first_undeclared_state: Option<Span>,
    pub seen: Seen,
    /// The first comment that looks like a rule for the symbol `%`.
    pub percent_rule: Option<Span>,
}

impl Written {
    #[inline]
    fn state(&mut self, name: &str, span: Span) -> State {
        let state = self.draft.state(name);
        if state.index() >= self.declared_states {
            self.first_undeclared_state.get_or_insert(span);
        }
        state
    }

    #[inline]
    pub fn rule(&mut self, name: &str, span: Span, children: &[State], target: State) {
        let symbol = self.draft.alphabet.add(name, children.len());
        if symbol.index() == self.first_uses.len() {
            self.first_uses.push(span);
        }
        self.draft.rule(symbol, children, target);
    }
}

/// A section that is no part of an automaton, and is read only if it is asked for.
pub struct Aside<'t> {
    pub keyword: &'static str,
    pub heading: Span,
    /// Its tokens, from the first one after the heading.
    pub tokens: Tokens<'t>,
    /// The next heading, or the end of the file.
    pub end: Span,
}

pub struct Specification<'t> {
    pub text: &'t str,
    pub ops: Ops,
    pub(super) automata: Vec<Written>,
    pub asides: Vec<Aside<'t>>,
}

impl<'t> Specification<'t> {
    pub fn read(text: &'t str, budget: &Budget) -> Result<Specification<'t>, Diagnostic> {
        let mut reader =
            Sections { tokens: Tokens::new(text)?, budget, ops: Ops::default(), rules: 0 };
        let (mut automata, mut asides) = (Vec::<Written>::new(), Vec::new());
        while reader.tokens.token != TimbukToken::End {
            let Some(keyword) = reader.tokens.heading() else {
                return Err(
                    reader.expected("a section such as `Ops`, `Automaton` or `Transitions`")
                );
            };
            reader.tokens.regexp_depth = if keyword.ends_with("Regexp") { Some(0) } else { None };
            let heading = reader.tokens.advance()?;
            match keyword {
                "Ops" => reader.ops()?,
                "Automaton" => {
                    let next = reader.tokens.ahead();
                    let is_named = reader.tokens.token == TimbukToken::Word
                        && (!matches!(reader.tokens.heading(), Some("States" | "Final"))
                            || (!reader.tokens.starts_line()
                                && next.starts_line()
                                && next.word() == "States"));
                    let name = if is_named { reader.tokens.advance()? } else { heading };
                    budget.allow_words(
                        Limit::Rules,
                        200 * automata.len() as u64,
                        "the number of automata",
                    )?;
                    automata.push(Written { heading, name, ..Written::default() });
                }
                "Description" => reader.skip_until(&[
                    "States",
                    "Final",
                    "Transitions",
                    "Prior",
                    "Ops",
                    "Automaton",
                ])?,
                "Approximation" => {
                    asides.push(reader.aside(keyword, heading, asides.len())?);
                    // An approximation has a `States` of its own, so until the next `Automaton`
                    // every section is set aside.
                    while let Some(keyword) =
                        reader.tokens.heading().filter(|&keyword| keyword != "Automaton")
                    {
                        let heading = reader.tokens.advance()?;
                        asides.push(reader.aside(keyword, heading, asides.len())?);
                    }
                }
                "States" | "Final" | "Transitions" | "Prior" => {
                    let mut written = automata.pop().unwrap_or(Written {
                        heading,
                        name: heading,
                        ..Written::default()
                    });
                    match keyword {
                        "States" => reader.states(&mut written, false)?,
                        "Final" => reader.finals(&mut written)?,
                        _ => reader.rules(&mut written)?,
                    }
                    automata.push(written);
                }
                _ => asides.push(reader.aside(keyword, heading, asides.len())?),
            }
        }
        Ok(Specification { text, ops: reader.ops, automata, asides })
    }

    pub fn automaton_names(&self) -> Vec<(Cow<'t, str>, Span)> {
        self.automata
            .iter()
            .map(|automaton| (plain_name(automaton.name.of(self.text)), automaton.name))
            .collect()
    }
}

struct Sections<'t, 'a> {
    tokens: Tokens<'t>,
    budget: &'a Budget,
    ops: Ops,
    rules: u64,
}

impl<'t> Sections<'t, '_> {
    /// Takes the next entry's first word, unless the section `ends` here.
    #[inline]
    fn entry(&mut self, ends: impl Fn(&Tokens) -> bool) -> Result<Option<Span>, Diagnostic> {
        self.budget.spend(8)?;
        while self.eat(TimbukToken::Comma)? {}
        if self.tokens.token != TimbukToken::Word || ends(&self.tokens) {
            return Ok(None);
        }
        self.tokens.advance().map(Some)
    }

    #[inline]
    fn eat(&mut self, token: TimbukToken) -> Result<bool, Diagnostic> {
        Ok(self.tokens.token == token && self.tokens.advance().map(|_| true)?)
    }

    #[inline]
    fn expect(&mut self, token: TimbukToken, what: &str) -> Result<Span, Diagnostic> {
        if self.tokens.token == token { self.tokens.advance() } else { Err(self.expected(what)) }
    }

    #[cold]
    fn expected(&self, what: &str) -> Diagnostic {
        let found = match self.tokens.token {
            TimbukToken::End => "end of file".into(),
            _ => format!("`{}`", excerpt(self.tokens.span.of(self.tokens.text))),
        };
        Diagnostic::error(format!("unexpected {found} in a Timbuk file"))
            .at(self.tokens.span, format!("expected {what}"))
            .help(
                "a file has `Ops a:0 f:2`, `Automaton A`, `States q`, `Final States q`, and \
                   `Transitions` such as `f(q, q) -> q`",
            )
    }

    /// Sets aside the section whose heading was just read. `others` counts those before it, since
    /// their memory is limited.
    fn aside(
        &mut self,
        keyword: &'static str,
        heading: Span,
        others: usize,
    ) -> Result<Aside<'t>, Diagnostic> {
        self.budget.allow_words(Limit::Rules, 32 * others as u64, "the number of sections")?;
        let tokens = self.tokens.clone();
        self.skip_until(&HEADINGS)?;
        Ok(Aside { keyword, heading, tokens, end: self.tokens.span })
    }

    fn skip_until(&mut self, headings: &[&str]) -> Result<(), Diagnostic> {
        while self.tokens.token != TimbukToken::End {
            let is_heading = self.tokens.heading().is_some_and(|found| {
                let is_symbol =
                    !self.tokens.starts_line() && self.ops.alphabet.find(found, 0).is_some();
                headings.contains(&found) && !is_symbol
            });
            if is_heading {
                break;
            }
            self.budget.spend(4)?;
            let word = self.tokens.word();
            if let Some(depth) = &mut self.tokens.regexp_depth {
                *depth =
                    (*depth + word.matches('[').count()).saturating_sub(word.matches(']').count());
            }
            self.tokens.advance()?;
        }
        Ok(())
    }

    /// The number after a `:`, if there is one.
    #[inline]
    fn rank(&mut self) -> Result<Option<usize>, Diagnostic> {
        if !self.eat(TimbukToken::Colon)? {
            return Ok(None);
        }
        let rank = plain_name(self.tokens.span.of(self.tokens.text))
            .parse()
            .ok()
            .filter(|&rank| rank <= MAX_RANK);
        let rank = rank.ok_or_else(|| self.expected("a rank from 0 to 65,535"))?;
        self.tokens.advance()?;
        Ok(Some(rank))
    }

    fn ops(&mut self) -> Result<(), Diagnostic> {
        self.ops.is_present = true;
        loop {
            if let Some(percent) = self.tokens.skipped_percent(is_rank) {
                self.tokens.return_to(percent);
            }
            let Some(name) = self.entry(|tokens| tokens.ends_symbols())? else { return Ok(()) };
            let Some(rank) = self.rank()? else {
                self.ops.rankless.push(name);
                continue;
            };
            if self.ops.alphabet.add(&plain_name(name.of(self.tokens.text)), rank).index()
                == self.ops.spans.len()
            {
                self.ops.spans.push(name);
            }
        }
    }

    fn finals(&mut self, written: &mut Written) -> Result<(), Diagnostic> {
        self.tokens.advance()?;
        written.seen.finals = true;
        self.states(written, true)
    }

    fn states(&mut self, written: &mut Written, are_final: bool) -> Result<(), Diagnostic> {
        written.seen.states |= !are_final;
        while let Some(name) = self.entry(|tokens| {
            tokens.ends_states(written.seen, |word| written.draft.find_state(word).is_some())
        })? {
            let states = match self.range(written, name)? {
                Some(states) => states,
                None => vec![self.state(written, name)?],
            };
            if are_final {
                for state in states {
                    written.draft.set_final(state);
                }
            } else {
                (written.declared_states, written.first_undeclared_state) =
                    (written.draft.state_count(), None);
            }
        }
        Ok(())
    }

    /// The states of the range that was just read, unless the rules use it as one name.
    fn range(
        &mut self,
        written: &mut Written,
        span: Span,
    ) -> Result<Option<Vec<State>>, Diagnostic> {
        let (text, name) = (self.tokens.text, plain_name(span.of(self.tokens.text)));
        let Some((stem, first, last)) = range(&name).filter(|_| !is_used_as_state(text, &name))
        else {
            return Ok(None);
        };
        let length = last.checked_sub(first).ok_or_else(|| {
            Diagnostic::error("this range of states is empty")
                .at(span, "it ends before it starts")
                .help("write the smaller number first")
        })?;
        let words = length
            .saturating_add(written.draft.state_count() as u64)
            .saturating_mul(16 + stem.len() as u64);
        (self.budget.allow_words(Limit::Rules, words, "the number of states"))
            .and_then(|()| self.budget.spend(text.len()))
            .map_err(|stop| Diagnostic::from(stop).at(span, "in this range"))?;
        self.rank()?;
        Ok(Some(
            (first..=last).map(|number| written.state(&format!("{stem}{number}"), span)).collect(),
        ))
    }

    /// The state whose name was just read. Some tools write `:0` after it, which is skipped.
    #[inline]
    fn state(&mut self, written: &mut Written, name: Span) -> Result<State, Diagnostic> {
        self.rank()?;
        Ok(written.state(&plain_name(name.of(self.tokens.text)), name))
    }

    #[inline]
    fn expect_state(
        &mut self,
        written: &mut Written,
        recent: &mut Recent<State>,
    ) -> Result<State, Diagnostic> {
        let (text, name) = (self.tokens.text, self.expect(TimbukToken::Word, "a state")?);
        if self.tokens.token == TimbukToken::Colon {
            return self.state(written, name);
        }
        recent.get_or_resolve(text, name, 0, || Ok(written.state(&plain_name(name.of(text)), name)))
    }

    fn rules(&mut self, written: &mut Written) -> Result<(), Diagnostic> {
        written.seen.rules = true;
        let (mut children, mut recent) = (Vec::new(), Recent::new(16 * written.declared_states));
        loop {
            // `%` starts a comment, unless `Ops` declares it and the line goes on as a rule does.
            match self.tokens.skipped_percent(is_rest_of_rule) {
                Some(percent) if self.ops.alphabet.named("%").next().is_some() => {
                    self.tokens.return_to(percent)
                }
                percent => written.percent_rule = written.percent_rule.or(percent),
            }
            let Some(symbol) = self.entry(|tokens| tokens.heading().is_some())? else { break };
            children.clear();
            let has_brackets = self.eat(TimbukToken::Open)?;
            if has_brackets && !self.eat(TimbukToken::Close)? {
                children.push(self.expect_state(written, &mut recent)?);
                while children.len() < MAX_RANK && self.eat(TimbukToken::Comma)? {
                    children.push(self.expect_state(written, &mut recent)?);
                }
                self.expect(
                    TimbukToken::Close,
                    if children.len() < MAX_RANK { "`,` or `)`" } else { "at most 65,535 states" },
                )?;
            }
            self.expect(TimbukToken::Arrow, "`->`")?;
            let target = self.expect_state(written, &mut recent)?;
            let name = plain_name(symbol.of(self.tokens.text));
            if has_brackets || self.ops.alphabet.find(&name, 0).is_some() {
                written.rule(&name, symbol, &children, target);
            } else {
                written.bare_rules.push((symbol, target));
            }
            self.rules += 1;
            self.budget.allow_words(
                Limit::Rules,
                4 * self.rules,
                "the number of rules in the file",
            )?;
        }
        Ok(())
    }
}

/// Whether what follows a `%` is a rank, as in `Ops %:2`.
fn is_rank(line: &str) -> bool {
    line.trim_start()
        .strip_prefix(':')
        .is_some_and(|rest| rest.trim_start().starts_with(|c: char| c.is_ascii_digit()))
}

/// Whether what follows a `%` makes it the symbol of a rule, as in `%(p, q) -> r`.
fn is_rest_of_rule(line: &str) -> bool {
    let has_arrow = line.contains("->") || line.contains('→');
    line.starts_with('(')
        || (has_arrow && line.trim_start().starts_with(['(', '→']))
        || line.trim_start().starts_with("->")
}
