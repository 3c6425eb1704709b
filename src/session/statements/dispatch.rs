//! Fills the holes of a statement, resolves it, and hands it to the code for its verb.

use super::execution::{Effect, Execution};
use super::settings;
use super::words::{bare_action, help_page};
use crate::base::limits::Budget;
use crate::base::{Diagnostic, Source, Span, excerpt, original};
use crate::render::Document;
use crate::resolve::{Binding, Context, Exactness, Scope, Variable, needs_filling, resolve, turns};
use crate::session::evaluate::{Evaluator, Placed, Spliced, fill};
use crate::session::importer::Files;
use crate::session::interpreter::Status;
use crate::session::output::{Destination, Label, Output};
use crate::syntax::ast::{Action, Question, Statement};
use crate::syntax::lexer::unquoted;
use crate::syntax::parse_statement;
use crate::syntax::template::Extent;
use crate::syntax::vocabulary::{Command, ScanMode, Word};
use crate::term::Quoting;
use crate::view::{self, Tabulation};
use std::sync::Arc;

/// What a statement sees beside the scope.
#[derive(Clone, Copy)]
pub struct Surroundings<'a> {
    pub source: &'a Arc<Source>,
    pub budget: &'a Budget,
    pub variables: &'a [Variable],
    pub files: &'a Files,
}

/// Runs a statement, and leaves the scope as it was. `table` is that of the loop which it ends.
pub fn execute(
    scope: &mut Scope,
    surroundings: Surroundings,
    statement: &Statement,
    table: Option<Tabulation>,
    output: &mut Output,
) -> Result<Effect, Diagnostic> {
    let (Surroundings { source, budget, variables, files }, reporter) =
        (surroundings, output.reporter);
    let written = statement.span.of(&source.text);
    output.label = label(&source.text, statement);
    let remark = |diagnostic: Diagnostic| reporter.report(&diagnostic.within(source));
    let context = Context { scope, source, budget, variables, remark: &remark };
    if !needs_filling(context, statement) {
        return run(context, statement, written, files, table, output);
    }

    let Spliced { source, references } = fill(context, statement.span, Extent::Statement, files)?;
    let statement = parse_statement(&source.text, budget).map_err(|error| error.within(&source))?;
    if statement.clause.label.is_some() {
        output.label = label(&source.text, &statement);
    }
    // A copy of the scope with the references would cost as much as there are names.
    for (name, Binding { value, marks }) in references.iter().cloned() {
        scope.bind(name, value, marks);
    }
    let remark = |diagnostic: Diagnostic| reporter.report(&diagnostic.within(&source));
    let context = Context { scope, source: &source, budget, variables, remark: &remark };
    let effect = run(context, &statement, written, files, table, output);
    for (name, _) in &references {
        scope.unbind(name);
    }
    effect.map_err(|error| error.within(&source))
}

/// What a question is called, if the statement is one.
fn label(text: &str, statement: &Statement) -> Option<Label> {
    match statement.clause.label {
        Some(label) => Some(Label::Given(unquoted(label.of(text)).into())),
        None => {
            statement.is_question.then(|| Label::Written(excerpt(statement.span.of(text)).into()))
        }
    }
}

/// Runs a statement that has no holes.
fn run(
    context: Context,
    statement: &Statement,
    written: &str,
    files: &Files,
    table: Option<Tabulation>,
    output: &mut Output,
) -> Result<Effect, Diagnostic> {
    let plan = resolve(context, statement, files)?;
    output.reporter.verdict()?;
    let scope = context.scope;
    let is_bound = |name: &str| scope.lookup(name).is_some() || scope.definition(name).is_some();
    let mut execution = Execution {
        context,
        evaluator: Evaluator::new(context, plan),
        output,
        clause: statement.clause,
        quoting: Quoting { is_bound: &is_bound },
        written,
    };
    let effect = match table {
        Some(table) => execution.document(Command::For, table.document()).map(|()| Effect::None)?,
        None => execution.perform(&statement.action, files, statement.span)?,
    };
    execution.output.label = None;
    // The note is one line, since every statement about the result repeats it.
    if let Some(Exactness::Inexact(reason)) = &execution.evaluator.plan.marks.exactness {
        (context.remark)(Diagnostic::note(format!(
            "this rests on an inexact completion, whose terms only may be reachable: {reason}"
        )));
    }
    Ok(effect)
}

impl Execution<'_, '_> {
    fn perform(
        &mut self,
        action: &Action,
        files: &Files,
        span: Span,
    ) -> Result<Effect, Diagnostic> {
        let context = self.context;
        match *action {
            Action::Bare(name) => return self.bare(name, files),
            Action::Alphabet(name, _) => return self.alphabet(name),
            Action::Use(name) => return self.use_alphabet(name),
            Action::Let(name, value) => return self.bind(Command::Let, name, value),
            Action::Define(name, ref parameters, body) => {
                return self.define(name, parameters, body);
            }
            Action::For(variable, over) => {
                return Ok(Effect::Loop(
                    context.name(variable).into(),
                    turns(context, variable, over)?,
                ));
            }
            Action::EndLoop if !self.clause.is_silent() => {
                Destination::new(context, self.clause, &Tabulation::FORMATS, false)?;
                return Ok(Effect::Tabulate);
            }
            Action::EndLoop | Action::Deferred => {}
            Action::Build(name, language) => return self.bind(Command::Build, name, language),
            Action::Check(question) => _ = self.answer(Command::Check, question)?,
            Action::Assert(question) => {
                if !self.answer(Command::Assert, question)? {
                    (context.remark)(self.failed_assertion().at(span, "this does not hold"));
                    return Ok(Effect::Status(Status::AssertionFailed));
                }
            }
            Action::Show(None, value)
                if !context.is_quoted(value.span)
                    && let Some(definition) =
                        context.scope.definition(&context.name(value.span)) =>
            {
                self.show_definition(definition)?
            }
            Action::Show(view, value) => self.show(view, value)?,
            Action::Derive(value, ref letters) => self.derive(value, letters)?,
            Action::Explain(value) => self.explain(value)?,
            Action::ExplainRun(tree, language) => self.explain_run(tree, language)?,
            Action::ExplainComparison(left, relation, right) => {
                return self.explain_comparison(left, relation, right);
            }
            Action::Rewrite(tree, system) => self.rewrite(tree, system)?,
            Action::Save(path) => self.save(path)?,
            Action::Enumerate(count, language) => self.enumerate(count, language)?,
            Action::Count(language, size) => self.count(language, size)?,
            Action::Sample { count, language, size, seed } => {
                self.sample(count, language, size, seed)?
            }
            Action::Scan { mode: Some(ScanMode::Faults), path, language } => {
                return self.scan_faults(path, language, files).map(Effect::Status);
            }
            Action::Scan { mode, language, .. } => {
                let Some(stream) = files.stream.take() else { return Ok(Effect::None) };
                let is_clean = self.scan(mode, stream, language)?.malformed == 0;
                return Ok(Effect::Status(if is_clean { Status::Success } else { Status::Error }));
            }
            Action::Load(path) => {
                return Ok(Effect::Load(
                    context.path_to_read(path)?,
                    original(context.source, path).1,
                ));
            }
            Action::Set(setting, value) => return self.set(setting, value),
            Action::Help(topic) => self.reply(Command::Help, help_page(context, topic)?)?,
            Action::List => {
                self.reply(Command::List, settings::list(context.scope, context.budget)?)?
            }
            Action::Reset => {
                return self.reply(Command::Reset, Document::default()).map(|()| Effect::Reset);
            }
            Action::Quit(command) => {
                if self.output.has_later_input {
                    let warning = Diagnostic::warning(format!(
                        "`{}` ends the whole session, and the statements that follow this script \
                         are not run",
                        command.name()
                    ));
                    (context.remark)(
                        warning
                            .at(span, "all ends here")
                            .help("leave it out: a script ends at its last line"),
                    );
                }
                return self.reply(command, Document::default()).map(|()| Effect::Quit);
            }
        }
        Ok(Effect::None)
    }

    fn answer(&mut self, command: Command, question: Question) -> Result<bool, Diagnostic> {
        let answer = self.evaluator.decide(question, self.clause.accepted, self.quoting)?;
        let mut document = answer.document(self.quoting);
        if let Some(exactness) = &self.evaluator.plan.marks.exactness {
            document = document.field("exact", exactness.is_exact());
        }
        let label = self.output.label.as_ref();
        let row = if self.output.tables.is_empty() {
            Vec::new()
        } else {
            answer.row(label.map(Label::text), self.quoting)
        };
        if let Some(label) = label.and_then(Label::given) {
            document = view::labelled(document, label.into());
        }
        self.reply_or_row(command, document, row)?;
        Ok(answer.holds)
    }

    fn failed_assertion(&self) -> Diagnostic {
        let mut message = String::from("assertion failed");
        if let Some(label) = self.output.label.as_ref().and_then(Label::given) {
            message += &format!(": {label}");
        }
        for variable in &self.output.variables {
            message += &format!(", for {} = {}", variable.name, variable.turn);
        }
        Diagnostic::error(message)
    }

    fn bare(&mut self, span: Span, files: &Files) -> Result<Effect, Diagnostic> {
        if let Some(action) = bare_action(self.context, span)? {
            return self.perform(&action, files, span);
        }
        let (scope, name) = (self.context.scope, self.context.name(span));
        if let Some(value) = scope.bindings.get(&*name) {
            self.value(&Placed { value: value.clone(), span }, Some(span))?;
        } else if let Some(definition) = scope.definitions.get(&*name) {
            self.show_definition(definition)?;
        }
        Ok(Effect::None)
    }
}
