"""The cell magic `%%eqta`."""

from typing import TYPE_CHECKING

from ._session import Session

if TYPE_CHECKING:
    from IPython.core.interactiveshell import InteractiveShell

_DEFAULT_NAME = "session"


def load_ipython_extension(shell: "InteractiveShell") -> None:
    """Adds `%%eqta` to IPython. `%load_ext eqta` calls this."""

    def eqta(line: str, cell: str) -> None:
        """Runs the cell as a script, and shows its results and pictures.

        The Python variable `session` holds the `Session`, and is made if it is missing.
        `%%eqta other` uses the variable `other` instead.
        """
        name = line.strip() or _DEFAULT_NAME
        if not name.isidentifier():
            raise ValueError("the statements go on the lines below %%eqta")
        session = shell.user_ns.setdefault(name, Session())
        if not isinstance(session, Session):
            raise TypeError(f"`{name}` is no eqta.Session; name another, as in `%%eqta trees`")
        session.show(cell)

    shell.register_magic_function(eqta, magic_kind="cell")
