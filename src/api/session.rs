//! Scripts, run from a program.

use super::{Automaton, Error, Expression, Homomorphism};
use crate::base::limits::Limits;
use crate::base::{Diagnostic, Severity, Source};
use crate::language::Value;
use crate::resolve::Marks;
use crate::session::{Host, Interpreter, Status};
use crate::term::name::{composed, spelled};
use std::cell::RefCell;
use std::sync::Arc;

/// Alphabets, names and limits, and the statements that work on them.
///
/// Statements can read and write files, as they do in `eqta-repl`.
///
/// ```
/// let mut session = eqta::Session::new();
/// let transcript = session.run("let E = g(a)*a; build A = minimize(E); assert g(g(a)) in A");
/// assert_eq!(transcript.status, 0);
/// assert_eq!(session.automaton("A").map(|automaton| automaton.state_count()), Some(1));
/// ```
#[derive(Default)]
pub struct Session(pub(super) Interpreter);

/// What a script gave.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Transcript {
    /// What `eqta-repl` would print to standard output.
    pub output: String,
    /// The first few errors and failed assertions.
    pub errors: Vec<Error>,
    /// The first few warnings and notes.
    pub warnings: Vec<String>,
    /// The exit status: 0, 1 if an assertion failed, or 2 after an error.
    pub status: u8,
}

#[derive(Default)]
struct Collector(RefCell<Vec<Diagnostic>>);

impl Host for Collector {
    fn diagnose(&self, diagnostic: &Diagnostic) {
        self.0.borrow_mut().push(diagnostic.clone());
    }
}

impl Session {
    /// A session with no names, and the default limits.
    pub fn new() -> Session {
        Session::default()
    }

    /// Makes the output one JSON object a line, as `--json` does.
    pub fn set_json(&mut self, json: bool) {
        self.0.options.json = json;
    }

    /// The limits of each statement, which `set` also changes.
    pub fn limits_mut(&mut self) -> &mut Limits {
        &mut self.0.scope.limits
    }

    /// Runs a script up to its first error. The statement that fails changes nothing.
    pub fn run(&mut self, script: &str) -> Transcript {
        let (mut output, collector) = (Vec::new(), Collector::default());
        let source =
            Source::checked("<script>", script, &self.0.budget()).map(|source| (source, None));
        self.0.status = Status::Success;
        self.0.run(source.map_err(Diagnostic::from), &mut output, &collector);
        let (errors, warnings): (Vec<_>, Vec<_>) =
            collector.0.take().into_iter().partition(|found| found.severity == Severity::Error);
        Transcript {
            output: String::from_utf8_lossy(&output).into_owned(),
            errors: errors.into_iter().map(Error::new).collect(),
            warnings: warnings.into_iter().map(|warning| Error::new(warning).to_string()).collect(),
            status: self.0.status as u8,
        }
    }

    /// Gives an automaton a name, so that any statement can work on it: `explain`, a view, `save`.
    /// Fails unless the name is a bare one.
    ///
    /// ```
    /// let automaton = eqta::Automaton::parse("g(a)*a + g(g(a))*a", &Default::default())?;
    /// let mut session = eqta::Session::new();
    /// session.bind("A", &automaton)?;
    /// assert!(session.run("explain minimize(A) as html").output.contains("The partitions"));
    /// # Ok::<(), eqta::Error>(())
    /// ```
    pub fn bind(&mut self, name: &str, automaton: &Automaton) -> Result<(), Error> {
        if spelled(name) != name || self.0.scope.is_symbol(name) {
            return Err(Error::new(Diagnostic::error(
                "a binding needs a bare name that is no symbol of the alphabet",
            )));
        }
        self.0.scope.bind(
            composed(name.into()).into_owned(),
            Value::Language(automaton.0.clone()),
            Marks::default(),
        );
        Ok(())
    }

    /// The automaton that is bound to this name.
    pub fn automaton(&self, name: &str) -> Option<Automaton> {
        match self.0.scope.bindings.get(name)? {
            value @ Value::Language(language) if value.open_placeholder().is_none() => {
                Some(Automaton(language.clone()))
            }
            _ => None,
        }
    }

    /// The homomorphism that `let` bound to this name.
    pub fn homomorphism(&self, name: &str) -> Option<Homomorphism> {
        match self.0.scope.bindings.get(name)? {
            Value::Homomorphism(homomorphism) => Some(Homomorphism(Arc::clone(homomorphism))),
            _ => None,
        }
    }

    /// The expression that `let` bound to this name, unless a placeholder in it is still open.
    pub fn expression(&self, name: &str) -> Option<Expression> {
        match self.0.scope.bindings.get(name)? {
            Value::Expression(expression, _) if expression.open_placeholder().is_none() => {
                Some(Expression(Arc::clone(expression)))
            }
            _ => None,
        }
    }
}

impl std::fmt::Debug for Session {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter
            .debug_struct("Session")
            .field("names", &self.0.scope.bindings.keys())
            .finish_non_exhaustive()
    }
}
