//! What the grammar of numbers reads, and what it writes.

use crate::base::Span;
use logos::Logos;

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[ \t\r\n\u{a0}]+")]
pub enum Sign {
    #[regex(r"[A-Za-z0-9[^\x00-\x7f\u{a0}−]][A-Za-z0-9_'[^\x00-\x7f\u{a0}−]]*")]
    Word,
    #[token("+")]
    Plus,
    #[regex("[-−]")]
    Minus,
    #[token("*")]
    Times,
    #[regex("[({]")]
    Open,
    #[regex("[)}]")]
    Close,
    Other,
}

#[derive(Clone, Copy, Debug)]
pub enum Step {
    /// A literal or a variable, until it has been looked at.
    Word(Span),
    Literal(i128),
    Variable(u32),
    Add,
    Subtract,
    Multiply,
}
