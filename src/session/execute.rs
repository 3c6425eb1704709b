//! What each statement does. It sees the scope, and returns the change to make to it.

use super::output::Output;
use super::scope::Declared;
use super::showing::Showing;
use super::{Context, Scope, Status, Value};
use crate::limits::Limits;
use crate::render::{Document, Json, Role, Text};
use crate::syntax::ast::{Action, Declaration, Operand, Question, Statement};
use crate::syntax::lexer::unquoted;
use crate::syntax::{Diagnostic, Span};
use crate::term::Quoting;
use crate::view;
use crate::vocabulary::{Command, Setting, Word, counted, nearest};
use std::path::PathBuf;
use std::sync::Arc;

pub enum Effect {
    None,
    Bind(String, Value),
    /// Makes an alphabet current, and perhaps names it.
    Alphabet(Option<String>, Arc<Declared>),
    Limits(Limits),
    Reset,
    Status(Status),
    Load(PathBuf, Span),
    Quit,
}

pub fn execute(context: &Context, statement: &Statement, output: &mut Output) -> Result<Effect, Diagnostic> {
    let is_bound = |name: &str| context.scope.lookup(name).is_some();
    Showing { context, output, clause: statement.output, quoting: Quoting { is_bound: &is_bound } }
        .perform(&statement.action, statement.span)
}

impl Showing<'_, '_> {
    fn perform(&mut self, action: &Action, span: Span) -> Result<Effect, Diagnostic> {
        let context = self.context;
        match *action {
            Action::Bare(name) => return self.bare(name),
            Action::Alphabet(name, ref declarations) => return self.alphabet(name, declarations),
            Action::Use(name) => return self.use_alphabet(name),
            Action::Let(name, value) => return self.bind(Command::Let, name, || context.binding(value)),
            Action::Build(name, language) => {
                return self.bind(Command::Build, name, || context.language(language).map(Value::Automaton));
            }
            Action::Check(question) => _ = self.answer(Command::Check, question)?,
            Action::Assert(question) => {
                if !self.answer(Command::Assert, question)? {
                    (context.remark)(Diagnostic::error("assertion failed").at(span, "this does not hold"));
                    return Ok(Effect::Status(Status::AssertionFailed));
                }
            }
            Action::Show(view, value) => self.show(view, value)?,
            Action::Derive(value, ref letters) => self.derive(value, letters)?,
            Action::Explain(value) => self.explain(value)?,
            Action::ExplainRun(tree, language) => self.explain_run(tree, language)?,
            Action::Enumerate(count, language) => self.enumerate(count, language)?,
            Action::Count(language, size) => self.count(language, size)?,
            Action::Sample { count, language, size, seed } => self.sample(count, language, size, seed)?,
            Action::Scan { mode, path, language } => {
                let is_clean = self.scan(mode, path, language)?.malformed == 0;
                return Ok(Effect::Status(if is_clean { Status::Success } else { Status::Error }));
            }
            Action::Load(path) => return Ok(Effect::Load(context.path(path), path)),
            Action::Set(setting, value) => return self.set(setting, value),
            Action::Help(topic) => self.help(topic)?,
            Action::List => self.reply(Command::List, list(context.scope))?,
            Action::Reset => return self.reply(Command::Reset, Document::default()).map(|()| Effect::Reset),
            Action::Quit(command) => return self.reply(command, Document::default()).map(|()| Effect::Quit),
        }
        Ok(Effect::None)
    }

    fn reply(&mut self, command: Command, document: Document) -> Result<(), Diagnostic> {
        self.output.reply(command, document, self.context.budget)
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
                return Err(Diagnostic::error(format!("unknown name `{}`", self.context.written(span)))
                    .at(span, "neither bound nor a statement")
                    .suggest(
                        nearest(&name, candidates),
                        "`list` shows the names, and `help` the statements",
                    ));
            }
        };
        self.perform(&action, span)
    }

    fn alphabet(&mut self, name: Option<Span>, declarations: &[Declaration]) -> Result<Effect, Diagnostic> {
        let context = self.context;
        let declared = context.declare(declarations, false)?;
        if let Some(hiding) = declarations
            .iter()
            .find(|declaration| context.scope.bindings.contains_key(&*context.name(declaration.name)))
        {
            let warning = Diagnostic::warning(format!(
                "the symbol `{}` hides a binding of that name",
                context.written(hiding.name)
            ));
            (context.remark)(
                warning.at(hiding.name, "declared here").help("in expressions the name now means the symbol"),
            );
        }
        let name = name.map(|name| context.name(name).into_owned());
        self.output.confirm(
            Command::Alphabet,
            current_alphabet(name.as_deref(), &declared),
            context.budget,
        )?;
        Ok(Effect::Alphabet(name, Arc::new(declared)))
    }

    fn use_alphabet(&mut self, span: Span) -> Result<Effect, Diagnostic> {
        let (alphabets, name) = (&self.context.scope.alphabets, self.context.name(span));
        let declared = alphabets.get(&*name).ok_or_else(|| {
            Diagnostic::error(format!("unknown alphabet `{}`", self.context.written(span)))
                .at(span, "no alphabet has this name")
                .suggest(
                    nearest(&name, alphabets.keys().map(String::as_str)),
                    "name one with `alphabet S = a/0, f/2`",
                )
        })?;
        self.output.confirm(Command::Use, current_alphabet(Some(&name), declared), self.context.budget)?;
        Ok(Effect::Alphabet(None, Arc::clone(declared)))
    }

    fn bind(
        &mut self,
        command: Command,
        span: Span,
        evaluate: impl FnOnce() -> Result<Value, Diagnostic>,
    ) -> Result<Effect, Diagnostic> {
        let name = self.context.name(span).into_owned();
        if let Some(declared) = &self.context.scope.current
            && let Some(symbol) = declared.alphabet.named(&name).next()
        {
            return Err(Diagnostic::error(format!(
                "`{}` is a symbol of the alphabet, so it cannot be bound",
                self.context.written(span)
            ))
            .at(span, "bound here")
            .at_source(&declared.source, declared.spans[symbol], "declared here")
            .help("choose another name"));
        }
        let value = evaluate()?;
        let (summary, fields) = describe(&name, &value);
        let document = Document { fields, ..Document::default() }
            .prose(Text::of(Role::Name, name.clone()).words(": ").words(summary));
        self.output.confirm(command, document, self.context.budget)?;
        Ok(Effect::Bind(name, value))
    }

    fn answer(&mut self, command: Command, question: Question) -> Result<bool, Diagnostic> {
        let answer = self.context.decide(question, self.quoting)?;
        self.reply(command, answer.document(self.quoting))?;
        Ok(answer.holds)
    }

    fn count(&mut self, language: Operand, size: Option<u64>) -> Result<(), Diagnostic> {
        let (automaton, budget) = (&self.context.language(language)?.automaton, self.context.budget);
        let count = match size {
            Some(size) => Some(automaton.count_of_size(size, budget)?),
            None => automaton.count(budget)?,
        };
        let count = count.map_or("infinite".into(), |count| count.to_string());
        self.reply(Command::Count, Document::default().prose(count.clone()).field("count", count))
    }

    fn set(&mut self, setting: Setting, value: Span) -> Result<Effect, Diagnostic> {
        let mut limits = self.context.scope.limits.clone();
        setting.assign(value.of(&self.context.source.text), &mut limits).map_err(Diagnostic::error)?;
        self.reply(
            Command::Set,
            Document::default().field("name", setting.name()).field("value", setting.value(&limits)),
        )?;
        Ok(Effect::Limits(limits))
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
}

fn current_alphabet(name: Option<&str>, declared: &Declared) -> Document<'static> {
    let heading = name.map_or("alphabet: ".into(), |name| format!("alphabet {name}: "));
    Document::default()
        .prose(Text::from(heading).then(view::alphabet(&declared.alphabet).clipped(400)))
        .field("name", name)
        .field("symbols", declared.alphabet.len())
}

/// The size of a bound value, in words and as JSON fields.
fn describe<'a>(name: &str, value: &Value) -> (String, Vec<(&'static str, Json<'a>)>) {
    match value {
        Value::Expression(expression, _) => {
            let kind = if expression.is_tree() { "a tree" } else { "an expression" };
            (
                format!("{kind} of {}", counted(expression.size(), "node")),
                vec![("name", name.into()), ("nodes", expression.size().into())],
            )
        }
        Value::Automaton(built) => {
            let (states, rules) = (built.automaton.state_count(), built.automaton.rules().len());
            let fields = vec![("name", name.into()), ("states", states.into()), ("rules", rules.into())];
            (format!("{}, {}", counted(states, "state"), counted(rules, "rule")), fields)
        }
    }
}

fn list(scope: &Scope) -> Document<'_> {
    let is_current = |declared: &Arc<Declared>| {
        scope.current.as_ref().is_some_and(|current| Arc::ptr_eq(current, declared))
    };
    let unnamed = scope.current.iter().filter(move |_| !scope.alphabets.values().any(is_current));
    let alphabets = unnamed
        .map(|declared| (None, declared))
        .chain(scope.alphabets.iter().map(|(name, declared)| (Some(name.as_str()), declared)));
    let mut rows: Vec<Vec<Text>> = Vec::new();
    for (name, declared) in alphabets.clone() {
        let kind = if is_current(declared) { "alphabet (current)" } else { "alphabet" };
        rows.push(vec![
            kind.into(),
            Text::of(Role::Name, name.unwrap_or_default()),
            view::alphabet(&declared.alphabet),
        ]);
    }
    for (name, value) in &scope.bindings {
        let kind = if matches!(value, Value::Automaton(_)) { "build" } else { "let" };
        rows.push(vec![kind.into(), Text::of(Role::Name, name), describe(name, value).0.into()]);
    }
    rows.extend(
        Setting::ALL
            .iter()
            .map(|setting| vec!["set".into(), setting.name().into(), setting.value(&scope.limits).into()]),
    );
    let json_alphabet = move |(name, declared): (Option<&str>, &Arc<Declared>)| {
        Json::object([
            ("name", name.into()),
            ("current", is_current(declared).into()),
            ("symbols", declared.alphabet.len().into()),
        ])
    };
    let settings = Setting::ALL.iter().map(|setting| (setting.name(), setting.value(&scope.limits).into()));
    Document::default()
        .rows(&[], rows)
        .field("alphabets", Json::list(alphabets.map(json_alphabet)))
        .field(
            "bindings",
            Json::list(scope.bindings.iter().map(|(name, value)| Json::Object(describe(name, value).1))),
        )
        .field("settings", Json::Object(settings.collect()))
}
