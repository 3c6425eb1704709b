//! The nodes of terms, and what can stand at one.

use super::symbol::Symbol;

crate::base::store::id! {
    /// A node of an expression or of a DAG.
    Node
}

/// What stands at a node. A product or a closure carries the constant that it replaces.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    Empty,
    Symbol(Symbol),
    Union,
    Product(Symbol),
    Closure(Symbol),
}

impl Op {
    pub fn symbol(self) -> Option<Symbol> {
        match self {
            Op::Symbol(symbol) | Op::Product(symbol) | Op::Closure(symbol) => Some(symbol),
            Op::Empty | Op::Union => None,
        }
    }

    pub fn map_symbol(self, map: impl FnOnce(Symbol) -> Symbol) -> Op {
        match self {
            Op::Symbol(symbol) => Op::Symbol(map(symbol)),
            Op::Product(symbol) => Op::Product(map(symbol)),
            Op::Closure(symbol) => Op::Closure(map(symbol)),
            Op::Empty | Op::Union => self,
        }
    }
}
