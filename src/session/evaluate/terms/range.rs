//! What `_`, `~` and `has-subtree` range over: the alphabet of the whole statement.

use super::places::Wanted;
use crate::base::Diagnostic;
use crate::session::Value;
use crate::session::evaluate::Context;
use crate::syntax::ast::Kind;
use crate::syntax::vocabulary::{BlockKind, Operation};
use crate::term::Alphabet;
use crate::term::name::{as_placeholder, starts_placeholder};
use std::sync::Arc;

impl Context<'_> {
    /// The value of an `import`, or of a block that holds no other value. It is worked out once.
    pub(in crate::session::evaluate) fn self_contained(
        &self,
        index: u32,
        wanted: Wanted,
    ) -> Result<Option<Value>, Diagnostic> {
        if let Some(known) = self.evaluated.borrow().get(&index) {
            return Ok(Some(known.clone()));
        }
        let node = self.phrase(index);
        let value = match node.kind {
            Kind::Call if self.operation_at(index, wanted) == Some(Operation::Import) => {
                self.import(index)?
            }
            Kind::Call if self.operation_at(index, wanted) == Some(Operation::XmlDocument) => {
                self.xml_document(index)?
            }
            Kind::Call if self.operation_at(index, wanted) == Some(Operation::RandomExpression) => {
                self.random_expression(index)?
            }
            Kind::Block => match self.terms.block(node).kind {
                BlockKind::Automaton => Value::automaton(self.written_automaton(index)?),
                BlockKind::Homomorphism => Value::Homomorphism(Arc::new(self.homomorphism(index)?)),
                BlockKind::Expression => self.enclosed_expression(index)?,
                BlockKind::Rewriting | BlockKind::Equations => self.written_rules(index)?,
                BlockKind::Grammar => return Ok(None),
            },
            _ => return Ok(None),
        };
        self.evaluated.borrow_mut().insert(index, value.clone());
        Ok(Some(value))
    }

    pub(in crate::session::evaluate) fn range(&self) -> Result<&Arc<Alphabet>, Diagnostic> {
        match self.range.get() {
            Some(range) => Ok(range),
            None => self.gather().map(|range| self.range.get_or_init(|| Arc::new(range))),
        }
    }

    pub(in crate::session::evaluate) fn gather(&self) -> Result<Alphabet, Diagnostic> {
        let mut range = self
            .scope
            .current
            .as_ref()
            .map_or_else(Alphabet::default, |declared| Alphabet::clone(&declared.alphabet));
        let place =
            |root: u32| if self.tree_root == Some(root) { Wanted::Tree } else { Wanted::Language };
        // Each phrase with its place, and the grammar that it is in.
        let mut pending: Vec<(u32, Wanted, Option<usize>)> =
            self.terms.roots().map(|root| (root, place(root), None)).collect();
        let mut grammars = Vec::new();
        let mut absorbed = rustc_hash::FxHashSet::default();
        while let Some((index, wanted, mut grammar)) = pending.pop() {
            self.budget.spend(8)?;
            let (node, mut children) = (self.phrase(index), self.terms.children(index));
            if grammar
                .is_some_and(|grammar: usize| self.nonterminal(node, &grammars[grammar]).is_some())
            {
                continue;
            }
            if let Some(value) = self.self_contained(index, wanted)?.as_ref().or(self.bound(node)) {
                if absorbed.insert(Arc::as_ptr(value.alphabet())) {
                    range.absorb(value.alphabet());
                }
                if let Value::Homomorphism(homomorphism) = value {
                    range.absorb(&homomorphism.sources);
                }
                continue;
            }
            let operation = self.operation_at(index, wanted);
            if node.kind == Kind::Block {
                grammar = Some(grammars.len());
                grammars.push(self.nonterminals(index)?);
                range.absorb(
                    &self
                        .declare(
                            self.terms.block(node).symbols.as_deref().unwrap_or_default(),
                            true,
                        )?
                        .alphabet,
                );
            } else if operation.is_none() && self.scope.current.is_none() {
                // Under an alphabet, a written symbol is either in it or an error.
                let is_subscript = node.kind.has_subscript() && self.bound_at(node.span).is_none();
                if (is_subscript || matches!(node.kind, Kind::Name | Kind::Call))
                    && !node.span.of(&self.source.text).starts_with(starts_placeholder)
                {
                    range.add(
                        &self.name(node.span),
                        if is_subscript { 0 } else { node.arity as usize },
                    );
                }
            }
            let inside = if operation.is_some() { Wanted::Language } else { wanted.inside() };
            children.reverse();
            pending.extend(children.into_iter().map(|child| (child, inside, grammar)));
        }
        Ok(range.filtered(|symbol| as_placeholder(range.name(symbol)).is_none()))
    }
}
