//! `let` and `build`.

use super::execution::{Effect, Execution};
use crate::base::limits::{Budget, Stop};
use crate::base::{Diagnostic, Span, counted};
use crate::render::{Document, Json, Role, Text};
use crate::session::{Exactness, Value};
use crate::syntax::vocabulary::Command;
use crate::view;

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
        let exactness = self.context.exactness();
        let (summary, mut fields) =
            describe(&name, &value, exactness.as_ref(), self.context.budget)?;
        let mut line = Text::of(Role::Name, name.clone()).words(": ").words(summary);
        if let Some(range) =
            self.context.range.get().filter(|_| self.context.scope.current.is_none())
        {
            line = line.words(", over ").then(view::alphabet_line(range, Some(400)));
            fields.push(("range", view::json_alphabet(range)));
        }
        let document = Document { fields, ..Document::default() }.prose(line);
        self.output.confirm(command, document, self.context.budget)?;
        let range = self.context.fixed_range().filter(|_| !value.is_unranked());
        Ok(Effect::Bind(name, value, exactness, range))
    }
}

type Fields<'a> = Vec<(&'static str, Json<'a>)>;

/// The size of a bound value, in words and as JSON fields.
pub fn describe<'a>(
    name: &str,
    value: &Value,
    exactness: Option<&Exactness>,
    budget: &Budget,
) -> Result<(String, Fields<'a>), Stop> {
    let sized = |states: usize, rules: usize| -> (String, Fields) {
        let fields =
            vec![("name", name.into()), ("states", states.into()), ("rules", rules.into())];
        (format!("{}, {}", counted(states, "state"), counted(rules, "rule")), fields)
    };
    let ruled = |rules: usize| -> (String, Fields) {
        let size = if let Value::Equations(_) = value {
            format!("a set of {}", counted(rules, "equation"))
        } else {
            format!("{} of {}", value.kind(), counted(rules, "rule"))
        };
        (size, vec![("name", name.into()), ("rules", rules.into())])
    };
    let (mut summary, mut fields) = match value {
        Value::Expression(expression, _) | Value::Tree(expression) => {
            let kind = value.kind();
            (
                format!("{kind} of {}", counted(expression.size(), "node")),
                vec![("name", name.into()), ("nodes", expression.size().into())],
            )
        }
        Value::Homomorphism(homomorphism) => ruled(homomorphism.images.len()),
        Value::System(system) => ruled(system.rules().len()),
        Value::Equations(equations) => ruled(equations.rules().len()),
        Value::Automaton(built) => {
            sized(built.automaton.state_count(), built.automaton.rules().len())
        }
        Value::Unranked(language) => {
            let (summary, fields) =
                language.size(budget).map(|(states, rules)| sized(states, rules))?;
            (format!("{summary}, for unranked trees"), fields)
        }
    };
    fields.extend(value.is_unranked().then(|| ("unranked", true.into())));
    if let Some(is_exact) = exactness.map(Exactness::is_exact) {
        summary.push_str(if is_exact { ", exact" } else { ", inexact" });
        fields.push(("exact", is_exact.into()));
    }
    Ok((summary, fields))
}
