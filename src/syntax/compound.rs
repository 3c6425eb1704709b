//! The states of exercise sheets, which are several tokens and one name.
//!
//! ```text
//! automaton { a -> {p, r};  g({r, p}) -> (s, t);  b -> q_⊥;  final (s, t) }
//! ```
//!
//! The parser joins such a state into one name token, and [`state_name`] spells it in one way, so
//! that `{r, p}` is `{p, r}`. Braces around a whole list are not joined, since they have always been
//! a list there. `blocks` turns them into a state if the rules have that set.

use super::keywords::{MOST_AHEAD, Statements};
use super::lexer::{Lexer, Token, computed_length, name_of, next_token, tail_length};
use crate::base::Span;
use crate::term::name::shown_state;
use std::borrow::Cow;

/// The name of the state that is written so.
pub fn state_name(written: &str) -> Cow<'_, str> {
    match read_compound(written).filter(|&(length, _)| length == written.len()) {
        Some((_, name)) => name.into(),
        None => name_of(written),
    }
}

pub fn is_compound(written: &str) -> bool {
    written.starts_with(['{', '(', '∅'])
}

/// Reads the set or the tuple that `text` starts with. Returns its length and its name.
fn read_compound(text: &str) -> Option<(usize, String)> {
    if !is_compound(text) {
        return None;
    }
    let mut lexer = Lexer::new(text);
    // Each bracket that is open, with its members so far.
    let (mut open, mut wants_member) = (Vec::<(Token, Vec<String>)>::new(), true);
    for _ in 0..MOST_AHEAD {
        let (token, span) = next_token(&mut lexer)?;
        let member = match token {
            Token::Open | Token::OpenBrace if wants_member => {
                open.push((token, Vec::new()));
                continue;
            }
            Token::Comma if !wants_member => {
                wants_member = true;
                continue;
            }
            Token::Name | Token::Quoted if wants_member => {
                lexer.bump(computed_length(span.of(text), lexer.remainder()));
                lexer.bump(bottom_length(span.of(text), lexer.remainder()));
                shown_state(&name_of(&text[span.start as usize..lexer.span().end]))
            }
            Token::Empty if wants_member => "{}".into(),
            Token::Close | Token::CloseBrace => match (open.pop()?, token) {
                ((Token::Open, members), Token::Close) if !wants_member && members.len() > 1 => {
                    format!("({})", members.join(", "))
                }
                ((Token::OpenBrace, members), Token::CloseBrace)
                    if wants_member == members.is_empty() =>
                {
                    set_name(members)
                }
                _ => return None,
            },
            _ => return None,
        };
        wants_member = false;
        match open.last_mut() {
            Some((_, members)) => members.push(member),
            None => return Some((lexer.span().end, member)),
        }
    }
    None
}

/// The members are sorted so that `q2` comes before `q10`.
fn set_name(mut members: Vec<String>) -> String {
    let stem = |name: &str| name.trim_end_matches(|c: char| c.is_ascii_digit()).to_owned();
    members.sort_by_key(|name| (stem(name), name.len(), name.clone()));
    members.dedup();
    format!("{{{}}}", members.join(", "))
}

/// The length of what a `⊥` or a `⊤` adds to a name that ends in `_`, when `text` follows it.
fn bottom_length(name: &str, text: &str) -> usize {
    let (mut rest, mut is_lowered) = (text, name.ends_with('_'));
    while is_lowered && let Some(after) = rest.strip_prefix(['⊥', '⊤']) {
        let (tail, next) = after.split_at(tail_length(after));
        (rest, is_lowered) = (next, tail.ends_with('_'));
    }
    text.len() - rest.len()
}

/// What an opening bracket, or `∅`, is among the rules of an automaton.
pub enum Opening {
    Plain,
    /// The start of a state, which has been taken whole.
    State(Span),
    /// The start of a set of labels, as in `{a, b}[p*] -> q`.
    Labels,
}

impl Statements<'_> {
    /// If the name last handed out goes on with `⊥` or `⊤`, returns where all of it stands. With
    /// `joins` it is taken as one name.
    pub fn bottom_name(&mut self, name: Span, joins: bool) -> Option<Span> {
        let length = bottom_length(name.of(self.text), self.lexer.remainder());
        let whole = Span::new(name.start, name.end + length as u32);
        if joins {
            self.lexer.bump(length);
            self.latest = self.latest.map(|(token, _)| (token, whole));
        }
        (length > 0).then_some(whole)
    }

    /// Looks at the bracket last handed out. `earlier` is the token two places before it.
    pub fn opening(&mut self, token: Token, span: Span, earlier: Option<Token>) -> Opening {
        let level = self.open.len() - usize::from(token != Token::Empty);
        let Some(&(_, depth)) =
            self.blocks.last().filter(|&&(kind, depth)| kind.has_items() && depth <= level)
        else {
            return Opening::Plain;
        };
        let Some((before, word)) = self.before else { return Opening::Plain };
        let follows_name = token == Token::Open && matches!(before, Token::Name | Token::Quoted);
        let starts_list = || {
            let is_keyword = |own: &str| own.eq_ignore_ascii_case(word.of(self.text));
            level == depth
                && earlier != Some(Token::Arrow)
                && ["final", "initial", "states"].into_iter().any(is_keyword)
        };
        if (follows_name && !starts_list()) || (span.start as usize) < self.joined_until {
            return Opening::Plain;
        }
        let is_in_content = self.contents.last().is_some_and(|&content| content > depth);
        if !follows_name && self.opens_labels(span) {
            return if is_in_content { Opening::Plain } else { Opening::Labels };
        }

        let rest = &self.text[span.start as usize..];
        let Some((length, _)) = read_compound(rest) else { return Opening::Plain };
        let mut lexer = Lexer::new(&rest[length..]);
        let mut following = std::iter::from_fn(|| next_token(&mut lexer).map(|(own, _)| own));
        let is_left_side = following.find(|&own| own != Token::LineEnd) == Some(Token::Arrow);
        let is_state = match token {
            _ if is_in_content => token == Token::OpenBrace,
            _ if follows_name => !is_left_side,
            Token::OpenBrace if level == depth => {
                before == Token::Arrow || is_left_side || rest[length..].starts_with('(')
            }
            _ => true,
        };
        if !is_state {
            return Opening::Plain;
        }
        let whole = Span::new(span.start, span.start + length as u32);
        self.lexer.bump((whole.end - span.end) as usize);
        self.open.truncate(level);
        self.latest = Some((Token::Name, whole));
        Opening::State(whole)
    }

    /// Whether the bracket at `start` closes just before a `[`.
    fn opens_labels(&mut self, start: Span) -> bool {
        let mut depth = usize::from(!start.of(self.text).starts_with('∅'));
        for (token, span) in self.ahead().take(MOST_AHEAD) {
            match token {
                Token::OpenContent if depth == 0 => {
                    self.joined_until = span.start as usize;
                    return true;
                }
                _ if depth == 0 => break,
                Token::Open | Token::OpenBrace => depth += 1,
                Token::Close | Token::CloseBrace => depth -= 1,
                Token::OpenContent | Token::Arrow => break,
                _ => {}
            }
        }
        false
    }
}
