//! The operations and the questions that a schema answers without its automaton.

use super::evaluator::{Evaluator, Placed};
use crate::base::{Diagnostic, Span};
use crate::files;
use crate::language::{Tree, Value};
use crate::syntax::ast::Relation;
use crate::view::{Answer, Comparison, Direction};
use crate::xml::{Accepted, Document, LazySchema, Witness};
use std::sync::Arc;

const CLAIMS: [&str; 2] = ["is in the left language only", "is in the right language only"];

/// The two sides of a comparison, if both are schemas.
pub fn schemas([left, right]: &[Placed; 2]) -> Option<[&Arc<LazySchema>; 2]> {
    Some([left.value.schema()?, right.value.schema()?])
}

impl Evaluator<'_> {
    /// `image(namespaces { … }, S)`
    pub(super) fn rename(&self, operands: &[Placed]) -> Result<Value, Diagnostic> {
        let (operand, budget) = (&operands[1], self.context.budget);
        let document = operand.value.tree().and_then(|tree| tree.one_document());
        match (&operands[0].value, &operand.value, document) {
            (Value::Renaming(renaming), Value::Schema(lazy), _) => {
                let renamed = lazy.renamed(renaming, budget)?;
                for (old, _) in renaming.0.iter().filter(|(old, _)| !lazy.schema.has_namespace(old))
                {
                    let warning = Diagnostic::warning(format!(
                        "this schema has no name in the namespace \"{old}\""
                    ));
                    (self.context.remark)(
                        warning.at(operands[0].span, "a rule here moves nothing"),
                    );
                }
                Ok(Value::Schema(Arc::new(renamed)))
            }
            (Value::Renaming(renaming), _, Some(document)) => {
                Ok(Value::Tree(Tree::Document(Arc::new(document.renamed(renaming, budget)?))))
            }
            _ => Err(operand
                .mismatch("a schema or a document")
                .help("move the schema first, and combine it with patterns afterwards")),
        }
    }

    /// Compares a large schema with another schema, or with one document.
    pub(super) fn compare_directly(
        &self,
        sides: &[Placed; 2],
        relation: Relation,
    ) -> Result<Option<Answer>, Diagnostic> {
        let (included, budget) = (relation.included_sides(), self.context.budget);
        if sides.iter().all(|side| side.value.large_schema().is_none()) {
            return Ok(None);
        }
        if let [side] = *included
            && let Some(schema) = sides[1 - side].value.schema()
            && let Some(document) = sides[side].value.tree().and_then(|tree| tree.one_document())
        {
            let witness = |reason| Witness {
                xml: document.to_xml(),
                document: Arc::clone(&document),
                reason: Some(reason),
            };
            return Ok(Some(Answer::by_document(
                schema.rejection(&document, budget)?.map(witness),
                CLAIMS[side],
            )));
        }
        let Some(schemas) = schemas(sides) else { return Ok(None) };
        self.warn_of_identities(schemas[0].identity_changes(schemas[1])?);
        let (mut answer, mut holder) = (Answer::by_document(None, ""), None);
        for &side in included {
            if let Some(witness) = schemas[side].outside(Some(schemas[1 - side]), budget)? {
                let advice = self.advice(sides, side, &witness.document)?;
                answer = Answer { advice, ..Answer::by_document(Some(witness), CLAIMS[side]) };
                holder = Some(["left", "right"][side]);
                break;
            }
        }
        answer.holds ^= relation == Relation::Unequal;
        answer.witness_in = (included.len() == 2).then_some(holder);
        Ok(Some(answer))
    }

    /// What helps to read a document that is in this side only.
    pub(super) fn advice(
        &self,
        sides: &[Placed; 2],
        side: usize,
        document: &Document,
    ) -> Result<Vec<(&'static str, String)>, Diagnostic> {
        let Some(holder) = sides[side].value.schema().filter(|_| document.is_element()) else {
            return Ok(Vec::new());
        };
        let mut advice = Vec::from_iter(self.lacking(holder, document)?.map(|own| ("lacks", own)));
        advice.extend(self.suggestion(sides, side).map(|own| ("suggestion", own)));
        Ok(advice)
    }

    fn lacking(
        &self,
        schema: &LazySchema,
        document: &Document,
    ) -> Result<Option<String>, Diagnostic> {
        let lacking = schema.lacking(document, self.context.budget)?;
        let listed = lacking.join(", and ");
        Ok((!lacking.is_empty()).then(|| {
            format!("To be valid for {}, it needs the erased attribute {listed}.", schema.file())
        }))
    }

    fn suggestion(&self, sides: &[Placed; 2], side: usize) -> Option<String> {
        let schemas = schemas(sides)?;
        let (block, operand) = (schemas[side].move_to(schemas[1 - side])?, sides[side].span);
        Some(format!(
            "The roots differ only in their namespace. To compare the rest, write `image({block}, {})`.",
            operand.of(&self.context.source.text)
        ))
    }

    /// Lists the causes for which a comparison of schemas fails. `accepted` is the file after `except`.
    pub fn compare_by_causes(
        &self,
        sides: &[Placed; 2],
        relation: Relation,
        accepted: Option<Span>,
    ) -> Result<Comparison, Diagnostic> {
        let (context, budget) = (self.context, self.context.budget);
        if let Some(path) =
            accepted.filter(|_| !matches!(relation, Relation::Included | Relation::Includes))
        {
            return Err(Diagnostic::error("`except` follows an inclusion of schemas")
                .at(path, "the accepted causes")
                .help("write `Old <= New except \"accepted.txt\"`"));
        }
        let Some(schemas) = schemas(sides) else {
            let other = &sides[usize::from(sides[0].value.schema().is_some())];
            return Err(other.mismatch("a schema").help(
                "causes are found between imported schemas, which may have a root, erased \
                 attributes and other namespaces",
            ));
        };
        let accepted = accepted.map(|span| self.accepted(span)).transpose()?;
        self.warn_of_identities(schemas[0].identity_changes(schemas[1])?);
        let mut directions = Vec::new();
        for &side in relation.included_sides() {
            let report = schemas[side].causes(schemas[1 - side], budget)?;
            let is_accepted = |cause| accepted.as_ref().is_some_and(|own| own.covers(cause));
            let is_accepted: Vec<bool> = report.causes.iter().map(is_accepted).collect();
            let open = || {
                report
                    .causes
                    .iter()
                    .zip(&is_accepted)
                    .filter(|own| !own.1)
                    .map(|own| &own.0.witness)
            };
            // Without a document there is no "no", and without the whole list no "yes".
            if !open().any(Result::is_ok)
                && let Some(refusal) =
                    open().find_map(|own| own.clone().err()).or(report.cut_short_by.clone())
            {
                return Err(refusal.into());
            }
            if let Some(accepted) = accepted.as_ref().filter(|_| report.cut_short_by.is_none()) {
                accepted.stale(&report.causes).into_iter().for_each(context.remark);
            }
            let mut lacking = Vec::new();
            for witness in report.causes.iter().map(|cause| cause.witness.as_ref().ok()) {
                lacking.push(
                    witness
                        .map(|own| self.lacking(schemas[side], &own.document))
                        .transpose()?
                        .flatten(),
                );
            }
            directions.push(Direction {
                side,
                report,
                is_accepted,
                lacking,
                suggestion: self.suggestion(sides, side),
            });
        }
        let mut files = schemas.map(|schema| schema.file().to_owned());
        if files[0] == files[1] {
            files = sides.each_ref().map(|side| format!("`{}`", context.written(side.span)));
        }
        Ok(Comparison {
            files,
            directions,
            is_negated: relation == Relation::Unequal,
            accepted_in: accepted.map(|own| own.file().to_owned()),
        })
    }

    fn accepted(&self, span: Span) -> Result<Accepted, Diagnostic> {
        let path = self.context.path_to_read(span)?;
        let (source, warning) = files::read_file(&path, self.context.budget)
            .map_err(|error| error.or_at(span, "named here"))?;
        warning.into_iter().for_each(self.context.remark);
        Accepted::read(source)
    }
}
