//! `rewrite`, and `explain reachable(…)`.

use super::execution::Execution;
use crate::base::Diagnostic;
use crate::base::limits::Limit;
use crate::syntax::ast::Operand;
use crate::syntax::vocabulary::Command;
use crate::view::rewriting as view;

impl Execution<'_, '_> {
    pub fn rewrite(&mut self, tree: Operand, system: Operand) -> Result<(), Diagnostic> {
        let (context, system) = (self.context, self.evaluator.system(system)?);
        let derivation = system
            .rewrite(&*self.evaluator.term_for(&system, tree)?, context.budget)
            .map_err(|failure| view::failure(failure, &system))?;
        let most_nodes = context.budget.limits.get(Limit::Nodes);
        self.document(
            Command::Rewrite,
            view::derivation(&system, &derivation, most_nodes, self.quoting),
        )
    }

    pub fn explain_completion(&mut self, operand: Operand) -> Result<(), Diagnostic> {
        let operands = self.evaluator.operands(operand)?;
        let problem = self.evaluator.problem(&operands)?;
        let (system, start, equations) =
            (&problem.system, &problem.start.automaton, problem.equations.as_deref());
        let document =
            view::completion(system, start, equations, self.quoting, self.context.budget)
                .map_err(|failure| view::failure(failure, system))?;
        self.document(Command::Explain, document)
    }
}
