//! The sections of a Timbuk file, read as they stand.

use super::tokens::{TimbukToken, Tokens};
use crate::automaton::{Draft, State};
use crate::limits::{Budget, Limit};
use crate::store::Id;
use crate::syntax::lexer::plain_name;
use crate::syntax::{Diagnostic, Span, excerpt};
use crate::term::{Alphabet, MAX_RANK};

/// Those that make an automaton, then those that start a section to skip.
pub const KEYWORDS: [&str; 13] = [
    "Ops",
    "Automaton",
    "States",
    "Final",
    "Transitions",
    "Prior",
    "Description",
    "Vars",
    "TRS",
    "Set",
    "Approximation",
    "Patterns",
    "Equations",
];

#[derive(Default)]
pub struct Ops {
    pub alphabet: Alphabet,
    /// Where each symbol is declared.
    pub spans: Vec<Span>,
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
    pub has_finals: bool,
    pub has_rules: bool,
}

impl Written {
    #[inline]
    pub fn rule(&mut self, name: &str, span: Span, children: &[State], target: State) {
        let symbol = self.draft.alphabet.add(name, children.len());
        if symbol.index() == self.first_uses.len() {
            self.first_uses.push(span);
        }
        self.draft.rule(symbol, children, target);
    }
}

pub fn read(text: &str, budget: &Budget) -> Result<(Ops, Vec<Written>), Diagnostic> {
    let mut reader = Sections { tokens: Tokens::new(text)?, budget, ops: Ops::default(), rules: 0 };
    let mut automata: Vec<Written> = Vec::new();
    while reader.tokens.token != TimbukToken::End {
        let Some(keyword) = reader.keyword()? else {
            return Err(reader.expected("a section such as `Ops`, `Automaton` or `Transitions`"));
        };
        let heading = reader.tokens.advance()?;
        match keyword {
            "Ops" => reader.ops()?,
            "Automaton" => {
                let is_named = reader.tokens.token == TimbukToken::Word
                    && !matches!(reader.keyword()?, Some("States" | "Final"));
                let name = if is_named { reader.tokens.advance()? } else { heading };
                budget.allow_words(Limit::Rules, 200 * automata.len() as u64, "the number of automata")?;
                automata.push(Written { heading, name, ..Written::default() });
            }
            "Description" => reader.skip_until(&KEYWORDS[..6])?,
            "Approximation" => reader.skip_until(&["Automaton"])?,
            "States" | "Final" | "Transitions" | "Prior" => {
                let mut written =
                    automata.pop().unwrap_or(Written { heading, name: heading, ..Written::default() });
                match keyword {
                    "States" => reader.states(&mut written, false)?,
                    "Final" => reader.finals(&mut written)?,
                    _ => reader.rules(&mut written)?,
                }
                automata.push(written);
            }
            _ => reader.skip_until(&KEYWORDS)?,
        }
    }
    Ok((reader.ops, automata))
}

struct Sections<'a> {
    tokens: Tokens<'a>,
    budget: &'a Budget,
    ops: Ops,
    rules: u64,
}

impl Sections<'_> {
    /// The section that the current word starts, unless it is used as a name.
    #[inline]
    fn keyword(&self) -> Result<Option<&'static str>, Diagnostic> {
        let word = self.tokens.span.of(self.tokens.text);
        if self.tokens.token != TimbukToken::Word || !word.starts_with(|c: char| c.is_ascii_uppercase()) {
            return Ok(None);
        }
        let word = plain_name(word);
        let Some(keyword) = KEYWORDS.into_iter().find(|&keyword| keyword == word) else { return Ok(None) };
        let mut after = self.tokens.clone();
        after.advance()?;
        let is_name = matches!(after.token, TimbukToken::Open | TimbukToken::Arrow | TimbukToken::Colon)
            || (keyword == "Final" && plain_name(after.span.of(after.text)) != "States");
        Ok((!is_name).then_some(keyword))
    }

    /// Takes the next entry's first word, unless the section ends here.
    #[inline]
    fn entry(&mut self) -> Result<Option<Span>, Diagnostic> {
        self.budget.spend(8)?;
        while self.eat(TimbukToken::Comma)? {}
        if self.tokens.token != TimbukToken::Word || self.keyword()?.is_some() {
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
            .help("a file has `Ops a:0 f:2`, `Automaton A`, `States q`, `Final States q`, and `Transitions` such as `f(q, q) -> q`")
    }

    fn skip_until(&mut self, keywords: &[&str]) -> Result<(), Diagnostic> {
        while self.tokens.token != TimbukToken::End
            && !self.keyword()?.is_some_and(|found| keywords.contains(&found))
        {
            self.budget.spend(4)?;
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
        let rank =
            plain_name(self.tokens.span.of(self.tokens.text)).parse().ok().filter(|&rank| rank <= MAX_RANK);
        let rank = rank.ok_or_else(|| self.expected("a rank from 0 to 65,535"))?;
        self.tokens.advance()?;
        Ok(Some(rank))
    }

    fn ops(&mut self) -> Result<(), Diagnostic> {
        while let Some(name) = self.entry()? {
            let rank = self.rank()?.ok_or_else(|| self.expected("`:` and a rank"))?;
            if self.ops.alphabet.add(&plain_name(name.of(self.tokens.text)), rank).index()
                == self.ops.spans.len()
            {
                self.ops.spans.push(name);
            }
        }
        Ok(())
    }

    fn finals(&mut self, written: &mut Written) -> Result<(), Diagnostic> {
        self.tokens.advance()?;
        written.has_finals = true;
        self.states(written, true)
    }

    fn states(&mut self, written: &mut Written, are_final: bool) -> Result<(), Diagnostic> {
        while let Some(name) = self.entry()? {
            let state = self.state(written, name)?;
            if are_final {
                written.draft.set_final(state);
            } else {
                (written.declared_states, written.first_undeclared_state) =
                    (written.draft.state_count(), None);
            }
        }
        Ok(())
    }

    /// The state whose name was just read. The `:0` after it says nothing.
    #[inline]
    fn state(&mut self, written: &mut Written, name: Span) -> Result<State, Diagnostic> {
        self.rank()?;
        let state = written.draft.state(&plain_name(name.of(self.tokens.text)));
        if state.index() >= written.declared_states {
            written.first_undeclared_state.get_or_insert(name);
        }
        Ok(state)
    }

    #[inline]
    fn expect_state(&mut self, written: &mut Written) -> Result<State, Diagnostic> {
        let name = self.expect(TimbukToken::Word, "a state")?;
        self.state(written, name)
    }

    fn rules(&mut self, written: &mut Written) -> Result<(), Diagnostic> {
        written.has_rules = true;
        let mut children = Vec::new();
        while let Some(symbol) = self.entry()? {
            children.clear();
            let has_brackets = self.eat(TimbukToken::Open)?;
            if has_brackets && !self.eat(TimbukToken::Close)? {
                children.push(self.expect_state(written)?);
                while children.len() < MAX_RANK && self.eat(TimbukToken::Comma)? {
                    children.push(self.expect_state(written)?);
                }
                self.expect(
                    TimbukToken::Close,
                    if children.len() < MAX_RANK { "`,` or `)`" } else { "at most 65,535 states" },
                )?;
            }
            self.expect(TimbukToken::Arrow, "`->`")?;
            let target = self.expect_state(written)?;
            let name = plain_name(symbol.of(self.tokens.text));
            if has_brackets || self.ops.alphabet.find(&name, 0).is_some() {
                written.rule(&name, symbol, &children, target);
            } else {
                written.bare_rules.push((symbol, target));
            }
            self.rules += 1;
            self.budget.allow_words(Limit::Rules, 4 * self.rules, "the number of rules in the file")?;
        }
        Ok(())
    }
}
