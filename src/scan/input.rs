//! A stream, and what form its trees have. Only its start is looked at.

use super::lines::Careful;
use super::machine::Machine;
use crate::automaton::Draft;
use crate::base::Diagnostic;
use crate::base::decode::sniff;
use crate::base::limits::Budget;
use crate::base::transcode::read_some;
use crate::syntax::lexer::{Lexer, Token};
use crate::xml::datatypes::is_name_start;
use std::io::{Cursor, Read};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// `f(a, b)`, one a line.
    Ranked,
    /// One a line, and some of them `f[a, b]`.
    Bracketed,
    /// S-expressions.
    Treebank,
    /// One document.
    Xml,
}

pub struct Input<'a> {
    pub form: Form,
    /// The text that it starts with.
    pub(super) head: String,
    pub(super) bytes: Box<dyn Read + Send + 'a>,
}

const HEAD: usize = 1 << 16;
const MOST_LINES: usize = 50;

impl<'a> Input<'a> {
    /// Waits for no more than the first line that is neither blank nor a comment.
    pub fn new(
        mut reader: impl Read + Send + 'a,
        name: &str,
        budget: &Budget,
    ) -> Result<Input<'a>, Diagnostic> {
        let (mut head, mut length) = (vec![0; HEAD], 0);
        let text = loop {
            let count = read_some(&mut reader, &mut head[length..], name)?;
            length += count;
            let is_all = count == 0 || length == HEAD;
            if length < 4 && !is_all && !head[..length].ends_with(b"\n") {
                continue;
            }
            let (encoding, mark) = sniff(&head[..length], name)?;
            let text = encoding.decode_without_bom_handling(&head[mark..length]).0.into_owned();
            let whole_lines = &text[..text.rfind(['\n', '\r']).unwrap_or(0)];
            if is_all || lines(whole_lines).next().is_some() {
                break text;
            }
        };
        head.truncate(length);
        // The rest is not asked for again once it has ended, since a terminal would wait.
        let rest =
            reader.take(if length < HEAD && lines(&text).next().is_none() { 0 } else { u64::MAX });
        let bytes = Box::new(Cursor::new(head).chain(rest));
        Ok(Input { form: form(&text, budget)?, head: text, bytes })
    }
}

fn lines(text: &str) -> impl Iterator<Item = &str> {
    let is_comment = |line: &str| ["#", "//", ";;"].iter().any(|sign| line.starts_with(sign));
    text.split(['\n', '\r'])
        .filter(move |line| !line.trim().is_empty() && !is_comment(line.trim_start()))
        .take(MOST_LINES)
}

/// `(f(a))` is a ranked tree in brackets, and either form may hold malformed lines, so they vote.
fn form(text: &str, budget: &Budget) -> Result<Form, Diagnostic> {
    let mut start = text.trim_start().chars();
    if start.next() == Some('<')
        && start.next().is_some_and(|next| is_name_start(next) || next == '?' || next == '!')
    {
        return Ok(Form::Xml);
    }
    if !text.contains('[') && !lines(text).any(|line| line.trim_start().starts_with('(')) {
        return Ok(Form::Ranked);
    }
    let automaton = Draft::default().finish(budget)?;
    let (mut machine, mut careful) = (Machine::new(&automaton, None), Careful::default());
    let (mut trees, mut lists, mut is_bracketed) = (0, 0, false);
    let is_one_line = lines(text).nth(1).is_none() && text.len() >= HEAD / 4;
    for line in lines(text) {
        let is_list = line.trim_start().starts_with('(');
        match careful.slip(line, &mut machine, budget)? {
            // A long line that the head cuts short has no fault of its own.
            Some(at) if !(is_one_line && at + 64 >= line.len()) => lists += usize::from(is_list),
            // Nobody groups a ranked tree and then writes `f (g (`.
            Some(_) if is_list && line.contains(" (") && !line.contains(',') => lists += 1,
            _ => {
                trees += usize::from(
                    !line.starts_with(char::is_whitespace) && (!is_list || line.contains(',')),
                );
                is_bracketed |= Lexer::new(line).any(|token| token == Ok(Token::OpenContent));
            }
        }
    }
    Ok(match is_bracketed {
        _ if lists > trees => Form::Treebank,
        true => Form::Bracketed,
        false => Form::Ranked,
    })
}
