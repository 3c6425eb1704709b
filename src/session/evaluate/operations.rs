//! What each operation and sign makes of its operands' values.

use super::Context;
use super::convert::{mismatch, require_ranked};
use crate::automaton::Automaton;
use crate::base::limits::Stop;
use crate::base::{Diagnostic, Span, excerpt};
use crate::construction::{Built, Construction, construct};
use crate::session::Value;
use crate::syntax::ast::{Kind, Phrase};
use crate::syntax::vocabulary::{Operation, Word};
use crate::term::{Alphabet, Expression, Witness};
use crate::transducer::Homomorphism;
use crate::unranked::{Grammar, Language};
use std::sync::Arc;

impl Context<'_> {
    pub(super) fn apply(
        &self,
        operation: Operation,
        operands: &[(u32, Value)],
        span: Span,
    ) -> Result<Value, Diagnostic> {
        if operation.takes_system() {
            return self.apply_system(operation, operands, span);
        }
        let budget = self.budget;
        let (last, last_span) =
            (&operands[operands.len() - 1].1, self.phrase(operands[operands.len() - 1].0).span);
        if let Some(construction) = construction(operation) {
            let expression = self.as_expression(last, last_span)?;
            return Ok(Value::Automaton(Arc::new(construct(construction, &expression, budget)?)));
        }
        if is_ranked_only(operation) {
            require_ranked(&format!("`{}`", operation.name()), last, last_span)?;
        } else if operands.iter().any(|(_, value)| value.is_unranked())
            || (matches!(operation, Operation::HasSubtree | Operation::Complement)
                && self.is_open()?)
        {
            return self.apply_unranked(operation, operands);
        }
        match (operation, &operands[0].1) {
            (Operation::Image, Value::Homomorphism(homomorphism)) => {
                self.warn_of_misfit(homomorphism, last.alphabet(), &Alphabet::default(), last_span);
                return self.image(homomorphism, last, last_span);
            }
            (Operation::Preimage, Value::Homomorphism(homomorphism)) => {
                return self.preimage(homomorphism, last, last_span);
            }
            (Operation::Image | Operation::Preimage, other) => {
                return Err(mismatch("a homomorphism", other, self.phrase(operands[0].0).span));
            }
            (Operation::HasSubtree, _) => {
                return Ok(Value::automaton(
                    self.as_open_automaton(last, last_span)?
                        .automaton
                        .has_subtree(self.range()?, budget)?,
                ));
            }
            _ => {}
        }
        let closed =
            |(index, value): &(u32, Value)| self.as_automaton(value, self.phrase(*index).span);
        let operands: Vec<Arc<Built>> = operands.iter().map(closed).collect::<Result<_, _>>()?;
        let language = &operands[0].automaton;
        Ok(Value::automaton(match operation {
            _ if let [_, other] = &operands[..] => {
                self.boolean(operation, language, &other.automaton, span)?
            }
            Operation::Expression => return Ok(Value::expression(language.to_expression(budget)?)),
            Operation::SmallestTree => {
                return self
                    .smallest(language.smallest_tree(budget)?, last_span)
                    .map(Value::expression);
            }
            Operation::FromStepwise => {
                return Ok(Value::unranked(Language::from_stepwise(language, budget)?));
            }
            _ => self.transform(operation, language)?,
        }))
    }

    fn apply_unranked(
        &self,
        operation: Operation,
        operands: &[(u32, Value)],
    ) -> Result<Value, Diagnostic> {
        let (budget, span) = (self.budget, self.phrase(operands[0].0).span);
        let language = self.as_unranked(&operands[0].1, span)?;
        Ok(Value::unranked(match operation {
            _ if let [_, (place, other)] = operands => language.combine(
                &*self.as_unranked(other, self.phrase(*place).span)?,
                operation.boolean().unwrap_or(crate::automaton::Boolean::Difference),
                budget,
            )?,
            Operation::SmallestTree => {
                return Ok(Value::Tree(Arc::new(
                    self.smallest(language.smallest_tree(budget)?, span)?,
                )));
            }
            Operation::HasSubtree => language.has_subtree(budget)?,
            Operation::Complement => language.complement(budget)?,
            _ => language.map(|automaton| self.transform(operation, automaton))?,
        }))
    }

    pub(super) fn without_attribute(
        &self,
        (place, value): &(u32, Value),
        name: Phrase,
    ) -> Result<Value, Diagnostic> {
        if name.kind != Kind::Name {
            return Err(Diagnostic::error("`without-attribute` takes a name in quotes")
                .at(name.span, "expected quoted text")
                .help("write `without-attribute(L, \"version\")`"));
        }
        let language = self.as_unranked(value, self.phrase(*place).span)?;
        let (language, is_changed) =
            language.without_attribute(&self.name(name.span), self.budget)?;
        if !is_changed {
            let warning = Diagnostic::warning(format!(
                "no document of this language has the attribute `{}`",
                excerpt(&self.name(name.span))
            ));
            (self.remark)(warning.at(name.span, "nothing is erased"));
        }
        Ok(Value::unranked(language))
    }

    fn transform(
        &self,
        operation: Operation,
        language: &Automaton,
    ) -> Result<Automaton, Diagnostic> {
        let budget = self.budget;
        Ok(match operation {
            Operation::Complement => language.complement(budget)?,
            Operation::Determinize => language.determinize(budget).map_err(try_minimize)?,
            Operation::Complete => language.complete(budget)?,
            Operation::Minimize => language.minimize(budget)?,
            Operation::Reduce => language.reduce(budget)?,
            Operation::PathClosure => language.path_closure(budget)?,
            _ => language.trim(budget)?.into_owned(),
        })
    }

    fn smallest(&self, found: Option<Witness>, span: Span) -> Result<Expression, Diagnostic> {
        let none = || {
            Diagnostic::error("the language is empty, so it has no smallest tree")
                .at(span, "no tree")
                .help("`check L is empty` asks that first")
        };
        Ok(found.ok_or_else(none)?.written_out(self.budget)?)
    }

    fn boolean(
        &self,
        operation: Operation,
        left: &Automaton,
        right: &Automaton,
        span: Span,
    ) -> Result<Automaton, Stop> {
        let result = left.boolean(
            operation.boolean().unwrap_or(crate::automaton::Boolean::Difference),
            right,
            self.budget,
        )?;
        if result.alphabet().len() > left.alphabet().len() {
            self.warn_of_homonyms(result.alphabet(), &[left.alphabet(), right.alphabet()], span);
        }
        Ok(result)
    }

    /// `&` or `-` at `index`. An operand may have been taken from under a `~`.
    pub(super) fn combine(
        &self,
        index: u32,
        operation: Operation,
        operands: &[(u32, Value)],
        is_swapped: bool,
    ) -> Result<Value, Diagnostic> {
        let is_negated = operands.iter().map(|(place, _)| *place).ne(self.terms.children(index));
        if operands.iter().any(|(_, value)| value.is_unranked())
            || (is_negated && self.is_open()?)
        {
            let ordered = [usize::from(is_swapped), usize::from(!is_swapped)]
                .map(|side| operands[side].clone());
            return self.apply_unranked(operation, &ordered);
        }
        let mut automata = Vec::new();
        let mut range = None;
        for ((place, value), written) in operands.iter().zip(self.terms.children(index)) {
            if *place != written && self.phrase(written).kind == Kind::Not {
                self.require_negatable(value, self.phrase(written).span)?;
                range = Some(self.range()?);
            }
            automata.push(self.as_open_automaton(value, self.phrase(*place).span)?);
        }
        let [left, right] = [usize::from(is_swapped), usize::from(!is_swapped)]
            .map(|side| &automata[side].automaton);
        let mut result = self.boolean(operation, left, right, self.phrase(index).span)?;
        if let Some(range) = range {
            // The trees of a negation hold no placeholder.
            if result.open_placeholder().is_some() {
                result =
                    result.intersect(&Automaton::universal(range, self.budget)?, self.budget)?;
            }
            result = result.over(range);
        }
        Ok(Value::automaton(result))
    }

    pub(super) fn any_tree(&self) -> Result<Value, Diagnostic> {
        // It is kept under a phrase that cannot exist, so that all of a statement's `_` are one value.
        if let Some(known) = self.evaluated.borrow().get(&u32::MAX) {
            return Ok(known.clone());
        }
        let value = match self.is_open()? {
            true => Value::unranked(Grammar::of(Grammar::any, self.budget)?),
            false => Value::automaton(Automaton::universal(self.range()?, self.budget)?),
        };
        self.evaluated.borrow_mut().insert(u32::MAX, value.clone());
        Ok(value)
    }

    pub(super) fn negate(&self, value: &Value, span: Span) -> Result<Value, Diagnostic> {
        self.require_negatable(value, span)?;
        if self.is_open()? {
            return Ok(Value::unranked(self.as_unranked(value, span)?.complement(self.budget)?));
        }
        let automaton = &self.as_automaton(value, span)?.automaton;
        Ok(Value::automaton(
            automaton
                .over(&Alphabet::union(self.range()?, automaton.alphabet()))
                .complement(self.budget)?,
        ))
    }

    fn require_negatable(&self, value: &Value, sign: Span) -> Result<(), Diagnostic> {
        value.open_placeholder().map_or(Ok(()), |name| {
            Err(Diagnostic::error(format!("the placeholder `{name}` is free under `~`"))
                .at(sign, "this ranges over an alphabet, and a placeholder belongs to none")
                .help(format!("replace it inside the negation, as in `~(… .{name} a)`")))
        })
    }

    fn image(
        &self,
        homomorphism: &Homomorphism,
        value: &Value,
        span: Span,
    ) -> Result<Value, Diagnostic> {
        let budget = self.budget;
        if let Value::Expression(tree, _) = value
            && tree.is_tree()
        {
            return Ok(Value::expression(homomorphism.apply(tree, budget)?.written_out(budget)?));
        }
        let built = self.as_automaton(value, span)?;
        let language = built.automaton.trim(budget)?;
        let Some((symbol, variable)) = language.copying_symbol(homomorphism) else {
            return Ok(Value::automaton(language.image_under(homomorphism, budget)?));
        };
        let trees = language.enumerate(2, budget)?;
        if let [only] = trees.roots[..] {
            return self.image(
                homomorphism,
                &Value::expression(trees.dag.expand(only, trees.signature)),
                span,
            );
        }
        let (symbol, variable) = (excerpt(language.alphabet().name(symbol)), excerpt(variable));
        Err(Diagnostic::error(format!(
            "the rule for `{symbol}` copies `{variable}`, so the image need not be regular"
        ))
        .at(span, "more than one tree")
        .help(
            "such a homomorphism has an `image` of a single tree, and a `preimage` of any language",
        ))
    }

    fn preimage(
        &self,
        homomorphism: &Homomorphism,
        value: &Value,
        span: Span,
    ) -> Result<Value, Diagnostic> {
        let language = &self.as_automaton(value, span)?.automaton;
        let alphabet = match &self.scope.current {
            Some(declared) => Alphabet::clone(&declared.alphabet),
            None => homomorphism.preimage_alphabet(language.alphabet()),
        };
        // A symbol that the right sides bring in needs no rule.
        self.warn_of_misfit(homomorphism, language.alphabet(), &homomorphism.targets, span);
        Ok(Value::automaton(language.preimage_under(homomorphism, &alphabet, self.budget)?))
    }
}

/// Beside the constructions, those whose language must be a ranked one.
pub fn is_ranked_only(operation: Operation) -> bool {
    use Operation::*;
    matches!(operation, Expression | PathClosure | Image | Preimage | FromStepwise)
        || operation.takes_system()
}

pub fn construction(operation: Operation) -> Option<Construction> {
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
