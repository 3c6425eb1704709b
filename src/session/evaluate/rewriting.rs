//! The operations and the question that take a rewriting system.

use super::Context;
use super::convert::{mismatch, require_ranked};
use super::terms::places::Wanted;
use crate::base::{Diagnostic, Span, excerpt, nearest};
use crate::construction::Built;
use crate::rewriting::{Equations, System};
use crate::session::{Exactness, Value};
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

impl Context<'_> {
    pub(super) fn apply_system(
        &self,
        operation: Operation,
        operands: &[(u32, Value)],
        span: Span,
    ) -> Result<Value, Diagnostic> {
        if operation == Operation::Reachable {
            let Problem { system, start, equations } = self.problem_of(operands)?;
            let reachable = system
                .reachable(&start.automaton, equations.as_deref(), None, self.budget)
                .map_err(|failure| view::failure(failure, &system))?;
            self.meet(&reachable.inexact.map_or(Exactness::Exact, |inexact| {
                Exactness::Inexact(
                    view::inexact_note(inexact, &system, equations.as_deref()).into(),
                )
            }));
            return Ok(Value::automaton(reachable.automaton));
        }
        let system = as_system(&operands[0].1, self.phrase(operands[0].0).span)?;
        let automaton = match operation {
            Operation::Reducible => system.reducible(self.budget),
            _ => system.irreducible(self.budget),
        };
        let automaton = automaton.map_err(|failure| view::failure(failure, &system))?;
        self.warn_of_narrow_alphabet(&system, span)?;
        Ok(Value::automaton(automaton))
    }

    /// For `explain`, whose operand is a `reachable`.
    pub fn problem(&self, operand: Operand) -> Result<Problem, Diagnostic> {
        self.require_arity(Operation::Reachable, self.phrase(operand.root))?;
        let operand_at = |index: u32| Ok((index, self.evaluate(index, Wanted::Language)?));
        let operands: Result<Vec<_>, Diagnostic> =
            self.terms.children(operand.root).into_iter().map(operand_at).collect();
        self.problem_of(&operands?)
    }

    fn problem_of(&self, operands: &[(u32, Value)]) -> Result<Problem, Diagnostic> {
        let span = |place: usize| self.phrase(operands[place].0).span;
        let system = as_system(&operands[0].1, span(0))?;
        let start = self.terms_for(&system, &operands[1].1, span(1))?;
        let equations = match operands.get(2) {
            None => None,
            Some((_, Value::Equations(equations))) => {
                let known = Alphabet::union(system.alphabet(), start.automaton.alphabet());
                self.warn_of_strangers(equations.alphabet(), &known, span(2));
                Some(Arc::clone(equations))
            }
            Some((_, other)) => {
                return Err(mismatch("a set of equations", other, span(2))
                    .help("write one as `equations { vars x; s(s(x)) = x }`"));
            }
        };
        Ok(Problem { system, start, equations })
    }

    pub(super) fn closed_under(
        &self,
        language: Operand,
        system: Operand,
        is_negated: bool,
        quoting: Quoting,
    ) -> Result<Answer, Diagnostic> {
        let (value, system) = (self.value(language)?, self.system(system)?);
        let built = self.terms_for(&system, &value, language.span)?;
        let escape = system
            .escape(&built.automaton, self.budget)
            .map_err(|failure| view::failure(failure, &system))?;
        Ok(view::closure(&system, escape, is_negated, quoting))
    }

    pub fn system(&self, operand: Operand) -> Result<Arc<System>, Diagnostic> {
        as_system(&self.value(operand)?, operand.span)
    }

    /// The `t` of `rewrite t by R`.
    pub fn term_for(&self, system: &System, operand: Operand) -> Result<Expression, Diagnostic> {
        if self.has_unranked_part(operand.root)? {
            require_ranked("rewriting", &self.value(operand)?, operand.span)?;
        }
        let tree = self.tree(operand, Some(system.alphabet())).map_err(|error| {
            // The usual advice is about `t in L`.
            match error.help.as_ref().is_some_and(|help| help.contains("`check L <= M`")) {
                true => {
                    error.help("`rewrite` takes one tree; `reachable(R, L)` rewrites a language")
                }
                false => error,
            }
        })?;
        self.warn_of_strangers(&tree.signature().alphabet, system.alphabet(), operand.span);
        Ok(tree)
    }

    fn terms_for(
        &self,
        system: &System,
        value: &Value,
        span: Span,
    ) -> Result<Arc<Built>, Diagnostic> {
        require_ranked("rewriting", value, span)?;
        let built = self.as_automaton(value, span)?;
        self.warn_of_strangers(built.automaton.alphabet(), system.alphabet(), span);
        Ok(built)
    }

    /// No rule fits a symbol that the system lacks. That is likely a slip if it has one much like it.
    fn warn_of_strangers(&self, symbols: &Alphabet, known: &Alphabet, span: Span) {
        let names = || known.symbols().take(10 * MOST_COMPARED).map(|symbol| known.name(symbol));
        let symbols = symbols.symbols().map(|symbol| (symbols.name(symbol), symbols.rank(symbol)));
        for (name, rank) in
            symbols.filter(|&(name, rank)| known.find(name, rank).is_none()).take(MOST_COMPARED)
        {
            let may_be_slip = name.chars().count() > 2 && !self.scope.is_symbol(name);
            let help = match known.named(name).next() {
                Some(other) => format!("there it has rank {}", known.rank(other)),
                None if may_be_slip && let Some(near) = nearest(name, names()) => {
                    format!("did you mean `{near}`?")
                }
                None => continue,
            };
            let warning =
                Diagnostic::warning(format!("the system has no symbol `{}/{rank}`", excerpt(name)));
            return (self.remark)(warning.at(span, "no rule fits it").help(help));
        }
    }

    /// A term with a symbol that the system lacks is neither in `reducible` nor in `irreducible`, so that
    /// "no case is missed" could hold for no good reason.
    fn warn_of_narrow_alphabet(&self, system: &System, span: Span) -> Result<(), Diagnostic> {
        let range = self.gather()?;
        let is_lacking =
            |&symbol: &_| system.alphabet().find(range.name(symbol), range.rank(symbol)).is_none();
        if let Some(symbol) = range.symbols().find(is_lacking) {
            let (name, rank) = (excerpt(range.name(symbol)), range.rank(symbol));
            let warning = Diagnostic::warning(format!("the system has no symbol `{name}/{rank}`"));
            (self.remark)(
                warning
                    .at(span, "this has no term with it")
                    .help("a system is over the alphabet that was current where it was written, or else over its own symbols: declare them all first"),
            );
        }
        Ok(())
    }
}

fn as_system(value: &Value, span: Span) -> Result<Arc<System>, Diagnostic> {
    match value {
        Value::System(system) => Ok(Arc::clone(system)),
        _ => Err(mismatch("a rewriting system", value, span)
            .help("write one as `rewriting { vars x; f(g(x)) -> g(x) }`, or `import` it")),
    }
}
