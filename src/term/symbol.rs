//! The number of a symbol, or of a placeholder.

use crate::base::store::id;

id! {
    /// A symbol of one alphabet, or a placeholder of one signature.
    Symbol
}

impl Symbol {
    const PLACEHOLDER: u32 = 1 << 31;

    pub const fn placeholder(index: usize) -> Symbol {
        Symbol(index as u32 | Symbol::PLACEHOLDER)
    }

    pub fn placeholder_index(self) -> Option<usize> {
        self.0.checked_sub(Symbol::PLACEHOLDER).map(|index| index as usize)
    }
}
