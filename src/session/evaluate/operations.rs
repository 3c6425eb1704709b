//! What each operation and each sign makes of its operands' values.

use super::evaluator::{Evaluator, Placed, as_expression, require_ranked};
use crate::automaton::{Automaton, Boolean};
use crate::base::limits::Stop;
use crate::base::{Diagnostic, Refusal, Span, excerpt};
use crate::construction::construct;
use crate::language::{Language, Simplification, Tree, Value};
use crate::resolve::{Sign, Sort};
use crate::syntax::vocabulary::{Operation, Word};
use crate::term::Alphabet;
use std::sync::Arc;

impl Evaluator<'_> {
    pub(super) fn apply(
        &mut self,
        operation: Operation,
        operands: &[Placed],
        sort: Sort,
        span: Span,
    ) -> Result<Value, Diagnostic> {
        let (budget, last) = (self.context.budget, &operands[operands.len() - 1]);
        if let Some(construction) = operation.construction() {
            let built = construct(construction, &as_expression(last)?, budget)?;
            return Ok(Value::Language(Language::Ranked(Arc::new(built))));
        } else if operation.takes_system() {
            return self.apply_system(operation, operands);
        } else if operation.takes_mapping() {
            return self.apply_mapping(operation, operands);
        } else if operation.is_ranked_only() {
            require_ranked(&format!("`{}`", operation.name()), last)?;
        }

        let language = |operand: &Placed| match sort {
            Sort::Unranked => self.as_unranked(operand),
            Sort::Ranked | Sort::Rules => self.as_language(operand),
        };
        let simplified = |how| Ok::<_, Diagnostic>(language(last)?.simplified(how, budget)?);
        Ok(Value::Language(match operation {
            _ if let Some(boolean) = operation.boolean() => {
                self.boolean(boolean, &language(&operands[0])?, &language(last)?, span)?
            }
            Operation::Complement => language(last)?.complement(budget)?,
            Operation::Determinize => language(last)?
                .simplified(Simplification::Determinize, budget)
                .map_err(try_minimize)?,
            Operation::Complete => simplified(Simplification::Complete)?,
            Operation::Minimize => simplified(Simplification::Minimize)?,
            Operation::Reduce => simplified(Simplification::Reduce)?,
            Operation::PathClosure => language(last)?.path_closure(budget)?,
            // A placeholder may stay open under it, to be replaced later.
            Operation::HasSubtree if sort == Sort::Ranked => {
                self.as_open_language(last)?.has_subtree(&self.range(), budget)?
            }
            Operation::HasSubtree => language(last)?.has_subtree(&self.range(), budget)?,
            Operation::FromStepwise => {
                let (first, second) = (self.as_automaton(&operands[0])?, self.as_automaton(last)?);
                Language::from_stepwise(
                    &first.automaton,
                    (operands.len() > 1).then_some(&second.automaton),
                    budget,
                )?
            }
            Operation::Expression => {
                return Ok(Value::expression(
                    self.as_automaton(last)?.automaton.to_expression(budget)?,
                ));
            }
            Operation::SmallestTree
                if let Some(schema) = last.value.large_schema()
                    && let Some(witness) = schema.outside(None, budget)? =>
            {
                return Ok(Value::Tree(Tree::Document(witness.document)));
            }
            Operation::SmallestTree => return self.smallest_tree(&language(last)?, last.span),
            Operation::XmlDocument => return as_document(last),
            _ => simplified(Simplification::Trim)?,
        }))
    }

    fn smallest_tree(&self, language: &Language, span: Span) -> Result<Value, Diagnostic> {
        let budget = self.context.budget;
        let Some(example) = language.smallest_tree(budget)? else {
            return Err(Diagnostic::error("the language is empty, so it has no smallest tree")
                .at(span, "no tree")
                .help("`check L is empty` asks that first"));
        };
        Ok(Value::of_tree(example.into_tree(budget)?))
    }

    pub(super) fn erase(&self, operand: &Placed, name: Span) -> Result<Value, Diagnostic> {
        let (context, attribute) = (self.context, self.context.name(name));
        let erased =
            operand.value.schema().map(|own| own.without_attribute(&attribute, context.budget));
        let (value, is_changed) = match erased.transpose()?.flatten() {
            Some((schema, is_changed)) => (Value::Schema(Arc::new(schema)), is_changed),
            None => {
                let (language, is_changed) =
                    self.as_unranked(operand)?.without_attribute(&attribute, context.budget)?;
                (Value::Language(language), is_changed)
            }
        };
        if !is_changed {
            let message =
                format!("no document of this language has the attribute `{}`", excerpt(&attribute));
            (context.remark)(Diagnostic::warning(message).at(name, "nothing is erased"));
        }
        Ok(value)
    }

    fn boolean(
        &self,
        operation: Boolean,
        left: &Language,
        right: &Language,
        span: Span,
    ) -> Result<Language, Refusal> {
        let result = left.combine(right, operation, self.context.budget)?;
        if let Language::Ranked(built) = &result {
            let [whole, left, right] =
                [&built.automaton, left.engine(), right.engine()].map(|own| &**own.alphabet());
            if whole.len() > left.len() {
                self.context.warn_of_homonyms(whole, &[left, right], span);
            }
        }
        Ok(result)
    }

    /// `&` or `-`.
    pub(super) fn combine(
        &self,
        sign: &Sign,
        operands: &[Placed],
        sort: Sort,
        span: Span,
    ) -> Result<Value, Diagnostic> {
        if let Some((other, root)) = sign.root
            && let Some(schema) = operands[other].value.schema()
            && let Some(rooted) = schema.with_root(&self.context.name(root), self.context.budget)?
        {
            return Ok(Value::Schema(Arc::new(rooted)));
        }
        let mut languages = Vec::new();
        for (operand, negation) in operands.iter().zip(&sign.negations) {
            if let Some(negation) = *negation {
                require_negatable(operand, negation)?;
            }
            languages.push(match sort {
                Sort::Unranked => self.as_unranked(operand)?,
                Sort::Ranked | Sort::Rules => self.as_open_language(operand)?,
            });
        }
        // All that is taken away is united in pairs, so that no language is copied more than log n
        // times.
        let mut others = languages.split_off(1);
        while others.len() > 1 {
            let unite = |pair: &[Language]| match pair {
                [left, right] => self.boolean(Boolean::Union, left, right, span),
                _ => Ok(pair[0].clone()),
            };
            others = others.chunks(2).map(unite).collect::<Result<_, _>>()?;
        }
        let result = self.boolean(sign.operation, &languages[0], &others[0], span)?;
        if sort == Sort::Unranked || sign.negations.iter().all(Option::is_none) {
            return Ok(Value::Language(result));
        }

        // The trees of a negation are over the range, and hold no placeholder.
        let (range, automaton, budget) = (self.range(), result.engine(), self.context.budget);
        if automaton.open_placeholder().is_some() {
            let closed = automaton.intersect(&Automaton::universal(&range, budget)?, budget)?;
            return Ok(Value::automaton(closed.over(&range)));
        }
        Ok(Value::automaton(automaton.over(&range)))
    }

    pub(super) fn any_tree(&mut self, sort: Sort) -> Result<Value, Diagnostic> {
        let budget = self.context.budget;
        let any = match (self.any.take(), sort) {
            (Some(known), _) => known,
            (None, Sort::Unranked) => Value::Language(Language::any_unranked(budget)?),
            (None, Sort::Ranked | Sort::Rules) => {
                Value::automaton(Automaton::universal(&self.range(), budget)?)
            }
        };
        Ok(self.any.insert(any).clone())
    }

    pub(super) fn negate(
        &self,
        operand: &Placed,
        sort: Sort,
        sign: Span,
    ) -> Result<Value, Diagnostic> {
        require_negatable(operand, sign)?;
        let language = match sort {
            Sort::Unranked => self.as_unranked(operand)?,
            Sort::Ranked | Sort::Rules => Language::ranked(self.negatable(operand, sign)?),
        };
        Ok(Value::Language(language.complement(self.context.budget)?))
    }

    /// The automaton of what stands under the `~` at `sign`, over all that the `~` ranges over.
    pub fn negatable(&self, operand: &Placed, sign: Span) -> Result<Automaton, Diagnostic> {
        require_negatable(operand, sign)?;
        let automaton = &self.as_automaton(operand)?.automaton;
        Ok(automaton.over(&Alphabet::union(&self.range(), automaton.alphabet())))
    }
}

fn as_document(operand: &Placed) -> Result<Value, Diagnostic> {
    let Some(tree) = operand.value.tree() else {
        return Err(operand
            .mismatch("a path or a tree")
            .help("write `xml-document(\"file.xml\")`"));
    };
    Ok(Value::Tree(Tree::Document(tree.as_document()?)))
}

fn require_negatable(operand: &Placed, sign: Span) -> Result<(), Diagnostic> {
    let Some(name) = operand.value.open_placeholder() else { return Ok(()) };
    Err(Diagnostic::error(format!("the placeholder `{name}` is free under `~`"))
        .at(sign, "this ranges over an alphabet, and a placeholder belongs to none")
        .help(format!("replace it inside the negation, as in `~(… .{name} a)`")))
}

fn try_minimize(refusal: Refusal) -> Diagnostic {
    let error = Diagnostic::from(refusal);
    match (error.stop, error.help.clone()) {
        (Some(Stop::Exceeded { .. }), Some(raise)) => error.help(format!(
            "`minimize(L)` is deterministic too, and often succeeds, since it reduces first; or \
             {raise}"
        )),
        _ => error,
    }
}
