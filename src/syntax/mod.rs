//! From text to statements.
//!
//! | step | file |
//! |---|---|
//! | text to tokens | `lexer` |
//! | where a statement ends, and which words are keywords in it | `keywords` |
//! | sets and tuples as the names of states | `compound` |
//! | tokens to a flat, spanned syntax tree | `grammar/script.lalrpop`, `actions`, `blocks`, `ast` |
//! | a parser's complaint to a message that teaches | `errors` |
//! | the holes of a loop's statement or a definition's body | `template/` |
//!
//! A span is always a place in the text as it was read, so names are normalised only as they are
//! looked up.

mod actions;
pub mod ast;
mod blocks;
pub mod compound;
mod errors;
pub mod keywords;
pub mod lexer;
mod parse;
mod plain_rules;
mod recent;
pub mod template;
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
pub use parse::{Script, parse_operand, parse_script, parse_statement};
pub use recent::{Recent, packed};
