//! A session, as `eqta.Session` needs it.

use crate::values::{Automaton, Operand, Tree};
use crate::waiting::{attempt, exception, interruptible, raised};
use eqta::Session;
use pyo3::prelude::*;

#[pyclass(module = "eqta._native")]
#[derive(Default)]
pub struct Engine(Session);

/// What a script gave.
#[pyclass(module = "eqta._native", frozen, get_all)]
pub struct Transcript {
    output: String,
    /// Each result's text, with its pictures.
    results: Vec<(String, Vec<String>)>,
    errors: Vec<Py<PyAny>>,
    warnings: Vec<String>,
    status: u8,
}

#[pymethods]
impl Engine {
    #[new]
    fn new() -> Engine {
        Engine::default()
    }

    /// The output is JSON with `as_json`. Otherwise it is text, and comes with pictures.
    fn run(&mut self, py: Python<'_>, script: &str, as_json: bool) -> PyResult<Transcript> {
        self.0.set_json(as_json);
        self.0.set_pictures(!as_json);
        let transcript = interruptible(py, || self.0.run(script))?;
        let errors = transcript.errors.iter().map(|error| exception(py, error).map(Bound::unbind));
        Ok(Transcript {
            errors: errors.collect::<PyResult<_>>()?,
            output: transcript.output,
            results: transcript
                .results
                .into_iter()
                .map(|shown| (shown.text, shown.pictures))
                .collect(),
            warnings: transcript.warnings,
            status: transcript.status,
        })
    }

    fn language(&mut self, py: Python<'_>, text: &str) -> PyResult<Automaton> {
        let limits = self.0.limits_mut().clone();
        Ok(Automaton { automaton: attempt(py, || self.0.language(text))?, limits })
    }

    fn tree(&self, name: &str) -> Option<Tree> {
        self.0.tree(name).map(Tree)
    }

    fn names(&self) -> Vec<&str> {
        self.0.names().collect()
    }

    fn bind(&mut self, py: Python<'_>, name: &str, value: Operand) -> PyResult<()> {
        let bound = match value {
            Operand::Automaton(own) => self.0.bind(name, &own.automaton),
            Operand::Tree(own) => self.0.bind_tree(name, &own.0),
        };
        bound.map_err(|error| raised(py, &error))
    }
}
