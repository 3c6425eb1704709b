//! The operations and the question that take a rewriting system.

use super::evaluator::{Evaluator, Placed, require_ranked};
use crate::base::{Diagnostic, Span, excerpt, nearest};
use crate::construction::Built;
use crate::language::Value;
use crate::resolve::Exactness;
use crate::rewriting::{Equations, System};
use crate::syntax::ast::Operand;
use crate::syntax::vocabulary::Operation;
use crate::term::{Alphabet, Expression, Quoting};
use crate::view::{Answer, rewriting as view};
use std::sync::Arc;

/// The symbols that are compared with a system's for slips.
const MOST_COMPARED: usize = 200;

/// The operands of `reachable`.
pub struct Problem {
    pub system: Arc<System>,
    pub start: Arc<Built>,
    pub equations: Option<Arc<Equations>>,
}

impl Evaluator<'_> {
    pub(super) fn apply_system(
        &mut self,
        operation: Operation,
        operands: &[Placed],
    ) -> Result<Value, Diagnostic> {
        let budget = self.context.budget;
        if operation != Operation::Reachable {
            let system = as_system(&operands[0])?;
            let automaton = match operation {
                Operation::Reducible => system.reducible(budget),
                _ => system.irreducible(budget),
            };
            return Ok(Value::automaton(
                automaton.map_err(|failure| view::failure(failure, &system))?,
            ));
        }
        let Problem { system, start, equations } = self.problem(operands)?;
        let reachable = system
            .reachable(&start.automaton, equations.as_deref(), None, budget)
            .map_err(|failure| view::failure(failure, &system))?;
        // The mark goes with the statement and with the name that it binds, so no operation can
        // lose it.
        self.plan.marks.meet(&match reachable.inexact {
            Some(inexact) => Exactness::Inexact(
                view::inexact_note(inexact, &system, equations.as_deref()).into(),
            ),
            None => Exactness::Exact,
        });
        Ok(Value::automaton(reachable.automaton))
    }

    pub fn problem(&self, operands: &[Placed]) -> Result<Problem, Diagnostic> {
        let system = as_system(&operands[0])?;
        let start = self.terms_for(&system, &operands[1])?;
        let equations = match operands.get(2) {
            None => None,
            Some(Placed { value: Value::Equations(equations), span }) => {
                let known = Alphabet::union(system.alphabet(), start.automaton.alphabet());
                self.warn_of_strangers(equations.alphabet(), &known, *span);
                Some(Arc::clone(equations))
            }
            Some(other) => {
                let help = "write one as `equations { vars x; s(s(x)) = x }`";
                return Err(other.mismatch("a set of equations").help(help));
            }
        };
        Ok(Problem { system, start, equations })
    }

    pub(super) fn closed_under(
        &mut self,
        language: Operand,
        system: Operand,
        is_negated: bool,
        quoting: Quoting,
    ) -> Result<Answer, Diagnostic> {
        let (language, system) = (self.value(language)?, self.system(system)?);
        let built = self.terms_for(&system, &language)?;
        let escape = system
            .escape(&built.automaton, self.context.budget)
            .map_err(|failure| view::failure(failure, &system))?;
        Ok(view::closure(&system, escape, is_negated, quoting))
    }

    pub fn system(&mut self, operand: Operand) -> Result<Arc<System>, Diagnostic> {
        as_system(&self.value(operand)?)
    }

    /// The `t` of `rewrite t by R`.
    pub fn term_for(
        &mut self,
        system: &System,
        operand: Operand,
    ) -> Result<Arc<Expression>, Diagnostic> {
        self.require_declared(system.alphabet())?;
        let tree = Arc::clone(self.one_tree(operand)?.term());
        self.warn_of_strangers(&tree.signature().alphabet, system.alphabet(), operand.span);
        Ok(tree)
    }

    fn terms_for(&self, system: &System, language: &Placed) -> Result<Arc<Built>, Diagnostic> {
        require_ranked("rewriting", language)?;
        let built = self.as_automaton(language)?;
        self.warn_of_strangers(built.automaton.alphabet(), system.alphabet(), language.span);
        Ok(built)
    }

    /// No rule fits a symbol that the system lacks. That is likely a slip if it has one much like
    /// it.
    fn warn_of_strangers(&self, symbols: &Alphabet, known: &Alphabet, span: Span) {
        let names = || known.symbols().take(10 * MOST_COMPARED).map(|symbol| known.name(symbol));
        let symbols = symbols.symbols().map(|symbol| (symbols.name(symbol), symbols.rank(symbol)));
        for (name, rank) in
            symbols.filter(|&(name, rank)| known.find(name, rank).is_none()).take(MOST_COMPARED)
        {
            let may_be_slip = name.chars().count() > 2 && !self.context.scope.is_symbol(name);
            let help = match known.named(name).next() {
                Some(other) => format!("there it has rank {}", known.rank(other)),
                None if may_be_slip && let Some(near) = nearest(name, names()) => {
                    format!("did you mean `{near}`?")
                }
                None => continue,
            };
            let warning =
                Diagnostic::warning(format!("the system has no symbol `{}/{rank}`", excerpt(name)));
            return (self.context.remark)(warning.at(span, "no rule fits it").help(help));
        }
    }
}

fn as_system(operand: &Placed) -> Result<Arc<System>, Diagnostic> {
    match &operand.value {
        Value::System(system) => Ok(Arc::clone(system)),
        _ => Err(operand
            .mismatch("a rewriting system")
            .help("write one as `rewriting { vars x; f(g(x)) -> g(x) }`, or `import` it")),
    }
}
