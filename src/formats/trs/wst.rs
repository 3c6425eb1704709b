//! The `.trs` format of the Workshop on Termination, with the confluence competition's `SIG`.
//!
//! ```text
//! (VAR x)
//! (RULES pred(s(x)) -> x)
//! (COMMENT anything)
//! ```
//!
//! Here it is the variables that are declared. Any other name is a symbol, which gets its rank from
//! `SIG` or else from its first use.

use super::cursor::{Cursor, Occurrence, Token, is_blank, refusal, skip_blanks};
use crate::base::limits::Budget;
use crate::base::store::Names;
use crate::base::{Diagnostic, Span, excerpt};
use crate::rewriting::{RuleDraft, System};
use crate::term::Op;

const HELP: &str = "a `.trs` file has `(VAR x y)` and `(RULES f(x, y) -> x …)`";

/// The sections that say something about the system. Each that we refuse has the words for that.
const SECTIONS: [(&str, Option<&str>); 12] = [
    ("VAR", None),
    ("SIG", None),
    ("RULES", None),
    ("STRATEGY", Some("strategies")),
    ("REPLACEMENT-MAP", Some("context-sensitive strategies")),
    ("THEORY", Some("theories")),
    ("EQUATIONS", Some("theories")),
    ("CONDITIONTYPE", Some("conditions")),
    ("CONDITION", Some("conditions")),
    ("FUN", Some("higher-order rules")),
    ("SORT", Some("sorts")),
    ("STARTTERM", Some("restrictions on the start terms")),
];

/// Whether the text starts with a bracket that is no comment of Timbuk's, and has a section that is
/// known.
pub fn is_wst(text: &str) -> bool {
    let starts_section =
        |rest: &str| ["VAR", "RULES"].iter().any(|word| skip_blanks(rest).starts_with(word));
    let rest = skip_blanks(text).strip_prefix('(');
    rest.is_some_and(|rest| !rest.starts_with('*') && rest.split('(').any(starts_section))
}

fn next_token(text: &str) -> (Option<Token>, usize) {
    let (token, length) = match text.as_bytes() {
        [b'(', ..] => (Token::Open, 1),
        [b')', ..] => (Token::Close, 1),
        [b',', ..] => (Token::Comma, 1),
        [b'|' | b'"', ..] => (Token::Sign, 1),
        [b'-', b'>', b'=', ..] => (Token::Sign, 3),
        [b'-', b'>', ..] => (Token::Sign, 2),
        _ => {
            let ends = |&(at, c): &(usize, char)| {
                is_blank(c) || "(),|\"".contains(c) || text[at..].starts_with("->")
            };
            (Token::Word, text.char_indices().find(ends).map_or(text.len(), |(at, _)| at))
        }
    };
    (Some(token), length)
}

pub fn read(
    text: &str,
    remarks: &mut Vec<Diagnostic>,
    budget: &Budget,
) -> Result<System, Diagnostic> {
    let cursor = Cursor::lexed(text, next_token, HELP, budget)?;
    let mut reader = WstReader {
        text,
        cursor,
        draft: RuleDraft::default(),
        variables: Names::default(),
        has_sig: false,
        first_x: None,
    };
    // The variables may be declared after the rules, so those wait.
    let (mut rule_sections, mut unknown, mut has_variables) = (Vec::new(), None, false);
    while reader.cursor.token() != Token::End {
        let open = reader.cursor.expect(Token::Open, "`(`")?;
        let (keyword, span) = reader.cursor.word("a section such as `VAR` or `RULES`")?;
        match (&*keyword, section(&keyword)) {
            ("VAR", _) => reader.variables().map(|()| has_variables = true)?,
            ("SIG", _) => reader.signature()?,
            ("RULES", _) => {
                rule_sections.push(reader.cursor.at);
                reader.cursor.close(open)?;
            }
            ("STRATEGY", _) if reader.cursor.spelling() == "FULL" => {
                reader.cursor.advance()?;
                reader.cursor.expect(Token::Close, "`)`")?;
            }
            (_, Some(Some(what))) => return Err(refusal(what, span)),
            _ => {
                if keyword != "COMMENT" {
                    unknown.get_or_insert(span);
                }
                reader.comment(open)?;
            }
        }
    }
    if rule_sections.is_empty() {
        return Err(reader.cursor.expected("`(RULES`"));
    }
    for start in rule_sections {
        reader.cursor.at = start;
        reader.rules()?;
    }
    if let Some(span) = unknown {
        remarks.push(
            Diagnostic::warning(format!(
                "the section `{}` is read as a comment",
                excerpt(span.of(text))
            ))
            .at(span, "the format gives it no meaning")
            .help(HELP),
        );
    }
    let is_doubtful = !has_variables && !reader.has_sig;
    if is_doubtful && let Some(span) = reader.first_x {
        remarks.push(
            Diagnostic::warning(format!(
                "this file has no `VAR`, so `{}` is read as a constant",
                span.of(text)
            ))
            .at(span, "it looks like a variable")
            .help(HELP),
        );
    }
    Ok(System(reader.draft.finish()))
}

fn section(keyword: &str) -> Option<Option<&'static str>> {
    SECTIONS.into_iter().find(|&(known, _)| known == keyword).map(|(_, refused)| refused)
}

struct WstReader<'t> {
    text: &'t str,
    cursor: Cursor<'t>,
    draft: RuleDraft,
    variables: Names,
    has_sig: bool,
    /// The first constant with a name such as `x` or `x1`, which suggests a forgotten `VAR`.
    first_x: Option<Span>,
}

impl WstReader<'_> {
    fn variables(&mut self) -> Result<(), Diagnostic> {
        while !self.cursor.eat(Token::Close) {
            self.variables.intern(&self.cursor.word("a variable or `)`")?.0);
        }
        Ok(())
    }

    fn signature(&mut self) -> Result<(), Diagnostic> {
        self.has_sig = true;
        while !self.cursor.eat(Token::Close) {
            self.cursor.expect(Token::Open, "a symbol with its rank, as in `(f 2)`")?;
            let (name, _) = self.cursor.word("a symbol")?;
            if self.cursor.token() == Token::Word && self.cursor.peek(1).0 != Token::Close {
                return Err(refusal("sorts", self.cursor.span()));
            }
            self.draft.symbol(&name, self.cursor.rank()?);
            self.cursor.expect(Token::Close, "`)`")?;
        }
        Ok(())
    }

    /// Skips a comment. It is free text, so its brackets need not pair. But an open one is an error
    /// if it would hide a real section.
    fn comment(&mut self, open: Span) -> Result<(), Diagnostic> {
        let (mut depth, mut has_section) = (1usize, false);
        loop {
            let next = self.cursor.peek(1).1.of(self.text);
            match self.cursor.token() {
                Token::End if depth > 0 && has_section => return self.cursor.close(open),
                Token::End => return Ok(()),
                Token::Open if depth == 0 && self.cursor.peek(1).0 == Token::Word => return Ok(()),
                Token::Open => {
                    (depth, has_section) = (depth + 1, has_section || section(next).is_some())
                }
                Token::Close => depth = depth.saturating_sub(1),
                _ => {}
            }
            self.cursor.advance()?;
        }
    }

    fn rules(&mut self) -> Result<(), Diagnostic> {
        while !self.cursor.eat(Token::Close) {
            let left = self.term()?;
            if self.cursor.spelling() == "->=" {
                return Err(refusal("relative rules", self.cursor.span()));
            }
            self.cursor.expect_sign("->")?;
            let right = self.term()?;
            if self.cursor.spelling() == "|" {
                return Err(refusal("conditions", self.cursor.span()));
            }
            self.draft.rule(left, right);
        }
        Ok(())
    }

    fn term(&mut self) -> Result<Vec<Op>, Diagnostic> {
        self.cursor.term()?.iter().map(|occurrence| self.resolve(occurrence)).collect()
    }

    fn resolve(&mut self, occurrence: &Occurrence) -> Result<Op, Diagnostic> {
        let (name, alphabet) = (&occurrence.name, &self.draft.alphabet);
        if self.variables.find(name).is_some() {
            return if occurrence.has_brackets {
                Err(occurrence.applied_variable())
            } else {
                Ok(self.draft.variable(name))
            };
        }
        let is_settled = self.has_sig || alphabet.named(name).next().is_some();
        if is_settled && alphabet.find(name, occurrence.rank).is_none() {
            return Err(occurrence.undeclared(alphabet, "add it to `SIG`, or to `VAR`"));
        }
        if !occurrence.has_brackets
            && name.starts_with(['x', 'X'])
            && name[1..].chars().all(|c| c.is_ascii_digit())
        {
            self.first_x.get_or_insert(occurrence.span);
        }
        Ok(self.draft.symbol(name, occurrence.rank))
    }
}
