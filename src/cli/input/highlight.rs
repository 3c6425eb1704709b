//! Colour as you type, from the same tokens that the parser will get.
//!
//! No word is reserved, so a list of keywords would colour the symbol `in` as one. Here a word is
//! blue only where the parser will take it for a keyword, and cyan only if it is bound. A mistyped
//! name thus shows before Enter is pressed, and so does a bracket that closes nothing.

use crate::base::Span;
use crate::cli::output::colours::{BINDING, FAINT, KEYWORD, OPERATOR, PAIRED, QUOTED, WRONG};
use crate::resolve::Scope;
use crate::syntax::keywords::Statements;
use crate::syntax::lexer::{Flaw, Token};
use crate::syntax::vocabulary::{Command, Operation, Word};
use owo_colors::{OwoColorize, Style};

/// Colours `text` from `start` on. What is before that was typed on earlier lines.
pub fn highlight(text: &str, start: usize, cursor: Option<usize>, scope: &Scope) -> String {
    let mut statements = Statements::new(text, 0);
    let mut styled: Vec<(Span, Style)> = Vec::new();
    while statements.begin().is_some() {
        let first = styled.len();
        let mut open: Vec<usize> = Vec::new();
        for (token, span) in statements.by_ref() {
            let mut style = style(token, span, text, styled.len() == first, scope);
            match token {
                Token::Open | Token::OpenBrace | Token::OpenContent => open.push(styled.len()),
                Token::Close | Token::CloseBrace | Token::CloseContent => {
                    match open.pop().map(|index| &mut styled[index]) {
                        Some((opener, opener_style))
                            if matches!(
                                (opener.of(text), span.of(text)),
                                ("(", ")") | ("{", "}") | ("[", "]")
                            ) =>
                        {
                            if cursor.is_some_and(|cursor| {
                                [*opener, span]
                                    .iter()
                                    .any(|bracket| is_current(*bracket, cursor, text))
                            }) {
                                (style, *opener_style) = (PAIRED, PAIRED);
                            }
                        }
                        _ => style = WRONG,
                    }
                }
                _ => {}
            }
            styled.push((span, style));
        }
    }
    // An empty token at the end makes the loop paint what follows the last real one.
    let mut painted = String::new();
    let mut done = start;
    for (span, style) in
        styled.into_iter().chain([(Span::from(text.len()..text.len()), Style::new())])
    {
        let Some(between) = text.get(done..span.start as usize) else { continue };
        // Between tokens there are only spaces, separators and comments.
        let faint = if between.contains(['#', '/']) { FAINT } else { Style::new() };
        painted.push_str(&format!("{}{}", between.style(faint), span.of(text).style(style)));
        done = span.end as usize;
    }
    painted
}

/// Whether this bracket is under the cursor, or else has just been typed.
fn is_current(bracket: Span, cursor: usize, text: &str) -> bool {
    bracket.start as usize == cursor
        || (bracket.end as usize == cursor
            && !text[cursor..].starts_with(['(', ')', '{', '}', '[', ']']))
}

fn style(token: Token, span: Span, text: &str, is_first: bool, scope: &Scope) -> Style {
    let word = span.of(text);
    match token {
        Token::Command(_)
        | Token::Connective(_)
        | Token::View(_)
        | Token::Block(_)
        | Token::Heading(_) => KEYWORD,
        Token::Union | Token::Product | Token::Closure | Token::Empty | Token::Arrow => OPERATOR,
        Token::Star | Token::Plus | Token::Optional | Token::Power => OPERATOR,
        Token::Any | Token::Not | Token::And | Token::Minus | Token::Includes => OPERATOR,
        Token::Included
        | Token::Equal
        | Token::Unequal
        | Token::NotIn
        | Token::Bad(Flaw::BareProduct | Flaw::BareClosure | Flaw::BarePower) => OPERATOR,
        Token::Quoted | Token::Bad(Flaw::OpenQuote) => QUOTED,
        Token::Bad(Flaw::Character) => WRONG,
        Token::Placeholder => BINDING,
        Token::Name if text[span.end as usize..].starts_with('[') => Style::new(),
        Token::Name if scope.lookup(word).is_some() || scope.definition(word).is_some() => BINDING,
        Token::Name if is_first && Command::parse(word).is_some() => KEYWORD,
        Token::Name
            if text[span.end as usize..].starts_with('(') && Operation::parse(word).is_some() =>
        {
            KEYWORD
        }
        _ => Style::new(),
    }
}
