//! Values that take the place of results which are not worked out.
//!
//! A stand-in has the sort and the symbols of the true value, and nothing else. That is all that the
//! resolve pass asks of a bound name.

use crate::automaton::Draft;
use crate::base::limits::Budget;
use crate::base::{Diagnostic, Span};
use crate::language::{Language, Value};
use crate::resolve::{Context, Making, PartId, Plan, Sort};
use crate::session::{Evaluator, Placed, as_expression, require_ranked};
use crate::syntax::ast::{Action, Operand, Question, Relation};
use crate::syntax::vocabulary::{Operation, Word};
use crate::term::Alphabet;
use std::cell::OnceCell;
use std::sync::Arc;

/// Each line of a script may build on the one before, so larger values would take quadratic time.
const LARGEST_KEPT: usize = 100;

/// A stand-in of each sort, without symbols.
#[derive(Default)]
pub struct StandIns {
    ranked: OnceCell<Option<Value>>,
    unranked: OnceCell<Option<Value>>,
}

impl StandIns {
    /// A value of the same sort as that of a part, if the plan tells the sort.
    fn of_part(&self, plan: &Plan, part: PartId, budget: &Budget) -> Option<Value> {
        match &plan.parts[part].making {
            Making::Given(value) => Some(value.clone()),
            // These may come to an expression or a tree.
            Making::Expression(_)
            | Making::Tree(_)
            | Making::Renaming
            | Making::File(_)
            | Making::Random { .. } => None,
            Making::Operation(
                Operation::Expression
                | Operation::SmallestTree
                | Operation::Image
                | Operation::XmlDocument,
            ) => None,
            _ => self.language(plan.parts[part].sort, budget),
        }
    }

    fn language(&self, sort: Sort, budget: &Budget) -> Option<Value> {
        match sort {
            Sort::Ranked => self
                .ranked
                .get_or_init(|| Draft::default().finish(budget).ok().map(Value::automaton))
                .clone(),
            Sort::Unranked => self
                .unranked
                .get_or_init(|| Language::any_unranked(budget).ok().map(Value::Language))
                .clone(),
            Sort::Rules => None,
        }
    }

    /// What to bind to the name of a `let`, or with `is_built` of a `build`.
    pub fn of_binding(
        &self,
        context: Context,
        plan: &Plan,
        operand: Operand,
        is_built: bool,
    ) -> Option<Value> {
        let (root, budget) = (plan.input(operand).root, context.budget);
        let value = match is_built {
            true => self.language(plan.parts[root].sort, budget)?,
            false => self.of_part(plan, root, budget)?,
        };
        match &value {
            Value::Language(Language::Ranked(built)) => {
                Some(Value::automaton(built.automaton.over(&symbols(context, plan)?)))
            }
            Value::Expression(expression, _) if expression.size() > LARGEST_KEPT => None,
            Value::Tree(tree) if tree.term().size() > LARGEST_KEPT => None,
            _ => Some(value),
        }
    }

    /// Fails if a value is of a sort that its place cannot take. Running has the same errors.
    pub fn require_sorts(
        &self,
        context: Context,
        plan: &Plan,
        action: &Action,
    ) -> Result<(), Diagnostic> {
        let placed = |part: PartId, span: Span| {
            Some(Placed { value: self.of_part(plan, part, context.budget)?, span })
        };
        for part in &plan.parts {
            let (Making::Operation(operation), Some(&last)) = (&part.making, part.operands.last())
            else {
                continue;
            };
            let Some(last) = placed(last, plan.parts[last].span) else { continue };
            if operation.construction().is_some() {
                as_expression(&last)?;
            } else if !operation.takes_system() && *operation != Operation::Compose {
                require_language(context, &last)?;
                if operation.is_ranked_only() {
                    require_ranked(&format!("`{}`", operation.name()), &last)?;
                }
            }
        }
        let input = |operand: Operand| placed(plan.input(operand).root, operand.span);
        match *action {
            Action::Show(None, _) | Action::Explain(_) => Ok(()),
            Action::Show(Some(view), _) if view.takes_language() => Ok(()),
            Action::Check(Question::Is { property, .. })
            | Action::Assert(Question::Is { property, .. })
                if property.quality().is_some() =>
            {
                Ok(())
            }
            Action::Show(Some(_), _) if plan.is_open => Ok(()),
            Action::Show(Some(_), operand) | Action::Derive(operand, _) => {
                input(operand).map_or(Ok(()), |own| as_expression(&own).map(drop))
            }
            Action::Build(_, operand) => {
                input(operand).map_or(Ok(()), |own| require_language(context, &own))
            }
            _ => action
                .subjects()
                .into_iter()
                .filter_map(input)
                .try_for_each(|own| require_language(context, &own)),
        }
    }
}

/// The error for a symbol of the tree in `t in L` that is not declared, if L is surely over the
/// declared alphabet.
pub fn undeclared(context: Context, plan: &Plan, action: &Action) -> Option<Diagnostic> {
    let (error, current) = (plan.undeclared.as_ref()?, context.scope.current.as_ref()?);
    let (Action::Check(Question::Relation(_, Relation::In | Relation::NotIn, language))
    | Action::Assert(Question::Relation(_, Relation::In | Relation::NotIn, language))
    | Action::ExplainRun(_, language)) = *action
    else {
        return None;
    };
    let value = plan.known(plan.input(language).root).filter(|value| !value.is_unranked())?;
    let alphabet = value.alphabet();
    (alphabet.len() == current.alphabet.len() && current.alphabet.includes(alphabet))
        .then(|| error.clone())
}

fn require_language(context: Context, placed: &Placed) -> Result<(), Diagnostic> {
    match placed.value.kind() {
        Some(_) => placed.require_closed(),
        // That builds nothing, since it fails at once.
        None => Evaluator::new(context, Plan::default()).as_language(placed).map(drop),
    }
}

/// The symbols of all that a plan is made from, unless they are many.
fn symbols(context: Context, plan: &Plan) -> Option<Arc<Alphabet>> {
    let declared = context.scope.current.as_ref().map(|current| &current.alphabet);
    let mut all: Option<Arc<Alphabet>> = None;
    for alphabet in plan.alphabets().iter().chain(&plan.range) {
        let is_declared = declared.is_some_and(|declared| Arc::ptr_eq(declared, alphabet));
        if alphabet.len() > LARGEST_KEPT && !is_declared {
            return None;
        }
        all = Some(all.map_or_else(|| Arc::clone(alphabet), |all| Alphabet::union(&all, alphabet)));
    }
    all.or(declared.cloned())
}

/// What messages call the value of an operand.
pub fn noun(plan: &Plan, operand: Operand, is_built: bool) -> &'static str {
    let part = &plan.parts[plan.input(operand).root];
    match (&part.making, part.sort) {
        (Making::Given(value), _) if !is_built => value.noun(),
        (Making::File(_) | Making::Operation(Operation::XmlDocument), _) if !is_built => {
            "a document"
        }
        (Making::Operation(Operation::SmallestTree), _) if !is_built => "a tree",
        (Making::Random { .. } | Making::Operation(Operation::Expression), _) if !is_built => {
            "an expression"
        }
        (_, Sort::Rules) => "a transducer",
        (_, Sort::Unranked) => "an unranked language",
        (Making::Expression(_) | Making::Operation(Operation::Image), _) if !is_built => {
            "a language"
        }
        _ => "an automaton",
    }
}
