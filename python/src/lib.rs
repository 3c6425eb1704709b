//! `eqta._native`: the public library of eqta, for Python.
//!
//! `values` has automata and trees with Python's operators, and `session` runs statements. All
//! their work goes through `waiting`, which keeps Ctrl-C alive. The exceptions, and all that knows
//! of Jupyter, are plain Python in `source/eqta`.

mod session;
mod values;
mod waiting;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::session::{Engine, Transcript};
    #[pymodule_export]
    use crate::values::{Automaton, Tree};
}
