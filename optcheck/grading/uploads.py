"""The files that a teacher uploads to the platform."""

from collections.abc import Callable, Iterator, Mapping

from ..atomic import Folder
from ..phrases import count, listed
from .assignment import Assignment
from .gradebook import Roster, fill
from .gradebook.staleness import note_use
from .intake import Student, Submission
from .marks.manual import Manual
from .outputs.summary import Summary
from .running.record import Record


def write_uploads(
    folder: Folder,
    assignment: Assignment,
    roster: Roster,
    marks: Mapping[Student, Manual],
    record_of: Callable[[Submission], Record],
    summary: Summary,
) -> None:
    rows = roster.rows
    if book := roster.book:
        summary.warnings += fill(book, rows, _scores(summary), assignment.max_score)
        summary.warnings += _partial(summary, set(rows))
        note_use(folder.path)
        folder.write("gradebook.csv", book.sheet.to_bytes())
        filled = (
            f"{folder.path / 'gradebook.csv'}, with {book.sheet.header[book.column]!r} filled in"
        )
        summary.steps.append(f"For {book.platform}: {filled}.")


def _scores(summary: Summary) -> dict[Student, float]:
    """Whoever handed in nothing may be excused, so that cell is left to the teacher."""
    rows = (row for row in summary.rows if row.status != "missing")
    return {row.student: row.score for row in rows if row.score is not None}


def _partial(summary: Summary, entered: set[Student]) -> Iterator[str]:
    waiting = [r.student for r in summary.rows if r.status == "incomplete" and r.student in entered]
    if waiting:
        yield (
            f"gradebook.csv has partial scores for {count(len(waiting), 'student')} awaiting "
            "manual marks. Fill in manual.csv and grade again before uploading: "
            f"{listed(waiting, 5)}."
        )
