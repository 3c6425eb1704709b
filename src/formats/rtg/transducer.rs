//! Tiburon's tree-to-tree transducers, which are top-down: the start state, and then one rule a line.
//!
//! ```text
//! q
//! q.NP(x0: x1:) -> NP(r.x1 q.x0) # 0.5
//! r.blue -> green
//! ```
//!
//! `x0:` is a variable, and `r.x1` calls a state on one. The format holds more than the transducers
//! of the textbook: a left side may be deeper, look ahead or read nothing, and a right side may be a
//! string. Each of those is refused by its name.

use super::tokens::{RtgToken, lines};
use crate::automaton::State;
use crate::base::limits::{Budget, Limit};
use crate::base::store::{Id, Names};
use crate::base::{Diagnostic, Span, counted};
use crate::term::name::composed;
use crate::term::{Alphabet, Expression, MAX_RANK, Op, Signature, Symbol};
use crate::transducer::{Call, Direction, Rule, Transducer};
use logos::Logos;
use std::borrow::Cow;
use std::sync::Arc;

#[derive(Logos, Clone, Copy, PartialEq, Eq)]
#[logos(skip r"[ \t\x0c\x1a\u{a0}\u{200b}\u{feff}]+")]
enum Sign {
    #[regex(r#"[^\s()":.“\x1a\u{200b}\u{feff}][^\s()":.]*"#)]
    #[regex(r#""[^"\r\n]+"|"""|“[^”\r\n]+”"#)]
    Word,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token(".")]
    Dot,
    #[token(":")]
    Colon,
    Bad,
}

/// Whether the text has a start state, and then rules that begin with a state and a dot. In a
/// grammar a state may have a dot too, but there the start state has a rule of its own.
pub fn is_transducer(text: &str) -> bool {
    let mut lines = lines(text);
    let first = lines.next().unwrap_or_default();
    let [(RtgToken::Bare | RtgToken::Quoted, start)] = first[..] else { return false };
    let mut has_rule = false;
    for line in lines {
        let rule = &text[line[0].1.start as usize..line[line.len() - 1].1.end as usize];
        let (left, _) = split_at_arrow(rule).unwrap_or((if has_rule { "." } else { "" }, ""));
        if !left.contains('.') && (!has_rule || left.trim() == start.of(text)) {
            return false;
        }
        has_rule = true;
    }
    has_rule && !start.of(text).contains('.') && !text.starts_with("% TYPE RTG")
}

/// Cuts a rule at its first arrow outside quotes.
fn split_at_arrow(rule: &str) -> Option<(&str, &str)> {
    let mut lexer = Sign::lexer(rule);
    while lexer.next().is_some() {
        let arrow = ["->", "→"].iter().find_map(|&own| Some((lexer.slice().find(own)?, own.len())));
        if let Some((at, length)) = arrow.filter(|_| !lexer.slice().starts_with(['"', '“'])) {
            let start = lexer.span().start + at;
            return Some((&rule[..start], &rule[start + length..]));
        }
    }
    None
}

/// Reads a text for which [`is_transducer`] holds.
pub fn read_transducer(
    text: &str,
    remarks: &mut Vec<Diagnostic>,
    budget: &Budget,
) -> Result<Transducer, Diagnostic> {
    let mut reader = TransducerReader { text, ..TransducerReader::default() };
    let (mut lines, mut weights, mut written) = (lines(text), Vec::new(), Vec::new());
    let start = lines.next().map_or(Span::default(), |line| line[0].1);
    let root = reader.state(start);
    if text.lines().next().is_some_and(|line| line.starts_with('%') && line.contains("TYPE XRS")) {
        return Err(refusal(start, TO_STRING, "its first line says so"));
    }
    for line in lines {
        budget.spend(16 * line.len())?;
        budget.allow_words(
            Limit::Rules,
            64 * written.len() as u64,
            "the number of rules in the file",
        )?;
        let is_mark = |token: RtgToken| matches!(token, RtgToken::Weight | RtgToken::Tie);
        weights.extend(line.iter().filter(|item| item.0 == RtgToken::Weight).map(|item| item.1));
        let last = line.iter().rfind(|item| !is_mark(item.0)).unwrap_or(&line[0]);
        let rule = Span::new(line[0].1.start, last.1.end);
        let (left, right) =
            split_at_arrow(rule.of(text)).ok_or_else(|| unexpected(rule, "`->`"))?;
        let left = reader.signs(Span::new(rule.start, rule.start + left.len() as u32));
        let right = reader.signs(Span::new(rule.end - right.len() as u32, rule.end));
        let (state, symbol, variables) = reader.left_side(&left, rule)?;
        written.push((state, symbol, reader.right_side(&right, &variables, rule)?));
    }
    if let Some(&first) = weights.first() {
        remarks.push(
            Diagnostic::note(format!("{} dropped", counted(weights.len(), "weight")))
                .at(first, "this is the first")
                .help("the outputs are the trees that have a derivation"),
        );
    }
    let alphabets = [reader.inputs, reader.outputs].map(Arc::new);
    let mut rules = Vec::new();
    for (state, symbol, (calls, ops)) in written {
        let right = Arc::new(Expression::from_preorder(Signature::of(&alphabets[1]), ops));
        rules.push(Rule { state, symbol, calls, right, variables: Vec::new() });
    }
    Ok(Transducer::new(Direction::TopDown, alphabets, reader.states, vec![root], rules))
}

#[derive(Default)]
struct TransducerReader<'t> {
    text: &'t str,
    states: Names,
    inputs: Alphabet,
    outputs: Alphabet,
}

const TO_STRING: &str = "a tree-to-string transducer (xRs)";

impl<'t> TransducerReader<'t> {
    fn signs(&self, span: Span) -> Vec<(Sign, Span)> {
        let (offset, lexer) = (span.start as usize, Sign::lexer(span.of(self.text)).spanned());
        lexer
            .map(|(sign, at)| {
                (sign.unwrap_or(Sign::Bad), Span::from(offset + at.start..offset + at.end))
            })
            .collect()
    }

    fn name(&self, span: Span) -> Cow<'t, str> {
        let mut word = span.of(self.text).chars();
        if word.as_str().starts_with(['"', '“']) {
            word.next();
            word.next_back();
        }
        composed(word.as_str().into())
    }

    fn state(&mut self, span: Span) -> State {
        State::new(self.states.intern(&self.name(span)))
    }

    fn left_side(
        &mut self,
        signs: &[(Sign, Span)],
        rule: Span,
    ) -> Result<(State, Symbol, Names), Diagnostic> {
        use Sign::*;
        let &[(Word, state), (Dot, _), (Word, symbol), ref rest @ ..] = signs else {
            return Err(unexpected(rule, "a state, a dot and a symbol"));
        };
        let mut arguments = match rest {
            [] => &[],
            [(Colon, _), ..] => return Err(refusal(symbol, "an ε-rule", "no symbol is read here")),
            [(Open, _), inside @ .., (Close, _)] => inside,
            [(_, span), ..] => return Err(unexpected(*span, "the arguments in brackets, or `->`")),
        };
        let mut variables = Names::default();
        while let &[(sign, span), ref rest @ ..] = arguments {
            arguments = match (sign, rest) {
                (Word, [(Colon, colon), (Word, label), ..]) if colon.end == label.start => {
                    return Err(refusal(
                        *label,
                        "a rule with look-ahead",
                        "a variable that asks for a label",
                    ));
                }
                (Word, [(Colon, _), rest @ ..]) => rest,
                (Word, _) => {
                    let what = "an extended rule, whose left side is deeper than one symbol";
                    return Err(refusal(span, what, "a second symbol"));
                }
                _ => return Err(unexpected(span, "a variable, such as `x0:`")),
            };
            if variables.len() > variables.intern(&self.name(span)) || variables.len() > MAX_RANK {
                return Err(unexpected(span, "a new variable, and at most 65,535 of them"));
            }
        }
        Ok((self.state(state), self.inputs.add(&self.name(symbol), variables.len()), variables))
    }

    fn right_side(
        &mut self,
        mut signs: &[(Sign, Span)],
        variables: &Names,
        rule: Span,
    ) -> Result<(Vec<Call>, Vec<Op>), Diagnostic> {
        use Sign::*;
        // In preorder: a label with the number of its children, or else a call.
        let (mut nodes, mut calls) = (Vec::<Option<(Span, usize)>>::new(), Vec::new());
        let mut open: Vec<usize> = Vec::new();
        while let &[(sign, span), ref rest @ ..] = signs {
            signs = rest;
            let is_first = nodes.is_empty();
            match (sign, open.last().and_then(|&parent| nodes[parent].as_mut())) {
                (Close, Some(_)) => {
                    open.pop();
                    continue;
                }
                (Word, Some((_, rank))) if *rank < MAX_RANK => *rank += 1,
                (Word, None) if is_first && span.of(self.text) != "*e*" => {}
                (Word, None) => {
                    return Err(refusal(span, TO_STRING, "a right side that is not one tree"));
                }
                _ => return Err(unexpected(span, "a symbol, or a call such as `q.x0`")),
            }
            // The label of an inner node may have dots.
            let touches = |&(own, at): &(Sign, Span)| {
                matches!(own, Dot | Word)
                    && !self.text[..at.start as usize].ends_with(char::is_whitespace)
            };
            let dotted = if let [(Dot, _), ..] = rest {
                rest.iter().take_while(|own| touches(own)).count()
            } else {
                0
            };
            match (&rest[..dotted], &rest[dotted..]) {
                (label, [(Open, _), inside @ ..]) => {
                    open.push(nodes.len());
                    nodes.push(Some((
                        Span::new(span.start, label.last().map_or(span, |own| own.1).end),
                        0,
                    )));
                    signs = inside;
                }
                (&[(Dot, _), (Word, variable)], after) => {
                    let argument = variables.find(&self.name(variable));
                    let argument = argument
                        .ok_or_else(|| unexpected(variable, "a variable of the left side"))?;
                    calls.push(Call { state: self.state(span), argument });
                    nodes.push(None);
                    signs = after;
                }
                _ => nodes.push(Some((span, 0))),
            }
        }
        if nodes.is_empty() || !open.is_empty() {
            return Err(unexpected(rule, "a whole tree after `->`"));
        }
        let (mut ops, mut next_call) = (Vec::new(), 0..);
        for node in nodes {
            ops.push(Op::Symbol(match node {
                Some((label, rank)) => self.outputs.add(&self.name(label), rank),
                None => Symbol::placeholder(next_call.next().unwrap_or_default()),
            }));
        }
        Ok((calls, ops))
    }
}

fn refusal(span: Span, what: &str, label: &str) -> Diagnostic {
    Diagnostic::error(format!("this is {what}, which `import` does not read"))
        .at(span, label)
        .help("it reads tree-to-tree rules that take one symbol, such as `q.f(x0: x1:) -> g(p.x1)`")
}

fn unexpected(span: Span, what: &str) -> Diagnostic {
    Diagnostic::error("this line of a Tiburon transducer cannot be read")
        .at(span, format!("expected {what}"))
        .help("after the start, each line is a rule such as `q.f(x0: x1:) -> g(p.x1) # 0.5`")
}
