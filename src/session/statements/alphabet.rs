//! `alphabet` and `use`.

use super::execution::{Effect, Execution};
use crate::base::{Diagnostic, Span, nearest};
use crate::render::{Document, Text};
use crate::session::scope::Declared;
use crate::syntax::ast::Declaration;
use crate::syntax::vocabulary::Command;
use crate::view;
use std::sync::Arc;

impl Execution<'_, '_> {
    pub fn alphabet(
        &mut self,
        name: Option<Span>,
        declarations: &[Declaration],
    ) -> Result<Effect, Diagnostic> {
        let context = self.context;
        let declared = context.declare(declarations, false)?;
        if let Some(hiding) = declarations.iter().find(|declaration| {
            context.scope.bindings.contains_key(&*context.name(declaration.name))
        }) {
            let warning = Diagnostic::warning(format!(
                "the symbol `{}` hides a binding of that name",
                context.written(hiding.name)
            ));
            (context.remark)(
                warning
                    .at(hiding.name, "declared here")
                    .help("in expressions the name now means the symbol"),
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

    pub fn use_alphabet(&mut self, span: Span) -> Result<Effect, Diagnostic> {
        let (alphabets, name) = (&self.context.scope.alphabets, self.context.name(span));
        let declared = alphabets.get(&*name).ok_or_else(|| {
            Diagnostic::error(format!("unknown alphabet `{}`", self.context.written(span)))
                .at(span, "no alphabet has this name")
                .suggest(
                    nearest(&name, alphabets.keys().map(String::as_str)),
                    "name one with `alphabet S = a/0, f/2`",
                )
        })?;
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
