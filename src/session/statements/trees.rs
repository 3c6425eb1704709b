//! `enumerate`, `count` and `sample`.

use super::execution::Execution;
use crate::render::Document;
use crate::syntax::Diagnostic;
use crate::syntax::ast::Operand;
use crate::view;
use crate::vocabulary::{Command, counted};

impl Execution<'_, '_> {
    pub fn enumerate(&mut self, count: u64, language: Operand) -> Result<(), Diagnostic> {
        let trees = self.context.language(language)?.automaton.enumerate(count, self.context.budget)?;
        if trees.roots.is_empty() && count > 0 {
            self.output.reporter.host.aside("the language is empty");
        }
        self.document(Command::Enumerate, view::trees(&trees, self.quoting))
    }

    pub fn count(&mut self, language: Operand, size: Option<u64>) -> Result<(), Diagnostic> {
        let (automaton, budget) = (&self.context.language(language)?.automaton, self.context.budget);
        let count = match size {
            Some(size) => Some(automaton.count_of_size(size, budget)?),
            None => automaton.count(budget)?,
        };
        // The text is the number alone, for the programs that read it.
        let pump = if count.is_none() && self.output.options.json { automaton.pump(budget)? } else { None };
        let count = count.map_or("infinite".into(), |count| count.to_string());
        let mut document = Document::default().prose(count.clone()).field("count", count);
        document.fields.extend(
            pump.as_ref()
                .and_then(|pump| view::pump_text(pump, self.quoting))
                .map(|pump| ("pump", pump.into())),
        );
        self.reply(Command::Count, document)
    }

    pub fn sample(&mut self, count: u64, language: Operand, size: u64, seed: u64) -> Result<(), Diagnostic> {
        let trees = self
            .context
            .language(language)?
            .automaton
            .sample(count, size, seed, self.context.budget)?
            .ok_or_else(|| {
                Diagnostic::error(format!("the language has no tree of {}", counted(size, "node")))
                    .at(language.span, "nothing to draw from")
                    .help("`enumerate 10 of L` shows which sizes occur")
            })?;
        self.document(Command::Sample, view::trees(&trees, self.quoting))
    }
}
