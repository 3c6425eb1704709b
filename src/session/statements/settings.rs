//! `set` and `list`.

use super::bind::describe;
use super::define::describe_definition;
use super::execution::{Effect, Execution};
use crate::base::limits::{Budget, Limits, Stop};
use crate::base::{Diagnostic, Span};
use crate::language::Value;
use crate::render::{Document, Json, Role, Text};
use crate::resolve::{Declared, Scope};
use crate::syntax::vocabulary::{Command, Setting, Word};
use crate::view;
use std::sync::Arc;

impl Execution<'_, '_> {
    pub fn set(&mut self, setting: Setting, value: Span) -> Result<Effect, Diagnostic> {
        let mut limits = self.context.scope.limits.clone();
        let value = value.of(&self.context.source.text);
        setting.assign(value, &mut limits).map_err(Diagnostic::error)?;
        let mut switches = self.context.scope.switches;
        switches.assign(setting, value);
        self.reply(
            Command::Set,
            Document::default()
                .field("name", setting.name())
                .field("value", setting.value(&limits, switches)),
        )?;
        Ok(Effect::Settings(limits, switches))
    }
}

pub fn list<'a>(scope: &'a Scope, budget: &Budget) -> Result<Document<'a>, Stop> {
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
            view::alphabet_line(&declared.alphabet, None),
        ]);
    }
    let mut bindings = Vec::new();
    for (name, value) in &scope.bindings {
        let kind =
            if matches!(value, Value::Language(_) | Value::Schema(_)) { "build" } else { "let" };
        let (summary, fields) = describe(name, value, scope.exactness(name), budget)?;
        rows.push(vec![kind.into(), Text::of(Role::Name, name), summary.into()]);
        bindings.push(Json::Object(fields));
    }
    for (name, definition) in &scope.definitions {
        let (summary, fields) = describe_definition(definition);
        rows.push(vec!["let".into(), Text::of(Role::Name, name), summary.into()]);
        bindings.push(Json::Object(fields));
    }
    // What came after the first release is listed only where it is in use.
    let is_listed = |setting: &&Setting| match setting {
        Setting::Timing => scope.switches.is_timing,
        Setting::Strict => scope.switches.is_strict,
        Setting::ExternalFiles => scope.switches.has_external_files,
        Setting::Fit => scope.switches.fit.is_some(),
        Setting::Members => scope.switches.hides_members,
        Setting::MaxCalls => {
            scope.limits.max_calls != Limits::DEFAULT.max_calls || !scope.definitions.is_empty()
        }
        Setting::MaxRounds | Setting::MaxSteps => {
            setting.value(&scope.limits, scope.switches)
                != setting.value(&Limits::DEFAULT, scope.switches)
                || scope.bindings.values().any(|value| matches!(value, Value::System(_)))
        }
        _ => true,
    };
    let settings = || Setting::ALL.iter().filter(is_listed);
    rows.extend(settings().map(|setting| {
        vec![
            "set".into(),
            setting.name().into(),
            setting.value(&scope.limits, scope.switches).into(),
        ]
    }));
    let json_alphabet = move |(name, declared): (Option<&str>, &Arc<Declared>)| {
        Json::object([
            ("name", name.into()),
            ("current", is_current(declared).into()),
            ("symbols", declared.alphabet.len().into()),
        ])
    };
    let settings = settings()
        .map(|setting| (setting.name(), setting.value(&scope.limits, scope.switches).into()));
    Ok(Document::default()
        .rows(&[], rows)
        .field("alphabets", Json::list(alphabets.map(json_alphabet)))
        .field("bindings", Json::list(bindings.into_iter()))
        .field("settings", Json::Object(settings.collect())))
}
