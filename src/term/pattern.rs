//! Patterns: trees such as `f(x, g(y))`, whose leaves may be variables.
//!
//! A pattern is an [`Expression`] whose placeholders stand for the variables, so a variable is
//! known by the index of its placeholder.

use super::{Expression, Op, Symbol};

impl Expression {
    /// Lists each occurrence of a variable, from left to right.
    pub fn variables(&self) -> impl Iterator<Item = usize> {
        self.ops().iter().filter_map(|op| op.symbol()?.placeholder_index())
    }

    /// The name of the first variable that occurs twice.
    pub fn copied_variable(&self) -> Option<&str> {
        let mut is_seen = vec![false; self.signature().placeholders.len()];
        let copied =
            self.variables().find(|&variable| std::mem::replace(&mut is_seen[variable], true))?;
        Some(self.signature().placeholders.get(copied))
    }

    /// Evaluates the pattern from the leaves up. `variable` gives the value of a variable, and
    /// `apply` gives the value of a symbol from the values of its children.
    pub fn fold<T>(
        &self,
        mut variable: impl FnMut(usize) -> T,
        mut apply: impl FnMut(Symbol, &[T]) -> T,
    ) -> T {
        // In reverse preorder, a node finds the values of its children on top of the stack, with
        // the first child uppermost.
        let mut done: Vec<T> = Vec::new();
        for symbol in self.ops().iter().rev().filter_map(|op| op.symbol()) {
            let first = done.len() - self.signature().arity(Op::Symbol(symbol));
            done[first..].reverse();
            let value = symbol
                .placeholder_index()
                .map_or_else(|| apply(symbol, &done[first..]), &mut variable);
            done.truncate(first);
            done.push(value);
        }
        done.swap_remove(0)
    }
}
