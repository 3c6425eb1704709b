//! `save`: a script that gives a new session all the alphabets and names of this one.

use super::execution::Execution;
use crate::base::{Diagnostic, Span};
use crate::formats::tre;
use crate::render::Document;
use crate::session::output::Destination;
use crate::session::{Scope, Value};
use crate::syntax::vocabulary::{Command, Format};
use crate::term::Quoting;
use crate::view;
use std::io::{self, Write};
use std::sync::Arc;

impl Execution<'_, '_> {
    pub fn save(&mut self, path: Span) -> Result<(), Diagnostic> {
        let (context, budget) = (self.context, self.context.budget);
        let destination = Destination { format: Format::Tre, path: Some(context.path(path)) };
        self.output.deliver(Command::Save, &destination, budget, |_, out| {
            write_scope(context.scope, out)
        })?;
        context.warn_of_unsaved_inexactness(path);
        Ok(())
    }
}

/// No statement takes an alphabet away, and a later one may hide a name. So what stands on its own
/// comes first, then the alphabets, and then the expressions over the current one.
fn write_scope(scope: &Scope, out: &mut dyn Write) -> io::Result<()> {
    let is_bound = |name: &str| scope.bindings.contains_key(name);
    let quoting = Quoting { is_bound: &is_bound };
    let is_over_current = |(name, value): &(&String, &Value)| {
        let is_current = scope
            .current
            .as_ref()
            .is_some_and(|current| Arc::ptr_eq(&current.alphabet, value.alphabet()));
        is_current && matches!(value, Value::Expression(..)) && !scope.is_symbol(name)
    };
    for (name, _) in scope.exactness.iter().filter(|(_, known)| !known.is_exact()) {
        writeln!(
            out,
            "# {name} rests on an inexact `reachable`, whose terms only may be reachable."
        )?;
    }
    let (later, first): (Vec<_>, Vec<_>) = scope.bindings.iter().partition(is_over_current);
    first.into_iter().try_for_each(|(name, value)| write_binding(name, value, quoting, out))?;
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

/// A statement that binds the value again, where no alphabet is current.
pub fn write_binding(
    name: &str,
    value: &Value,
    quoting: Quoting,
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut block = |document: Document| {
        write!(out, "let {name} = ")?;
        document.write_verbatim(out)
    };
    match value {
        Value::Homomorphism(homomorphism) => block(view::homomorphism(homomorphism)),
        Value::System(system) => block(view::rewriting::system(system, true, quoting)),
        Value::Equations(equations) => block(view::rewriting::equations(equations, true, quoting)),
        Value::Expression(expression, _) => tre::enclosed_binding(expression, name, quoting, out),
        Value::Automaton(built) => tre::automaton_script(&built.automaton, name, out),
        Value::Tree(tree) => tre::plain_binding(tree, name, quoting, out),
        Value::Unranked(language) => tre::unranked_script(language, name, out),
    }
}
