//! Scripts, run from a program.

use super::expression::read_in;
use super::{Automaton, Error, Expression, Homomorphism, Transducer, Tree, interrupt};
use crate::base::limits::Limits;
use crate::base::{Diagnostic, Severity, Source};
use crate::language::{Mapping, Value};
use crate::resolve::{Marks, Role};
use crate::session::{Host, Interpreter, Status};
use crate::term::name::{composed, spelled};
use std::cell::RefCell;
use std::io;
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
    /// The output again, one result at a time, after [`Session::set_pictures`].
    pub results: Vec<Shown>,
}

/// One result of a script, as a notebook shows it.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Shown {
    /// Its part of the output.
    pub text: String,
    /// Its pictures as SVG, but for those that are too large to draw.
    pub pictures: Vec<String>,
}

#[derive(Default)]
struct Collector {
    diagnostics: RefCell<Vec<Diagnostic>>,
    output: RefCell<Vec<u8>>,
    pictures: RefCell<Vec<String>>,
    /// Where each result ends in the output, with its pictures.
    results: RefCell<Vec<(usize, Vec<String>)>>,
}

impl Host for Collector {
    fn diagnose(&self, diagnostic: &Diagnostic) {
        self.diagnostics.borrow_mut().push(diagnostic.clone());
    }

    fn picture(&self, svg: String) {
        self.pictures.borrow_mut().push(svg);
    }

    fn end_result(&self) {
        self.results.borrow_mut().push((self.output.borrow().len(), self.pictures.take()));
    }
}

impl io::Write for &Collector {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.output.borrow_mut().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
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

    /// Has the pictures of each result drawn, for [`Transcript::results`].
    pub fn set_pictures(&mut self, pictures: bool) {
        self.0.options.draws = pictures;
    }

    /// The limits of each statement, which `set` also changes.
    pub fn limits_mut(&mut self) -> &mut Limits {
        &mut self.0.scope.limits
    }

    /// Runs a script up to its first error. The statement that fails changes nothing.
    pub fn run(&mut self, script: &str) -> Transcript {
        (self.0.watch, self.0.status) = (interrupt::watch(), Status::Success);
        let source =
            Source::checked("<script>", script, &self.0.budget()).map(|source| (source, None));
        let collector = Collector::default();
        self.0.run(source.map_err(Diagnostic::from), &mut &collector, &collector);
        let (errors, warnings): (Vec<_>, Vec<_>) = collector
            .diagnostics
            .take()
            .into_iter()
            .partition(|found| found.severity == Severity::Error);
        let (output, mut results, mut start) = (collector.output.take(), Vec::new(), 0);
        for (end, pictures) in collector.results.take().into_iter().filter(|_| self.0.options.draws)
        {
            results.push(Shown {
                text: String::from_utf8_lossy(&output[start..end]).into(),
                pictures,
            });
            start = end;
        }
        Transcript {
            results,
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
        self.bind_value(name, Value::Language(automaton.0.clone()))
    }

    /// Gives a tree a name, as [`Session::bind`] does an automaton.
    pub fn bind_tree(&mut self, name: &str, tree: &Tree) -> Result<(), Error> {
        self.bind_value(name, Value::of_tree(tree.0.clone()))
    }

    fn bind_value(&mut self, name: &str, value: Value) -> Result<(), Error> {
        if spelled(name) != name || self.0.scope.is_symbol(name) {
            return Err(Error::new(Diagnostic::error(
                "a binding needs a bare name that is no symbol of the alphabet",
            )));
        }
        self.0.scope.bind(composed(name.into()).into_owned(), value, Marks::default());
        Ok(())
    }

    /// The automaton of any language, which may use the session's names and definitions.
    ///
    /// ```
    /// let mut session = eqta::Session::new();
    /// session.run("let Chain(0) = a; let Chain(n) = g(Chain(n - 1))");
    /// assert_eq!(session.language("minimize(Chain(3))")?.state_count(), 4);
    /// # Ok::<(), eqta::Error>(())
    /// ```
    pub fn language(&self, text: &str) -> Result<Automaton, Error> {
        read_in(&self.0.scope, text, Role::Language, |evaluator, operand| {
            evaluator.language(operand)
        })
        .map(Automaton)
    }

    /// The bound names, in order. Definitions are not among them.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.0.scope.bindings.keys().map(String::as_str)
    }

    /// The tree that is bound to this name.
    pub fn tree(&self, name: &str) -> Option<Tree> {
        self.0.scope.bindings.get(name)?.tree().map(Tree)
    }

    /// The automaton that is bound to this name.
    pub fn automaton(&self, name: &str) -> Option<Automaton> {
        match self.0.scope.bindings.get(name)? {
            value @ Value::Language(language) if value.open_placeholder().is_none() => {
                Some(Automaton(language.clone()))
            }
            value @ Value::Schema(_) => value.language(&self.0.budget()).ok()?.map(Automaton),
            _ => None,
        }
    }

    /// The schema that is bound to this name.
    pub fn schema(&self, name: &str) -> Option<super::Schema> {
        self.0.scope.bindings.get(name)?.schema().cloned().map(super::Schema)
    }

    /// The homomorphism that `let` bound to this name.
    pub fn homomorphism(&self, name: &str) -> Option<Homomorphism> {
        match self.0.scope.bindings.get(name)? {
            Value::Mapping(Mapping::Homomorphism(own)) => Some(Homomorphism(Arc::clone(own))),
            _ => None,
        }
    }

    /// The transducer that `let` bound to this name.
    pub fn transducer(&self, name: &str) -> Option<Transducer> {
        match self.0.scope.bindings.get(name)? {
            Value::Mapping(Mapping::Transducer(own)) => Some(Transducer(Arc::clone(own))),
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
