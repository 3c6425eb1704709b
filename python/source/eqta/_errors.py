"""The diagnostics of eqta, as exceptions and warnings."""

from dataclasses import dataclass

# Of a longer line, only the part around the column is shown.
_WIDTH = 72


@dataclass(eq=False)
class Error(Exception):
    """What is wrong, where, and what to do next. Lines and columns count from 1."""

    message: str
    help: str | None = None
    file: str | None = None
    line: int | None = None
    column: int | None = None
    source_line: str | None = None

    def __str__(self) -> str:
        lines = [self.message]
        if self.source_line is not None and self.column is not None:
            start = max(0, self.column - 1 - _WIDTH // 2)
            lines = [
                f"{self.file}:{self.line}:{self.column}: {self.message}",
                "  " + self.source_line[start : start + _WIDTH],
                "  " + " " * (self.column - 1 - start) + "^",
            ]
        if self.help is not None:
            lines.append(f"help: {self.help}")
        return "\n".join(lines)

    def _render_traceback_(self) -> list[str]:
        """IPython shows this in place of a traceback, which would only be about this package."""
        return f"eqta.{type(self).__name__}: {self}".splitlines()


class LimitError(Error):
    """The work passed a limit. `set` raises it, as the help says."""


class AssertionFailed(Error, AssertionError):
    """An `assert` of a script does not hold. The rest of the script has run."""


class EqtaWarning(UserWarning):
    """A likely slip in a statement, or a note on its result."""
