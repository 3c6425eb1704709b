//! What is known while a statement is resolved: its phrases, its scope, and what its files hold.

use super::context::Context;
use super::importer::Importer;
use crate::base::{Diagnostic, Span, counted};
use crate::language::{Mapping, Value};
use crate::syntax::ast::{Phrase, PhraseKind, Terms};
use crate::syntax::vocabulary::{Operation, Word};
use crate::term::Alphabet;
use rustc_hash::FxHashMap;
use std::cell::RefCell;
use std::sync::Arc;

pub struct Resolver<'a> {
    context: Context<'a>,
    pub terms: &'a Terms,
    pub importer: &'a dyn Importer,
    /// What each import and each block of the statement brings, by its phrase. A file is read as
    /// soon as any question depends on it, and must not be read twice.
    brought: RefCell<FxHashMap<u32, Brought>>,
}

#[derive(Clone)]
enum Brought {
    Value(Value),
    Symbols(Arc<Alphabet>),
}

impl<'a> std::ops::Deref for Resolver<'a> {
    type Target = Context<'a>;

    fn deref(&self) -> &Context<'a> {
        &self.context
    }
}

impl<'a> Resolver<'a> {
    pub fn new(context: Context<'a>, terms: &'a Terms, importer: &'a dyn Importer) -> Resolver<'a> {
        Resolver { context, terms, importer, brought: RefCell::default() }
    }

    #[inline]
    pub fn phrase(&self, index: u32) -> Phrase {
        self.terms.nodes[index as usize]
    }

    /// The value of a phrase that is a bound name.
    #[inline]
    pub fn bound(&self, node: Phrase) -> Option<&'a Value> {
        let is_bare = node.kind == PhraseKind::Name
            && !self.scope.bindings.is_empty()
            && !self.is_quoted(node.span);
        if is_bare { self.scope.lookup(&self.name(node.span)) } else { None }
    }

    /// The value that the word at `span` would have if it stood alone.
    pub fn bound_at(&self, span: Span) -> Option<&'a Value> {
        self.bound(Phrase { kind: PhraseKind::Name, span, arity: 0, size: 1 })
    }

    /// The operation that a phrase names, whatever the alphabet says.
    #[inline]
    pub fn operation(&self, node: Phrase) -> Option<Operation> {
        let is_candidate = node.kind == PhraseKind::Call
            && node.span.end - node.span.start > 3
            && !self.is_quoted(node.span);
        if is_candidate { Operation::parse(&self.name(node.span)) } else { None }
    }

    pub fn require_arity(&self, operation: Operation, node: Phrase) -> Result<(), Diagnostic> {
        if operation.arity().contains(&node.arity) {
            return Ok(());
        }
        let (name, operands) = (operation.name(), counted(node.arity, "operand"));
        Err(Diagnostic::error(format!("the operation `{name}` cannot take {operands}"))
            .at(node.span, format!("it is written `{}`", operation.help().usage))
            .help(format!("if it is meant as a symbol, quote it: `\"{name}\"`")))
    }

    /// The operands of an operation that takes a path, and perhaps a name.
    pub fn path_and_name(&self, operation: Operation, index: u32) -> Result<Vec<Span>, Diagnostic> {
        self.require_arity(operation, self.phrase(index))?;
        let mut spans = Vec::new();
        for node in self.terms.children(index).into_iter().map(|child| self.phrase(child)) {
            if node.kind != PhraseKind::Name || (spans.is_empty() && !self.is_quoted(node.span)) {
                let help = match operation {
                    Operation::Import => "write `import(\"file\")` or `import(\"file\", \"Name\")`",
                    _ => "write `xml-document(\"file.xml\")`",
                };
                let error =
                    Diagnostic::error(format!("`{}` takes a path in quotes", operation.name()));
                return Err(error.at(node.span, "expected quoted text").help(help));
            }
            spans.push(node.span);
        }
        Ok(spans)
    }

    /// The value of the `import` at `index`.
    pub fn import(&self, index: u32) -> Result<Value, Diagnostic> {
        if let Some(Brought::Value(known)) = self.brought.borrow().get(&index) {
            return Ok(known.clone());
        }
        let spans = self.path_and_name(Operation::Import, index)?;
        let name = spans.get(1).map(|&span| self.name(span));
        let value = self.importer.import(self.context, spans[0], name.as_deref())?;
        self.bring(index, &value);
        Ok(value)
    }

    /// Notes the value of a block or an import.
    pub fn bring(&self, index: u32, value: &Value) {
        self.brought.borrow_mut().insert(index, Brought::Value(value.clone()));
    }

    /// Notes the symbols of a block whose value is still to be built.
    pub fn bring_symbols(&self, index: u32, alphabet: Arc<Alphabet>) {
        self.brought.borrow_mut().insert(index, Brought::Symbols(alphabet));
    }

    /// Adds the symbols that the block or import at `index` has brought to `range`.
    pub fn add_brought(&self, index: u32, range: &mut Alphabet) {
        match self.brought.borrow().get(&index) {
            Some(Brought::Value(value)) => add_symbols(value, range),
            Some(Brought::Symbols(alphabet)) => _ = range.absorb(alphabet),
            None => {}
        }
    }

    /// Whether some alphabet or value of the session has the symbol, or some block or file of the
    /// statement so far.
    pub fn is_known(&self, name: &str, rank: usize) -> bool {
        let has = |alphabet: &Alphabet| alphabet.find(name, rank).is_some();
        let is_in = |value: &Value| match value {
            Value::Mapping(Mapping::Transducer(own)) => has(&own.inputs) || has(&own.outputs),
            _ => !value.is_unranked() && has(value.alphabet()),
        };
        let mut declared = self.scope.current.iter().chain(self.scope.alphabets.values());
        declared.any(|declared| has(&declared.alphabet))
            || self.brought.borrow().values().any(|brought| match brought {
                Brought::Value(value) => is_in(value),
                Brought::Symbols(alphabet) => has(alphabet),
            })
            || self.scope.bindings.values().any(is_in)
    }
}

/// Adds the symbols of a value to `range`. A homomorphism or a transducer has some on each side.
pub fn add_symbols(value: &Value, range: &mut Alphabet) {
    range.absorb(value.alphabet());
    if let Value::Mapping(mapping) = value {
        range.absorb(mapping.alphabets().0);
    }
}
