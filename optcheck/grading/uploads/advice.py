"""What the teacher is told: the order of importing, and what the uploads leave undone."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

from ...phrases import count, listed
from ..assignment.model import Late
from ..gradebook import Roster
from ..intake import Student
from ..marks.manual import Manual
from .addressing import platform_of
from .archive import CHANGED, WHOLE, Packed

_MARKS_MENU = {"Moodle": '"Upload grading worksheet"', "Canvas": 'Grades, "Import"'}
_FEEDBACK_MENU = {
    "Moodle": '"Upload multiple feedback files in a zip"',
    "Canvas": 'The assignment, "Re-Upload Submissions"',
}
_BOX = (
    '"Allow updating records that have been modified more recently in Moodle than in the '
    'spreadsheet"'
)


@dataclass(frozen=True)
class Written:
    out: Path
    marks: int
    files: int
    changed: int | None
    """How many files differ from those of the last import, if there was one and not all do."""
    same_export: bool


def steps(roster: Roster, written: Written, late: Late) -> Iterator[str]:
    platform, book = platform_of(roster), roster.book
    where = f"{written.out / WHOLE}, with {count(written.files, 'file')}"
    todo = []
    if book:
        marks = f"{count(written.marks, 'mark')} under {book.sheet.header[book.column]!r}"
        first = f"{_MARKS_MENU[book.platform]}: {written.out / 'gradebook.csv'}, with {marks}."
        todo.append([first, *_on_marks(roster, written, late)])
    if platform and written.files:
        todo.append([f"{_FEEDBACK_MENU[platform]}: {where}.", *_on_feedback(roster, written)])
    if todo:
        places = " and ".join(
            dict.fromkeys(filter(None, (book.platform if book else "", platform)))
        )
        yield f"In {places}{', in this order' * (len(todo) > 1)}:"
    for number, (step, *remarks) in enumerate(todo, start=1):
        yield f"  {number}. {step}"
        yield from (f"     {remark}" for remark in remarks)
    if not platform and written.files:
        yield f"{where}, has a page for each student, to send yourself."


def _on_marks(roster: Roster, written: Written, late: Late) -> Iterator[str]:
    assert roster.book
    book = roster.book
    if written.same_export:
        yield f"An earlier run had this same {book.path.name}."
    yield "If any mark has changed since you exported, export and grade again first."
    if book.platform == "Moodle":
        yield "Moodle skips whoever got a mark or feedback after the export, unless you tick"
        yield f"{_BOX}."
        yield "Without it a second import from one export changes nothing. With it, an old export"
        yield "undoes newer marks."
        if not book.english:
            yield "Moodle may not read dates in this language, and then needs it for any change."
        return
    yield "In a complete/incomplete assignment, any mark above 0 becomes complete."
    if _counts(late) and any(submission.late for submission in roster.submissions):
        yield "These marks allow for lateness. Canvas's own late policy would deduct again."


def _on_feedback(roster: Roster, written: Written) -> Iterator[str]:
    if written.changed:
        yield (
            f"If you have uploaded feedback before, take {written.out / CHANGED} instead: "
            f"the {count(written.changed, 'file')} new or changed since."
        )
    elif written.changed == 0:
        yield "None has changed since the marks that you imported last."
    if not roster.book and platform_of(roster) == "Moodle":
        yield "Give --gradebook with the grading worksheet, and import the marks BEFORE this."
        yield "Only the worksheet tells drafts, lateness and the members of groups."
    elif not roster.book and roster.download.anonymous:
        yield "Canvas imports no anonymous marks: enter those of grades.csv in SpeedGrader."
    elif not roster.book:
        yield "For the marks, give --gradebook with Canvas's exported gradebook."


def warnings(
    roster: Roster, packed: Packed, marks: Mapping[Student, Manual], late: Late
) -> Iterator[str]:
    if packed.unaddressed:
        yield (
            f"{WHOLE} cannot reach {listed(packed.unaddressed, 5)}: {platform_of(roster)} gave "
            "their work no name to send it back under. Their files are in feedback/."
        )
    if hidden := [a.readers[0].student for a in packed.sent if a.form == "disguised"]:
        yield (
            f"Canvas will name the feedback of {listed(hidden, 5)} after their own file, which is "
            "not text. They have to open it in a text editor."
        )
    yield from _undelivered(roster, packed, marks)
    if roster.book and roster.book.platform == "Moodle":
        yield from _mistakable(roster, packed)
        if not roster.book.english and _counts(late):
            yield "Only a worksheet in English says who was late. Enter days_late in manual.csv."


def _undelivered(roster: Roster, packed: Packed, marks: Mapping[Student, Manual]) -> Iterator[str]:
    told = {address.readers[0].student for address in packed.sent if not address.shared}
    students = (submission.student for submission in roster.submissions)
    if untold := [
        student for student in students if marks[student].comment and student not in told
    ]:
        yield (
            f"{WHOLE} lacks your comment to {listed(untold, 5)}, who get no file or one that their "
            "whole group reads. It is in their own file in feedback/."
        )
    groups = {submission.group for submission in roster.submissions}
    if unused := [who for who in roster.others if who not in groups and marks[who] != Manual()]:
        yield (
            f"manual.csv: the row of {listed(unused, 5)} is unused. Canvas has one mark for their "
            "group, so use the group's row."
        )


def _mistakable(roster: Roster, packed: Packed) -> Iterator[str]:
    ids = {entry.student.id for entry in roster.rows.values()}
    groups = (address.readers[0].author for address in packed.sent if address.shared)
    if clashing := [group for group in groups if group.id in ids]:
        yield (
            f"A participant has the same id as {listed(clashing, 5)}. Some releases of Moodle 4 "
            "would give the group's feedback to that participant: read the names on the page that "
            f"confirms {WHOLE}, and cancel if they are wrong."
        )


def _counts(late: Late) -> bool:
    return bool(late.penalty or late.penalty_per_day or late.on_time_points)
