//! `explain`.

use super::execution::Execution;
use crate::base::Diagnostic;
use crate::base::limits::{Budget, Stop};
use crate::construction::Built;
use crate::render::Document;
use crate::session::Value;
use crate::session::evaluate::Pair;
use crate::syntax::ast::{Operand, Relation};
use crate::syntax::vocabulary::{Command, Operation};
use crate::term::Quoting;
use crate::view::{self, working};
use std::sync::Arc;

type Working = for<'a> fn(&Arc<Built>, Quoting<'a>, &Budget) -> Result<Document<'a>, Stop>;

impl Execution<'_, '_> {
    pub fn explain(&mut self, operand: Operand) -> Result<(), Diagnostic> {
        let (context, budget, quoting) = (self.context, self.context.budget, self.quoting);
        let operation = context.outermost_operation(operand)?;
        if context.is_open()? {
            let language = context.as_unranked(&context.value(operand)?, operand.span)?;
            return self.document(
                Command::Explain,
                view::unranked::portrait(&language, operation, quoting, budget)?,
            );
        }
        let worked = |working: Working| {
            Ok::<Document, Diagnostic>(working(&context.operands(operand)?[0], quoting, budget)?)
        };
        let document = match operation {
            Some(Operation::Determinize) => worked(working::determinize)?,
            Some(Operation::Complete) => worked(working::complete)?,
            Some(Operation::Complement) => worked(working::complement)?,
            Some(Operation::Minimize) => worked(working::minimize)?,
            Some(Operation::Reduce) => worked(working::reduce)?,
            Some(Operation::Trim) => worked(working::trim)?,
            Some(Operation::Reachable) => return self.explain_completion(operand),
            Some(Operation::Intersect) => {
                let operands = context.operands(operand)?;
                working::intersect([&operands[0], &operands[1]], quoting, budget)?
            }
            _ => return self.explain_value(operand, operation),
        };
        self.document(Command::Explain, document)
    }

    /// An operation that gives an expression to work on is explained as that expression is.
    fn explain_value(
        &mut self,
        operand: Operand,
        operation: Option<Operation>,
    ) -> Result<(), Diagnostic> {
        let (context, budget, quoting) = (self.context, self.context.budget, self.quoting);
        let value = context.expression_or_other(operand)?;
        let name = |unnamed: &str| {
            context
                .binding_name(operand)
                .map_or(unnamed.into(), |span| context.name(span).into_owned())
        };
        let automaton = || context.as_automaton(&value, operand.span);
        let document = match (operation, &value) {
            (
                None | Some(Operation::Expression | Operation::RandomExpression),
                Value::Expression(..),
            ) => {
                let expression = context.as_expression(&value, operand.span)?;
                return self.staged(Command::Explain, &expression, |stages| {
                    Ok(view::explain(stages, name("E"), budget)?)
                });
            }
            (Some(operation), Value::Expression(tree, _)) => working::described(
                operation,
                Err(view::expression_text(tree, quoting)),
                quoting,
                budget,
            )?,
            (Some(operation), _) => {
                working::described(operation, Ok(automaton()?), quoting, budget)?
            }
            (None, _) => working::portrait(name("A"), &automaton()?, quoting, budget)?,
        };
        self.document(Command::Explain, document)
    }

    pub fn explain_comparison(
        &mut self,
        left: Operand,
        relation: Relation,
        right: Operand,
    ) -> Result<(), Diagnostic> {
        let directions: &[usize] = match relation {
            Relation::Included => &[0],
            Relation::Includes => &[1],
            _ => &[0, 1],
        };
        let (is_negated, quoting, budget) =
            (relation == Relation::Unequal, self.quoting, self.context.budget);
        let document = match self.context.languages([left, right])? {
            Pair::Ranked([left, right]) => working::comparison(
                [&left.automaton, &right.automaton],
                directions,
                is_negated,
                quoting,
                budget,
            )?,
            Pair::Unranked([left, right]) => {
                match view::unranked::breaks(
                    [&left, &right],
                    directions,
                    is_negated,
                    quoting,
                    budget,
                )? {
                    Some(document) => document,
                    None => view::unranked::comparison(
                        [&left, &right],
                        directions,
                        is_negated,
                        quoting,
                        budget,
                    )?,
                }
            }
        };
        self.document(Command::Explain, document)
    }

    pub fn explain_run(&mut self, tree: Operand, language: Operand) -> Result<(), Diagnostic> {
        let value = self.context.any_language(language)?;
        if let Some(membership) = self.context.unranked_membership(tree, &value, language.span)? {
            return self.document(
                Command::Explain,
                view::unranked::run(&membership, self.context.budget)?,
            );
        }
        let automaton = &self.context.as_automaton(&value, language.span)?.automaton;
        let tree = self.context.tree(tree, Some(automaton.alphabet()))?;
        self.document(
            Command::Explain,
            view::run(automaton, &tree, self.quoting, self.context.budget)?,
        )
    }
}
