"""Regular tree expressions and tree automata.

>>> import eqta
>>> even = eqta.Automaton("g(g(a))*a")
>>> "g(g(a))" in even
True
>>> eqta.Automaton("g(a)*a").tree_not_in(even)
Tree('g(a)')

A `Session` runs the statements of `eqta-repl`. In Jupyter, `%load_ext eqta` adds the cell magic
`%%eqta`.
"""

from ._errors import AssertionFailed, EqtaWarning, Error, LimitError
from ._magic import load_ipython_extension
from ._native import Automaton, Tree
from ._session import Session

__all__ = [
    "AssertionFailed",
    "Automaton",
    "EqtaWarning",
    "Error",
    "LimitError",
    "Session",
    "Tree",
    "load_ipython_extension",
]
