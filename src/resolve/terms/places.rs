//! What a phrase is, by its place: an operation, a symbol, or a part that has a value of its own.
//!
//! No word is reserved, so `union(a, b)` may be a tree. Where a language is expected, the operation
//! wins. Inside an expression a declared symbol wins, and in a tree the first release's operations
//! are always symbols.

use crate::base::Diagnostic;
use crate::language::Value;
use crate::resolve::resolver::Resolver;
use crate::syntax::Recent;
use crate::syntax::ast::PhraseKind;
use crate::syntax::vocabulary::{BlockKind, Operation};

/// What is expected in a place.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wanted {
    /// Here an operation's name wins over a declared symbol's.
    Language,
    /// Here, and inside any expression, a declared symbol's name wins.
    Expression,
    /// The right side of a `let`, where `expression` wins.
    Binding,
    /// Left of `in`, where the first release's operations are symbols.
    Tree,
    /// Between square brackets, where a word that is not bound is a label.
    Item,
}

impl Wanted {
    /// What is expected of the children of a symbol or an operator.
    pub fn inside(self) -> Wanted {
        if self == Wanted::Tree { self } else { Wanted::Expression }
    }
}

impl Resolver<'_> {
    pub(in crate::resolve) fn operation_at(&self, index: u32, wanted: Wanted) -> Option<Operation> {
        let node = self.phrase(index);
        self.operation(node).filter(|&operation| match operation {
            _ if operation.needs_newer_operand() => self
                .terms
                .children(index)
                .first()
                .is_some_and(|&first| self.is_no_language(first, wanted)),
            _ if !operation.is_plain_word() => true,
            _ if wanted == Wanted::Tree => false,
            Operation::Expression if wanted == Wanted::Binding => true,
            _ => {
                (wanted == Wanted::Language && operation != Operation::Expression)
                    || !self.scope.is_symbol(&self.name(node.span))
            }
        })
    }

    fn is_no_language(&self, mut index: u32, wanted: Wanted) -> bool {
        // A composition is of rules if its first operand is.
        while self.operation(self.phrase(index)) == Some(Operation::Compose)
            && let Some(first) = self.terms.children_backwards(index).last()
        {
            index = first;
        }
        let node = self.phrase(index);
        match node.kind {
            PhraseKind::Block => matches!(
                self.terms.block(node).kind,
                BlockKind::Homomorphism
                    | BlockKind::Transducer
                    | BlockKind::Namespaces
                    | BlockKind::Rewriting
                    | BlockKind::Equations
            ),
            // Only the file can tell. If it cannot be read, that is the error either way.
            PhraseKind::Call if self.operation(node) == Some(Operation::Import) => {
                // A submission that binds a language in place of rules must not pass as a tree.
                let path = self.terms.children_backwards(index).last().map(|own| self.phrase(own));
                let is_script =
                    path.is_some_and(|own| self.name(own.span).to_lowercase().ends_with(".tre"));
                self.operation_at(index, wanted.inside()).is_some()
                    && ((is_script && node.arity == 2)
                        || !self.import(index).is_ok_and(|value| value.kind().is_some()))
            }
            _ => self.bound(node).is_some_and(|value| value.kind().is_none()),
        }
    }

    /// Whether the operation at `index` takes a path or numbers, and no value.
    pub(in crate::resolve) fn takes_no_language(&self, operation: Operation, index: u32) -> bool {
        match operation {
            Operation::Import | Operation::RandomExpression => true,
            Operation::XmlDocument => {
                !self.terms.has_brackets(index)
                    && self
                        .bound(self.phrase(index - u32::from(self.phrase(index).arity > 0)))
                        .is_none()
            }
            _ => false,
        }
    }

    /// Whether it is more than a symbol, a plain operator or the name of an expression.
    pub(in crate::resolve) fn is_part(&self, index: u32, wanted: Wanted) -> bool {
        let node = self.phrase(index);
        match node.kind {
            PhraseKind::Block | PhraseKind::Node | PhraseKind::OpenNode => true,
            PhraseKind::Call => self.operation_at(index, wanted).is_some(),
            _ if wanted == Wanted::Tree => false,
            PhraseKind::Any | PhraseKind::Not | PhraseKind::And | PhraseKind::Minus => true,
            PhraseKind::Power => true,
            _ => self.bound(node).is_some_and(|value| !matches!(value, Value::Expression(..))),
        }
    }

    /// The outermost parts below `root`, from left to right.
    pub(in crate::resolve) fn parts_below(
        &self,
        root: u32,
        wanted: Wanted,
    ) -> Result<Vec<u32>, Diagnostic> {
        let (mut parts, mut index, first) = (Vec::new(), root, root + 1 - self.phrase(root).size);
        let mut recent = Recent::new((root - first) as usize);
        while index > first {
            let node = self.phrase(index - 1);
            let may_be =
                || Ok(self.is_part(index - 1, wanted.inside()) || self.operation(node).is_some());
            let is_part =
                recent.get_or_resolve(&self.source.text, node.span, node.kind as u32, may_be)?
                    && self.is_part(index - 1, wanted.inside());
            if is_part {
                parts.push(index - 1);
            }
            index -= if is_part { node.size } else { 1 };
        }
        parts.reverse();
        Ok(parts)
    }
}
