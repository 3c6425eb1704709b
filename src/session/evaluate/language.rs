//! Evaluating a language: a name, an expression, a written automaton, or operations on those.

use super::Context;
use crate::construction::{Built, Construction, construct};
use crate::limits::{Limit, Stop};
use crate::session::Value;
use crate::syntax::ast::{Kind, Operand, Phrase};
use crate::syntax::{Diagnostic, Span};
use crate::term::Expression;
use crate::vocabulary::{Operation, Word, counted};
use std::sync::Arc;

/// What is expected in a place. For a language, an operation's name wins over a symbol's.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Wanted {
    Language,
    Expression,
    /// The right side of a `let`, where `expression` wins.
    Binding,
}

enum Task {
    Evaluate(u32, Wanted),
    Apply(Operation, u32),
}

/// The operations that one statement may apply before their results are counted together.
const FREE_OPERATIONS: usize = 1000;

impl Context<'_> {
    pub fn language(&self, operand: Operand) -> Result<Arc<Built>, Diagnostic> {
        self.as_automaton(&self.value(operand)?, operand.span)
    }

    /// An expression if it is written as one, and else an automaton.
    pub fn value(&self, operand: Operand) -> Result<Value, Diagnostic> {
        self.evaluate(operand.root, Wanted::Language)
    }

    pub fn binding(&self, operand: Operand) -> Result<Value, Diagnostic> {
        self.evaluate(operand.root, Wanted::Binding)
    }

    pub fn closed_expression(&self, operand: Operand) -> Result<Arc<Expression>, Diagnostic> {
        self.as_expression(&self.evaluate(operand.root, Wanted::Expression)?, operand.span)
    }

    pub fn as_automaton(&self, value: &Value, span: Span) -> Result<Arc<Built>, Diagnostic> {
        if let Value::Expression(expression, _) = value {
            self.require_closed(expression, span)?;
        }
        Ok(value.automaton(self.budget)?)
    }

    pub fn as_expression(&self, value: &Value, span: Span) -> Result<Arc<Expression>, Diagnostic> {
        match value {
            Value::Expression(expression, _) => {
                self.require_closed(expression, span).map(|()| Arc::clone(expression))
            }
            Value::Automaton(_) => Err(Diagnostic::error("expected an expression")
                .at(span, "an automaton")
                .help("convert it with `expression(L)`")),
        }
    }

    /// Operations nest to any depth, so the stacks are our own.
    fn evaluate(&self, root: u32, wanted: Wanted) -> Result<Value, Diagnostic> {
        let mut tasks = vec![Task::Evaluate(root, wanted)];
        let mut values: Vec<(Value, Span)> = Vec::new();
        let (mut applied, mut built) = (0, 0);
        while let Some(task) = tasks.pop() {
            self.budget.spend(256)?;
            let (Task::Evaluate(index, _) | Task::Apply(_, index)) = task;
            let node = self.terms.nodes[index as usize];
            let value = match task {
                Task::Evaluate(_, wanted) => match self.operation_at(node, wanted)? {
                    None => self.operand(index, wanted)?,
                    Some(Operation::Import) => automaton(self.import(&self.terms.children(index))?),
                    Some(operation) => {
                        let wanted = if construction(operation).is_some() {
                            Wanted::Expression
                        } else {
                            Wanted::Language
                        };
                        tasks.push(Task::Apply(operation, index));
                        tasks.extend(
                            self.terms
                                .children(index)
                                .into_iter()
                                .rev()
                                .map(|child| Task::Evaluate(child, wanted)),
                        );
                        continue;
                    }
                },
                Task::Apply(operation, _) => {
                    let operands = values.split_off(values.len() - node.arity as usize);
                    let value = self
                        .apply(operation, &operands, node.span)
                        .map_err(|error| error.or_at(node.span, "in this operation"))?;
                    applied += 1;
                    built += if applied > FREE_OPERATIONS { size(&value) } else { 0 };
                    if built > self.budget.limits.at_least_default(Limit::Rules) {
                        return Err(self
                            .budget
                            .exceeded(Limit::Rules, "the total size of the nested results")
                            .into());
                    }
                    value
                }
            };
            values.push((value, node.span));
        }
        Ok(values.swap_remove(0).0)
    }

    fn operation_at(&self, node: Phrase, wanted: Wanted) -> Result<Option<Operation>, Diagnostic> {
        let is_operation = |&operation: &Operation| match operation {
            Operation::Expression => {
                wanted == Wanted::Binding || !self.scope.is_symbol(&self.name(node.span))
            }
            _ => wanted == Wanted::Language,
        };
        let Some(operation) = self.operation(node).filter(is_operation) else { return Ok(None) };
        if operation.arity().contains(&node.arity) {
            return Ok(Some(operation));
        }
        let name = operation.name();
        Err(Diagnostic::error(format!(
            "the operation `{name}` cannot take {}",
            counted(node.arity, "operand")
        ))
        .at(node.span, format!("it is written `{}`", operation.help().usage))
        .help(format!("if it is meant as a symbol, quote it: `\"{name}\"`")))
    }

    fn operand(&self, index: u32, wanted: Wanted) -> Result<Value, Diagnostic> {
        let node = self.terms.nodes[index as usize];
        match (node.kind, self.bound(node)) {
            (Kind::Call, _) => self.warn_of_near_miss(node.span, wanted),
            _ if wanted != Wanted::Language => {}
            (_, Some(value)) => return Ok(value.clone()),
            (Kind::Block, _) => return Ok(automaton(self.block(self.terms.block(node))?)),
            _ => {}
        }
        self.expression(index)
    }

    /// With an alphabet, a symbol is either declared or an error.
    fn warn_of_near_miss(&self, span: Span, wanted: Wanted) {
        let name = self.name(span);
        let is_expected =
            |&operation: &&str| wanted == Wanted::Language || operation == Operation::Expression.name();
        if self.scope.current.is_none()
            && !self.is_quoted(span)
            && let Some(operation) = Operation::near_miss(&name).filter(is_expected)
        {
            (self.remark)(self.no_operation(span).suggest(Some(operation), ""));
        }
    }

    fn apply(
        &self,
        operation: Operation,
        operands: &[(Value, Span)],
        span: Span,
    ) -> Result<Value, Diagnostic> {
        let budget = self.budget;
        if let Some(construction) = construction(operation) {
            let (value, span) = &operands[0];
            let expression = self.as_expression(value, *span)?;
            return Ok(Value::Automaton(Arc::new(construct(construction, &expression, budget)?)));
        }
        let operands: Vec<Arc<Built>> =
            operands.iter().map(|(value, span)| self.as_automaton(value, *span)).collect::<Result<_, _>>()?;
        let (left, right) = (&operands[0].automaton, &operands[operands.len() - 1].automaton);
        let result = match operation {
            Operation::Expression => return Ok(Value::expression(left.to_expression(budget)?)),
            Operation::Union => left.union(right, budget)?,
            Operation::Intersect => left.intersect(right, budget)?,
            Operation::Difference => left.difference(right, budget)?,
            Operation::Complement => left.complement(budget)?,
            Operation::Determinize => left.determinize(budget).map_err(try_minimize)?,
            Operation::Complete => left.complete(budget)?,
            Operation::Minimize => left.minimize(budget)?,
            Operation::Reduce => left.reduce(budget)?,
            _ => left.trim(budget)?.into_owned(),
        };
        if result.alphabet().len() > left.alphabet().len() {
            self.warn_of_homonyms(result.alphabet(), &[left.alphabet(), right.alphabet()], span);
        }
        Ok(automaton(result))
    }
}

fn automaton(automaton: crate::automaton::Automaton) -> Value {
    Value::Automaton(Arc::new(automaton.into()))
}

fn size(value: &Value) -> u64 {
    let size = match value {
        Value::Expression(expression, _) => expression.size(),
        Value::Automaton(built) => {
            built.automaton.state_count() + built.automaton.rules().len() + built.automaton.alphabet().len()
        }
    };
    size as u64
}

fn construction(operation: Operation) -> Option<Construction> {
    Some(match operation {
        Operation::Equation => Construction::Equation,
        Operation::Derivative => Construction::Derivative,
        Operation::Continuation => Construction::Continuation,
        Operation::Quotient => Construction::Quotient,
        Operation::Position => Construction::Position,
        Operation::Follow => Construction::Follow,
        _ => return None,
    })
}

fn try_minimize(stop: Stop) -> Diagnostic {
    let error = Diagnostic::from(stop);
    let Some(raise) = error.help.clone().filter(|_| matches!(stop, Stop::Exceeded { .. })) else {
        return error;
    };
    error.help(format!(
        "`minimize(L)` is deterministic too, and often succeeds, since it reduces first; or {raise}"
    ))
}
