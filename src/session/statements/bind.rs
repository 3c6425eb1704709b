//! `let` and `build`.

use super::execution::{Effect, Execution};
use crate::limits::{Budget, Stop};
use crate::render::{Document, Json, Role, Text};
use crate::session::Value;
use crate::syntax::{Diagnostic, Span};
use crate::view;
use crate::vocabulary::{Command, counted};

impl Execution<'_, '_> {
    pub fn bind(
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
        let (summary, mut fields) = describe(&name, &value, self.context.budget)?;
        let mut line = Text::of(Role::Name, name.clone()).words(": ").words(summary);
        if let Some(range) = self.context.range.get().filter(|_| self.context.scope.current.is_none()) {
            line = line.words(", over ").then(view::alphabet_line(range, Some(400)));
            fields.push(("range", view::json_alphabet(range)));
        }
        let document = Document { fields, ..Document::default() }.prose(line);
        self.output.confirm(command, document, self.context.budget)?;
        Ok(Effect::Bind(name, value))
    }
}

type Fields<'a> = Vec<(&'static str, Json<'a>)>;

/// The size of a bound value, in words and as JSON fields.
pub fn describe<'a>(name: &str, value: &Value, budget: &Budget) -> Result<(String, Fields<'a>), Stop> {
    let sized = |states: usize, rules: usize| -> (String, Fields) {
        let fields = vec![("name", name.into()), ("states", states.into()), ("rules", rules.into())];
        (format!("{}, {}", counted(states, "state"), counted(rules, "rule")), fields)
    };
    let (summary, mut fields) = match value {
        Value::Expression(expression, _) | Value::Tree(expression) => {
            let kind = value.kind();
            (
                format!("{kind} of {}", counted(expression.size(), "node")),
                vec![("name", name.into()), ("nodes", expression.size().into())],
            )
        }
        Value::Homomorphism(homomorphism) => {
            let rules = homomorphism.images.len();
            (
                format!("{} of {}", value.kind(), counted(rules, "rule")),
                vec![("name", name.into()), ("rules", rules.into())],
            )
        }
        Value::Automaton(built) => sized(built.automaton.state_count(), built.automaton.rules().len()),
        Value::Unranked(language) => {
            let (summary, fields) = language.size(budget).map(|(states, rules)| sized(states, rules))?;
            (format!("{summary}, for unranked trees"), fields)
        }
    };
    fields.extend(value.is_unranked().then(|| ("unranked", true.into())));
    Ok((summary, fields))
}
