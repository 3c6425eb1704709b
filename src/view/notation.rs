//! Writes the things of the construction in the paper's notation.
//!
//! | written | means |
//! |---|---|
//! | h₂ | position 2, which is an occurrence of the symbol h |
//! | h₂¹ | a slot: the first argument of that position |
//! | ε | the slot that stands for the whole expression |
//! | ν₅ | the fifth node of the syntax tree, in preorder |
//!
//! A [`Text`] only says which parts are subscripts and superscripts. Each format then writes them
//! in its own way.

use crate::base::limits::{Budget, Stop};
use crate::base::store::{Id, Lists};
use crate::construction::{Class, Partition, Paths, Slot, Zpc, psi};
use crate::render::{Emit, Json, Role, Text};
use crate::term::{
    Expression, Lexeme, Node, Op, Precedence, Quoting, Signature, Symbol, Term, print, print_whole,
};
use std::io;
use std::sync::Arc;

/// The structures that `equation` computes for an expression, kept so that they can be shown.
pub struct Stages<'a> {
    pub zpc: Zpc,
    pub psi: Partition,
    pub paths: Paths,
    /// The classes of the states of B, the word automaton in `paths`, after minimisation.
    pub merged: Partition,
    /// The slots, grouped by equal continuations, which is the paper's relation ∼ₑ. The classes are
    /// in the order of their first members.
    pub classes: Lists<usize, Slot>,
    pub quoting: Quoting<'a>,
}

impl<'a> Stages<'a> {
    pub fn new(
        expression: &Arc<Expression>,
        quoting: Quoting<'a>,
        budget: &Budget,
    ) -> Result<Stages<'a>, Stop> {
        let zpc = Zpc::new(expression);
        let psi = psi(expression, budget)?;
        let paths = Paths::new(&zpc, &psi);
        let merged = paths.minimize(budget)?;
        let mut numbers: Vec<Option<usize>> = vec![None; merged.representative.len()];
        let mut count = 0;
        let slots = Slot::range(zpc.positions.slot_count());
        let number = |slot: Slot| {
            (*numbers[merged.class[slot]].get_or_insert_with(|| (count, count += 1).0), slot)
        };
        let numbered: Vec<(usize, Slot)> = slots.map(number).collect();
        Ok(Stages {
            classes: Lists::grouped(count, numbered.into_iter()),
            zpc,
            psi,
            paths,
            merged,
            quoting,
        })
    }

    pub fn expression(&self) -> &Expression {
        &self.zpc.expression
    }

    pub fn notation(&self) -> Notation<'_> {
        Notation { zpc: &self.zpc, quoting: self.quoting }
    }

    pub fn members(&self, class: usize) -> Text<'_> {
        Text::set(move || self.classes[class].iter().map(|&slot| self.notation().slot(slot)))
    }
}

/// Whether symbols are written with the numbers of their positions: `f₁(a)` or `f(a)`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Marks {
    With,
    Without,
}

#[derive(Clone, Copy)]
pub struct Notation<'a> {
    pub zpc: &'a Zpc,
    pub quoting: Quoting<'a>,
}

impl<'a> Notation<'a> {
    fn signature(self) -> &'a Signature {
        self.zpc.expression.signature()
    }

    pub fn symbol(self, role: Role, symbol: Symbol) -> Text<'a> {
        Text::of(role, self.quoting.symbol_or_placeholder(self.signature(), symbol))
    }

    pub fn symbol_at(self, position: usize) -> Symbol {
        self.zpc.expression.op(self.zpc.positions.node(position)).symbol().unwrap_or_default()
    }

    pub fn position(self, position: usize) -> Text<'a> {
        match position {
            0 => Text::of(Role::Name, "ε"),
            _ => self
                .symbol(Role::Name, self.symbol_at(position))
                .and(Role::Sub, position.to_string()),
        }
    }

    pub fn slot(self, slot: Slot) -> Text<'a> {
        let (position, k) = self.zpc.positions.locate(slot);
        self.position(position).and(Role::Sup, k.to_string())
    }

    /// Returns the JSON fields that name a slot.
    pub fn slot_fields(self, slot: Slot) -> Vec<(&'static str, Json<'a>)> {
        let (position, k) = self.zpc.positions.locate(slot);
        let symbol = if position == 0 {
            "ε"
        } else {
            self.signature().alphabet.name(self.symbol_at(position))
        };
        vec![("symbol", symbol.into()), ("position", position.into()), ("k", k.into())]
    }

    /// Writes the symbol or the operator at a node of the syntax tree.
    pub fn label(self, node: Node, marks: Marks) -> Text<'a> {
        match self.zpc.positions.at(node).filter(|_| marks == Marks::With) {
            Some(position) => self.position(position),
            None => label(self.zpc.expression.op(node), self.signature(), self.quoting),
        }
    }

    pub fn subexpression(self, node: Node, marks: Marks) -> Text<'a> {
        Text::streamed(move |emit| {
            print(&*self.zpc.expression, node, Precedence::Union, &mut |lexeme| {
                self.emit(lexeme, marks, emit)
            })
        })
    }

    pub fn continuation(self, slot: Slot, marks: Marks) -> Text<'a> {
        Text::streamed(move |emit| {
            self.zpc.print_continuation(slot, &mut |lexeme| self.emit(lexeme, marks, emit))
        })
    }

    fn emit(self, lexeme: Lexeme, marks: Marks, emit: Emit) -> io::Result<()> {
        emit_lexeme(lexeme, self.signature(), self.quoting, emit)?;
        match lexeme {
            Lexeme::Symbol(_, node)
                if marks == Marks::With
                    && let Some(position) = self.zpc.positions.at(node) =>
            {
                emit(Role::Mark, &position.to_string())
            }
            _ => Ok(()),
        }
    }
}

fn emit_lexeme(
    lexeme: Lexeme,
    signature: &Signature,
    quoting: Quoting,
    emit: Emit,
) -> io::Result<()> {
    let (role, symbol) = match lexeme {
        Lexeme::Sign(sign) => return emit(Role::Sign, sign),
        Lexeme::Symbol(symbol, _) => (Role::Name, symbol),
        Lexeme::Product(constant) => (Role::Product, constant),
        Lexeme::Closure(constant) => (Role::Closure, constant),
    };
    emit(role, &quoting.symbol_or_placeholder(signature, symbol))
}

pub fn term<'a>(
    term: &'a impl Term,
    root: Node,
    signature: &'a Signature,
    quoting: Quoting<'a>,
) -> Text<'a> {
    Text::streamed(move |emit| {
        print_whole(term, root, signature, &mut |lexeme| {
            emit_lexeme(lexeme, signature, quoting, emit)
        })
    })
}

pub fn label<'a>(op: Op, signature: &'a Signature, quoting: Quoting) -> Text<'a> {
    let name = |symbol: Symbol| quoting.symbol_or_placeholder(signature, symbol);
    match op {
        Op::Empty => Text::of(Role::Sign, "∅"),
        Op::Union => Text::of(Role::Sign, "+"),
        Op::Symbol(symbol) => Text::of(Role::Name, name(symbol)),
        Op::Product(constant) => Text::of(Role::Sign, "·").and(Role::Index, name(constant)),
        Op::Closure(constant) => Text::of(Role::Sign, "*").and(Role::Index, name(constant)),
    }
}

/// Writes the name of a node, such as ν₅. The paper counts nodes from 1, in preorder.
pub fn node<'a>(node: Node) -> Text<'a> {
    Text::of(Role::Name, "ν").and(Role::Sub, (node.0 + 1).to_string())
}

/// Writes `ν_T`, the one state that the paper adds to each of its word automata. It is the final
/// state of the automaton of the subexpressions, and the initial state of B.
pub fn extra_node() -> Text<'static> {
    Text::of(Role::Name, "ν").and(Role::Index, "T")
}

pub fn psi_number(class: Class) -> Text<'static> {
    Text::number(class.0)
}

/// Breaks a set into short lines, so that it fits in a vertex of a picture. Members that do not fit
/// in six lines are only counted.
pub fn set_lines<'a>(members: impl ExactSizeIterator<Item = Text<'a>>) -> Vec<Text<'a>> {
    const MOST_LINES: usize = 6;
    let count = members.len();
    let mut lines = vec![Text::of(Role::Sign, if count == 0 { "∅" } else { "{" })];
    for (index, member) in members.enumerate() {
        let line = lines.pop().unwrap_or_default();
        let is_full = index > 0 && line.width(40) + member.width(40) > 22;
        if is_full && lines.len() + 1 == MOST_LINES {
            lines.extend([line, Text::from(format!("and {} more", count - index)).sign("}")]);
            break;
        }
        let member = member.sign(if index + 1 == count { "}" } else { ", " });
        if is_full { lines.extend([line, member]) } else { lines.push(line.then(member)) }
    }
    lines
}
