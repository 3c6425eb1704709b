//! The statements that look one word up: a word alone, `help` and `use`. A script that is only
//! checked has the same errors for them.

use crate::base::{Diagnostic, Span, nearest};
use crate::render::Document;
use crate::resolve::{Context, Declared};
use crate::syntax::ast::Action;
use crate::syntax::lexer::unquoted;
use crate::syntax::vocabulary::{Command, Word};
use crate::view;
use std::sync::Arc;

/// The command that a word alone is, or `None` if it is a name. A name wins over a command.
pub fn bare_action(context: Context, span: Span) -> Result<Option<Action>, Diagnostic> {
    let (scope, name) = (context.scope, context.name(span));
    if scope.bindings.contains_key(&*name) || scope.definitions.contains_key(&*name) {
        return Ok(None);
    }
    match Command::parse(&name) {
        Some(Command::List) => Ok(Some(Action::List)),
        Some(Command::Reset) => Ok(Some(Action::Reset)),
        Some(Command::Help) => Ok(Some(Action::Help(None))),
        Some(command @ (Command::Quit | Command::Exit)) => Ok(Some(Action::Quit(command))),
        Some(command) => Err(Diagnostic::error(format!("`{}` needs more", command.name()))
            .at(span, "the statement ends here")
            .help(format!("it is written `{}`", command.help().usage))),
        None => {
            let names = scope
                .names_like(&name)
                .into_iter()
                .chain(scope.definitions.keys().map(String::as_str));
            let candidates = names.chain(Command::names().map(|name| -> &str { name }));
            Err(Diagnostic::error(format!("unknown name `{}`", context.written(span)))
                .at(span, "neither bound nor a statement")
                .suggest(
                    nearest(&name, candidates),
                    "`list` shows the names, and `help` the statements",
                ))
        }
    }
}

pub fn help_page(context: Context, span: Option<Span>) -> Result<Document<'static>, Diagnostic> {
    let topic = span.map(|span| unquoted(span.of(&context.source.text)));
    view::help(topic.as_deref()).ok_or_else(|| {
        let span = span.unwrap_or_default();
        Diagnostic::error(format!("there is no help on `{}`", context.written(span)))
            .at(span, "an unknown topic")
            .suggest(
                nearest(topic.as_deref().unwrap_or_default(), view::topics()),
                "`help` alone lists the topics",
            )
    })
}

pub fn named_alphabet<'a>(
    context: Context<'a>,
    span: Span,
) -> Result<&'a Arc<Declared>, Diagnostic> {
    let (alphabets, name) = (&context.scope.alphabets, context.name(span));
    alphabets.get(&*name).ok_or_else(|| {
        Diagnostic::error(format!("unknown alphabet `{}`", context.written(span)))
            .at(span, "no alphabet has this name")
            .suggest(
                nearest(&name, alphabets.keys().map(String::as_str)),
                "name one with `alphabet S = a/0, f/2`",
            )
    })
}
