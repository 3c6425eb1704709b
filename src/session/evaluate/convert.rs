//! A value as what its place needs, or the error that says what it is instead.

use super::Context;
use crate::base::limits::Limit;
use crate::base::{Diagnostic, Span, counted};
use crate::construction::{Built, Construction, compose, construct};
use crate::session::Value;
use crate::syntax::ast::Phrase;
use crate::syntax::vocabulary::{Operation, Word};
use crate::term::Expression;
use crate::unranked::{Grammar, Language};
use std::sync::Arc;

impl Context<'_> {
    /// An expression means its equation automaton.
    pub fn as_automaton(&self, value: &Value, span: Span) -> Result<Arc<Built>, Diagnostic> {
        self.require_closed(value, span)?;
        self.as_open_automaton(value, span)
    }

    /// A placeholder that is still open is a constant of it.
    pub fn as_open_automaton(&self, value: &Value, span: Span) -> Result<Arc<Built>, Diagnostic> {
        match value {
            Value::Automaton(built) => Ok(Arc::clone(built)),
            Value::Expression(_, cache) if let Some(built) = cache.get() => {
                self.budget.allow(Limit::Rules, built.automaton.rules().len() as u64, "the automaton")?;
                Ok(Arc::clone(built))
            }
            Value::Expression(expression, cache) => {
                let built = match expression.open_placeholder() {
                    Some(_) => compose(expression, &[], self.budget)?.into(),
                    None => construct(Construction::Equation, expression, self.budget)?,
                };
                Ok(Arc::clone(cache.get_or_init(|| Arc::new(built))))
            }
            Value::Homomorphism(_) => {
                Err(mismatch("a language", value, span)
                    .help("apply it, with `image(H, L)` or `preimage(H, L)`"))
            }
            Value::System(_) | Value::Equations(_) => Err(mismatch("a language", value, span).help(
                "`let` names it, and it has its own place in `reachable(R, L, Q)`: see `help rewriting`",
            )),
            Value::Tree(_) | Value::Unranked(_) => Err(ranked_only("this", value, span)),
        }
    }

    /// A ranked value stands for the same trees.
    pub fn as_unranked(&self, value: &Value, span: Span) -> Result<Arc<Language>, Diagnostic> {
        let language = match (value, value.tree()) {
            (Value::Unranked(language), _) => return Ok(Arc::clone(language)),
            (_, Some(tree)) => Grammar::of(|grammar| grammar.tree(tree), self.budget),
            _ => {
                let built = self.as_automaton(value, span)?;
                Grammar::of(|grammar| grammar.ranked(&built.automaton), self.budget)
            }
        };
        Ok(Arc::new(language?))
    }

    /// The value as the automaton of its kind.
    pub fn as_language(&self, value: &Value, span: Span) -> Result<Value, Diagnostic> {
        match value.is_unranked() {
            true => self.as_unranked(value, span).map(Value::Unranked),
            false => self.as_automaton(value, span).map(Value::Automaton),
        }
    }

    pub fn as_expression(&self, value: &Value, span: Span) -> Result<Arc<Expression>, Diagnostic> {
        require_ranked("the paper's construction", value, span)?;
        let Value::Expression(expression, _) = value else {
            let help = "this needs one of symbols, `+`, `.c` and `*c` alone: convert a language with `expression(L)`";
            return Err(mismatch("an expression", value, span).help(help));
        };
        self.require_closed(value, span).map(|()| Arc::clone(expression))
    }

    pub(super) fn require_arity(
        &self,
        operation: Operation,
        node: Phrase,
    ) -> Result<(), Diagnostic> {
        if operation.arity().contains(&node.arity) {
            return Ok(());
        }
        let name = operation.name();
        Err(Diagnostic::error(format!(
            "the operation `{name}` cannot take {}",
            counted(node.arity, "operand")
        ))
        .at(node.span, format!("it is written `{}`", operation.help().usage))
        .help(format!("if it is meant as a symbol, quote it: `\"{name}\"`")))
    }

    pub fn require_closed(&self, value: &Value, span: Span) -> Result<(), Diagnostic> {
        value.open_placeholder().map_or(Ok(()), |name| {
            Err(Diagnostic::error(format!("the placeholder `{name}` is never substituted"))
                .at(span, "it is still open here")
                .help(format!(
                    "a placeholder belongs to no alphabet: replace it, as in `… .{name} a`"
                )))
        })
    }
}

pub fn mismatch(expected: &str, value: &Value, span: Span) -> Diagnostic {
    Diagnostic::error(format!("expected {expected}")).at(span, value.kind())
}

/// The error for `what` has no meaning for an unranked value.
pub fn ranked_only(what: &str, value: &Value, span: Span) -> Diagnostic {
    Diagnostic::error(format!("{what} has no meaning for unranked trees"))
        .at(span, value.kind())
        .help("it needs symbols with a fixed number of children; `help unranked` says what applies")
}

pub fn require_ranked(what: &str, value: &Value, span: Span) -> Result<(), Diagnostic> {
    if value.is_unranked() { Err(ranked_only(what, value, span)) } else { Ok(()) }
}
