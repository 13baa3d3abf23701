"""What workers have reported about a submission, apart from its answers."""

from pathlib import Path
from typing import Any

from ..isolation import Limits
from ..isolation.guards import with_active
from ..isolation.link import clean, clean_lines
from .copying import Copy
from .problem import Problem

_MOST_REMARKS = 20
_KINDS = (
    "no-code",
    "no-function",
    "syntax-error",
    "import-error",
    "missing-package",
    "bad-adapter",
)


class Transcript:
    """Everything here may have been written by the submission, and so is checked and bounded."""

    def __init__(self, copy: Copy, limits: Limits) -> None:
        self.protections = with_active(())
        self.file: str | None = None
        self.blocked_by: Problem | None = None
        """A failure during loading that later made a call fail, or something that the solver has
        used and this machine lacks."""
        self.remarks: dict[str, dict[str, None]] = {"note": {}, "deviation": {}, "forbidden": {}}
        self.output = ""
        self._files = {name.encode(errors="replace").decode() for name in copy.files}
        self._room = int(limits.output_kb * 1024)
        self.folder: Path = copy.folder
        """Where the submission is running."""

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
        text = clean(text, 2000).replace(str(self.folder), ".")
        return text.replace(str(self.folder.parent), "..")

    def problem(self, fields: Any) -> Problem:
        match fields:
            case str(kind), message, lines if kind in _KINDS:
                return Problem(kind, self.text(message), clean_lines(lines))
        return Problem("import-error", "The submission interfered with the grader's connection.")
