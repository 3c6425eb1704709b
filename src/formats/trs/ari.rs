//! The ARI format of the termination and confluence competitions.
//!
//! ```text
//! ; a comment
//! (format TRS)
//! (fun s 1) (fun |0| 0) (fun pred 1)
//! (rule (pred (s x)) x)
//! ```
//!
//! Everything is an S-expression, so this rule is `pred(s(x)) -> x`. Symbols are declared with
//! `fun` before the rules, and any other name is a variable. Bars quote a name.

use super::cursor::{Cursor, Occurrence, Token, is_blank, refusal, skip_blanks};
use crate::base::limits::Budget;
use crate::base::{Diagnostic, Span, excerpt};
use crate::rewriting::{RuleDraft, System};
use crate::term::Op;
use std::borrow::Cow;

const HELP: &str = "an ARI file has `(format TRS)`, symbols such as `(fun f 1)`, and rules \
                    such as `(rule (f x) x)`";

pub fn is_ari(text: &str) -> bool {
    let mut rest = text;
    let mut tokens = std::iter::from_fn(|| {
        rest = skip_blanks(rest);
        if rest.is_empty() {
            return None;
        }
        let (token, length) = next_token(rest);
        let spelling;
        (spelling, rest) = rest.split_at(length);
        Some(token.map(|_| spelling))
    })
    .flatten();
    tokens.next() == Some("(")
        && matches!(tokens.next(), Some("format" | "meta-info" | "fun" | "rule"))
}

fn next_token(text: &str) -> (Option<Token>, usize) {
    let until = |ends: fn(char) -> bool| text.find(ends).unwrap_or(text.len());
    let word = || until(|c| is_blank(c) || "();|\"".contains(c));
    match text.as_bytes()[0] {
        b';' => (None, until(|c| c == '\n' || c == '\r')),
        b'(' => (Some(Token::Open), 1),
        b')' => (Some(Token::Close), 1),
        b':' => (Some(Token::Sign), word()),
        b'"' => (Some(Token::Sign), text[1..].find('"').map_or(1, |length| length + 2)),
        b'|' => match text[1..].find(['|', '\n', '\r']) {
            Some(length @ 1..) if text[1 + length..].starts_with('|') => {
                (Some(Token::Word), length + 2)
            }
            _ => (Some(Token::Sign), 1),
        },
        _ => (Some(Token::Word), word()),
    }
}

pub fn read(text: &str, budget: &Budget) -> Result<System, Diagnostic> {
    let mut reader = AriReader {
        cursor: Cursor::lexed(text, next_token, HELP, budget)?,
        draft: RuleDraft::default(),
    };
    let (mut has_format, mut has_rules) = (false, false);
    while reader.cursor.token() != Token::End {
        let open = reader.cursor.expect(Token::Open, "`(`")?;
        match reader.cursor.spelling() {
            "meta-info" => {
                reader.cursor.close(open)?;
                continue;
            }
            "format" if !has_format => reader.format().map(|()| has_format = true)?,
            _ if !has_format => return Err(reader.cursor.expected("`format`, which comes first")),
            "fun" if !has_rules => reader.declaration()?,
            "rule" => reader.rule().map(|()| has_rules = true)?,
            _ if has_rules => {
                return Err(reader
                    .cursor
                    .expected("`rule`, since the symbols come before the rules"));
            }
            _ => return Err(reader.cursor.expected("`fun` or `rule`")),
        }
        reader.attributes()?;
    }
    Ok(System(reader.draft.finish()))
}

struct AriReader<'t> {
    cursor: Cursor<'t>,
    draft: RuleDraft,
}

impl<'t> AriReader<'t> {
    fn format(&mut self) -> Result<(), Diagnostic> {
        self.cursor.advance()?;
        let (format, span) = self.cursor.word("the name of a format")?;
        let what = match &*format {
            "TRS" => return Ok(()),
            "CTRS" | "CSCTRS" => "conditions",
            "ETRS" => "theories",
            "CSTRS" => "context-sensitive strategies",
            "LCTRS" => "logical constraints and their theories",
            "MSTRS" => "sorts",
            "PTRS" => "probabilities",
            "higher-order" => "higher-order rules",
            other => &format!("systems of the format `{}`", excerpt(other)),
        };
        Err(refusal(what, span))
    }

    fn declaration(&mut self) -> Result<(), Diagnostic> {
        self.cursor.advance()?;
        let (name, span) = self.name("a symbol")?;
        if self.draft.alphabet.named(&name).next().is_some() {
            return Err(Diagnostic::error(format!("`{}` is declared twice", excerpt(&name)))
                .at(span, "this is the second time")
                .help("keep one `fun` for each symbol"));
        }
        self.draft.symbol(&name, self.cursor.rank()?);
        Ok(())
    }

    fn rule(&mut self) -> Result<(), Diagnostic> {
        self.cursor.advance()?;
        let (left, right) = (self.term()?, self.term()?);
        self.draft.rule(left, right);
        match self.cursor.token() {
            Token::Open => Err(refusal("conditions", self.cursor.span())),
            _ => Ok(()),
        }
    }

    /// Reads what is left of an entry, with its `)`. A positive cost can be ignored, but every
    /// other attribute changes what the system means, and is refused.
    fn attributes(&mut self) -> Result<(), Diagnostic> {
        let span = self.cursor.span();
        let what = match self.cursor.spelling() {
            ":cost" => {
                self.cursor.advance()?;
                let cost: u64 =
                    self.cursor.spelling().parse().map_err(|_| self.cursor.expected("a number"))?;
                self.cursor.advance()?;
                if cost == 0 { Some("relative rules") } else { None }
            }
            ":theory" => Some("theories"),
            ":replacement-map" => Some("context-sensitive strategies"),
            ":guard" => Some("conditions"),
            ":number" | ":index" => Some("files of several systems"),
            ":problem" => Some("infeasibility problems"),
            _ => None,
        };
        match what {
            Some(what) => Err(refusal(what, span)),
            None => self.cursor.expect(Token::Close, "`)`").map(drop),
        }
    }

    /// A name, without the bars that quote it.
    fn name(&mut self, what: &str) -> Result<(Cow<'t, str>, Span), Diagnostic> {
        let (name, span) = self.cursor.word(what)?;
        Ok((
            if name.starts_with('|') { name.trim_matches('|').to_owned().into() } else { name },
            span,
        ))
    }

    fn term(&mut self) -> Result<Vec<Op>, Diagnostic> {
        let (mut preorder, mut open) = (Vec::<Occurrence>::new(), Vec::<usize>::new());
        while preorder.is_empty() || !open.is_empty() {
            if !open.is_empty() && self.cursor.eat(Token::Close) {
                open.pop();
                continue;
            }
            if let Some(&parent) = open.last() {
                preorder[parent].rank += 1;
            }
            let has_brackets = self.cursor.eat(Token::Open);
            let (name, span) = self.name(if has_brackets { "a symbol" } else { "a term" })?;
            if has_brackets {
                open.push(preorder.len());
            }
            preorder.push(Occurrence { name, span, rank: 0, has_brackets });
        }
        preorder.iter().map(|occurrence| self.resolve(occurrence)).collect()
    }

    fn resolve(&mut self, occurrence: &Occurrence) -> Result<Op, Diagnostic> {
        let (name, alphabet) = (&occurrence.name, &self.draft.alphabet);
        match alphabet.find(name, occurrence.rank) {
            Some(symbol) => Ok(Op::Symbol(symbol)),
            None if !occurrence.has_brackets && alphabet.named(name).next().is_none() => {
                Ok(self.draft.variable(name))
            }
            None => {
                Err(occurrence
                    .undeclared(alphabet, "declare it before the rules, as in `(fun f 1)`"))
            }
        }
    }
}
