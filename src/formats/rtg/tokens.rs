//! The tokens of an RTG file, a line at a time.
//!
//! `#` and `@` start a weight and a tie only at the end of a line. Anywhere else they are letters,
//! as in the `@NP` of a binarised grammar. An arrow is one only after the first word. So a line is
//! first cut into words and brackets, and then the arrow and the marks are cut out of those words.

use crate::base::Span;
use logos::Logos;

#[derive(Logos, Clone, Copy, PartialEq, Eq)]
#[logos(skip r"[ \t\x0c\x1a\u{a0}\u{200b}\u{feff}]+")]
#[logos(skip(r"%[^\r\n]*", allow_greedy = true))]
pub enum RtgToken {
    #[regex(r#"[^\s()"“%\x1a\u{200b}\u{feff}][^\s()"%]*"#, priority = 1)]
    Bare,
    /// Quotes have no escapes. The one exception is `"""`, which is the label `"`.
    #[regex(r#""[^"\r\n]*"|"""|“[^”\r\n]*”"#)]
    Quoted,
    Arrow,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    Weight,
    Tie,
    #[regex(r"[\r\n]+")]
    LineEnd,
    /// A quote that never closes, or a character that belongs nowhere.
    Bad,
}

pub type Item = (RtgToken, Span);

/// The lines that hold anything.
pub fn lines(text: &str) -> impl Iterator<Item = Vec<Item>> {
    let mut lexer = RtgToken::lexer(text);
    std::iter::from_fn(move || {
        let mut line = Vec::new();
        while let Some(token) = lexer.next() {
            let span = Span::from(lexer.span());
            match token.unwrap_or(RtgToken::Bad) {
                RtgToken::LineEnd if line.is_empty() => {}
                RtgToken::LineEnd => break,
                // `#!` starts a comment too, so that a file can name its interpreter.
                RtgToken::Bare if let Some(at) = span.of(text).find("#!") => {
                    push_bare(&mut line, Span::new(span.start, span.start + at as u32), text);
                    let rest = lexer.remainder();
                    lexer.bump(rest.find(['\r', '\n']).unwrap_or(rest.len()));
                }
                RtgToken::Bare => push_bare(&mut line, span, text),
                token => line.push((token, span)),
            }
        }
        cut_marks(&mut line, text);
        Some(line).filter(|line| !line.is_empty())
    })
}

/// Adds a word without quotes. At the start of a line it may hold the arrow, as `q->a` does.
fn push_bare(line: &mut Vec<Item>, word: Span, text: &str) {
    let mut rest = word;
    if line.len() < 2
        && let Some((before, after)) = ["->", "→"].iter().find_map(|&a| word.of(text).split_once(a))
    {
        let arrow = Span::new(word.start + before.len() as u32, word.end - after.len() as u32);
        if !before.is_empty() {
            line.push((RtgToken::Bare, Span::new(word.start, arrow.start)));
        }
        line.push((RtgToken::Arrow, arrow));
        rest.start = arrow.end;
    }
    match rest.of(text) {
        "" => {}
        word if word.starts_with('“') && word.ends_with('”') => {
            line.push((RtgToken::Quoted, rest))
        }
        _ => line.push((RtgToken::Bare, rest)),
    }
}

/// Turns the weights and ties at the end of a line into tokens. They may touch a word, as in `a#1`.
fn cut_marks(line: &mut Vec<Item>, text: &str) {
    let mut marks = Vec::new();
    while let Some(&(RtgToken::Bare, last)) = line.last()
        && let Some((token, mark)) = final_mark(&text[..last.end as usize])
    {
        marks.push((token, mark));
        while line.pop_if(|(_, word)| word.start >= mark.start).is_some() {}
        if let Some((_, word)) = line.last_mut() {
            word.end = word.end.min(mark.start);
        }
    }
    line.extend(marks.into_iter().rev());
}

/// The weight or tie that `text` ends with.
fn final_mark(text: &str) -> Option<(RtgToken, Span)> {
    // These can end a word without being seen. The first is what DOS put at the end of a file.
    let text = text.trim_end_matches(['\u{1a}', '\u{200b}', '\u{feff}']);
    let before = text.trim_end_matches(|c: char| c.is_ascii_digit() || "-+.,eE".contains(c));
    let number = &text[before.len()..];
    let up_to_sign = before.trim_end_matches([' ', '\t', '\u{a0}']);
    let token = match up_to_sign.chars().next_back()? {
        _ if number.is_empty() => return None,
        '#' => RtgToken::Weight,
        '@' if number.bytes().all(|byte| byte.is_ascii_digit()) => RtgToken::Tie,
        _ => return None,
    };
    Some((token, Span::from(up_to_sign.len() - 1..text.len())))
}
