//! Generated grammars are long runs of lines such as `X -> f(Y, Z) | a`. The parser takes a run as one
//! token, and its phrases are made here. Any other line, and any statement with an error, is parsed as usual.

use super::actions::{Item, StatementDraft};
use super::ast::Kind;
use crate::base::Span;

/// The lines of one token, between which the limits are looked at.
const MOST_LINES: usize = 1024;

/// Where the run that starts at `start` ends, before its last line end, and how many phrases it has.
pub fn run(text: &[u8], start: usize) -> Option<(usize, usize)> {
    let (mut next, mut phrases) = (start, 0);
    for _ in 0..MOST_LINES {
        let mut found = 0;
        let Some(end) = line(text, next, |_, _, _, _| found += 1) else { break };
        // A line that starts with a sign would go on with this rule.
        if text.get(end) != Some(&b'\n')
            || !text.get(after_spaces(text, end + 1)).is_some_and(u8::is_ascii_alphanumeric)
        {
            break;
        }
        (next, phrases) = (end + 1, phrases + found);
    }
    (next > start).then(|| (next - 1, phrases))
}

/// Reports the phrases of a plain rule in postorder, each with its arity and the size of what is below
/// it, and returns its end.
#[inline(always)]
fn line(text: &[u8], start: usize, mut phrase: impl FnMut(Kind, Span, u32, u32)) -> Option<usize> {
    let name = |from: usize| {
        let at = after_spaces(text, from);
        let length = text[at..].iter().take_while(|byte| byte.is_ascii_alphanumeric()).count();
        (length > 0).then(|| Span::from(at..at + length))
    };
    let left = name(start)?;
    phrase(Kind::Name, left, 0, 0);
    text[left.end as usize..].starts_with(b" ->").then_some(())?;
    let (mut next, mut size, mut bar) = (left.end as usize + 3, 0, None);
    loop {
        let (symbol, mut arity) = (name(next)?, 0);
        next = symbol.end as usize;
        while text.get(next) == Some(if arity == 0 { &b'(' } else { &b',' }) {
            let child = name(next + 1)?;
            phrase(Kind::Name, child, 0, 0);
            (next, arity) = (child.end as usize, arity + 1);
        }
        if arity > 0 {
            next = (text.get(next) == Some(&b')')).then_some(next + 1)?;
        }
        phrase(if arity == 0 { Kind::Name } else { Kind::Call }, symbol, arity, arity);
        size += arity + 1;
        if let Some(sign) = bar {
            phrase(Kind::Union, sign, 2, size);
            size += 1;
        }
        if !text[next..].starts_with(b" | ") {
            return Some(next);
        }
        (bar, next) = (Some(Span::from(next + 1..next + 2)), next + 3);
    }
}

#[inline(always)]
fn after_spaces(text: &[u8], at: usize) -> usize {
    at + text[at..].iter().take_while(|&&byte| byte == b' ').count()
}

impl StatementDraft<'_> {
    pub fn plain_rules(&mut self, run: Span) {
        let (text, mut next, mut count) = (self.text.as_bytes(), run.start as usize, 0);
        while next < run.end as usize
            && let Some(end) =
                line(text, next, |kind, span, arity, below| _ = self.node(kind, span, arity, below))
        {
            (next, count) = (end + 1, count + 1);
        }
        self.items.push(Item::PlainRules(count));
    }
}
