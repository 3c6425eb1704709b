//! `explain`.

use super::execution::Execution;
use crate::syntax::Diagnostic;
use crate::syntax::ast::Operand;
use crate::view;
use crate::vocabulary::Command;

impl Execution<'_, '_> {
    pub fn explain(&mut self, operand: Operand) -> Result<(), Diagnostic> {
        let context = self.context;
        let name = context.binding_name(operand).map_or("E".into(), |span| context.name(span).into_owned());
        self.staged(Command::Explain, &context.closed_expression(operand)?, |stages| {
            Ok(view::explain(stages, name, context.budget)?)
        })
    }

    pub fn explain_run(&mut self, tree: Operand, language: Operand) -> Result<(), Diagnostic> {
        let automaton = &self.context.language(language)?.automaton;
        let tree = self.context.tree(tree, Some(automaton.alphabet()))?;
        self.document(Command::Explain, view::run(automaton, &tree, self.quoting, self.context.budget)?)
    }
}
