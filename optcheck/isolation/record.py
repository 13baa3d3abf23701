"""What workers have reported about a submission, apart from its answers."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from ..loading.order import Order
from ..loading.problem import Problem
from .guards import with_active
from .limits import Limits
from .link import clean, clean_lines

_MOST_REMARKS = 20
_KINDS = (
    "no-code",
    "no-function",
    "syntax-error",
    "import-error",
    "missing-package",
    "bad-adapter",
)


class Record:
    """Everything here may have been written by the submission, and so is checked and bounded."""

    def __init__(self, order: Order, limits: Limits, scratch: Path) -> None:
        self.protections = with_active(())
        self.file: str | None = None
        self.setup = ""
        """The source with which a snippet gets at the solver."""
        self.blocked_by: Problem | None = None
        """A failure during loading that later made a call fail."""
        self.remarks: dict[str, dict[str, None]] = {"note": {}, "deviation": {}, "forbidden": {}}
        self.output = ""
        self._files = {name.encode(errors="replace").decode() for name in order.files}
        self._room = int(limits.output_kb * 1024)
        self._root = order.root
        self._scratch = str(scratch)

    def take(self, message: tuple[Any, ...]) -> bool:
        """Keep a message if it is a report, and say whether it was."""
        match message:
            case str(kind), str(text) if kind in self.remarks:
                if len(self.remarks[kind]) < _MOST_REMARKS:
                    self.remarks[kind][self.text(text)] = None
            case "output", str(text):
                if self._room > 0:
                    self.output += clean(text, self._room)
                    self._room -= len(text)
            case "file", str(name):
                self.file = self.file or (name if name in self._files else None)
            case _:
                return False
        return True

    def text(self, text: Any) -> str:
        """The scratch folder's name differs from run to run, and means nothing to a student."""
        return clean(text, 2000).replace(self._root, ".").replace(self._scratch, "..")

    def problem(self, fields: Any) -> Problem:
        match fields:
            case str(kind), message, lines if kind in _KINDS:
                return Problem(kind, self.text(message), clean_lines(lines))
        return Problem("import-error", "The submission interfered with the grader's connection.")

    def leave_out(self, order: Order, statement: str, what: str) -> Order:
        """The order for another attempt at loading, after a statement ended this one."""
        if order.lean:
            self.take(("note", f"{statement} was skipped, because it {what}."))
            return replace(order, skip=(*order.skip, statement))
        note = (
            f"The code at the top level {what}, so only the statements that the solver needs "
            'were run. Experiments belong under if __name__ == "__main__":'
        )
        self.take(("note", note))
        return replace(order, lean=True)
