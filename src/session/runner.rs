//! Runs scripts, statement by statement, into and out of each `load`.
//!
//! A script is parsed whole before any of it runs, so a syntax error on its last line does not
//! leave half of its files written.

use super::host::Host;
use super::host::Reporter;
use super::interpreter::{Interpreter, Status};
use super::output::Output;
use super::statements::{Effect, execute};
use crate::base::decode::Decoded;
use crate::base::limits::{Budget, Stop};
use crate::base::{Diagnostic, Source, Span, counted};
use crate::render::Document;
use crate::resolve::{Context, Scope};
use crate::syntax::ast::Statement;
use crate::syntax::parse_script;
use crate::syntax::vocabulary::Command;
use crate::term::name::quoted;
use crate::{files, formats};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Instant;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// All of it was tried.
    Finished,
    /// An error stopped it.
    Failed,
    Cancelled,
    Quit,
    /// Nobody reads the output any more.
    Closed,
}

/// A script being run.
struct Frame {
    source: Arc<Source>,
    /// The file's true path, by which a cycle is seen.
    identity: Option<PathBuf>,
    statements: std::vec::IntoIter<Statement>,
    errors_before: usize,
    /// The line of its latest statement.
    line: u64,
    /// When the `load` that runs it started, if that is timed.
    started: Option<Instant>,
    /// Whether statements in other scripts are still to run after this one.
    has_later_input: bool,
    /// The warning about its encoding, for the object of its `load`.
    warning: Option<Diagnostic>,
}

impl Interpreter {
    pub fn budget(&self) -> Budget {
        Budget::watched(&self.scope.limits, self.watch.clone())
    }

    /// For reading a script, which is no statement and so has no timeout.
    pub fn untimed_budget(&self) -> Budget {
        let mut budget = self.budget();
        budget.limits.timeout = None;
        budget
    }

    /// Runs a script, or reports why it could not be read.
    pub fn run(
        &mut self,
        script: Result<Decoded, Diagnostic>,
        out: &mut dyn Write,
        host: &dyn Host,
    ) -> Ending {
        let reporter = Reporter::new(host);
        let output = Output::new(out, &reporter, self.options);
        let mut runner =
            Runner { interpreter: self, output, frames: Vec::new(), before_load: None, errors: 0 };
        let mut result = runner.enter(script).and_then(|()| runner.run());
        while let Err(ending @ (Ending::Failed | Ending::Cancelled)) = result
            && let Some(scope) = runner.before_load.take()
        {
            runner.interpreter.scope = scope;
            if ending == Ending::Failed && runner.interpreter.options.is_stream {
                runner.frames.truncate(1);
                result = runner.run();
            }
        }
        let ending = result.err().unwrap_or(Ending::Finished);
        reporter.count_the_rest();
        ending
    }
}

struct Runner<'a> {
    interpreter: &'a mut Interpreter,
    output: Output<'a>,
    /// Scripts load scripts to any depth, so this stack is our own.
    frames: Vec<Frame>,
    /// The scope before the outermost `load` that is under way.
    before_load: Option<Scope>,
    errors: usize,
}

impl Runner<'_> {
    fn run(&mut self) -> Result<(), Ending> {
        while let Some(frame) = self.frames.last_mut() {
            let source = Arc::clone(&frame.source);
            let result = match frame.statements.next() {
                Some(statement) => {
                    frame.line = source.line(statement.span.start);
                    (self.output.line, self.output.has_later_input) =
                        (frame.line, frame.has_later_input);
                    match self.execute(&source, &statement) {
                        Ok(effect) => self.apply(effect, &source).map(Ok)?,
                        Err(error) => {
                            Err(error.or_at(statement.span, "in this statement").within(&source))
                        }
                    }
                }
                None => self.leave(),
            };
            result.or_else(|error| self.fail(&[error]))?;
        }
        Ok(())
    }

    fn enter(&mut self, script: Result<Decoded, Diagnostic>) -> Result<(), Ending> {
        let (source, warning) = match script {
            Ok(decoded) => decoded,
            Err(error) => return self.fail(&[error]),
        };
        let reporter = self.output.reporter;
        reporter.begin(self.interpreter.scope.switches.is_strict);
        if let Some(warning) = &warning {
            reporter.report(warning);
        }
        if let Err(error) = reporter.verdict() {
            return self.fail(&[error]);
        }
        let budget = self.interpreter.untimed_budget();
        let (script, errors_before) = (parse_script(&source.text, &budget), self.errors);
        if let Some(format) = script.errors.first().and_then(|_| formats::importable(&source.text))
        {
            let article = if format.starts_with('A') { "an" } else { "a" };
            let binding = if matches!(format, "ARI" | "TRS") { "let R" } else { "build A" };
            let error = Diagnostic::error(format!(
                "{} is {article} {format} file, not a script",
                source.name
            ))
            .help(format!("read it with `{binding} = import({})`", quoted(&source.name)));
            return self.fail(&[error.at_source(
                &source,
                Span::default(),
                "no statement starts here",
            )]);
        }
        if !script.errors.is_empty() {
            self.fail(
                &script.errors.into_iter().map(|error| error.within(&source)).collect::<Vec<_>>(),
            )?;
        }
        let identity = source.path.as_deref().and_then(|path| path.canonicalize().ok());
        let has_later_input = match self.frames.last() {
            Some(loader) => loader.has_later_input || loader.statements.len() > 0,
            None => self.interpreter.options.has_later_input,
        };
        self.frames.push(Frame {
            has_later_input,
            warning,
            source,
            identity,
            statements: script.statements.into_iter(),
            errors_before,
            line: 0,
            started: self.output.started,
        });
        Ok(())
    }

    fn leave(&mut self) -> Result<(), Diagnostic> {
        let Some(frame) = self.frames.pop().filter(|_| !self.frames.is_empty()) else {
            return Ok(());
        };
        self.before_load.take_if(|_| self.frames.len() == 1);
        self.output.line = self.frames.last().map_or(0, |loader| loader.line);
        let (name, errors) = (frame.source.name.as_str(), self.errors - frame.errors_before);
        let caveat =
            if errors > 0 { format!(", with {}", counted(errors, "error")) } else { String::new() };
        let document = Document::default()
            .prose(format!("loaded {name}{caveat}"))
            .field("file", name)
            .field("errors", errors);
        self.output.started = frame.started;
        self.output.reporter.begin(false);
        self.output.reporter.warnings.borrow_mut().extend(frame.warning);
        self.output
            .confirm(Command::Load, document, &self.interpreter.budget())
            .map(|()| self.output.tell_time())
    }

    fn execute(
        &mut self,
        source: &Arc<Source>,
        statement: &Statement,
    ) -> Result<Effect, Diagnostic> {
        let (budget, reporter) = (self.interpreter.budget(), self.output.reporter);
        let remark = |diagnostic: Diagnostic| reporter.report(&diagnostic.within(source));
        let scope = &self.interpreter.scope;
        reporter.begin(scope.switches.is_strict);
        budget.check_cancelled()?;
        self.output.started = scope.switches.is_timing.then(Instant::now);
        let context = Context { scope, source, budget: &budget, remark: &remark };
        let effect = execute(context, statement, &mut self.output);
        reporter.verdict()?;
        let effect = effect?;
        if !matches!(effect, Effect::Load(..)) {
            self.output.tell_time();
        }
        Ok(effect)
    }

    fn apply(&mut self, effect: Effect, source: &Arc<Source>) -> Result<(), Ending> {
        let Interpreter { scope, status, .. } = &mut *self.interpreter;
        match effect {
            Effect::None => {}
            Effect::Bind(name, value, marks) => scope.bind(name, value, marks),
            Effect::Alphabet(name, declared) => {
                scope.alphabets.extend(name.map(|name| (name, Arc::clone(&declared))));
                scope.current = Some(declared);
            }
            Effect::Settings(limits, switches) => {
                (scope.limits, scope.switches) = (limits, switches)
            }
            Effect::Reset => *scope = scope.emptied(),
            Effect::Status(reached) => *status = reached.max(*status),
            Effect::Quit => return Err(Ending::Quit),
            Effect::Load(path, span) => {
                if self.frames.len() == 1 {
                    self.before_load = Some(scope.clone());
                }
                let script = self
                    .read(&path, span, source)
                    .map_err(|error| error.or_at(span, "named here").within(source));
                self.enter(script)?;
                self.before_load.take_if(|_| self.frames.len() == 1);
            }
        }
        Ok(())
    }

    fn read(&self, path: &Path, span: Span, source: &Arc<Source>) -> Result<Decoded, Diagnostic> {
        let identity = path.canonicalize().ok();
        if let Some(first) =
            self.frames.iter().position(|frame| identity.is_some() && frame.identity == identity)
        {
            let names: Vec<&str> = self.frames[first..]
                .iter()
                .take(10)
                .chain([&self.frames[first]])
                .map(|frame| &*frame.source.name)
                .collect();
            return Err(Diagnostic::error(format!("a cycle of `load`: {}", names.join(" -> ")))
                .at(span, "this script is already being loaded")
                .help("move what they share into a script of its own"));
        }
        let (loaded, warning) = files::read_file(path, &self.interpreter.budget())?;
        Ok((loaded, warning.map(|warning| warning.at_source(source, span, "named here"))))
    }

    /// Reports errors, and decides whether the script goes on.
    fn fail(&mut self, errors: &[Diagnostic]) -> Result<(), Ending> {
        if self.output.is_closed {
            return Err(Ending::Closed);
        }
        self.interpreter.status = Status::Error;
        self.errors += errors.len();
        for error in errors {
            self.output.error(error);
        }
        match errors.last().and_then(|error| error.stop) {
            Some(Stop::Cancelled) => Err(Ending::Cancelled),
            _ if self.interpreter.options.keep_going => Ok(()),
            _ if self.interpreter.options.is_stream && self.before_load.is_none() => Ok(()),
            _ => Err(Ending::Failed),
        }
    }
}
