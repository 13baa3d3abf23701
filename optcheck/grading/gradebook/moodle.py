"""Moodle's grading worksheet. It is translated, so its columns are told by their order:

identifier, name and identity (unless marking is anonymous), status, perhaps dates, group,
marker, GRADE, maximum or scale, ..., when the grade was last modified, comments
"""

import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from datetime import timedelta
from pathlib import Path

from ...errors import InputError
from ..files.sheet import Sheet, cell, folded, number, put
from ..intake import Student
from .model import Entry, Gradebook

_PARTICIPANT = re.compile(r"[^\W\d_][^\d,;\t|]*?(\d+)")
_SECONDS = {"year": 365 * 86400, "day": 86400, "hour": 3600, "min": 60, "sec": 1}
_SPAN = re.compile(r"(\d{1,4})\s+(year|day|hour|min|sec)(?:ute|ond)?s?,?\s+")
_LATE = re.compile(rf"\b(?:{_SPAN.pattern}){{1,5}}late\b")
_MOMENT = re.compile(r"-|.*\d{4}.*\d[:.h]\s?\d\d.*")
# A status in a language that these lack is pointed out if it is not the usual one.
_STATUS = frozenset(
    {"status", "statut", "stato", "estado", "estatus", "stav", "статус", "состояние"}
)
_DRAFT = re.compile(
    r"draft|borrador|brouillon|entwurf|rascunho|bozza|wersja robocza|черновик|草稿", re.IGNORECASE
)
_WITHOUT = "Grade without --gradebook, and enter the marks from grades.csv"


def participant(row: list[str], header: list[str]) -> str | None:
    """The number in `Participant 123`."""
    match = _PARTICIPANT.fullmatch(cell(row, _first(header)))
    return match[1] if match else None


def read(path: Path, sheet: Sheet, column: str | None) -> Gradebook:
    headers, first = [folded(heading) for heading in sheet.header], _first(sheet.header)
    people = [(ident, r) for _, r in sheet.body() if (ident := participant(r, sheet.header))]
    rows = [row for _, row in people]
    grade = _grade_column(path, sheet.header, rows, column)
    english = headers[first] == "identifier" and "status" in headers[:grade]
    status = _status_column(headers, rows, first, grade)
    changeable = (
        headers.index("grade can be changed") if "grade can be changed" in headers else None
    )
    graded_at = _grade_time_column(headers, rows, grade)
    entries = []
    for ident, row in people:
        # With anonymous marking there are no names, and the status comes second.
        name = cell(row, first if status == first + 1 else first + 1)
        details = [cell(row, i) for i in range(first + 2, grade if status is None else status)]
        entry = Entry(
            Student(name, ident),
            row,
            aliases=(*details, *(text.partition("@")[0] for text in details)),
            maximum=cell(row, grade + 1),
            status=_gist(cell(row, status)),
            late_by=_late_by(" | ".join(row[first + 1 : grade])),
            draft=bool(_DRAFT.match(cell(row, status))),
            locked=folded(cell(row, changeable)) == "no",
            graded_at=None if graded_at is None else cell(row, graded_at),
        )
        entries.append(entry)
    groups = tuple(i for i in range(first + 2, grade) if headers[i] == "group" or not english)
    # Before the status, a column called Group may be a field of the student's profile.
    in_groups = bool(english and status and groups and groups[-1] > status)
    return Gradebook(path, "Moodle", sheet, grade, entries, english, groups, in_groups)


def for_import(book: Gradebook, marks: Mapping[Student, str]) -> Sheet:
    """The teacher's own file with these grades. Moodle passes over a grade that is empty."""
    rows = {id(row): list(row) for row in book.sheet.rows}
    for entry in book.entries:
        if (mark := marks.get(entry.student, "")) != book.mark(entry):
            put(rows[id(entry.row)], book.column, mark)
    return replace(book.sheet, rows=list(rows.values()))


def _first(header: list[str]) -> int:
    return next(index for index, text in enumerate(header) if text.strip())


def _gist(status: str) -> str:
    return status.partition(" - ")[0].strip(" -")


def _late_by(status: str) -> timedelta | None:
    """From words such as `Submitted for grading - 3 days 2 hours late`."""
    if not (found := _LATE.search(status)):
        return None
    return timedelta(seconds=sum(int(n) * _SECONDS[unit] for n, unit in _SPAN.findall(found[0])))


def _grade_column(path: Path, header: list[str], rows: list[list[str]], column: str | None) -> int:
    """In any language the grade stands just before the maximum, which is one number throughout."""
    headers = [folded(heading) for heading in header]
    if "scale" in headers or any(_is_scale(rows, index) for index in range(len(header))):
        cause = "grades by a scale, and only you can say which points earn which of its labels"
        raise InputError(path, f"{cause}. {_WITHOUT}, or set the grade's type to Point in Moodle")
    if (name := folded(column or "grade")) in headers:
        if {number(cell(row, headers.index(name) + 1)) for row in rows} == {0}:
            cause = "has a maximum grade of 0, so Moodle would take no mark"
            raise InputError(path, f"{cause}. Set the grade's type to Point, and export it again")
        return headers.index(name)
    for index in reversed(range(3, len(header)) if not column else ()):
        values = Counter(number(cell(row, index)) for row in rows)
        grades = (cell(row, index - 1) for row in rows)
        if len(values) == 1 and all(values) and all(number(g) is not None for g in grades if g):
            return index - 1
    known = ", ".join(map(repr, header))
    raise InputError(path, f"name the column of grades with --column; it has {known}")


def _is_scale(rows: list[list[str]], index: int) -> bool:
    """The same labels in every row, one a line, and before them a grade that is one or empty."""
    cells = {cell(row, index) for row in rows}
    labels = [label.strip() for label in cells.pop().splitlines()] if len(cells) == 1 else []
    return len(labels) > 1 and all(cell(row, index - 1) in ("", *labels) for row in rows)


def _status_column(headers: list[str], rows: list[list[str]], first: int, grade: int) -> int | None:
    between = range(first + 1, grade)
    if named := [index for index in between if headers[index] in _STATUS]:
        return named[-1]
    if len(between) == 1:
        return first + 1
    # Names differ from row to row. A status is one of a few phrases, and may have remarks.
    phrases, remarked = [], []
    for index in between:
        cells = [cell(row, index) for row in rows]
        gists = set(map(_gist, cells))
        if all(gist and not re.search(r"[\d@]", gist) for gist in gists):
            phrases += [index] * (len(gists) <= len(rows) / 2)
            remarked += [index] * any(" - " in text or _DRAFT.match(text) for text in cells)
    return next(iter([index for index in remarked if index in phrases] + remarked + phrases), None)


def _grade_time_column(headers: list[str], rows: list[list[str]], grade: int) -> int | None:
    if "last modified (grade)" in headers:
        return headers.index("last modified (grade)")
    # The submission has a time too, which comes first.
    after = range(grade + 2, len(headers))
    times = [i for i in after if all(_MOMENT.fullmatch(cell(row, i)) for row in rows)]
    return times[1] if len(times) == 2 else None
