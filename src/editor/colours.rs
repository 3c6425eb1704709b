//! What each token of a script is, for an editor to colour.
//!
//! No word is reserved, so a list of keywords would colour the symbol `in` as one. These come from
//! the tokens that the parser gets, and from the index of names.

use super::index::{Index, SiteKind};
use crate::base::{Source, Span};
use crate::syntax::keywords::Statements;
use crate::syntax::lexer::{Flaw, Subscript, Token};
use crate::syntax::vocabulary::{Command, Connective, Operation, Word};
use std::sync::Arc;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Colour {
    Keyword,
    Operator,
    Quoted,
    Comment,
    Number,
    Binding,
    /// An operation or a definition.
    Function,
    Variable,
    Symbol,
    Alphabet,
}

/// The coloured pieces of a script, in order. None overlaps another, or holds a line end.
pub fn colours(source: &Arc<Source>, index: &Index) -> Vec<(Span, Colour)> {
    let text = &*source.text;
    let mut found = Vec::new();
    for &(_, span, site) in index.uses.iter().filter(|own| Arc::ptr_eq(&own.0, source)) {
        let colour = match index.sites[site].kind {
            SiteKind::Binding => Colour::Binding,
            SiteKind::Definition | SiteKind::LaterClause => Colour::Function,
            SiteKind::Alphabet => Colour::Alphabet,
            SiteKind::Symbol => Colour::Symbol,
            SiteKind::Variable => Colour::Variable,
        };
        found.push((span, colour));
    }
    let (mut statements, mut done) = (Statements::new(text, 0), 0);
    while statements.begin().is_some() {
        let mut previous = None;
        for (token, span) in statements.by_ref() {
            comments(text, Span::new(done, span.start.max(done)), &mut found);
            done = span.end;
            let end = match token {
                Token::Product | Token::Closure => Subscript::at(text, span.start).name.start,
                Token::Power => span.start + 1,
                _ => span.end,
            };
            let colour = colour_of(
                token,
                previous.replace(token),
                span.of(text),
                &text[span.end as usize..],
            );
            found.extend(colour.map(|colour| (Span::new(span.start, end), colour)));
        }
    }
    comments(text, Span::new(done, text.len() as u32), &mut found);
    // The sort is stable, so where a name and a token start together, the name wins.
    found.retain(|(span, _)| span.start < span.end && !span.of(text).contains(['\n', '\r']));
    found.sort_by_key(|(span, _)| span.start);
    found.dedup_by(|later, earlier| later.0.start < earlier.0.end);
    found
}

fn colour_of(token: Token, previous: Option<Token>, word: &str, after: &str) -> Option<Colour> {
    use Token::*;
    let is_fixed = matches!(
        previous,
        Some(Connective(self::Connective::Is | self::Connective::As | self::Connective::Not))
    );
    Some(match token {
        Command(_) | Connective(_) | View(_) | Block(_) | Heading(_) => Colour::Keyword,
        Union | Product | Closure | Power | Empty | Arrow | Star | Plus | Optional => {
            Colour::Operator
        }
        Any | Not | And | Minus | Included | Includes | Equal | Unequal | NotIn => Colour::Operator,
        Quoted | Bad(Flaw::OpenQuote) => Colour::Quoted,
        Placeholder => Colour::Variable,
        Name if is_fixed || (previous.is_none() && self::Command::parse(word).is_some()) => {
            Colour::Keyword
        }
        Name if after.starts_with('(') && Operation::parse(word).is_some() => Colour::Function,
        Name if word.bytes().all(|byte| byte.is_ascii_digit()) => Colour::Number,
        _ => return None,
    })
}

/// Adds the comments in a `gap` between tokens, which holds only those, spaces and separators.
fn comments(text: &str, gap: Span, found: &mut Vec<(Span, Colour)>) {
    let mut start = gap.start as usize;
    for line in gap.of(text).split(['\n', '\r']) {
        let comment = line.find(['#', '/']).map(|at| Span::from(start + at..start + line.len()));
        found.extend(comment.map(|span| (span, Colour::Comment)));
        start += line.len() + 1;
    }
}
