//! The statements that give something a name: `let`, `build`, `alphabet` and `use`.

use super::execution::{Effect, Execution};
use super::words::named_alphabet;
use crate::base::limits::{Budget, Stop};
use crate::base::{Diagnostic, Span, counted};
use crate::language::{Mapping, Value};
use crate::render::{Document, Json, Role, Text};
use crate::resolve::{Declared, Exactness};
use crate::syntax::ast::Operand;
use crate::syntax::vocabulary::Command;
use crate::view;
use std::sync::Arc;

impl Execution<'_, '_> {
    /// `let` binds a value as it is, and `build` binds its language.
    pub fn bind(
        &mut self,
        command: Command,
        name: Span,
        operand: Operand,
    ) -> Result<Effect, Diagnostic> {
        let (context, name) = (self.context, self.context.name(name).into_owned());
        let placed = self.evaluator.value(operand)?;
        let value = match command {
            // A schema stays as it is, since most questions about it need no automaton.
            Command::Build if placed.value.schema().is_none() => {
                Value::Language(self.evaluator.as_language(&placed)?)
            }
            _ => placed.value,
        };
        let mut marks = self.evaluator.plan.marks.clone();
        marks.range.take_if(|_| value.is_unranked());
        let (summary, mut fields) =
            describe(&name, &value, marks.exactness.as_ref(), context.budget)?;
        let mut line = Text::of(Role::Name, name.clone()).words(": ").words(summary);
        let range = self.evaluator.plan.range.clone().filter(|_| context.scope.current.is_none());
        if let Some(range) = &range {
            line = line.words(", over ").then(view::alphabet_line(range, Some(400)));
            fields.push(("range", view::json_alphabet(range)));
        }
        let document = Document { fields, ..Document::default() }.prose(line);
        self.output.confirm(command, document, context.budget)?;
        Ok(Effect::Bind(name, value, marks))
    }

    pub fn alphabet(&mut self, name: Option<Span>) -> Result<Effect, Diagnostic> {
        let Some(declared) = self.evaluator.plan.declared.take() else { return Ok(Effect::None) };
        let name = name.map(|name| self.context.name(name).into_owned());
        let document = current_alphabet(name.as_deref(), &declared);
        self.output.confirm(Command::Alphabet, document, self.context.budget)?;
        Ok(Effect::Alphabet(name, Arc::new(declared)))
    }

    pub fn use_alphabet(&mut self, span: Span) -> Result<Effect, Diagnostic> {
        let (declared, name) = (named_alphabet(self.context, span)?, self.context.name(span));
        self.output.confirm(
            Command::Use,
            current_alphabet(Some(&name), declared),
            self.context.budget,
        )?;
        Ok(Effect::Alphabet(None, Arc::clone(declared)))
    }
}

fn current_alphabet(name: Option<&str>, declared: &Declared) -> Document<'static> {
    let heading = name.map_or("alphabet: ".into(), |name| format!("alphabet {name}: "));
    Document::default()
        .prose(Text::from(heading).then(view::alphabet_line(&declared.alphabet, Some(400))))
        .field("name", name)
        .field("symbols", declared.alphabet.len())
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
            format!("{} of {}", value.noun(), counted(rules, "rule"))
        };
        (size, vec![("name", name.into()), ("rules", rules.into())])
    };
    let counted_nodes = |nodes: usize| -> (String, Fields) {
        let fields = vec![("name", name.into()), ("nodes", nodes.into())];
        (format!("{} of {}", value.noun(), counted(nodes, "node")), fields)
    };
    let (mut summary, mut fields) = match value {
        Value::Expression(expression, _) => counted_nodes(expression.size()),
        Value::Tree(tree) => counted_nodes(tree.term().size()),
        Value::Mapping(Mapping::Homomorphism(own)) => ruled(own.images.len()),
        Value::Mapping(Mapping::Transducer(own)) => {
            let (size, mut fields) = sized(own.states.len(), own.rules().len());
            fields.push(("direction", own.direction.name().into()));
            (format!("a {} transducer of {size}", own.direction.name()), fields)
        }
        Value::Renaming(renaming) => ruled(renaming.0.len()),
        Value::Schema(lazy) if let Some(documents) = lazy.small_documents() => {
            let (states, rules) = documents.trees.size(budget)?;
            let (summary, fields) = sized(states, rules);
            (summary + ", for unranked trees", fields)
        }
        Value::Schema(lazy) => {
            let (elements, patterns) = (lazy.schema.elements.len(), lazy.schema.patterns.len());
            let size =
                format!("{} and {}", counted(elements, "element"), counted(patterns, "pattern"));
            (format!("a schema of {size}"), sized(elements, patterns).1)
        }
        Value::System(system) => ruled(system.rules().len()),
        Value::Equations(equations) => ruled(equations.rules().len()),
        Value::Language(language) => {
            let (states, rules) = language.size(budget)?;
            let (summary, fields) = sized(states, rules);
            (summary + if value.is_unranked() { ", for unranked trees" } else { "" }, fields)
        }
    };
    if value.is_unranked() {
        fields.push(("unranked", true.into()));
    }
    if let Some(is_exact) = exactness.map(Exactness::is_exact) {
        summary.push_str(if is_exact { ", exact" } else { ", inexact" });
        fields.push(("exact", is_exact.into()));
    }
    Ok((summary, fields))
}
