//! The operations that read a file: `import` and `xml-document`.

use super::Context;
use crate::base::limits::Budget;
use crate::base::{Diagnostic, decode};
use crate::formats::{self, Imported};
use crate::session::Value;
use crate::syntax::ast::{Kind, Phrase};
use crate::syntax::vocabulary::{Operation, Word};
use crate::unranked::Language;
use crate::{files, xml};
use std::path::Path;
use std::sync::Arc;

/// The language of the DTD or the RELAX NG schema in the `bytes` of a file.
pub fn schema(
    path: &Path,
    bytes: &[u8],
    root: Option<&str>,
    remarks: &mut Vec<Diagnostic>,
    budget: &Budget,
) -> Result<Language, Diagnostic> {
    let schema = xml::read_schema(
        path,
        bytes,
        root,
        &|module| files::read_bytes(module, budget),
        remarks,
        budget,
    )?;
    let language = Language::from_schema(schema, budget)?;
    if language.automaton.finals().next().is_none() {
        let help =
            "a required element can never be complete; such a schema is included in every other";
        remarks.push(Diagnostic::warning("this schema accepts no document").help(help));
    }
    Ok(language)
}

impl Context<'_> {
    /// The operands of an operation that takes a path, and perhaps a name.
    fn path_and_name(&self, operation: Operation, index: u32) -> Result<Vec<Phrase>, Diagnostic> {
        self.require_arity(operation, self.phrase(index))?;
        let nodes: Vec<Phrase> =
            self.terms.children(index).iter().map(|&index| self.phrase(index)).collect();
        let is_misplaced = |place: &usize| {
            nodes[*place].kind != Kind::Name || (*place == 0 && !self.is_quoted(nodes[0].span))
        };
        let Some(place) = (0..nodes.len()).find(is_misplaced) else { return Ok(nodes) };
        Err(Diagnostic::error(format!("`{}` takes a path in quotes", operation.name()))
            .at(nodes[place].span, "expected quoted text")
            .help(match operation {
                Operation::Import => "write `import(\"file\")` or `import(\"file\", \"Name\")`",
                _ => "write `xml-document(\"file.xml\")`",
            }))
    }

    pub(super) fn xml_document(&self, index: u32) -> Result<Value, Diagnostic> {
        let span = self.path_and_name(Operation::XmlDocument, index)?[0].span;
        let (path, entities) = (self.path(span), self.dtd.get().map(|facts| &facts.entities));
        let tree = files::open(&path, self.budget).and_then(|file| {
            xml::read_tree(file, &path.display().to_string(), entities, self.budget)
        });
        Ok(Value::Tree(Arc::new(tree.map_err(|error| error.or_at(span, "named here"))?)))
    }

    pub(super) fn import(&self, index: u32) -> Result<Value, Diagnostic> {
        let nodes = self.path_and_name(Operation::Import, index)?;
        let (span, name, mut remarks) =
            (nodes[0].span, nodes.get(1).map(|node| self.name(node.span)), Vec::new());
        let (path, placed) = (self.path(span), |error: Diagnostic| error.or_at(span, "named here"));
        let bytes = files::read_bytes(&path, self.budget).map_err(placed)?;
        if formats::xml_kind(&path, &bytes).is_some() {
            let language = schema(&path, &bytes, name.as_deref(), &mut remarks, self.budget);
            remarks.into_iter().map(placed).for_each(self.remark);
            return language.map(Value::unranked).map_err(placed);
        }
        let (source, warning) =
            decode::source(bytes, &path.display().to_string(), Some(&path)).map_err(placed)?;
        warning.into_iter().for_each(|warning| (self.remark)(warning.at(span, "named here")));
        let imported = formats::read_any(&source.text, name.as_deref(), &mut remarks, self.budget)
            .map_err(|error| error.within(&source))?;
        remarks.into_iter().for_each(|remark| (self.remark)(remark.within(&source)));
        let value = match imported {
            Imported::Automaton(automaton) => Value::automaton(automaton),
            Imported::System(system) => Value::System(Arc::new(system)),
            Imported::Equations(equations) => Value::Equations(Arc::new(equations)),
        };
        self.warn_of_homonyms(value.alphabet(), &[], span);
        Ok(value)
    }
}
