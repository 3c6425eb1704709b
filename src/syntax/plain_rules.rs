//! A shortcut past the parser for the long, plain grammars that programs generate.
//!
//! ```text
//! X -> f(Y, Z) | a
//! Y -> g(X)
//! ```
//!
//! The parser spends several steps on each token, and such a grammar has millions. So [`run`] finds
//! a run of lines of exactly this shape, with ASCII names and no nesting, and the parser gets it as
//! one token. [`StatementDraft::plain_rules`] then makes the phrases that the grammar would have
//! made.
//!
//! The shortcut defines no syntax. Any other line goes to the grammar, and a statement with an
//! error is parsed again without it. The seeded tests in `syntax::tests` hold it to the grammar's
//! phrases and spans.

use super::actions::{Item, StatementDraft};
use super::ast::PhraseKind;
use crate::base::Span;

/// A run is cut after so many lines, because the limits are only checked between tokens.
const MOST_LINES: usize = 1024;

/// Finds the run that starts at `start`. Returns where it ends, which is before its last line end,
/// and how many phrases it has.
pub fn run(text: &[u8], start: usize) -> Option<(usize, usize)> {
    let (mut next, mut phrases) = (start, 0);
    for _ in 0..MOST_LINES {
        let mut found = 0;
        let Some(end) = line(text, next, |_, _, _, _| found += 1) else { break };
        // The next line must start with a name, since a sign such as `|` would continue this rule.
        if text.get(end) != Some(&b'\n')
            || !text.get(after_spaces(text, end + 1)).is_some_and(u8::is_ascii_alphanumeric)
        {
            break;
        }
        (next, phrases) = (end + 1, phrases + found);
    }
    if next > start { Some((next - 1, phrases)) } else { None }
}

/// Reads one plain rule, and returns where it ends. `phrase` gets each of its phrases in postorder,
/// with the number of its children and their total size.
#[inline(always)]
fn line(
    text: &[u8],
    start: usize,
    mut phrase: impl FnMut(PhraseKind, Span, u32, u32),
) -> Option<usize> {
    let name = |from: usize| {
        let at = after_spaces(text, from);
        let length = text[at..].iter().take_while(|byte| byte.is_ascii_alphanumeric()).count();
        if length > 0 { Some(Span::from(at..at + length)) } else { None }
    };
    let left = name(start)?;
    phrase(PhraseKind::Name, left, 0, 0);
    if !text[left.end as usize..].starts_with(b" ->") {
        return None;
    }
    // `size` counts the phrases of the right side so far, and `bar` is the `|` before `next`.
    let (mut next, mut size, mut bar) = (left.end as usize + 3, 0, None);
    loop {
        let (symbol, mut arity) = (name(next)?, 0);
        next = symbol.end as usize;
        while text.get(next) == Some(if arity == 0 { &b'(' } else { &b',' }) {
            let child = name(next + 1)?;
            phrase(PhraseKind::Name, child, 0, 0);
            (next, arity) = (child.end as usize, arity + 1);
        }
        if arity > 0 {
            if text.get(next) != Some(&b')') {
                return None;
            }
            next += 1;
        }
        phrase(if arity == 0 { PhraseKind::Name } else { PhraseKind::Call }, symbol, arity, arity);
        size += arity + 1;
        if let Some(sign) = bar {
            phrase(PhraseKind::Union, sign, 2, size);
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
    /// Adds the rules of a run that [`run`] has found.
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
