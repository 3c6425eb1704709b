//! Patterns: trees whose leaves may be placeholders, which stand for variables.

use super::{Expression, Op, Symbol};

impl Expression {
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

    /// The value of the pattern, from those of its variables and what each symbol makes of its children's.
    pub fn fold<T>(
        &self,
        mut variable: impl FnMut(usize) -> T,
        mut apply: impl FnMut(Symbol, &[T]) -> T,
    ) -> T {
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
