//! The questions about a statement as a whole.
//!
//! `_` means any tree, but over which symbols? That depends on all that the statement mentions,
//! also to the right of the `_`. One walk finds the [`Mention`]s, and each question listens to
//! some.

use super::binding::Marks;
use super::resolver::{Resolver, add_symbols};
use super::terms::places::Wanted;
use crate::base::store::Names;
use crate::base::{Diagnostic, Span};
use crate::language::Value;
use crate::syntax::ast::{Phrase, PhraseKind};
use crate::syntax::vocabulary::{BlockKind, Operation};
use crate::term::Alphabet;
use crate::term::name::{as_placeholder, starts_placeholder};
use rustc_hash::FxHashSet;
use std::sync::Arc;

enum Mention<'a> {
    Binding(Span, &'a Value),
    Operation(u32, Operation),
    Block(u32),
    /// A symbol, a subscript or a sign.
    Other(Phrase),
}

impl<'a> Resolver<'a> {
    /// Visits the mentions of the operand at `root`, in the order of the text. Bound names count as
    /// such only with `finds_bindings`, since looking each name up is most of the work.
    fn survey(
        &self,
        operand: (u32, Wanted),
        finds_bindings: bool,
        visit: &mut dyn FnMut(Mention<'a>) -> Result<(), Diagnostic>,
    ) -> Result<(), Diagnostic> {
        self.survey_within(operand, finds_bindings, &|_| true, visit)
    }

    /// The same, but it goes only into the operations that it `enters`.
    fn survey_within(
        &self,
        (root, wanted): (u32, Wanted),
        finds_bindings: bool,
        enters: &dyn Fn(Operation) -> bool,
        visit: &mut dyn FnMut(Mention<'a>) -> Result<(), Diagnostic>,
    ) -> Result<(), Diagnostic> {
        // Each phrase comes with its place, and with the grammar whose nonterminals hide names
        // there.
        let mut pending: Vec<(u32, Wanted, Option<usize>)> = vec![(root, wanted, None)];
        let mut grammars: Vec<Names> = Vec::new();
        while let Some((index, wanted, mut grammar)) = pending.pop() {
            self.budget.spend(2)?;
            let (node, mut inside) = (self.phrase(index), wanted.inside());
            if grammar.is_some_and(|own| self.nonterminal(node, &grammars[own]).is_some()) {
                continue;
            }
            if finds_bindings && let Some(value) = self.bound(node) {
                visit(Mention::Binding(node.span, value))?;
            } else if let Some(operation) = self.operation_at(index, wanted) {
                visit(Mention::Operation(index, operation))?;
                if self.takes_no_language(operation, index) || !enters(operation) {
                    continue;
                }
                inside = Wanted::Language;
            } else if node.kind == PhraseKind::Block {
                visit(Mention::Block(index))?;
                if self.terms.block(node).kind != BlockKind::Grammar {
                    continue;
                }
                if finds_bindings {
                    grammar = Some(grammars.len());
                    grammars.push(self.nonterminals(index)?);
                }
            } else {
                visit(Mention::Other(node))?;
            }
            pending
                .extend(self.terms.children_backwards(index).map(|child| (child, inside, grammar)));
        }
        Ok(())
    }

    /// Whether an operand is written with `[`, or holds a value that is unranked.
    pub fn has_unranked_part(&self, operand: (u32, Wanted)) -> Result<bool, Diagnostic> {
        if self.terms.has_brackets(operand.0) {
            return Ok(true);
        }
        // Only a name or an operation can be unranked, and most large operands have neither.
        let has_bindings = self.scope.has_unranked();
        let phrases = self.terms.subtree(operand.0);
        let is_schema = |node: Phrase| {
            node.kind == PhraseKind::Block && self.terms.block(node).kind == BlockKind::Schema
        };
        if !has_bindings
            && !phrases.iter().any(|&node| self.operation(node).is_some() || is_schema(node))
        {
            return Ok(false);
        }
        let mut is_found = false;
        self.survey(operand, has_bindings, &mut |mention| {
            is_found |= match mention {
                Mention::Binding(_, value) => value.is_unranked(),
                Mention::Operation(index, Operation::Import) => self.import(index)?.is_unranked(),
                Mention::Operation(_, operation) => operation.gives_unranked(),
                Mention::Block(index) => is_schema(self.phrase(index)),
                Mention::Other(_) => false,
            };
            Ok(())
        })?;
        Ok(is_found)
    }

    /// The bound names in some operands that have marks.
    pub fn marked_names(
        &self,
        operands: &[(u32, Wanted)],
    ) -> Result<Vec<(Span, &'a Marks)>, Diagnostic> {
        let (scope, mut found) = (self.scope, Vec::new());
        for &operand in operands.iter().filter(|_| !scope.marks.is_empty()) {
            self.survey(operand, true, &mut |mention| {
                if let Mention::Binding(span, _) = mention {
                    found.extend(scope.marks.get(&*self.name(span)).map(|marks| (span, marks)));
                }
                Ok(())
            })?;
        }
        Ok(found)
    }

    /// The current alphabet, with all the symbols of some operands that have been resolved.
    pub fn range(&self, operands: &[(u32, Wanted)]) -> Result<Alphabet, Diagnostic> {
        self.symbols_of(operands, false)
    }

    /// The same without the symbols within any `preimage`, which are those of outputs.
    pub fn input_range(&self, operands: &[(u32, Wanted)]) -> Result<Alphabet, Diagnostic> {
        self.symbols_of(operands, true)
    }

    fn symbols_of(
        &self,
        operands: &[(u32, Wanted)],
        skips_preimages: bool,
    ) -> Result<Alphabet, Diagnostic> {
        let current = self.scope.current.as_deref();
        let mut range =
            current.map_or_else(Alphabet::default, |own| Alphabet::clone(&own.alphabet));
        let mut absorbed = FxHashSet::default();
        let mut visit = |mention| {
            match mention {
                Mention::Binding(_, value) => {
                    if absorbed.insert(Arc::as_ptr(value.alphabet())) {
                        add_symbols(value, &mut range);
                    }
                }
                Mention::Operation(index, _) | Mention::Block(index) => {
                    self.add_brought(index, &mut range)
                }
                // Under an alphabet, a written symbol is either in it or an error.
                Mention::Other(_) if current.is_some() => {}
                Mention::Other(node)
                    if node.span.of(&self.source.text).starts_with(starts_placeholder) => {}
                Mention::Other(node) if node.kind.has_subscript() => {
                    if self.bound_at(node.span).is_none() {
                        range.add(&self.name(node.span), 0);
                    }
                }
                Mention::Other(node) => {
                    if matches!(node.kind, PhraseKind::Name | PhraseKind::Call) {
                        range.add(&self.name(node.span), node.arity as usize);
                    }
                }
            }
            Ok(())
        };
        for &operand in operands {
            self.survey_within(
                operand,
                true,
                &|own| !skips_preimages || own != Operation::Preimage,
                &mut visit,
            )?;
        }
        Ok(range.filtered(|symbol| as_placeholder(range.name(symbol)).is_none()))
    }
}
