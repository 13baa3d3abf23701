"""An exported gradebook, of either platform."""

from dataclasses import dataclass
from datetime import timedelta
from pathlib import Path

from ..intake import Student
from ..teacher_files.sheet import Sheet, cell


@dataclass(frozen=True)
class Entry:
    """A student's row. What follows the maximum is known to Moodle alone."""

    student: Student
    row: list[str]
    aliases: tuple[str, ...]
    """Logins and addresses, by which a folder may be named."""
    maximum: str
    status: str = ""
    """Such as `Submitted for grading`, without the remarks that follow it."""
    late_by: timedelta | None = None
    draft: bool = False
    locked: bool = False
    graded_at: str | None = None
    """When the grade or the feedback last changed, or a dash for never."""


@dataclass(frozen=True)
class Gradebook:
    path: Path
    platform: str
    sheet: Sheet
    column: int
    entries: list[Entry]
    english: bool = True
    """If not, a worksheet's columns are told by what they hold, and its lateness is not read."""
    group_columns: tuple[int, ...] = ()
    """Those that may name each student's group."""
    in_groups: bool = False
    """Whether the last of them is sure to. If not, only a download can tell."""
    drafts: bool = False
    """Whether work that Moodle calls a draft gets its mark too."""

    @property
    def students(self) -> list[Student]:
        return [entry.student for entry in self.entries]

    def mark(self, entry: Entry) -> str:
        """As it was exported."""
        return cell(entry.row, self.column)

    def holds_back(self, entry: Entry) -> bool:
        """A draft may still be handed in, so by default it gets neither mark nor feedback."""
        return entry.draft and not self.drafts
