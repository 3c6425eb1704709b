//! From bytes to statements.
//!
//! | step | file |
//! |---|---|
//! | bytes to text, whatever the encoding | `decode`, `transcode` |
//! | text to tokens | `lexer` |
//! | where a statement ends, and which words are keywords in it | `keywords` |
//! | tokens to a flat, spanned syntax tree | `grammar/script.lalrpop`, `actions`, `blocks`, `ast` |
//! | a parser's complaint to a message that teaches | `errors` |
//!
//! The text is never rewritten, so that a span is
//! always a place in the user's file; names are normalised as they are looked up.

mod actions;
pub mod ast;
mod blocks;

mod errors;
pub mod keywords;
pub mod lexer;
mod parse;
mod plain_rules;
mod recent;
#[cfg(test)]
mod tests;

pub mod vocabulary;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, unused_imports)]
    script
);

pub use errors::{
    doubtful_subscript, flaw, forgotten_subscript, lost_subscript, operator_in_tree, unclosed,
};
pub use parse::{parse_operand, parse_script};
pub use recent::{Recent, packed};
