"""IPython for a notebook that nobody is watching: it shows nothing and waits for nobody."""

import ast
import re
import sys
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from typing import Any, NoReturn

from IPython.core.formatters import DisplayFormatter
from IPython.core.interactiveshell import InteractiveShell
from IPython.utils.text import SList
from traitlets.config import Config

_IGNORED_LINES = (
    "matplotlib gui pip conda mamba micromamba uv config load_ext reload_ext debug pdb edit "
    "load loadpy sx system sc pinfo pinfo2"
)
_IGNORED_CELLS = "! sx system script sh bash perl ruby python python2 python3 pypy"
_TIMING_OPTIONS = re.compile(r"^(\s*(-[nrp]\s*\d+|-[tcq])(?=\s|$))*")


class _NoFormats(DisplayFormatter):
    def format(self, *args: Any, **kwargs: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        return {}, {}


class Shell(InteractiveShell):
    """Runs each top-level statement inside `around_statement()`."""

    around_statement: Callable[[], AbstractContextManager[object]] = nullcontext

    async def run_code(self, *args: Any, **kwargs: Any) -> bool:
        with self.around_statement() as skip:
            return True if skip else await super().run_code(*args, **kwargs)

    def transform_cell(self, raw_cell: str) -> str:
        """Spare plain Python the search for IPython's own syntax, which is most of its cost."""
        return raw_cell if _is_plain(raw_cell) else super().transform_cell(raw_cell)

    def should_run_async(self, raw_cell: str, **kwargs: Any) -> bool:
        might = "await" in raw_cell or "async" in raw_cell
        return might and super().should_run_async(raw_cell, **kwargs)

    def init_display_formatter(self) -> None:
        self.display_formatter = _NoFormats(parent=self)

    def _tee(self, channel: str) -> Any:
        """Keep no copy of what is printed, as IPython otherwise does for its history."""
        return nullcontext()

    def init_virtualenv(self) -> None:
        """Leave Python's path as it is."""

    def ask_exit(self) -> NoReturn:
        raise SystemExit("the cell called exit()")

    def getoutput(self, *args: Any, **kwargs: Any) -> SList:
        return SList()

    def run_line_magic(self, magic_name: str, line: str, _stack_depth: int = 1) -> Any:
        if magic_name in _IGNORED_LINES.split() or not self.find_line_magic(magic_name):
            return None
        return super().run_line_magic(magic_name, _once(magic_name, line), _stack_depth + 1)

    def run_cell_magic(self, magic_name: str, line: str, cell: str) -> Any:
        if magic_name in _IGNORED_CELLS.split():
            return None
        if magic_name in ("time", "timeit", "capture", "prun") and cell.strip():
            # These only watch their cell, and some would hide its error or repeat its answers.
            if magic_name == "capture":
                super().run_cell_magic(magic_name, line, "pass")
            return self.run_cell(cell).raise_error()
        return super().run_cell_magic(magic_name, line, cell)

    def _do_nothing(self, *args: Any, **kwargs: Any) -> None:
        """Stand in for whatever would run a program, open a window or print a traceback."""

    system = enable_gui = showtraceback = showsyntaxerror = showindentationerror = _do_nothing


def _is_plain(cell: str) -> bool:
    try:
        ast.parse(cell)
    except (SyntaxError, ValueError):
        return False
    return "(" in cell or "=" in cell or "import " in cell  # a bare `pwd` is a magic


def _once(magic_name: str, line: str) -> str:
    """Keep %timeit from repeating its statement for seconds on end."""
    return "-n1 -r1 " + _TIMING_OPTIONS.sub("", line) if magic_name == "timeit" else line


def _no_input(prompt: object = "") -> NoReturn:
    raise EOFError("nobody can answer input() while a notebook is being graded")


def start() -> Shell:
    """Return the process's one shell, with its lazily loaded parts loaded."""
    config = Config()
    config.HistoryManager.enabled = False
    shell = Shell.instance(config=config)
    shell.builtin_trap.auto_builtins["input"] = _no_input
    for cell in ("%time pass\n!\n1", "%timeit pass", "%%capture\n1/0", "(", "pass"):
        shell.run_cell(cell)
    return shell


def finish_cell() -> None:
    """Close the cell's figures, as Jupyter does."""
    if pyplot := sys.modules.get("matplotlib.pyplot"):
        pyplot.close("all")
