//! Expressions, from and to text.

use super::Error;
use crate::base::limits::{Budget, Limits};
use crate::base::{Diagnostic, Source};
use crate::resolve::{Context, Role, Scope, resolve_operand};
use crate::session::{Evaluator, Files};
use crate::syntax::ast::Operand;
use crate::syntax::parse_operand;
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
    let budget = Budget::new(limits);
    let source = Source::checked("<text>", text, &budget).map_err(Error::new)?;
    let result = parse_operand(text, &budget).and_then(|(terms, operand)| {
        let context =
            Context { scope: &Scope::default(), source: &source, budget: &budget, remark: &drop };
        let plan = resolve_operand(context, &terms, operand, role, &Files::default())?;
        evaluate(&mut Evaluator::new(context, plan), operand)
    });
    result.map_err(|error| Error::new(error.within(&source)))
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
