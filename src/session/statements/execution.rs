//! A statement under way: what it sees, where its result goes, and the change that it asks for.

use crate::base::limits::Limits;
use crate::base::{Diagnostic, Span};
use crate::language::Value;
use crate::render::{Document, Text};
use crate::resolve::{Context, Declared, Definition, Marks, Turns};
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
    Define(Arc<Definition>),
    /// Starts a loop with a variable of this name.
    Loop(String, Turns),
    /// The loop that is about to start makes a table.
    Tabulate,
    /// Makes an alphabet current, and perhaps names it.
    Alphabet(Option<String>, Arc<Declared>),
    Settings(Limits, Switches),
    Reset,
    Status(Status),
    Load(PathBuf, Span),
    Quit,
}

/// In points. Smaller type cannot be read from the back of a room.
const SMALLEST_TYPE: f64 = 5.0;

pub struct Execution<'a, 'o> {
    pub context: Context<'a>,
    pub evaluator: Evaluator<'a>,
    pub output: &'a mut Output<'o>,
    pub clause: ast::Clause,
    pub quoting: Quoting<'a>,
    /// The statement as it was written, which tells its rows from others in a loop's table.
    pub written: &'a str,
}

impl Execution<'_, '_> {
    pub fn reply(&mut self, command: Command, document: Document) -> Result<(), Diagnostic> {
        self.output.reply(command, document, self.context.budget)
    }

    /// Replies with `document`, and within a loop that makes a table, with one `row` of that.
    pub fn reply_or_row(
        &mut self,
        command: Command,
        document: Document,
        row: Vec<(&'static str, Text)>,
    ) -> Result<(), Diagnostic> {
        if self.tabulate(&Document::record(row))? {
            return Ok(());
        }
        self.reply(command, document)
    }

    /// Puts a result into the table of its loop, unless it has an `as` or `to` of its own. Returns
    /// whether that is all there is to do.
    pub fn tabulate(&mut self, document: &Document) -> Result<bool, Diagnostic> {
        self.output.reporter.verdict()?;
        // A question's label does the telling.
        let subject = if self.output.label.is_some() { "" } else { self.written };
        Ok(self.clause.is_silent()
            && self.output.tabulate(subject, document, self.context.budget)?)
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
        if self.tabulate(&document)? {
            return Ok(());
        }
        let format = destination.format;
        if let Some(reason) =
            matches!(format, Format::Svg | Format::Tikz).then(|| document.refusal()).flatten()
        {
            return Err(Diagnostic::error(format!(
                "too large to draw: {reason}; write it `as dot` instead"
            ))
            .help("Graphviz lays out DOT of any size: `dot -Tsvg file.dot`"));
        }
        let (budget, switches) = (self.context.budget, self.context.scope.switches);
        let document = document.styled(switches.fit, switches.hides_members);
        if let Some(size) = document.type_size(format, budget).filter(|&size| size < SMALLEST_TYPE)
        {
            let warning = Diagnostic::warning(format!(
                "to fit its room, this picture has type of {size:.1} pt"
            ));
            (self.context.remark)(warning.help(match switches.hides_members {
                true => "give it more room with `set fit`",
                false => {
                    "`set members off` makes an automaton smaller, and `set fit` gives it more room"
                }
            }));
        }
        if self.output.options.draws && format == Format::Text && destination.path.is_none() {
            for svg in document.pictures(budget)? {
                self.output.reporter.host.picture(svg);
            }
        }
        let write = self.output.writer(command, document, format, budget);
        self.output.deliver(command, destination, budget, write)
    }
}
