//! `import("file")`.

use super::Context;
use crate::files;
use crate::formats::{self, Imported};
use crate::session::Value;
use crate::syntax::Diagnostic;
use crate::syntax::ast::Kind;
use crate::vocabulary::Operation;
use std::sync::Arc;

impl Context<'_> {
    /// Its arguments are the path, and perhaps a name.
    pub(super) fn import(&self, index: u32) -> Result<Value, Diagnostic> {
        self.require_arity(Operation::Import, self.terms.nodes[index as usize])?;
        let nodes: Vec<_> =
            self.terms.children(index).iter().map(|&index| self.terms.nodes[index as usize]).collect();
        let is_misplaced = |place: &usize| {
            nodes[*place].kind != Kind::Name || (*place == 0 && !self.is_quoted(nodes[0].span))
        };
        if let Some(place) = (0..nodes.len()).find(is_misplaced) {
            return Err(Diagnostic::error("`import` takes a path in quotes")
                .at(nodes[place].span, "expected quoted text")
                .help("write `import(\"file\")` or `import(\"file\", \"Name\")`"));
        }
        let span = nodes[0].span;
        let (source, warning) = files::read_file(&self.path(span), self.budget)
            .map_err(|error| error.or_at(span, "named here"))?;
        warning.into_iter().for_each(|warning| (self.remark)(warning.at(span, "named here")));
        let name = nodes.get(1).map(|node| self.name(node.span));
        let mut remarks = Vec::new();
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
