//! Expressions, from and to text.

use super::Error;
use super::interrupt;
use crate::base::limits::Limits;
use crate::base::{Diagnostic, Source};
use crate::formats::{Imported, read_any};
use crate::resolve::{Context, Role, Scope, resolve_operand};
use crate::session::{Evaluator, Files, Interpreter, fill};
use crate::syntax::ast::{Operand, Terms};
use crate::syntax::parse_operand;
use crate::syntax::template::Extent;
use crate::term::{self, Quoting, to_text};
use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

/// A regular tree expression, such as `f(a, a)*a .a b`, with its alphabet.
///
/// It is read with [`str::parse`], under the default [`Limits`], and its alphabet is then the
/// symbols that it uses. It prints in a form that reads back as the same syntax tree.
#[derive(Clone, Debug)]
pub struct Expression(pub(super) Arc<term::Expression>);

impl Expression {
    /// The number of nodes of its syntax tree.
    pub fn size(&self) -> usize {
        self.0.size()
    }
}

/// Reads a text that is one operand, where no name is bound.
pub(super) fn read<T>(
    text: &str,
    limits: &Limits,
    role: Role,
    evaluate: impl FnOnce(&mut Evaluator, Operand) -> Result<T, Diagnostic>,
) -> Result<T, Error> {
    let mut scope = Scope::default();
    scope.limits = limits.clone();
    read_in(&scope, text, role, evaluate)
}

/// Reads a text that is one operand, with the names and limits of `scope`.
pub(super) fn read_in<T>(
    scope: &Scope,
    text: &str,
    role: Role,
    evaluate: impl FnOnce(&mut Evaluator, Operand) -> Result<T, Diagnostic>,
) -> Result<T, Error> {
    let (budget, files) = (&interrupt::budget(&scope.limits), &Files::new(Interpreter::run, false));
    let source = &Source::checked("<text>", text, budget).map_err(Error::new)?;
    let context = Context { scope, source, budget, variables: &[], remark: &drop };
    let read = |context: Context, terms: &Terms, operand: Operand| {
        let plan = resolve_operand(context, terms, operand, role, files)?;
        evaluate(&mut Evaluator::new(context, plan), operand)
    };
    let result = parse_operand(text, budget).and_then(|(terms, operand, has_arithmetic)| {
        if !has_arithmetic && scope.definitions.is_empty() {
            return read(context, &terms, operand);
        }
        let (spliced, mut scope) =
            (fill(context, operand.span, Extent::Operand, files)?, scope.clone());
        for (name, binding) in spliced.references {
            scope.bind(name, binding.value, binding.marks);
        }
        let context = Context { scope: &scope, source: &spliced.source, ..context };
        parse_operand(&spliced.source.text, budget)
            .and_then(|(terms, operand, _)| read(context, &terms, operand))
            .map_err(|error| error.within(&spliced.source))
    });
    result.map_err(|error| Error::new(error.within(source)))
}

impl FromStr for Expression {
    type Err = Error;

    fn from_str(text: &str) -> Result<Expression, Error> {
        read(text, &Limits::default(), Role::Expression, |evaluator, operand| {
            evaluator.closed_expression(operand)
        })
        .map(Expression)
    }
}

pub(super) fn display(
    expression: &term::Expression,
    formatter: &mut fmt::Formatter,
) -> fmt::Result {
    formatter.write_str(&to_text(
        expression,
        term::Expression::ROOT,
        expression.signature(),
        Quoting::STANDALONE,
    ))
}

impl fmt::Display for Expression {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        display(&self.0, formatter)
    }
}

pub(super) fn imported(text: &str, name: Option<&str>, limits: &Limits) -> Result<Imported, Error> {
    let budget = interrupt::budget(limits);
    let source = Source::checked("<text>", text, &budget).map_err(Error::new)?;
    read_any(text, name, &mut Vec::new(), &budget)
        .map_err(|error| Error::new(error.within(&source)))
}
