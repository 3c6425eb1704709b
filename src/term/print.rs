//! Prints a term with the fewest brackets that keep its syntax tree.
//!
//! A closure binds tighter than a product, and a product tighter than a union. Both of those group
//! to the left, so `(a + b) + c` prints as `a + b + c`, while `a + (b + c)` keeps its brackets.
//!
//! The printer hands [`Lexeme`]s to a callback instead of building a string. The caller thus
//! decides how a symbol looks, and can stop a huge term early by returning an error.

use super::{Node, Op, Quoting, Signature, Symbol};
use std::convert::Infallible;

/// A store of terms, as the printer needs to see it.
pub trait Term {
    fn op(&self, node: Node) -> Op;
    fn children(&self, node: Node) -> impl Iterator<Item = Node>;
}

/// A piece of a printed term.
#[derive(Clone, Copy, Debug)]
pub enum Lexeme {
    /// A symbol, with the node at which it stands.
    Symbol(Symbol, Node),
    Product(Symbol),
    Closure(Symbol),
    Sign(&'static str),
}

/// How tightly a term binds, loosest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Precedence {
    Union,
    Product,
    Closure,
}

/// Emits the term at `root`, in brackets if it binds more loosely than `context`.
pub fn print<E>(
    term: &impl Term,
    root: Node,
    context: Precedence,
    emit: &mut impl FnMut(Lexeme) -> Result<(), E>,
) -> Result<(), E> {
    enum Pending {
        Term(Node, Precedence),
        Emit(Lexeme),
    }
    let mut pending = vec![Pending::Term(root, context)];
    while let Some(step) = pending.pop() {
        let (node, context) = match step {
            Pending::Term(node, context) => (node, context),
            Pending::Emit(lexeme) => {
                emit(lexeme)?;
                continue;
            }
        };
        let op = term.op(node);
        // `between` separates the children. `first` is the context of the first child and `others`
        // that of the rest. For an operator, `first` is also its own precedence.
        let (between, first, others) = match op {
            Op::Union => (Lexeme::Sign(" + "), Precedence::Union, Precedence::Product),
            Op::Product(constant) => {
                (Lexeme::Product(constant), Precedence::Product, Precedence::Closure)
            }
            Op::Closure(constant) => {
                (Lexeme::Closure(constant), Precedence::Closure, Precedence::Closure)
            }
            Op::Symbol(_) | Op::Empty => (Lexeme::Sign(", "), Precedence::Union, Precedence::Union),
        };
        let bracketed = match op {
            Op::Empty => emit(Lexeme::Sign("∅")).map(|()| false)?,
            Op::Symbol(symbol) => {
                emit(Lexeme::Symbol(symbol, node))?;
                term.children(node).next().is_some()
            }
            _ => first < context,
        };
        if bracketed {
            emit(Lexeme::Sign("("))?;
            pending.push(Pending::Emit(Lexeme::Sign(")")));
        }
        if matches!(op, Op::Closure(_)) {
            pending.push(Pending::Emit(between));
        }
        let start = pending.len();
        for (index, child) in term.children(node).enumerate() {
            if index > 0 {
                pending.push(Pending::Emit(between));
            }
            pending.push(Pending::Term(child, if index == 0 { first } else { others }));
        }
        // The stack pops from the end, and the first child must come out first.
        pending[start..].reverse();
    }
    Ok(())
}

/// Emits a whole term, which has square brackets if it is an unranked tree.
pub fn print_whole<E>(
    term: &impl Term,
    root: Node,
    signature: &Signature,
    emit: &mut impl FnMut(Lexeme) -> Result<(), E>,
) -> Result<(), E> {
    if !signature.is_unranked() {
        return print(term, root, Precedence::Union, emit);
    }
    print(term, root, Precedence::Union, &mut |lexeme| match lexeme {
        Lexeme::Sign("(") => emit(Lexeme::Sign("[")),
        Lexeme::Sign(")") => emit(Lexeme::Sign("]")),
        _ => emit(lexeme),
    })?;
    // A single label would read back as a ranked tree, so it gets empty brackets.
    term.children(root).next().map_or_else(|| emit(Lexeme::Sign("[]")), |_| Ok(()))
}

/// The term at `root` in the syntax of scripts.
pub fn to_text(term: &impl Term, root: Node, signature: &Signature, quoting: Quoting) -> String {
    let mut text = String::new();
    let Ok(()) = print_whole(term, root, signature, &mut |lexeme| {
        lexeme.append_to(&mut text, signature, quoting);
        Ok::<(), Infallible>(())
    });
    text
}

impl Lexeme {
    pub(super) fn append_to(self, text: &mut String, signature: &Signature, quoting: Quoting) {
        let (before, symbol, after) = match self {
            Lexeme::Sign(sign) => return text.push_str(sign),
            Lexeme::Symbol(symbol, _) => ("", symbol, ""),
            Lexeme::Product(constant) => (" .", constant, " "),
            Lexeme::Closure(constant) => ("*", constant, ""),
        };
        text.extend([before, &quoting.symbol_or_placeholder(signature, symbol), after]);
    }
}
