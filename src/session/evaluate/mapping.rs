//! The operations and the questions that take a transducer or a homomorphism.

use super::evaluator::{Evaluator, Placed, require_ranked};
use crate::base::{Diagnostic, Refusal, excerpt};
use crate::language::{Kind, Language, Mapping, Tree, Value};
use crate::resolve::{Making, variable_or_constant};
use crate::syntax::ast::Operand;
use crate::syntax::vocabulary::{Operation, Property, Word};
use crate::term::name::looks_like_variable;
use crate::term::{Alphabet, Symbol};
use crate::view::Answer;

impl Evaluator<'_> {
    pub(super) fn apply_mapping(
        &self,
        operation: Operation,
        operands: &[Placed],
    ) -> Result<Value, Diagnostic> {
        let (mapping, last, budget) =
            (as_mapping(&operands[0])?, &operands[1], self.context.budget);
        let declared = self.context.scope.current.as_ref().map(|declared| &declared.alphabet);
        if operation == Operation::Compose {
            return Ok(Value::Mapping(mapping.then(as_mapping(last)?, declared, budget)?));
        }
        require_ranked(&format!("`{}`", operation.name()), last)?;
        if operation == Operation::Image {
            return self.image(mapping, last);
        }
        let language = self.as_language(last)?;
        let alphabet = match mapping {
            Mapping::Homomorphism(homomorphism) => {
                // A symbol that the right sides bring in needs no rule.
                self.warn_of_misfit(mapping, last, &homomorphism.targets);
                declared
            }
            Mapping::Transducer(_) => self.plan.input_range.as_ref(),
        };
        Ok(Value::Language(mapping.preimage(&language, alphabet, budget)?))
    }

    /// The image of a tree is a tree if it has one output. So is that of a language of one tree, if
    /// a rule copies.
    fn image(&self, mapping: &Mapping, operand: &Placed) -> Result<Value, Diagnostic> {
        let budget = self.context.budget;
        self.warn_of_misfit(mapping, operand, &Alphabet::default());
        let tree = match operand.value.tree() {
            Some(tree) => Some(tree),
            None => self.copied_tree(mapping, &self.as_language(operand)?)?,
        };
        if let Some(tree) = tree
            && let Some(output) = mapping.only_output(&tree, budget)?
        {
            return Ok(Value::expression(output.written_out(budget)?));
        }
        match mapping.image(&self.as_language(operand)?, budget) {
            Ok(image) => Ok(Value::Language(image)),
            Err(Refusal::Stopped(stop)) => Err(stop.into()),
            Err(refusal) => {
                Err(Diagnostic::from(refusal).at(operand.span, "infinitely many trees"))
            }
        }
    }

    fn copied_tree(&self, mapping: &Mapping, language: &Language) -> Result<Option<Tree>, Refusal> {
        let budget = self.context.budget;
        if !mapping.copies_in(language, budget)? || !language.is_finite(budget)? {
            return Ok(None);
        }
        let mut trees = Vec::from_iter(language.enumerate(2, budget)?.each());
        Ok(trees.pop().filter(|_| trees.is_empty()))
    }

    /// If an operand is `image(T, L)`, returns the T and the L.
    pub fn typed_image(
        &mut self,
        operand: Operand,
    ) -> Result<Option<(Mapping, Language)>, Diagnostic> {
        let root = |operand| &self.plan.parts[self.plan.input(operand).root];
        if !matches!(root(operand).making, Making::Operation(Operation::Image)) {
            return Ok(None);
        }
        let operands = self.operands(operand)?;
        let (mapping, inputs) = (as_mapping(&operands[0])?, &operands[1]);
        require_ranked("`image`", inputs)?;
        self.warn_of_misfit(mapping, inputs, &Alphabet::default());
        Ok(Some((mapping.clone(), self.as_language(inputs)?)))
    }

    /// Answers `T is linear` and its kin. Returns `None` for a question about a language.
    pub(super) fn examine_mapping(
        &self,
        operand: &Placed,
        property: Property,
    ) -> Result<Option<Answer>, Diagnostic> {
        let Some(quality) = property.quality() else { return Ok(None) };
        if property == Property::Deterministic && operand.value.kind().is_some() {
            return Ok(None);
        }
        let mapping =
            as_mapping(operand).map_err(|error| match (property, operand.value.kind()) {
                (Property::Total, Some(Kind::Ranked)) => {
                    error.help("of an automaton, ask `is complete`")
                }
                _ => error,
            })?;
        let reason = mapping.flaw(quality, self.context.budget)?;
        Ok(Some(Answer {
            holds: reason.is_none(),
            reason: reason.map(Into::into),
            ..Answer::default()
        }))
    }

    /// Without an alphabet, only the trees that some rules are applied to show their slips.
    fn warn_of_misfit(&self, mapping: &Mapping, operand: &Placed, exempt: &Alphabet) {
        let (context, sources, trees) =
            (self.context, mapping.alphabets().0, operand.value.alphabet());
        let is_missed = |&symbol: &Symbol| {
            let (name, rank) = (trees.name(symbol), trees.rank(symbol));
            sources.named(name).next().is_some()
                && sources.find(name, rank).or(exempt.find(name, rank)).is_none()
        };
        let images = if let Mapping::Homomorphism(own) = mapping { &own.images[..] } else { &[] };
        let mut variables = images.iter().flat_map(|image| {
            let names = &image.signature().placeholders;
            (0..names.len()).map(|index| names.get(index))
        });
        let is_constant = |name: &&str| {
            !looks_like_variable(name)
                && !context.scope.is_symbol(name)
                && trees.find(name, 0).is_some()
        };
        if let Some(symbol) = trees.symbols().find(is_missed) {
            let (name, rank) = (excerpt(trees.name(symbol)), trees.rank(symbol));
            let warning = Diagnostic::warning(format!(
                "the rule for `{name}` is for another rank than {rank}"
            ));
            let warning = warning.at(operand.span, format!("`{name}/{rank}` has no rule"));
            (context.remark)(warning.help("give the rule one variable for each argument"));
        } else if let Some(name) = variables.find(is_constant) {
            (context.remark)(variable_or_constant(name).at(operand.span, "here it is a constant"));
        }
    }
}

pub fn as_mapping(operand: &Placed) -> Result<&Mapping, Diagnostic> {
    match &operand.value {
        Value::Mapping(mapping) => Ok(mapping),
        _ => Err(operand
            .mismatch("a transducer or a homomorphism")
            .help("`help transducer` shows how one is written")),
    }
}
