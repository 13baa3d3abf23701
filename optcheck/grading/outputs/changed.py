"""How the marks that a run has changed are shown."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from ...phrases import count
from ...reporting import markdown as md
from ..intake import Student
from ..teacher_files.sheet import spelt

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
    def scores(self) -> tuple[str, str]:
        return shown(self.old), shown(self.new)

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

    def markdown(self) -> str:
        rows = ([md.text(r.student), *r.scores, md.text(r.reason)] for r in self.largest_first)
        return md.page(
            "## Marks that changed",
            f"{md.text(self.headline)}. The list stays in [{md.text(self.file)}]({self.file}).",
            md.table(["Student", "Old", "New", "What changed"], rows),
        )

    def terminal_lines(self) -> Iterator[str]:
        yield f"{self.headline}, as listed in {self.file}:"
        for row in self.largest_first[:_SHOWN]:
            yield f"  {md.printable(str(row.student))}: {' → '.join(row.scores)}"
        if len(self.rows) > _SHOWN:
            yield f"  … and {len(self.rows) - _SHOWN} more."


def shown(score: float | None) -> str:
    return "none" if score is None else spelt(score)
