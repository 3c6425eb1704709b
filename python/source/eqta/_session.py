"""Statements, run from Python."""

import json
import warnings
from collections.abc import Iterator
from html import escape
from typing import Any

from ._errors import AssertionFailed, EqtaWarning
from ._native import Automaton, Engine, Transcript, Tree

_ASSERTION_FAILED = 1


class Session:
    """Alphabets, names and limits, as `eqta-repl` keeps them.

    >>> session = Session()
    >>> session.run("let Even = g(g(a))*a; check g(a)*a <= Even")[-1]["witness"]
    'g(a)'
    >>> "g(g(a))" in session["Even"]
    True
    """

    def __init__(self) -> None:
        self._engine = Engine()

    def run(self, script: str) -> list[dict[str, Any]]:
        """Runs statements, and returns their JSON objects.

        An error is raised, and the statements before it keep their effect.
        """
        transcript = self._engine.run(script, as_json=True)
        _conclude(transcript)
        # `splitlines` would also split at the Unicode line separators that a name may hold.
        return [json.loads(line) for line in transcript.output.split("\n") if line]

    def show(self, script: str) -> None:
        """Runs statements in IPython, and displays their results with their pictures."""
        from IPython.display import HTML, SVG, display

        transcript = self._engine.run(script, as_json=False)
        for text, pictures in transcript.results:
            if text.startswith("<svg"):
                display(SVG(text))
            elif text.lower().startswith("<!doctype html>\n<html"):
                display(HTML(_framed(text)))
            else:
                print(text, end="", flush=True)
            for picture in pictures:
                display(SVG(picture))
        _conclude(transcript)

    def language(self, text: str) -> Automaton:
        """The automaton of any language, which may use the session's names and definitions."""
        return self._engine.language(text)

    def __getitem__(self, name: str) -> Automaton | Tree:
        """The tree that is bound to a name, or else the automaton of its language."""
        if name not in self:
            raise KeyError(name)
        tree = self._engine.tree(name)
        return self._engine.language(name) if tree is None else tree

    def __setitem__(self, name: str, value: Automaton | Tree) -> None:
        self._engine.bind(name, value)

    def __iter__(self) -> Iterator[str]:
        return iter(self._engine.names())


def _conclude(transcript: Transcript) -> None:
    """Issues the warnings of a script, and raises its error if it has one."""
    for warning in transcript.warnings:
        warnings.warn(warning, EqtaWarning, stacklevel=3)
    if transcript.status == _ASSERTION_FAILED:
        raise AssertionFailed(**vars(transcript.errors[0]))
    if transcript.errors:
        # Failed assertions do not stop a script, so the error that did comes last.
        raise transcript.errors[-1]


def _framed(page: str) -> str:
    """A whole page in a frame of its own, so that its styles leave the notebook alone."""
    return f'<div><iframe srcdoc="{escape(page)}" width="100%" height="600"></iframe></div>'
