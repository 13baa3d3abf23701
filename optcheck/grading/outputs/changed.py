"""How the marks that a run has changed are shown."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from ...phrases import count
from ...reporting.markdown import printable
from ..files.sheet import spelt
from ..intake import Student

_SHOWN = 10
"""In the terminal, where more would push the warnings out of sight."""


@dataclass(frozen=True, slots=True)
class Change:
    student: Student
    old: float | None
    new: float | None
    reason: str
    """The lines of the sum that differ."""

    @property
    def size(self) -> float:
        return math.inf if self.old is None or self.new is None else abs(self.new - self.old)


@dataclass(frozen=True)
class Changes:
    rows: list[Change]
    since: str
    file: str
    """The whole list, from the results folder."""

    @property
    def headline(self) -> str:
        return f"{count(len(self.rows), 'mark')} changed since {self.since}"

    @property
    def largest_first(self) -> list[Change]:
        return sorted(self.rows, key=lambda row: -row.size)

    def terminal_lines(self) -> Iterator[str]:
        yield f"{self.headline}, as listed in {self.file}:"
        for row in self.largest_first[:_SHOWN]:
            old, new = ("no mark" if s is None else spelt(s) for s in (row.old, row.new))
            yield f"  {printable(str(row.student))}: {old} → {new}"
        if len(self.rows) > _SHOWN:
            yield f"  … and {len(self.rows) - _SHOWN} more."
