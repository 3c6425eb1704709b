//! Trees as S-expressions, one a line: `(S (NP she) (VP runs))`.
//!
//! This is how treebanks are written, and `scan` reads it. A leaf is a bare word, except that a
//! tree of one node gets brackets, since a reader looks for a `(` to find the start of a tree.

use crate::term::{Lexeme, Node, Precedence, Signature, Term, print};
use std::io::{self, Write};

/// Whether the label is empty, or has a space or a round bracket. Quotes cannot help, because in a
/// treebank `"` is a word like any other.
pub fn is_unwritable(label: &str) -> bool {
    label.is_empty() || label.contains(|c: char| c <= ' ' || c == '(' || c == ')')
}

pub fn write(
    term: &impl Term,
    root: Node,
    signature: &Signature,
    out: &mut dyn Write,
) -> io::Result<()> {
    let is_leaf = |node: Node| term.children(node).next().is_none();
    print(term, root, Precedence::Union, &mut |lexeme| match lexeme {
        Lexeme::Symbol(symbol, node) => {
            let bracket = if node == root || !is_leaf(node) { "(" } else { "" };
            write!(out, "{bracket}{}", signature.alphabet.name(symbol))
        }
        Lexeme::Sign(")") => out.write_all(b")"),
        _ => out.write_all(b" "),
    })?;
    out.write_all(if is_leaf(root) { b")\n" } else { b"\n" })
}
