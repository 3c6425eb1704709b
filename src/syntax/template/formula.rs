//! Whole numbers with `+`, `-` and `*`, as in `E(n - 1)` and `k_{2*n}`.
//!
//! The same signs mean a union, a difference and a closure between languages. So a formula has a
//! small lexer and grammar of its own, and is read only where a number is known to stand.

use super::arithmetic::SumParser;
use super::steps::{Sign, Step};
use crate::base::{Diagnostic, Span, excerpt};
use crate::syntax::lexer::plain_name;
use lalrpop_util::ParseError;
use logos::Logos;

#[derive(Clone, Debug)]
pub struct Formula {
    pub span: Span,
    /// In postorder.
    steps: Vec<Step>,
}

const ADVICE: &str = "a number is made of digits and number variables, with `+`, `-` and `*`";

impl Formula {
    /// Reads the text at `span`. `slot` gives the slot of a word that is a number variable.
    pub fn parse(
        text: &str,
        span: Span,
        slot: &mut dyn FnMut(&str, Span) -> Option<u32>,
    ) -> Result<Formula, Diagnostic> {
        let signs = Sign::lexer(span.of(text)).spanned().map(|(sign, range)| {
            let [start, end] = [range.start, range.end].map(|at| span.start + at as u32);
            (start, sign.unwrap_or(Sign::Other), end)
        });
        let mut steps = Vec::new();
        if let Err(error) = SumParser::new().parse(&mut steps, signs) {
            let place = match error {
                ParseError::UnrecognizedToken { token: (start, _, end), .. } => {
                    Span::new(start, end)
                }
                _ => Span::new(span.end, span.end),
            };
            let message = format!("`{}` is not a number", excerpt(span.of(text).trim()));
            return Err(Diagnostic::error(message)
                .at(place, "expected a whole number")
                .help(ADVICE));
        }
        for step in &mut steps {
            let Step::Word(place) = *step else { continue };
            let word = plain_name(place.of(text));
            *step = match (literal(&word), slot(&word, place)) {
                (Some(number), _) => Step::Literal(number.into()),
                (None, Some(slot)) => Step::Variable(slot),
                (None, None) => return Err(no_number(&word, place)),
            };
        }
        Ok(Formula { span, steps })
    }

    /// Its value, where `variable` gives that of each slot. It may be negative.
    pub fn signed_value(&self, variable: &dyn Fn(u32) -> u64) -> Result<i128, Diagnostic> {
        let mut stack: Vec<i128> = Vec::new();
        for &step in &self.steps {
            let mut apply = |operation: fn(i128, i128) -> Option<i128>| {
                let (right, left) = (stack.pop()?, stack.pop()?);
                operation(left, right)
            };
            let value = match step {
                Step::Literal(number) => Some(number),
                Step::Variable(slot) => Some(variable(slot).into()),
                Step::Add => apply(i128::checked_add),
                Step::Subtract => apply(i128::checked_sub),
                Step::Multiply => apply(i128::checked_mul),
                Step::Word(_) => None,
            };
            stack.push(value.ok_or_else(|| self.too_large())?);
        }
        Ok(stack.pop().unwrap_or_default())
    }

    /// Its value as a whole number.
    pub fn value(&self, variable: &dyn Fn(u32) -> u64) -> Result<u64, Diagnostic> {
        match self.signed_value(variable)? {
            negative @ ..0 => {
                Err(Diagnostic::error(format!("this is {negative}, and no whole number"))
                    .at(self.span, "expected 0 or more"))
            }
            value => value.try_into().map_err(|_| self.too_large()),
        }
    }

    pub fn has_variable(&self) -> bool {
        self.steps.iter().any(|step| matches!(step, Step::Variable(_)))
    }

    fn too_large(&self) -> Diagnostic {
        Diagnostic::error("this number is too large").at(self.span, "at most 2^64 - 1")
    }
}

/// The number that a word is, if it is written in digits.
pub fn literal(word: &str) -> Option<u64> {
    word.starts_with(|c: char| c.is_ascii_digit()).then(|| word.replace('_', "").parse().ok())?
}

fn no_number(word: &str, place: Span) -> Diagnostic {
    let digits = word.len() - word.trim_start_matches(|c: char| c.is_ascii_digit()).len();
    let help = match word.split_at(digits) {
        (_, "") => "a number is at most 2^64 - 1".into(),
        ("", _) => {
            "a lower-case parameter is a whole number, and a capitalised one any value".into()
        }
        (factor, rest) => format!("a product is written `{}*{}`", excerpt(factor), excerpt(rest)),
    };
    Diagnostic::error(format!("`{}` is not a number", excerpt(word)))
        .at(place, "expected digits, or a number variable")
        .help(help)
}
