//! What each statement does. It sees the scope, and returns the change to make to it.

mod alphabet;
mod bind;
mod check;
mod execution;
mod explain;
mod help;
mod rewrite;
mod save;
mod scan;
mod settings;
mod show;
mod trees;

pub use execution::Effect;

use super::output::Output;
use super::{Context, Status};
use crate::base::{Diagnostic, Span, nearest};
use crate::render::Document;
use crate::syntax::ast::{Action, Statement};
use crate::syntax::vocabulary::{Command, Word};
use crate::term::Quoting;
use execution::Execution;

pub fn execute(
    context: &Context,
    statement: &Statement,
    output: &mut Output,
) -> Result<Effect, Diagnostic> {
    let is_bound = |name: &str| context.scope.lookup(name).is_some();
    context.inherit_marks(&statement.action)?;
    let effect = Execution {
        context,
        output,
        clause: statement.clause,
        quoting: Quoting { is_bound: &is_bound },
    }
    .perform(&statement.action, statement.span)?;
    context.note_inexactness();
    context.warn_of_narrow_ranges()?;
    Ok(effect)
}

impl Execution<'_, '_> {
    fn perform(&mut self, action: &Action, span: Span) -> Result<Effect, Diagnostic> {
        let context = self.context;
        for operand in action.subjects() {
            context.warn_of_lone_word(operand, self.clause.path.is_some());
        }
        match *action {
            Action::Bare(name) => return self.bare(name),
            Action::Alphabet(name, ref declarations) => return self.alphabet(name, declarations),
            Action::Use(name) => return self.use_alphabet(name),
            Action::Let(name, value) => {
                return self.bind(Command::Let, name, || context.binding(value));
            }
            Action::Build(name, language) => {
                return self.bind(Command::Build, name, || context.any_language(language));
            }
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
            Action::Scan { mode, path, language } => {
                let is_clean = self.scan(mode, path, language)?.malformed == 0;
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
                return self.reply(command, Document::default()).map(|()| Effect::Quit);
            }
        }
        Ok(Effect::None)
    }

    /// A binding's name wins over a command's.
    fn bare(&mut self, span: Span) -> Result<Effect, Diagnostic> {
        let (scope, name) = (self.context.scope, self.context.name(span));
        if let Some(value) = scope.bindings.get(&*name) {
            return self.value(value, Some(span), span).map(|()| Effect::None);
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
        self.perform(&action, span)
    }
}
