//! Runs scripts, statement by statement, round each loop, and into and out of each `load`.
//!
//! A script is parsed whole before any of it runs, so a syntax error on its last line does not
//! leave half of its files written.

use super::host::{Host, Reporter};
use super::importer::{Files, not_a_script};
use super::interpreter::{Ending, Interpreter, Status};
use super::loops::Loops;
use super::output::Output;
use super::statements::{Effect, Surroundings, execute};
use crate::base::decode::Decoded;
use crate::base::limits::Stop;
use crate::base::{Diagnostic, Source, Span, counted};
use crate::files;
use crate::render::Document;
use crate::resolve::Scope;
use crate::syntax::ast::{Action, Statement};
use crate::syntax::vocabulary::Command;
use crate::syntax::{Script, parse_script};
use crate::view::Tabulation;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Instant;

/// A script being run.
struct Frame {
    source: Arc<Source>,
    /// The file's true path, by which a cycle is seen.
    identity: Option<PathBuf>,
    script: Script,
    /// The number of the statement to run next.
    next: usize,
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
    /// Runs a script, or reports why it could not be read.
    pub fn run(
        &mut self,
        script: Result<Decoded, Diagnostic>,
        out: &mut dyn Write,
        host: &dyn Host,
    ) -> Ending {
        let reporter = Reporter::new(host);
        let output = Output::new(out, &reporter, self.options);
        let mut runner = Runner {
            interpreter: self,
            output,
            frames: Vec::new(),
            loops: Loops::default(),
            before_load: None,
            errors: 0,
        };
        let mut result = runner.enter(script).and_then(|()| runner.run());
        while let Err(ending @ (Ending::Failed | Ending::Cancelled)) = result
            && let Some(scope) = runner.before_load.take()
        {
            runner.interpreter.scope = scope;
            if ending == Ending::Failed && runner.interpreter.options.is_stream {
                runner.frames.truncate(1);
                runner.leave_loops();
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
    loops: Loops,
    /// The scope before the outermost `load` that is under way.
    before_load: Option<Scope>,
    errors: usize,
}

impl Runner<'_> {
    fn run(&mut self) -> Result<(), Ending> {
        while let Some(frame) = self.frames.last_mut() {
            let (source, number) = (Arc::clone(&frame.source), frame.next);
            let Some(span) = frame.script.statements.get(number).map(|own| own.span) else {
                self.leave().or_else(|error| self.fail(&[error]))?;
                continue;
            };
            (frame.line, frame.next) = (source.line(span.start), number + 1);
            (self.output.line, self.output.has_later_input) = (frame.line, frame.has_later_input);
            match self.step(number) {
                Ok(effect) => self.apply(effect, &source)?,
                Err(error) => {
                    self.fail(&[error.or_at(span, "in this statement").within(&source)])?
                }
            }
        }
        Ok(())
    }

    /// Runs the statement of this number in the innermost script.
    fn step(&mut self, number: usize) -> Result<Effect, Diagnostic> {
        let depth = self.frames.len();
        let frame = &mut self.frames[depth - 1];
        if let Some(own) = frame.script.loops.get(&number).copied() {
            frame.next = own.end + 1;
            return if own.is_broken { Ok(Effect::None) } else { self.begin_loop(number, own.end) };
        }
        match self.loops.innermost(depth).map(|open| (open.head, open.end)) {
            Some((head, end)) if end == number => self.end_turn(head, end),
            Some(_) => self.execute(number, None),
            None => {
                let effect = self.execute(number, None);
                // It will not run again, and its terms may be large.
                let statement = &mut self.frames[depth - 1].script.statements[number];
                *statement = Statement::bare(Action::Deferred, statement.span);
                effect
            }
        }
    }

    fn begin_loop(&mut self, head: usize, end: usize) -> Result<Effect, Diagnostic> {
        let Effect::Loop(name, turns) = self.execute(head, None)? else { return Ok(Effect::None) };
        // Without a table, the `}` only checks its `as` and `to`. A slip there should not come to
        // light after all the turns.
        let has_table = matches!(self.execute(end, None)?, Effect::Tabulate);
        let depth = self.frames.len();
        self.loops.begin(depth, [head, end], name, turns, has_table, &mut self.output);
        self.frames[depth - 1].next = end;
        Ok(Effect::None)
    }

    /// At the `}` of a loop, starts its next turn, or else writes its table.
    fn end_turn(&mut self, head: usize, end: usize) -> Result<Effect, Diagnostic> {
        let depth = self.frames.len();
        let frame = &mut self.frames[depth - 1];
        let start = frame.script.statements[head].span;
        match self.loops.turn(&mut self.output, &self.interpreter.budget()) {
            Ok(true) => frame.next = head + 1,
            Ok(false) => {
                self.output.line = frame.source.line(start.start);
                if let Some(table) = self.loops.end(&mut self.output) {
                    return self.execute(end, Some(table));
                }
            }
            Err(stop) => {
                self.leave_loops();
                return Err(Diagnostic::from(stop).at(start, "in this loop"));
            }
        }
        Ok(Effect::None)
    }

    /// Gives up the loops of the innermost script, and goes on after them.
    fn leave_loops(&mut self) {
        let depth = self.frames.len();
        if let (Some(end), Some(frame)) =
            (self.loops.abandon(depth, &mut self.output), self.frames.last_mut())
        {
            frame.next = end + 1;
        }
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
        let (mut script, errors_before) = (parse_script(&source, &budget), self.errors);
        if let Some(error) = script.errors.first().and_then(|_| not_a_script(&source)) {
            return self.fail(&[error]);
        }
        if !script.errors.is_empty() {
            self.fail(
                &script.errors.drain(..).map(|error| error.within(&source)).collect::<Vec<_>>(),
            )?;
        }
        let identity = source.path.as_deref().and_then(|path| path.canonicalize().ok());
        let has_later_input = match self.frames.last() {
            Some(loader) => loader.has_later_input || loader.next < loader.script.statements.len(),
            None => self.interpreter.options.has_later_input,
        };
        self.frames.push(Frame {
            has_later_input,
            warning,
            source,
            identity,
            script,
            next: 0,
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

    /// `table` is that of the loop whose `}` the statement is.
    fn execute(&mut self, number: usize, table: Option<Tabulation>) -> Result<Effect, Diagnostic> {
        let (budget, reporter, depth) =
            (self.interpreter.budget(), self.output.reporter, self.frames.len());
        let (scope, frame) = (&mut self.interpreter.scope, &self.frames[depth - 1]);
        reporter.begin(scope.switches.is_strict);
        // The statements of an imported script share one clock.
        if scope.is_confined {
            budget.poll()?
        } else {
            budget.check_cancelled()?
        }
        self.output.started = scope.switches.is_timing.then(Instant::now);
        let all = &self.output.variables;
        let surroundings = Surroundings {
            source: &frame.source,
            budget: &budget,
            variables: &Vec::from(&all[all.len() - self.loops.count_at(depth)..]),
            files: &Files::new(Interpreter::run, self.output.options.is_stdin_spent),
        };
        let effect =
            execute(scope, surroundings, &frame.script.statements[number], table, &mut self.output);
        if let Some(open) = self.loops.innermost(depth) {
            open.is_marking |= surroundings.files.has_run_script.get();
        }
        reporter.verdict()?;
        let effect = effect?;
        if !matches!(effect, Effect::Load(..) | Effect::Loop(..) | Effect::Tabulate) {
            self.output.tell_time();
        }
        Ok(effect)
    }

    fn apply(&mut self, effect: Effect, source: &Arc<Source>) -> Result<(), Ending> {
        let Interpreter { scope, status, .. } = &mut *self.interpreter;
        match effect {
            Effect::None | Effect::Loop(..) | Effect::Tabulate => {}
            Effect::Define(definition) => scope.define(definition),
            Effect::Bind(name, value, marks) => scope.bind(name, value, marks),
            Effect::Alphabet(name, declared) => {
                scope.alphabets.extend(name.map(|name| (name, Arc::clone(&declared))));
                scope.current = Some(declared);
            }
            Effect::Settings(limits, switches) => self.interpreter.set(limits, switches),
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
        let (options, depth) = (self.interpreter.options, self.frames.len());
        let is_question = self.output.label.take().is_some();
        if errors.last().is_some_and(|error| error.stop == Some(Stop::Cancelled)) {
            return Err(Ending::Cancelled);
        }
        if let Some(open) = self.loops.innermost(depth) {
            // A table of marks has a row for every submission, and for each question about it.
            let is_marking = open.is_marking && !self.output.tables.is_empty();
            if is_marking && is_question {
                return Ok(());
            } else if is_marking || options.keep_going {
                self.frames[depth - 1].next = open.end;
                return Ok(());
            }
        }
        if options.keep_going {
            Ok(())
        } else if options.is_stream && self.before_load.is_none() {
            self.leave_loops();
            Ok(())
        } else {
            Err(Ending::Failed)
        }
    }
}
