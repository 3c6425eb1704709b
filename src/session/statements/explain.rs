//! `explain`. An operation with a working of its own gets that, a plain expression gets the paper's
//! construction, and any other language gets a portrait.

use super::execution::{Effect, Execution};
use crate::base::limits::{Budget, Stop};
use crate::base::{Diagnostic, Refusal};
use crate::construction::Built;
use crate::language::{Language, Membership, Value, ranked_only};
use crate::render::Document;
use crate::resolve::Making;
use crate::session::evaluate::{Judged, Placed, as_expression, as_mapping, schemas};
use crate::session::interpreter::Status;
use crate::session::output::Destination;
use crate::syntax::ast::{Operand, Relation};
use crate::syntax::vocabulary::{Command, Format, Operation, View, Word};
use crate::term::Quoting;
use crate::transducer::{Derivation, Direction};
use crate::view::{self, working};
use std::sync::Arc;

type Working = for<'a> fn(&Arc<Built>, Quoting<'a>, &Budget) -> Result<Document<'a>, Stop>;

/// The working of a comparison between automata.
fn compared<'a>(
    [left, right]: &[Language; 2],
    relation: Relation,
    quoting: Quoting<'a>,
    budget: &Budget,
) -> Result<Document<'a>, Refusal> {
    let is_negated = relation == Relation::Unequal;
    view::comparison([left, right], relation.included_sides(), is_negated, quoting, budget)
}

impl Execution<'_, '_> {
    pub fn explain(&mut self, operand: Operand) -> Result<(), Diagnostic> {
        let (budget, quoting) = (self.context.budget, self.quoting);
        let operation = self.evaluator.plan.input(operand).operation;
        if self.evaluator.plan.is_open {
            let value = self.evaluator.value(operand)?;
            let language = self.evaluator.as_unranked(&value)?;
            return self.document(
                Command::Explain,
                view::unranked::portrait(&language, operation, quoting, budget)?,
            );
        }
        let working: Working = match operation {
            Some(Operation::Determinize) => working::determinize,
            Some(Operation::Complete) => working::complete,
            Some(Operation::Complement) => working::complement,
            Some(Operation::Minimize) => working::minimize,
            Some(Operation::Reduce) => working::reduce,
            Some(Operation::Trim) => working::trim,
            Some(Operation::Image) if self.is_image_of_tree(operand) => {
                return self.explain_steps(operand);
            }
            Some(Operation::Reachable) => return self.explain_completion(operand),
            Some(Operation::Intersect) => {
                let automata = self.worked_on(operand)?;
                let document = working::intersect([&automata[0], &automata[1]], quoting, budget)?;
                return self.document(Command::Explain, document);
            }
            _ => return self.explain_value(operand, operation),
        };
        let document = working(&self.worked_on(operand)?[0], quoting, budget)?;
        self.document(Command::Explain, document)
    }

    fn is_image_of_tree(&self, operand: Operand) -> bool {
        let plan = &self.evaluator.plan;
        let last = plan.parts[plan.input(operand).root].operands.last();
        last.and_then(|&last| plan.known(last)).is_some_and(|value| value.tree().is_some())
    }

    /// `explain image(T, t)`
    fn explain_steps(&mut self, operand: Operand) -> Result<(), Diagnostic> {
        const MOST_OUTPUTS: u64 = 20;
        let (operands, budget) = (self.evaluator.operands(operand)?, self.context.budget);
        let (mapping, tree) = (as_mapping(&operands[0])?, as_expression(&operands[1])?);
        let transducer = mapping.directed(&tree.signature().alphabet, Direction::TopDown);
        let derivation = Derivation::new(&transducer, &tree, budget)?;
        let image = mapping.image(&self.evaluator.as_language(&operands[1])?, budget)?;
        let count = image.count(None, budget)?.unwrap_or_default().to_string();
        let outputs = image.enumerate(MOST_OUTPUTS, budget)?.trees;
        let document =
            view::steps(&transducer, &tree, &derivation, (&outputs, count), self.quoting);
        self.document(Command::Explain, document)
    }

    /// The automata that the operation at the root of an operand works on.
    fn worked_on(&mut self, operand: Operand) -> Result<Vec<Arc<Built>>, Diagnostic> {
        let (evaluator, mut automata) = (&mut self.evaluator, Vec::new());
        for value in evaluator.operands(operand)? {
            let root = &evaluator.plan.parts[evaluator.plan.input(operand).root];
            automata.push(match root.making {
                Making::Negation => Arc::new(evaluator.negatable(&value, root.span)?.into()),
                _ => evaluator.as_automaton(&value)?,
            });
        }
        Ok(automata)
    }

    /// An operation that gives an expression to work on is explained as that expression is.
    fn explain_value(
        &mut self,
        operand: Operand,
        operation: Option<Operation>,
    ) -> Result<(), Diagnostic> {
        let (context, budget, quoting) = (self.context, self.context.budget, self.quoting);
        let (value, bound) =
            (self.evaluator.value(operand)?, self.evaluator.plan.input(operand).name);
        let name =
            |unnamed: &str| bound.map_or(unnamed.into(), |span| context.name(span).into_owned());
        let automaton = || self.evaluator.as_automaton(&value);
        let document = match (operation, &value.value) {
            (
                None | Some(Operation::Expression | Operation::RandomExpression),
                Value::Expression(..),
            ) => {
                let expression = as_expression(&value)?;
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
            (_, Value::Mapping(_)) => {
                return Err(value
                    .mismatch("a language")
                    .help("`show` prints it, and `explain image(T, t)` shows its steps"));
            }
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
    ) -> Result<Effect, Diagnostic> {
        let needs_schemas = self.clause.accepted.is_some() || self.output.options.is_comparison;
        if !needs_schemas
            && let Some(answer) = self.evaluator.type_check([left, right], relation)?
        {
            self.document(Command::Explain, view::type_check(&answer, self.quoting))?;
            return Ok(Effect::None);
        }
        let sides = [self.evaluator.value(left)?, self.evaluator.value(right)?];
        if needs_schemas || schemas(&sides).is_some() {
            return self.explain_causes(&sides, relation);
        }
        let languages = self.evaluator.languages(&sides)?;
        let document = compared(&languages, relation, self.quoting, self.context.budget)?;
        self.document(Command::Explain, document).map(|()| Effect::None)
    }

    fn explain_causes(
        &mut self,
        sides: &[Placed; 2],
        relation: Relation,
    ) -> Result<Effect, Diagnostic> {
        let (context, options) = (self.context, self.output.options);
        let offered = [Format::Text, Format::Markdown, Format::Json, Format::Latex, Format::Html];
        let destination = Destination::new(context, self.clause, &offered, options.json)?;
        let comparison = self.evaluator.compare_by_causes(sides, relation, self.clause.accepted)?;
        let mut document = comparison.document(self.quoting);
        // For small schemas, programs rely on the `breaks` and the `parts` that the automata give.
        let is_small = sides.iter().all(|side| side.value.large_schema().is_none());
        if is_small && destination.format == Format::Json && self.clause.accepted.is_none() {
            let languages =
                [self.evaluator.as_language(&sides[0])?, self.evaluator.as_language(&sides[1])?];
            match compared(&languages, relation, self.quoting, context.budget) {
                Ok(by_automata) => {
                    let mut more = std::mem::replace(&mut document, by_automata).fields;
                    more.retain(|field| document.fields.iter().all(|own| own.0 != field.0));
                    document.fields.append(&mut more);
                }
                Err(Refusal::Said(..) | Refusal::Stopped(Stop::Exceeded { .. })) => {}
                Err(stopped) => return Err(stopped.into()),
            }
        }
        self.send(Command::Explain, document, &destination)?;
        let has_failed = options.is_comparison && !comparison.holds();
        Ok(if has_failed { Effect::Status(Status::AssertionFailed) } else { Effect::None })
    }

    pub fn explain_run(&mut self, tree: Operand, language: Operand) -> Result<(), Diagnostic> {
        if let Some(path) = self.clause.accepted {
            return Err(Diagnostic::error("`except` follows an inclusion of schemas")
                .at(path, "after `in`"));
        }
        let membership = match self.evaluator.membership(tree, language, true)? {
            Judged::Run(membership) => membership,
            Judged::Validated(reason) => {
                return self.document(Command::Explain, view::validated(reason));
            }
        };
        if let Some(view) =
            self.clause.direction.filter(|_| !matches!(membership, Membership::Ranked(..)))
        {
            let refusal = ranked_only(&format!("`{}`", view.name()));
            return Err(Diagnostic::from(refusal).at(language.span, "an unranked language"));
        }
        let is_top_down = self.clause.direction.map(|view| view == View::TopDown);
        let document = view::run(&membership, is_top_down, self.quoting, self.context.budget)?;
        self.document(Command::Explain, document)
    }
}
