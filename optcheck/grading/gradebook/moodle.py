"""Moodle's grading worksheet: as it is exported, and with the grades entered."""

import re
from collections.abc import Mapping
from dataclasses import replace
from datetime import timedelta
from pathlib import Path

from ...errors import InputError
from ..intake import Student
from ..teacher_files.sheet import Sheet, cell, folded, number, put
from . import moodle_columns
from .model import Entry, Gradebook
from .moodle_columns import DRAFT, Columns, gist, identifier

_PARTICIPANT = re.compile(r"[^\W\d_][^\d,;\t|]*?(\d+)")
_SECONDS = {"year": 365 * 86400, "day": 86400, "hour": 3600, "min": 60, "sec": 1}
_SPAN = re.compile(r"(\d{1,4})\s+(year|day|hour|min|sec)(?:ute|ond)?s?,?\s+")
_LATE = re.compile(rf"\b(?:{_SPAN.pattern}){{1,5}}late\b")


def participant(row: list[str], header: list[str]) -> str | None:
    """The number in `Participant 123`, whose word is translated too."""
    match = _PARTICIPANT.fullmatch(cell(row, identifier(header)))
    return match[1] if match else None


def read(path: Path, sheet: Sheet, column: str | None) -> Gradebook:
    people = [(ident, r) for _, r in sheet.body() if (ident := participant(r, sheet.header))]
    at = moodle_columns.find(path, sheet.header, [row for _, row in people], column)
    entries = [_entry(ident, row, at) for ident, row in people]
    if {number(entry.maximum) for entry in entries} == {0}:
        cause = "has a maximum grade of 0, so Moodle would take no mark"
        raise InputError(path, f"{cause}. Set the grade's type to Point, and export it again")
    # Before the status, a column called Group may be a field of the student's profile.
    in_groups = bool(at.english and at.groups and at.groups[-1] > (at.status or 0))
    return Gradebook(path, "Moodle", sheet, at.grade, entries, at.english, at.groups, in_groups)


def for_import(book: Gradebook, marks: Mapping[Student, str]) -> Sheet:
    """The teacher's own file with these grades. Moodle passes over a grade that is empty."""
    rows = {id(row): list(row) for row in book.sheet.rows}
    for entry in book.entries:
        if (mark := marks.get(entry.student, "")) != book.mark(entry):
            put(rows[id(entry.row)], book.column, mark)
    return replace(book.sheet, rows=list(rows.values()))


def _entry(ident: str, row: list[str], at: Columns) -> Entry:
    details = [cell(row, index) for index in at.identity]
    status = cell(row, at.status)
    return Entry(
        Student(cell(row, at.name), ident),
        row,
        aliases=(*details, *(text.partition("@")[0] for text in details)),
        maximum=cell(row, at.maximum),
        status=gist(status),
        late_by=_late_by(status if at.english else " | ".join(row[: at.grade])),
        draft=bool(DRAFT.match(status)),
        locked=folded(cell(row, at.changeable)) == "no",
        graded_at=None if at.graded_at is None else cell(row, at.graded_at),
    )


def _late_by(status: str) -> timedelta | None:
    """From words such as `Submitted for grading - 3 days 2 hours late`."""
    if not (found := _LATE.search(status)):
        return None
    return timedelta(seconds=sum(int(n) * _SECONDS[unit] for n, unit in _SPAN.findall(found[0])))
