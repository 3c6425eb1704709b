//! `help`.

use super::execution::Execution;
use crate::base::{Diagnostic, Span, nearest};
use crate::syntax::lexer::unquoted;
use crate::syntax::vocabulary::Command;
use crate::view;

impl Execution<'_, '_> {
    pub fn help(&mut self, span: Option<Span>) -> Result<(), Diagnostic> {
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
