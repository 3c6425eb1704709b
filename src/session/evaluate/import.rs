//! `import("file")`.

use super::Context;
use crate::automaton::Automaton;
use crate::files;
use crate::formats;
use crate::syntax::Diagnostic;
use crate::syntax::ast::Kind;
use crate::vocabulary::Operation;

impl Context<'_> {
    /// Its arguments are the path, and perhaps a name.
    pub(super) fn import(&self, index: u32) -> Result<Automaton, Diagnostic> {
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
        let automaton = formats::read(&source.text, name.as_deref(), &mut remarks, self.budget)
            .map_err(|error| error.within(&source))?;
        remarks.into_iter().for_each(|remark| (self.remark)(remark.within(&source)));
        self.warn_of_homonyms(automaton.alphabet(), &[], span);
        Ok(automaton)
    }
}
