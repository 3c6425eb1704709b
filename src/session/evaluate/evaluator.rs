//! The loop over the parts of a plan, and the conversion of a value to what its place needs.

use crate::base::limits::Limit;
use crate::base::store::Id;
use crate::base::{Diagnostic, Span};
use crate::construction::Built;
use crate::files;
use crate::language::{Language, Tree, Value, ranked_only};
use crate::resolve::{Context, Making, PartId, Plan};
use crate::syntax::ast::Operand;
use crate::term::{Alphabet, Expression};
use crate::xml::Document;
use crate::xml::read::markup::Outside;
use std::sync::Arc;

/// The operations that one statement may apply before the sizes of their results are added up.
const FREE_OPERATIONS: usize = 1000;

pub struct Evaluator<'a> {
    pub context: Context<'a>,
    pub plan: Plan,
    /// The value of `_`, which all its occurrences share.
    pub(super) any: Option<Value>,
}

/// A value, with the place that errors about it point to.
#[derive(Clone)]
pub struct Placed {
    pub value: Value,
    pub span: Span,
}

impl<'a> Evaluator<'a> {
    pub fn new(context: Context<'a>, plan: Plan) -> Evaluator<'a> {
        Evaluator { context, plan, any: None }
    }

    /// The value of one of the statement's operands. Each can be evaluated once.
    pub fn value(&mut self, operand: Operand) -> Result<Placed, Diagnostic> {
        let input = self.plan.input(operand);
        let operands = self.operands(operand)?;
        Ok(Placed { value: self.make(input.root, operands)?, span: operand.span })
    }

    /// The values that the operation at the root of an operand works on.
    pub fn operands(&mut self, operand: Operand) -> Result<Vec<Placed>, Diagnostic> {
        let (input, budget) = (self.plan.input(operand), self.context.budget);
        let mut values: Vec<Option<Placed>> = Vec::new();
        let (mut made, mut built) = (0, 0);
        loop {
            budget.spend(256)?;
            let id = PartId::new(input.first.index() + values.len());
            let part = &self.plan.parts[id];
            let take = |operand: &PartId| values[operand.index() - input.first.index()].take();
            let (operands, span): (Vec<Placed>, _) =
                (part.operands.iter().filter_map(take).collect(), part.span);
            if id == input.root {
                return Ok(operands);
            }
            made += usize::from(!operands.is_empty());
            let is_counted = made > FREE_OPERATIONS && !operands.is_empty();
            let value = self.make(id, operands)?;
            built += if is_counted { size(&value) } else { 0 };
            if built > budget.limits.at_least_default(Limit::Rules) {
                return Err(budget
                    .exceeded(Limit::Rules, "the total size of the nested results")
                    .into());
            }
            values.push(Some(Placed { value, span }));
        }
    }

    fn make(&mut self, id: PartId, operands: Vec<Placed>) -> Result<Value, Diagnostic> {
        if let Some(known) = self.plan.known(id) {
            return Ok(known.clone());
        }
        // A draft is used up as it is built, which spares a copy of a large grammar.
        let part = &mut self.plan.parts[id];
        let (making, sort, span) =
            (std::mem::replace(&mut part.making, Making::Any), part.sort, part.span);
        let result = match making {
            Making::Given(value) => return Ok(value),
            Making::File(path) => return self.document(path),
            Making::Random { size, seed } => return self.random_expression(size, seed, span),
            Making::Any => return self.any_tree(sort),
            Making::Expression(skeleton) => return self.expression(*skeleton, &operands, span),
            Making::Ranked(draft) => self.ranked(*draft, &operands),
            Making::Tree(template) => self.tree(&template, &operands),
            Making::Pattern(draft) => self.pattern(&draft, &operands, span),
            Making::Operation(operation) => self.apply(operation, &operands, sort, span),
            Making::Renaming => self.rename(&operands),
            Making::Erasure(name) => self.erase(&operands[0], name),
            Making::Sign(sign) => self.combine(&sign, &operands, sort, span),
            Making::Negation => self.negate(&operands[0], sort, span),
            Making::Negations(negations) => self.negations(&negations, &operands, span),
        };
        result.map_err(|error| error.or_at(span, "in this operation"))
    }

    /// Reads an XML file. It may use the entities of a DTD that the statement has.
    fn document(&self, span: Span) -> Result<Value, Diagnostic> {
        let (path, budget) = (self.context.path_to_read(span)?, self.context.budget);
        let facts =
            PartId::range(self.plan.parts.len()).find_map(|part| match self.plan.known(part)? {
                Value::Language(Language::Documents(schema, _)) => schema.dtd(),
                Value::Schema(schema) => schema.small_documents()?.dtd(),
                _ => None,
            });
        let (name, entities) = (path.display().to_string(), facts.map(|facts| &facts.entities));
        let is_allowed = self.context.scope.switches.has_external_files;
        let outside = is_allowed.then(|| Outside::new(&path, files::read_beside));
        let document = files::open(&path, budget)
            .and_then(|file| Document::read_with_outside(file, &name, entities, outside, budget))
            .map(Arc::new)
            .map_err(|error| error.or_at(span, "named here"))?;
        let is_dtd = facts.is_some_and(|facts| facts.is_dtd);
        Ok(Value::Tree(Tree::Document(if is_dtd { document.under_dtd() } else { document })))
    }

    fn random_expression(&self, size: u64, seed: u64, span: Span) -> Result<Value, Diagnostic> {
        let drawn = match &self.context.scope.current {
            Some(declared) => {
                Expression::random(&declared.alphabet, size, seed, self.context.budget)?
            }
            None => None,
        };
        drawn.map(Value::expression).ok_or_else(|| {
            Diagnostic::error("a random expression needs a current alphabet with a constant")
                .at(span, "nothing to draw")
                .help("declare one, as in `alphabet a, b, g/1, f/2`")
        })
    }

    /// What a ranked `_` or `~` ranges over.
    pub fn range(&self) -> Arc<Alphabet> {
        self.plan.range.clone().unwrap_or_default()
    }

    /// An operand as a language.
    pub fn language(&mut self, operand: Operand) -> Result<Language, Diagnostic> {
        let value = self.value(operand)?;
        self.as_language(&value)
    }

    /// An operand as a plain expression.
    pub fn closed_expression(&mut self, operand: Operand) -> Result<Arc<Expression>, Diagnostic> {
        as_expression(&self.value(operand)?)
    }

    /// An operand as one tree.
    pub fn one_tree(&mut self, operand: Operand) -> Result<Tree, Diagnostic> {
        self.value(operand)?.value.tree().ok_or_else(|| {
            Diagnostic::error("this is a language, where a tree is expected")
                .at(operand.span, "a tree is made of labels alone")
                .help(
                    "write one tree, such as `S[NP, VP[runs]]`; languages are compared with \
                     `check L <= M`",
                )
        })
    }

    pub fn as_language(&self, placed: &Placed) -> Result<Language, Diagnostic> {
        placed.require_closed()?;
        self.as_open_language(placed)
    }

    /// A placeholder that is still open is a constant of the language.
    pub(super) fn as_open_language(&self, placed: &Placed) -> Result<Language, Diagnostic> {
        placed.value.language(self.context.budget)?.ok_or_else(|| {
            placed.mismatch("a language").help(match placed.value {
                Value::Mapping(_) => "apply it, with `image(T, L)` or `preimage(T, L)`",
                Value::Renaming(_) => "apply it to a schema, with `image(N, S)`",
                _ => {
                    "`let` names it, and it has its own place in `reachable(R, L, Q)`: see `help \
                     rewriting`"
                }
            })
        })
    }

    /// A ranked value stands for the same unranked trees.
    pub fn as_unranked(&self, placed: &Placed) -> Result<Language, Diagnostic> {
        let budget = self.context.budget;
        Ok(match placed.value.tree() {
            Some(tree) => Language::of_tree(&tree, budget)?,
            None => self.as_language(placed)?.without_ranks(budget)?,
        })
    }

    pub fn as_automaton(&self, placed: &Placed) -> Result<Arc<Built>, Diagnostic> {
        placed.require_closed()?;
        self.as_open_automaton(placed, "this")
    }

    /// It fails for an unranked value, for which `what` has no meaning.
    pub(super) fn as_open_automaton(
        &self,
        placed: &Placed,
        what: &str,
    ) -> Result<Arc<Built>, Diagnostic> {
        require_ranked(what, placed)?;
        Ok(Arc::clone(self.as_open_language(placed)?.as_ranked(what)?))
    }
}

impl Placed {
    pub fn mismatch(&self, expected: &str) -> Diagnostic {
        Diagnostic::error(format!("expected {expected}")).at(self.span, self.value.noun())
    }

    pub fn require_closed(&self) -> Result<(), Diagnostic> {
        let Some(name) = self.value.open_placeholder() else { return Ok(()) };
        Err(Diagnostic::error(format!("the placeholder `{name}` is never substituted"))
            .at(self.span, "it is still open here")
            .help(format!("a placeholder belongs to no alphabet: replace it, as in `… .{name} a`")))
    }
}

pub fn as_expression(placed: &Placed) -> Result<Arc<Expression>, Diagnostic> {
    require_ranked("the paper's construction", placed)?;
    let Value::Expression(expression, _) = &placed.value else {
        let help = "this needs one of symbols, `+`, `.c` and `*c` alone: convert a language with \
                    `expression(L)`";
        return Err(placed.mismatch("an expression").help(help));
    };
    placed.require_closed()?;
    Ok(Arc::clone(expression))
}

/// Fails for an unranked value, for which `what` has no meaning.
pub fn require_ranked(what: &str, placed: &Placed) -> Result<(), Diagnostic> {
    if placed.value.is_unranked() {
        return Err(Diagnostic::from(ranked_only(what)).at(placed.span, placed.value.noun()));
    }
    Ok(())
}

fn size(value: &Value) -> u64 {
    let size = match value {
        Value::Expression(expression, _) => expression.size(),
        Value::Tree(tree) => tree.term().size(),
        Value::Language(language) => {
            let automaton = language.engine();
            automaton.state_count() + automaton.rules().len() + automaton.alphabet().len()
        }
        Value::Schema(lazy) => lazy.schema.patterns.len(),
        Value::Mapping(_) | Value::Renaming(_) | Value::System(_) | Value::Equations(_) => 0,
    };
    size as u64
}
