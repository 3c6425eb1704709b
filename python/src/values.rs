//! Automata and trees, with the operators of Python's sets.
//!
//! As in a script, a tree beside a sign is the language of that one tree. Its operators pass the
//! work on to those of an automaton.

use crate::waiting::{attempt, interruptible, raised};
use eqta::{Error, Limits, Session};
use pyo3::basic::CompareOp;
use pyo3::prelude::*;
use pyo3::types::PyInt;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

/// A tree automaton. It never changes, and compares by its language.
#[pyclass(module = "eqta", frozen)]
#[derive(Clone)]
pub struct Automaton {
    pub automaton: eqta::Automaton,
    /// Those of the session that it came from. What is made from it has them too.
    pub limits: Limits,
}

/// A ranked or unranked tree.
#[pyclass(module = "eqta", frozen)]
#[derive(Clone)]
pub struct Tree(pub eqta::Tree);

#[derive(FromPyObject)]
pub enum Operand {
    Automaton(Automaton),
    Tree(Tree),
}

/// A tree, or its text.
#[derive(FromPyObject)]
enum Member {
    Tree(Tree),
    Text(String),
}

type Combination =
    fn(&eqta::Automaton, &eqta::Automaton, &Limits) -> Result<eqta::Automaton, Error>;
type Transformation = fn(&eqta::Automaton, &Limits) -> Result<eqta::Automaton, Error>;

impl Operand {
    fn language(self, py: Python<'_>) -> PyResult<Automaton> {
        match self {
            Operand::Automaton(automaton) => Ok(automaton),
            Operand::Tree(tree) => tree.language(py),
        }
    }
}

impl Automaton {
    fn made(&self, py: Python<'_>, transformation: Transformation) -> PyResult<Automaton> {
        let automaton = attempt(py, || transformation(&self.automaton, &self.limits))?;
        Ok(Automaton { automaton, limits: self.limits.clone() })
    }

    fn combined(
        &self,
        py: Python<'_>,
        other: Operand,
        combination: Combination,
    ) -> PyResult<Automaton> {
        let other = other.language(py)?.automaton;
        let automaton = attempt(py, || combination(&self.automaton, &other, &self.limits))?;
        Ok(Automaton { automaton, limits: self.limits.clone() })
    }

    fn is_within(&self, py: Python<'_>, other: &Automaton) -> PyResult<bool> {
        Ok(attempt(py, || self.automaton.tree_not_in(&other.automaton, &self.limits))?.is_none())
    }
}

#[pymethods]
impl Automaton {
    /// Reads any language that a script could write, such as `g(a)*a` or `import("x.rng")`.
    #[new]
    fn new(py: Python<'_>, text: &str) -> PyResult<Automaton> {
        let limits = Limits::default();
        Ok(Automaton { automaton: attempt(py, || eqta::Automaton::parse(text, &limits))?, limits })
    }

    /// The number of states.
    #[getter]
    fn state_count(&self) -> usize {
        self.automaton.state_count()
    }

    /// The number of rules.
    #[getter]
    fn rule_count(&self) -> usize {
        self.automaton.rule_count()
    }

    fn __contains__(&self, py: Python<'_>, member: Member) -> PyResult<bool> {
        attempt(py, || match member {
            Member::Tree(tree) => self.automaton.accepts(&tree.0, &self.limits),
            Member::Text(text) => self.automaton.accepts(&text.parse()?, &self.limits),
        })
    }

    fn __richcmp__(&self, py: Python<'_>, other: Operand, relation: CompareOp) -> PyResult<bool> {
        let other = &other.language(py)?;
        let (is_within, includes) = (|| self.is_within(py, other), || other.is_within(py, self));
        Ok(match relation {
            CompareOp::Le => is_within()?,
            CompareOp::Ge => includes()?,
            CompareOp::Lt => is_within()? && !includes()?,
            CompareOp::Gt => includes()? && !is_within()?,
            CompareOp::Eq => is_within()? && includes()?,
            CompareOp::Ne => !(is_within()? && includes()?),
        })
    }

    fn __and__(&self, py: Python<'_>, other: Operand) -> PyResult<Automaton> {
        self.combined(py, other, eqta::Automaton::intersect)
    }

    fn __or__(&self, py: Python<'_>, other: Operand) -> PyResult<Automaton> {
        self.combined(py, other, eqta::Automaton::union)
    }

    fn __sub__(&self, py: Python<'_>, other: Operand) -> PyResult<Automaton> {
        self.combined(py, other, eqta::Automaton::difference)
    }

    fn __invert__(&self, py: Python<'_>) -> PyResult<Automaton> {
        self.made(py, eqta::Automaton::complement)
    }

    /// As a set is, it is false if it has no tree.
    fn __bool__(&self, py: Python<'_>) -> PyResult<bool> {
        Ok(self.smallest_tree(py)?.is_some())
    }

    /// The minimal deterministic automaton, without a sink.
    fn minimize(&self, py: Python<'_>) -> PyResult<Automaton> {
        self.made(py, eqta::Automaton::minimize)
    }

    /// The automaton of the reachable, non-empty sets of states.
    fn determinize(&self, py: Python<'_>) -> PyResult<Automaton> {
        self.made(py, eqta::Automaton::determinize)
    }

    /// A smallest tree of the language, or None if it is empty.
    fn smallest_tree(&self, py: Python<'_>) -> PyResult<Option<Tree>> {
        Ok(attempt(py, || self.automaton.smallest_tree(&self.limits))?.map(Tree))
    }

    /// A tree of this language that the other lacks, or None if there is none.
    fn tree_not_in(&self, py: Python<'_>, other: Operand) -> PyResult<Option<Tree>> {
        let other = other.language(py)?.automaton;
        Ok(attempt(py, || self.automaton.tree_not_in(&other, &self.limits))?.map(Tree))
    }

    /// The smallest trees, at most `count` of them.
    fn enumerate(&self, py: Python<'_>, count: u64) -> PyResult<Vec<Tree>> {
        let trees = attempt(py, || self.automaton.enumerate(count, &self.limits))?;
        Ok(trees.into_iter().map(Tree).collect())
    }

    /// How many trees it has, or how many of `size` nodes. None means infinitely many.
    #[pyo3(signature = (size = None))]
    fn count<'py>(
        &self,
        py: Python<'py>,
        size: Option<u64>,
    ) -> PyResult<Option<Bound<'py, PyAny>>> {
        let count = attempt(py, || match size {
            Some(size) => self.automaton.count_of_size(size, &self.limits).map(Some),
            None => self.automaton.count(&self.limits),
        })?;
        // `int` refuses a long text of digits, but takes any `Decimal`.
        let decimal = py.import("decimal")?.getattr("Decimal")?;
        count
            .map(|count| py.get_type::<PyInt>().call1((decimal.call1((count.to_string(),))?,)))
            .transpose()
    }

    fn __repr__(&self) -> String {
        format!("<eqta.Automaton: {} states, {} rules>", self.state_count(), self.rule_count())
    }

    fn _repr_svg_(&self, py: Python<'_>) -> PyResult<Option<String>> {
        picture(py, |session| session.bind("Value", &self.automaton))
    }
}

#[pymethods]
impl Tree {
    /// Reads a tree, such as `f(a, g(b))` or `S[NP, VP]`.
    #[new]
    fn new(py: Python<'_>, text: &str) -> PyResult<Tree> {
        attempt(py, || text.parse()).map(Tree)
    }

    /// The symbol at the root.
    #[getter]
    fn symbol(&self) -> &str {
        self.0.symbol()
    }

    /// The trees below the root, from left to right.
    #[getter]
    fn children(&self) -> Vec<Tree> {
        self.0.children().into_iter().map(Tree).collect()
    }

    /// The number of nodes.
    #[getter]
    fn size(&self) -> usize {
        self.0.size()
    }

    /// The language that has just this tree.
    fn language(&self, py: Python<'_>) -> PyResult<Automaton> {
        let limits = Limits::default();
        Ok(Automaton {
            automaton: attempt(py, || eqta::Automaton::from_tree(&self.0, &limits))?,
            limits,
        })
    }

    fn __richcmp__(&self, py: Python<'_>, other: Operand, relation: CompareOp) -> PyResult<bool> {
        match (&other, relation) {
            // Equal trees must have equal hashes, so two trees are compared node by node.
            (Operand::Tree(other), CompareOp::Eq) => Ok(self.0 == other.0),
            (Operand::Tree(other), CompareOp::Ne) => Ok(self.0 != other.0),
            _ => self.language(py)?.__richcmp__(py, other, relation),
        }
    }

    fn __hash__(&self) -> u64 {
        BuildHasherDefault::<DefaultHasher>::default().hash_one(&self.0)
    }

    fn __and__(&self, py: Python<'_>, other: Operand) -> PyResult<Automaton> {
        self.language(py)?.__and__(py, other)
    }

    fn __or__(&self, py: Python<'_>, other: Operand) -> PyResult<Automaton> {
        self.language(py)?.__or__(py, other)
    }

    fn __sub__(&self, py: Python<'_>, other: Operand) -> PyResult<Automaton> {
        self.language(py)?.__sub__(py, other)
    }

    fn __invert__(&self, py: Python<'_>) -> PyResult<Automaton> {
        self.language(py)?.__invert__(py)
    }

    fn __str__(&self) -> String {
        self.0.to_string()
    }

    fn __repr__(&self, py: Python<'_>) -> PyResult<String> {
        Ok(format!("Tree({})", self.0.to_string().into_pyobject(py)?.repr()?))
    }

    fn _repr_svg_(&self, py: Python<'_>) -> PyResult<Option<String>> {
        picture(py, |session| session.bind_tree("Value", &self.0))
    }
}

/// The picture of what `bind` binds. One that is too large has none, and Jupyter shows its text.
fn picture(
    py: Python<'_>,
    bind: impl FnOnce(&mut Session) -> Result<(), Error>,
) -> PyResult<Option<String>> {
    let mut session = Session::new();
    bind(&mut session).map_err(|error| raised(py, &error))?;
    let transcript = interruptible(py, || session.run("show Value as svg"))?;
    Ok((transcript.status == 0).then_some(transcript.output))
}
