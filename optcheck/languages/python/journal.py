"""What a worker knows about the submission's code, and how it tells the grader."""

import linecache
import re
import sys
import traceback
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from types import FrameType

from ..problem import Problem
from .sources import Cell

_PYTHON_2_NAMES = ("xrange", "raw_input", "unicode", "long", "basestring", "reduce", "execfile")
# A missing module with such a name is a file that the student left out, not a package.
_OWN_MODULE = re.compile(
    r"(?i)_?(oracles?|reference|utils?|utilities|helpers?|common|config|constants|main|src|solvers?|"
    r"solution|functions?|methods?|tools|optimi[sz]ation|optimi[sz]ers?|line_?search|plot_\w+|my_\w+|"
    r"(lab|hw|task|homework|zad|zadanie)_?\d\w*)"
)


class Journal:
    def __init__(self, send: Callable[..., None]) -> None:
        self.cells: dict[str, Cell] = {}
        """The submission's code, by the file name in its frames."""
        self.undefined: dict[str, Problem] = {}
        """Why a name is missing. `*` stands for those of a failed star import."""
        self._send = send
        self._said: set[tuple[str, str]] = set()
        self._doing = ("work", "")

    def report(self, kind: str, text: str) -> None:
        if (kind, text) not in self._said:
            self._said.add((kind, text))
            self._send(kind, text)

    def note(self, text: str) -> None:
        self.report("note", text)

    def register(self, cell: Cell) -> None:
        self.cells[cell.filename] = cell
        lines = cell.text.splitlines(keepends=True)
        linecache.cache[cell.filename] = (len(cell.text), None, lines, cell.filename)

    @contextmanager
    def doing(self, account: str, place: str | None = None) -> Iterator[None]:
        """Tell the grader what the time goes on, and which statement to blame if it runs out."""
        before = self._doing
        self._doing = (account, before[1] if place is None else place)
        self._send("doing", *self._doing)
        try:
            yield
        finally:
            self._doing = before
            self._send("doing", *before)

    def lines_at(self, frame: FrameType | None) -> tuple[str, ...]:
        return self._own(reversed(list(traceback.walk_stack(frame))))

    def explain(self, error: BaseException) -> tuple[str, tuple[str, ...], Problem | None]:
        """What was raised, the student's lines, and the failure in loading that lies behind it."""
        lines = self._own(traceback.walk_tb(error.__traceback__))
        summary = f"raised {type(error).__name__}: {_text(error)}".removesuffix(": ")
        cause = self._cause(error, lines)
        if isinstance(error, NameError) and error.name in _PYTHON_2_NAMES:
            summary += f" ({error.name} is built into Python 2, but this is Python 3)"
        elif isinstance(error, EOFError):
            summary += " (there is no keyboard: a solver takes its input from its arguments)"
        elif cause and not isinstance(error, ModuleNotFoundError):
            summary += f". {cause.message}"
        return summary, lines, cause

    def _cause(self, error: BaseException, lines: tuple[str, ...]) -> Problem | None:
        if isinstance(error, ModuleNotFoundError) and error.name:
            return _missing(error.name, lines)
        if isinstance(error, NameError):
            return self.undefined.get(error.name or "") or self.undefined.get("*")
        # Otherwise the name may have been sought in another of the student's modules.
        sought = re.match(
            r"(?:cannot import name|module '.*' has no attribute) '(\w+)'", _text(error)
        )
        return self.undefined.get(sought[1]) if sought else None

    def _own(self, frames: Iterable[tuple[FrameType, int]]) -> tuple[str, ...]:
        lines = [
            f"{cell.place}, line {number}, in {frame.f_code.co_name}: {cell.line(number or 0)}"
            for frame, number in frames
            if (cell := self.cells.get(frame.f_code.co_filename))
        ]
        return tuple(lines[-5:])


def _missing(module: str, lines: tuple[str, ...]) -> Problem:
    top = module.partition(".")[0]
    if top in sys.modules:
        return Problem("import-error", f"There is no module {module}.", lines)
    if _OWN_MODULE.fullmatch(top):
        return Problem("import-error", f"It imports {top}, but {top}.py was not handed in.", lines)
    if top in ("Tkinter", "cPickle", "StringIO", "cStringIO", "urllib2", "Queue", "__builtin__"):
        return Problem("import-error", f"The module {top} belongs to Python 2.", lines)
    message = (
        f"It needs {top}, which is neither installed on this machine nor a file of the submission."
    )
    return Problem("missing-package", message, lines)


def _text(error: BaseException) -> str:
    try:
        return re.sub(r" at 0x[0-9a-fA-F]+", "", str(error)[:1000])
    except Exception:
        return ""
