//! The statement `save`, and the order in which it writes a session.

use super::definitions::SavedDefinitions;
use crate::base::{Diagnostic, Span, excerpt};
use crate::formats::tre;
use crate::language::{Mapping, Value};
use crate::render::Document;
use crate::resolve::Scope;
use crate::session::output::Destination;
use crate::session::statements::execution::Execution;
use crate::syntax::vocabulary::{Command, Format};
use crate::term::Quoting;
use crate::view;
use std::io::{self, Write};
use std::path::Path;
use std::sync::Arc;

impl Execution<'_, '_> {
    pub fn save(&mut self, path: Span) -> Result<(), Diagnostic> {
        let (context, budget) = (self.context, self.context.budget);
        let destination = Destination { format: Format::Tre, path: Some(context.path(path)) };
        if let Some(name) = inexact_names(context.scope).next() {
            let warning = Diagnostic::warning(format!(
                "`{}` is inexact, and `load` will not know that",
                excerpt(name)
            ));
            let warning = warning.at(path, "only a comment in this file says so");
            (context.remark)(warning.help("to get the note back, build it again with `reachable`"));
        }
        let (definitions, file) = (SavedDefinitions::of(context.scope)?, context.path(path));
        let folder = file.parent().unwrap_or(Path::new(""));
        self.output.deliver(Command::Save, &destination, budget, |_, out| {
            write_scope(context.scope, &definitions, folder, out)
        })
    }
}

fn inexact_names(scope: &Scope) -> impl Iterator<Item = &String> {
    scope.marks.keys().filter(|name| scope.exactness(name).is_some_and(|own| !own.is_exact()))
}

/// No statement takes an alphabet away, and a later one may hide a name. So what stands on its own
/// comes first, then the definitions and the alphabets, and then the expressions over the current one.
fn write_scope(
    scope: &Scope,
    definitions: &SavedDefinitions,
    folder: &Path,
    out: &mut dyn Write,
) -> io::Result<()> {
    let is_bound = |name: &str| definitions.is_taken(name);
    let quoting = Quoting { is_bound: &is_bound };
    let is_over_current = |(name, value): &(&String, &Value)| {
        let is_current = scope
            .current
            .as_ref()
            .is_some_and(|current| Arc::ptr_eq(&current.alphabet, value.alphabet()));
        is_current
            && matches!(value, Value::Expression(..))
            && !scope.is_symbol(name)
            && !definitions.words.contains(*name)
    };
    for name in inexact_names(scope) {
        writeln!(
            out,
            "# {name} rests on an inexact `reachable`, whose terms only may be reachable."
        )?;
    }
    let (later, first): (Vec<_>, Vec<_>) = scope.bindings.iter().partition(is_over_current);
    for (name, value) in
        first.into_iter().chain(definitions.retired.iter().map(|(name, value)| (name, *value)))
    {
        write_binding(name, value, quoting, scope.switches.is_strict, out)?;
    }
    definitions.write(folder, out)?;
    for (name, declared) in &scope.alphabets {
        tre::alphabet_script(Some(name), &declared.alphabet, out)?;
    }
    if let Some(current) = &scope.current {
        match scope.alphabets.iter().find(|(_, declared)| Arc::ptr_eq(declared, current)) {
            Some((name, _)) => writeln!(out, "use {name}")?,
            None => tre::alphabet_script(None, &current.alphabet, out)?,
        }
    }
    for (name, value) in later {
        if let Value::Expression(expression, _) = value {
            tre::plain_binding(expression, name, quoting, out)?;
        }
    }
    Ok(())
}

/// Writes a statement that binds the value again where no alphabet is current. With `declares`, it
/// lists the symbols of an expression, as strict mode needs.
pub fn write_binding(
    name: &str,
    value: &Value,
    quoting: Quoting,
    declares: bool,
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut block = |document: Document| {
        write!(out, "let {name} = ")?;
        document.write_verbatim(out)
    };
    match value {
        Value::Mapping(Mapping::Homomorphism(own)) => block(view::homomorphism(own, quoting)),
        Value::Mapping(Mapping::Transducer(own)) => block(view::transducer(own, true)),
        Value::Schema(lazy) => block(view::schema(&lazy.schema, true)),
        Value::Renaming(renaming) => block(view::renaming(renaming)),
        Value::System(system) => block(view::rewriting::system(system, true, quoting)),
        Value::Equations(equations) => block(view::rewriting::equations(equations, true, quoting)),
        Value::Expression(expression, _) => {
            tre::enclosed_binding(expression, name, quoting, declares, out)
        }
        Value::Tree(tree) => tre::tree_script(tree, name, quoting, out),
        Value::Language(language) => tre::language_script(language, name, quoting, out),
    }
}
