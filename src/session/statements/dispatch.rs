//! Resolves a statement, and hands it to the code for its verb.

use super::execution::{Effect, Execution};
use super::settings;
use crate::base::{Diagnostic, Span, nearest};
use crate::render::Document;
use crate::resolve::{Context, Exactness, resolve};
use crate::session::evaluate::{Evaluator, Placed};
use crate::session::importer::Files;
use crate::session::interpreter::Status;
use crate::session::output::Output;
use crate::syntax::ast::{Action, Question, Statement};
use crate::syntax::lexer::unquoted;
use crate::syntax::vocabulary::{Command, Word};
use crate::term::Quoting;
use crate::view;

pub fn execute(
    context: Context,
    statement: &Statement,
    output: &mut Output,
) -> Result<Effect, Diagnostic> {
    let files = Files { is_stdin_spent: output.options.is_stdin_spent, ..Files::default() };
    let plan = resolve(context, statement, &files)?;
    output.reporter.verdict()?;
    let is_bound = |name: &str| context.scope.lookup(name).is_some();
    let mut execution = Execution {
        context,
        evaluator: Evaluator::new(context, plan),
        output,
        clause: statement.clause,
        quoting: Quoting { is_bound: &is_bound },
    };
    let effect = execution.perform(&statement.action, &files, statement.span)?;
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
            Action::Build(name, language) => return self.bind(Command::Build, name, language),
            Action::Check(question) => _ = self.answer(Command::Check, question)?,
            Action::Assert(question) => {
                if !self.answer(Command::Assert, question)? {
                    (context.remark)(
                        Diagnostic::error("assertion failed").at(span, "this does not hold"),
                    );
                    return Ok(Effect::Status(Status::AssertionFailed));
                }
            }
            Action::Show(view, value) => self.show(view, value)?,
            Action::Derive(value, ref letters) => self.derive(value, letters)?,
            Action::Explain(value) => self.explain(value)?,
            Action::ExplainRun(tree, language) => self.explain_run(tree, language)?,
            Action::ExplainComparison(left, relation, right) => {
                self.explain_comparison(left, relation, right)?
            }
            Action::Rewrite(tree, system) => self.rewrite(tree, system)?,
            Action::Save(path) => self.save(path)?,
            Action::Enumerate(count, language) => self.enumerate(count, language)?,
            Action::Count(language, size) => self.count(language, size)?,
            Action::Sample { count, language, size, seed } => {
                self.sample(count, language, size, seed)?
            }
            Action::Scan { mode, language, .. } => {
                let Some(stream) = files.stream.take() else { return Ok(Effect::None) };
                let is_clean = self.scan(mode, stream, language)?.malformed == 0;
                return Ok(Effect::Status(if is_clean { Status::Success } else { Status::Error }));
            }
            Action::Load(path) => return Ok(Effect::Load(context.path(path), path)),
            Action::Set(setting, value) => return self.set(setting, value),
            Action::Help(topic) => self.help(topic)?,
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
        let answer = self.evaluator.decide(question, self.quoting)?;
        let mut document = answer.document(self.quoting);
        if let Some(exactness) = &self.evaluator.plan.marks.exactness {
            document = document.field("exact", exactness.is_exact());
        }
        self.reply(command, document)?;
        Ok(answer.holds)
    }

    fn help(&mut self, span: Option<Span>) -> Result<(), Diagnostic> {
        let topic = span.map(|span| unquoted(span.of(&self.context.source.text)));
        let document = view::help(topic.as_deref()).ok_or_else(|| {
            let span = span.unwrap_or_default();
            Diagnostic::error(format!("there is no help on `{}`", self.context.written(span)))
                .at(span, "an unknown topic")
                .suggest(
                    nearest(topic.as_deref().unwrap_or_default(), view::topics()),
                    "`help` alone lists the topics",
                )
        })?;
        self.reply(Command::Help, document)
    }

    /// A binding's name wins over a command's.
    fn bare(&mut self, span: Span, files: &Files) -> Result<Effect, Diagnostic> {
        let (scope, name) = (self.context.scope, self.context.name(span));
        if let Some(value) = scope.bindings.get(&*name) {
            return self
                .value(&Placed { value: value.clone(), span }, Some(span))
                .map(|()| Effect::None);
        }
        let action = match Command::parse(&name) {
            Some(Command::List) => Action::List,
            Some(Command::Reset) => Action::Reset,
            Some(Command::Help) => Action::Help(None),
            Some(command @ (Command::Quit | Command::Exit)) => Action::Quit(command),
            Some(command) => {
                let error = Diagnostic::error(format!("`{}` needs more", command.name()))
                    .at(span, "the statement ends here");
                return Err(error.help(format!("it is written `{}`", command.help().usage)));
            }
            None => {
                let candidates = scope
                    .bindings
                    .keys()
                    .map(String::as_str)
                    .chain(Command::names().map(|name| -> &str { name }));
                return Err(Diagnostic::error(format!(
                    "unknown name `{}`",
                    self.context.written(span)
                ))
                .at(span, "neither bound nor a statement")
                .suggest(
                    nearest(&name, candidates),
                    "`list` shows the names, and `help` the statements",
                ));
            }
        };
        self.perform(&action, files, span)
    }
}
