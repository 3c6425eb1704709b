//! A statement under way: what it sees, where its result goes, and the change that it asks for.

use crate::base::limits::Limits;
use crate::base::{Diagnostic, Span};
use crate::language::Value;
use crate::render::Document;
use crate::resolve::{Context, Declared, Marks};
use crate::session::evaluate::Evaluator;
use crate::session::interpreter::Status;
use crate::session::output::{Destination, Output};
use crate::syntax::ast;
use crate::syntax::vocabulary::{Command, Format, Switches};
use crate::term::Quoting;
use std::path::PathBuf;
use std::sync::Arc;

pub enum Effect {
    None,
    Bind(String, Value, Marks),
    /// Makes an alphabet current, and perhaps names it.
    Alphabet(Option<String>, Arc<Declared>),
    Settings(Limits, Switches),
    Reset,
    Status(Status),
    Load(PathBuf, Span),
    Quit,
}

pub struct Execution<'a, 'o> {
    pub context: Context<'a>,
    pub evaluator: Evaluator<'a>,
    pub output: &'a mut Output<'o>,
    pub clause: ast::Clause,
    pub quoting: Quoting<'a>,
}

impl Execution<'_, '_> {
    pub fn reply(&mut self, command: Command, document: Document) -> Result<(), Diagnostic> {
        self.output.reply(command, document, self.context.budget)
    }

    /// Whether `as` or the file's extension names this format.
    pub fn asks_for(&self, format: Format) -> bool {
        Destination::new(self.context, self.clause, &[format], false)
            .is_ok_and(|found| found.format == format)
    }

    pub fn document(&mut self, command: Command, document: Document) -> Result<(), Diagnostic> {
        let destination = Destination::new(
            self.context,
            self.clause,
            &document.formats(),
            self.output.options.json,
        )?;
        self.send(command, document, &destination)
    }

    pub fn send(
        &mut self,
        command: Command,
        document: Document,
        destination: &Destination,
    ) -> Result<(), Diagnostic> {
        let format = destination.format;
        if let Some(reason) =
            matches!(format, Format::Svg | Format::Tikz).then(|| document.refusal()).flatten()
        {
            return Err(Diagnostic::error(format!(
                "too large to draw: {reason}; write it `as dot` instead"
            ))
            .help("Graphviz lays out DOT of any size: `dot -Tsvg file.dot`"));
        }
        let budget = self.context.budget;
        let write = self.output.writer(command, document, format, budget);
        self.output.deliver(command, destination, budget, write)
    }
}
