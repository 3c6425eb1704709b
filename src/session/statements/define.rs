//! `let E(n) = …`, and how a definition is shown and written back.

use super::execution::{Effect, Execution};
use crate::base::{Diagnostic, Severity, Span, counted};
use crate::render::{Document, Json, Role, Text};
use crate::resolve::{Clause, Definition, Slot, Turn, define};
use crate::syntax::ast::Operand;
use crate::syntax::template::Mention;
use crate::syntax::vocabulary::Command;
use crate::term::name::quoted;
use std::sync::Arc;

impl Execution<'_, '_> {
    pub fn define(
        &mut self,
        name: Span,
        parameters: &[Span],
        body: Operand,
    ) -> Result<Effect, Diagnostic> {
        let context = self.context;
        let (definition, clause) = define(context, name, parameters, body.span)?;
        // The warnings come with the calls, which know more.
        let faults = clause.body.faults(0, context.scope, context.budget);
        if let Some(error) = faults.into_iter().find(|fault| fault.severity == Severity::Error) {
            return Err(error);
        }
        let (summary, fields) = describe_definition(&definition);
        let line = Text::of(Role::Name, definition.name.clone()).words(": ").words(summary);
        let document = Document { fields, ..Document::default() }.prose(line);
        self.output.confirm(Command::Let, document, context.budget)?;
        Ok(Effect::Define(Arc::new(definition)))
    }

    pub fn show_definition(&mut self, definition: &Definition) -> Result<(), Diagnostic> {
        let written =
            |clause: &Arc<Clause>| clause_text(&definition.name, clause, &|_| None, &|_| None);
        let clauses: Vec<String> = definition.clauses.iter().map(written).collect();
        let lines = clauses.iter().flat_map(|clause| clause.lines());
        let rows = lines.map(|line| vec![Text::of(Role::Code, line.to_owned())]).collect();
        let document = Document::titled(&definition.name)
            .rows(&[], rows)
            .field("clauses", Json::list(clauses.into_iter()));
        self.document(Command::Show, document)
    }
}

/// The size of a definition, in words and as JSON fields.
pub fn describe_definition<'a>(definition: &Definition) -> (String, Vec<(&'static str, Json<'a>)>) {
    let (parameters, clauses) = (definition.takes.len(), definition.clauses.len());
    let summary = format!(
        "a definition of {}, with {}",
        counted(clauses, "clause"),
        counted(parameters, "parameter")
    );
    let name = definition.name.clone();
    (
        summary,
        vec![("name", name.into()), ("parameters", parameters.into()), ("clauses", clauses.into())],
    )
}

/// The statement that gives `name` this clause. `word` may give a word another spelling, and `path`
/// a path. The variables of the loops that it was written in are filled in.
pub fn clause_text(
    name: &str,
    clause: &Clause,
    word: &dyn Fn(Mention) -> Option<String>,
    path: &dyn Fn(Span) -> Option<(Span, String)>,
) -> String {
    let (body, template) = (&clause.body, &clause.body.template);
    let mut changes: Vec<(Span, String)> =
        template.paths.iter().filter_map(|&span| path(span)).collect();
    for &mention in &template.mentions {
        let spelling = match mention.slot.map(|slot| &body.slots[slot as usize].1) {
            Some(Slot::Variable(_)) if mention.is_applied => None,
            Some(Slot::Variable(Turn::Number(number))) => Some(number.to_string()),
            Some(Slot::Variable(Turn::Path(path))) => Some(quoted(path)),
            _ => word(mention),
        };
        changes.extend(spelling.map(|spelling| (mention.span, spelling)));
    }
    changes.sort_by_key(|(span, _)| span.start);
    let (text, whole) = (&body.source.text, template.fragments[0].span);
    let parameters: Vec<&str> = clause.parameters.iter().map(|span| span.of(text)).collect();
    let (mut written, mut done) =
        (format!("let {name}({}) = ", parameters.join(", ")), whole.start);
    for (span, spelling) in changes {
        written.extend([Span::new(done, span.start).of(text), &spelling]);
        done = span.end;
    }
    written + Span::new(done, whole.end).of(text)
}
