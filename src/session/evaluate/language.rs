//! Evaluating an operand: its parts first, from the inside out, and then what is made of them.

use super::Context;
use super::operations::{construction, is_ranked_only};
use super::terms::places::Wanted;
use crate::base::limits::Limit;
use crate::base::{Diagnostic, Span};
use crate::construction::Built;
use crate::session::Value;
use crate::syntax::ast::{Kind, Operand};
use crate::syntax::vocabulary::{Operation, Word};
use crate::term::{Alphabet, Expression};
use crate::unranked::{Language, Membership};
use std::sync::Arc;

enum Task {
    Evaluate(u32, Wanted),
    /// Makes the phrase's value of those of its operands, which are at these phrases.
    Finish(u32, Making, Vec<u32>),
}

#[derive(Clone, Copy)]
enum Making {
    Operation(Operation),
    /// `&` or `-` as an operation, and whether that changes the order of the operands.
    Sign(Operation, bool),
    Negation,
    Expression,
    Grammar,
    /// A pattern or a grammar of unranked trees.
    Pattern,
}

pub enum Pair {
    Ranked([Arc<Built>; 2]),
    Unranked([Arc<Language>; 2]),
}

/// The operations that one statement may apply before their results are counted together.
const FREE_OPERATIONS: usize = 1000;

impl Context<'_> {
    pub fn language(&self, operand: Operand) -> Result<Arc<Built>, Diagnostic> {
        self.as_automaton(&self.value(operand)?, operand.span)
    }

    /// An operand as the automaton of its kind.
    pub fn any_language(&self, operand: Operand) -> Result<Value, Diagnostic> {
        self.as_language(&self.value(operand)?, operand.span)
    }

    /// An operand for a file of unranked trees, whose words are labels.
    pub fn unranked_language(&self, operand: Operand) -> Result<Arc<Language>, Diagnostic> {
        self.as_unranked(&self.evaluate(operand.root, Wanted::Item)?, operand.span)
    }

    /// The two sides of a comparison, which are unranked if one is.
    pub fn languages(&self, [left, right]: [Operand; 2]) -> Result<Pair, Diagnostic> {
        let [first, second] = [self.any_language(left)?, self.any_language(right)?];
        Ok(match (&first, &second) {
            (Value::Automaton(first), Value::Automaton(second)) => {
                Pair::Ranked([Arc::clone(first), Arc::clone(second)])
            }
            _ => {
                let pair =
                    [self.as_unranked(&first, left.span)?, self.as_unranked(&second, right.span)?];
                for change in pair[0].identity_changes(&pair[1], self.budget)? {
                    let help = "whether IDs are unique and references have targets is left out of a comparison";
                    (self.remark)(Diagnostic::warning(change).help(help));
                }
                Pair::Unranked(pair)
            }
        })
    }

    /// The `t` and `L` of `t in L`, if either is unranked.
    pub fn unranked_membership(
        &self,
        tree: Operand,
        language: &Value,
        span: Span,
    ) -> Result<Option<Membership>, Diagnostic> {
        if let Value::Unranked(language) = language
            && let Some(facts) = language.dtd()
        {
            self.dtd.get_or_init(|| Arc::clone(facts));
        }
        let (place, operand) = (tree.span, tree.root);
        let tree = match (self.has_unranked_part(tree.root)?, language.is_unranked()) {
            (false, false) => return Ok(None),
            (false, true) => Arc::new(self.tree(tree, None)?),
            (true, _) => self.unranked_tree(tree)?,
        };
        let root = tree.label(Expression::ROOT);
        if (root == "import" && !self.terms.has_brackets(operand))
            || (tree.size() == 1 && root.ends_with(".xml"))
        {
            let warning = Diagnostic::warning("this is read as a tree, and no file is opened");
            (self.remark)(
                warning.at(place, "labels").help("a document is `xml-document(\"file.xml\")`"),
            );
        }
        let membership = Membership::new(&tree, &self.as_unranked(language, span)?, self.budget);
        membership.map(Some).map_err(|refusal| Diagnostic::from(refusal).at(place, "this tree"))
    }

    pub fn unranked_tree(&self, operand: Operand) -> Result<Arc<Expression>, Diagnostic> {
        self.evaluate(operand.root, Wanted::Item)?.tree().cloned().ok_or_else(|| {
            Diagnostic::error("this is a language, where a tree is expected")
                .at(operand.span, "a tree is made of labels alone")
                .help("write one tree, such as `S[NP, VP[runs]]`; languages are compared with `check L <= M`")
        })
    }

    /// An expression if it is written as a plain one.
    pub fn value(&self, operand: Operand) -> Result<Value, Diagnostic> {
        self.evaluate(operand.root, Wanted::Language)
    }

    pub fn binding(&self, operand: Operand) -> Result<Value, Diagnostic> {
        self.evaluate(operand.root, Wanted::Binding)
    }

    /// Where the paper's views take an expression, a declared symbol wins over an operation.
    pub fn expression_or_other(&self, operand: Operand) -> Result<Value, Diagnostic> {
        self.evaluate(operand.root, Wanted::Expression)
    }

    pub fn closed_expression(&self, operand: Operand) -> Result<Arc<Expression>, Diagnostic> {
        self.as_expression(&self.expression_or_other(operand)?, operand.span)
    }

    /// The `t` of `t in L`, where L is over `alphabet`.
    pub fn tree(
        &self,
        operand: Operand,
        alphabet: Option<&Alphabet>,
    ) -> Result<Expression, Diagnostic> {
        let root = operand.root;
        let places = if self.is_part(root, Wanted::Tree) {
            vec![root]
        } else {
            self.parts_below(root, Wanted::Tree)?
        };
        let parts =
            places.into_iter().map(|part| Ok((part, self.evaluate(part, Wanted::Language)?)));
        self.written_tree(root, &parts.collect::<Result<Vec<_>, Diagnostic>>()?, alphabet)
    }

    /// The operation at the root of an operand, if there is one. A sign counts as the operation that it does.
    pub fn outermost_operation(&self, operand: Operand) -> Result<Option<Operation>, Diagnostic> {
        Ok(match self.phrase(operand.root).kind {
            Kind::Not => Some(Operation::Complement),
            Kind::And | Kind::Minus
                if let (Making::Sign(operation, _), ..) =
                    self.plan(operand.root, Wanted::Expression)? =>
            {
                Some(operation)
            }
            _ => self.operation_at(operand.root, Wanted::Expression),
        })
    }

    /// The automata that this operation works on.
    pub fn operands(&self, operand: Operand) -> Result<Vec<Arc<Built>>, Diagnostic> {
        let (making, places, inside) = self.plan(operand.root, Wanted::Expression)?;
        let automaton = |&place: &u32| {
            self.as_automaton(&self.evaluate(place, inside)?, self.phrase(place).span)
        };
        let mut automata: Vec<Arc<Built>> =
            places.iter().map(automaton).collect::<Result<_, _>>()?;
        if let Making::Negation = making {
            automata[0] = Arc::new(automata[0].automaton.over(self.range()?).into());
        }
        Ok(automata)
    }

    /// Parts nest to any depth, so the stacks are our own.
    pub(super) fn evaluate(&self, root: u32, wanted: Wanted) -> Result<Value, Diagnostic> {
        let mut tasks = vec![Task::Evaluate(root, wanted)];
        let mut values: Vec<Value> = Vec::new();
        let (mut made, mut built) = (0, 0);
        while let Some(task) = tasks.pop() {
            self.budget.spend(256)?;
            match task {
                Task::Evaluate(index, wanted)
                    if let Some(value) = self.immediate(index, wanted)? =>
                {
                    values.push(value)
                }
                Task::Evaluate(index, wanted) => {
                    let (making, operands, inside) = self.plan(index, wanted)?;
                    tasks.push(Task::Finish(index, making, operands.clone()));
                    tasks.extend(
                        operands.into_iter().rev().map(|operand| Task::Evaluate(operand, inside)),
                    );
                }
                Task::Finish(index, making, places) => {
                    let operands: Vec<(u32, Value)> = places
                        .iter()
                        .copied()
                        .zip(values.drain(values.len() - places.len()..))
                        .collect();
                    let value = self.finish(index, making, &operands)?;
                    made += usize::from(!operands.is_empty());
                    built += if made > FREE_OPERATIONS { size(&value) } else { 0 };
                    if built > self.budget.limits.at_least_default(Limit::Rules) {
                        return Err(self
                            .budget
                            .exceeded(Limit::Rules, "the total size of the nested results")
                            .into());
                    }
                    values.push(value);
                }
            }
        }
        Ok(values.swap_remove(0))
    }

    /// The value of a phrase that needs no other's. A name alone gives its value as it is.
    fn immediate(&self, index: u32, wanted: Wanted) -> Result<Option<Value>, Diagnostic> {
        let node = self.phrase(index);
        match self.bound(node) {
            Some(value) => Ok(Some(value.clone())),
            None if node.kind == Kind::Any => self.any_tree().map(Some),
            None => self.self_contained(index, wanted),
        }
    }

    /// How a phrase's value is made, of which operands, and what is expected of those.
    fn plan(&self, index: u32, wanted: Wanted) -> Result<(Making, Vec<u32>, Wanted), Diagnostic> {
        let node = self.phrase(index);
        if let Some(operation) = self.operation_at(index, wanted) {
            self.require_arity(operation, node)?;
            let inside = match operation {
                _ if construction(operation).is_some() => Wanted::Expression,
                _ if wanted == Wanted::Item && !is_ranked_only(operation) => wanted,
                _ => Wanted::Language,
            };
            let mut operands = self.terms.children(index);
            // The name of an attribute is no value.
            operands.truncate(if operation == Operation::WithoutAttribute {
                1
            } else {
                operands.len()
            });
            return Ok((Making::Operation(operation), operands, inside));
        }
        let negated = |operand: u32| (self.phrase(operand).kind == Kind::Not).then(|| operand - 1);
        let (making, operands) = match node.kind {
            Kind::Not => (Making::Negation, vec![index - 1]),
            // A negation beside another language is never built, since that would complete it.
            Kind::And | Kind::Minus => {
                match (self.terms.children(index)[0], index - 1, node.kind == Kind::And) {
                    (left, right, true) if let Some(right) = negated(right) => {
                        (Making::Sign(Operation::Difference, false), vec![left, right])
                    }
                    (left, right, true) if let Some(left) = negated(left) => {
                        (Making::Sign(Operation::Difference, true), vec![left, right])
                    }
                    (left, right, true) => {
                        (Making::Sign(Operation::Intersect, false), vec![left, right])
                    }
                    (left, right, false) if let Some(right) = negated(right) => {
                        (Making::Sign(Operation::Intersect, false), vec![left, right])
                    }
                    (left, right, false) => {
                        (Making::Sign(Operation::Difference, false), vec![left, right])
                    }
                }
            }
            kind if !kind.has_subscript()
                && (wanted == Wanted::Item || self.terms.has_brackets(index)) =>
            {
                return Ok((Making::Pattern, self.parts_of_pattern(index)?, Wanted::Item));
            }
            Kind::Block => (Making::Grammar, self.parts_of_grammar(index)?),
            _ => {
                if node.kind == Kind::Call {
                    self.warn_of_near_miss(node.span, |&name| {
                        wanted != Wanted::Expression || name == Operation::Expression.name()
                    });
                }
                (Making::Expression, self.parts_below(index, wanted)?)
            }
        };
        let is_item =
            wanted == Wanted::Item && matches!(making, Making::Sign(..) | Making::Negation);
        Ok((making, operands, if is_item { wanted } else { Wanted::Expression }))
    }

    fn finish(
        &self,
        index: u32,
        making: Making,
        operands: &[(u32, Value)],
    ) -> Result<Value, Diagnostic> {
        let span = self.phrase(index).span;
        let is_pattern = operands.iter().any(|(_, value)| value.is_unranked())
            && !self.phrase(index).kind.has_subscript();
        let result = match making {
            Making::Expression | Making::Grammar if is_pattern => self.pattern(index, operands),
            Making::Pattern => self.pattern(index, operands),
            Making::Expression => return self.expression(index, operands),
            Making::Grammar => self.grammar(index, operands).map(Value::automaton),
            Making::Operation(Operation::WithoutAttribute) => {
                self.without_attribute(&operands[0], self.phrase(index - 1))
            }
            Making::Operation(operation) => self.apply(operation, operands, span),
            Making::Sign(operation, is_swapped) => {
                self.combine(index, operation, operands, is_swapped)
            }
            Making::Negation => self.negate(&operands[0].1, span),
        };
        result.map_err(|error| error.or_at(span, "in this operation"))
    }
}

fn size(value: &Value) -> u64 {
    let size = match value {
        Value::Expression(expression, _) | Value::Tree(expression) => expression.size(),
        Value::Unranked(language) => {
            language.automaton.rules().len() + language.automaton.alphabet().len()
        }
        Value::Automaton(built) => {
            built.automaton.state_count()
                + built.automaton.rules().len()
                + built.automaton.alphabet().len()
        }
        Value::Homomorphism(_) | Value::System(_) | Value::Equations(_) => 0,
    };
    size as u64
}
