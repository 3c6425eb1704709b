//! Trees as S-expressions, one a line: `(S (NP she) (VP runs))`.
//!
//! This is how treebanks are written, and `scan` reads it. A leaf is a bare word, except that a
//! tree of one node gets brackets, since a reader looks for a `(` to find the start of a tree.

use crate::base::limits::{Budget, Limits};
use crate::syntax::parse_operand;
use crate::term::name::continues_name;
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
    let mut line = Vec::new();
    print(term, root, Precedence::Union, &mut |lexeme| match lexeme {
        Lexeme::Symbol(symbol, node) => {
            let bracket = if node == root || !is_leaf(node) { "(" } else { "" };
            write!(line, "{bracket}{}", signature.alphabet.name(symbol))
        }
        Lexeme::Sign(")") => line.write_all(b")"),
        _ => line.write_all(b" "),
    })?;
    if is_leaf(root) {
        line.push(b')');
    }
    if could_be_misread(&String::from_utf8_lossy(&line)) {
        line.insert(line.len() - 1, b'\n');
    }
    line.push(b'\n');
    out.write_all(&line)
}

/// Whether the line is also a tree in the syntax of scripts, and another one. `("a")` is `a` there,
/// and `(f [a])` is `f[a]`. A scan tells the form of a file from its lines, so such a tree gets its
/// last bracket on a line of its own, which only an S-expression can have.
fn could_be_misread(line: &str) -> bool {
    let is_special = |c: char| matches!(c, '[' | '"') || !(c.is_ascii() || continues_name(c));
    (line.contains(is_special) || line.contains("('"))
        && parse_operand(line, &Budget::new(&Limits::default())).is_ok()
}
