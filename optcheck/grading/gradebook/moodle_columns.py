"""The columns of Moodle's grading worksheet. Where it is translated, their order tells them:

identifier, name and identity (unless marking is anonymous), status, perhaps dates, group,
marker, GRADE, maximum or scale, ..., when the grade was last modified, comments
"""

import re
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from ...errors import InputError
from ..teacher_files.sheet import cell, folded, number

DRAFT = re.compile(
    r"draft|borrador|brouillon|entwurf|rascunho|bozza|wersja robocza|черновик|草稿", re.IGNORECASE
)
"""How the status of a draft begins. In other languages it is merely an unusual status."""

_STATUS = frozenset({"status", "statut", "stato", "estado", "estatus", "stav", "статус"})
_LOGINS = frozenset({"email address", "id number", "username"})
_MOMENT = re.compile(r"-|(?>.*?\d{4}).*\d[:.h]\s?\d\d.*")
_WITHOUT = "Grade without --gradebook, and enter the marks from grades.csv"


@dataclass(frozen=True)
class Columns:
    english: bool
    name: int
    """With anonymous marking there are no names, and this is the identifier."""
    identity: tuple[int, ...]
    status: int | None
    groups: tuple[int, ...]
    """Those that may name the group."""
    grade: int
    maximum: int
    changeable: int | None
    graded_at: int | None


def identifier(header: list[str]) -> int:
    named = (index for index, text in enumerate(header) if folded(text) == "identifier")
    return next(named, next(index for index, text in enumerate(header) if text.strip()))


def find(path: Path, header: list[str], rows: list[list[str]], column: str | None) -> Columns:
    """`column` is the header of the grades, if the teacher has named it."""
    headers, first = [folded(heading) for heading in header], identifier(header)
    named = {heading: index for index, heading in enumerate(headers)}
    english = {"identifier", "status"} <= named.keys()
    grade = _grade_column(path, header, rows, column)
    status = named["status"] if english else _status_column(headers, rows, first, grade)
    identity = range(first + 2, grade if status is None else status)
    groups = [i for i, heading in enumerate(headers) if heading == "group"]
    return Columns(
        english,
        name=named.get("full name", first if status == first + 1 else first + 1),
        identity=(*identity, *(named[heading] for heading in sorted(_LOGINS & named.keys()))),
        status=status,
        groups=tuple(groups if english else range(first + 2, grade)),
        grade=grade,
        maximum=named.get("maximum grade", grade + 1),
        changeable=named.get("grade can be changed"),
        graded_at=named.get("last modified (grade)", _grade_time_column(header, rows, grade)),
    )


def gist(status: str) -> str:
    """`Submitted for grading`, without the remarks that follow it."""
    return status.partition(" - ")[0].strip(" -")


def _grade_column(path: Path, header: list[str], rows: list[list[str]], column: str | None) -> int:
    """In any language the grade stands just before the maximum, which is one number throughout."""
    headers = [folded(heading) for heading in header]
    if "scale" in headers or any(_is_scale(rows, index) for index in range(len(header))):
        cause = "grades by a scale, and only you can say which points earn which of its labels"
        raise InputError(path, f"{cause}. {_WITHOUT}, or set the grade's type to Point in Moodle")
    if (name := folded(column or "grade")) in headers:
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
        gists = set(map(gist, cells))
        if all(text and not re.search(r"[\d@]", text) for text in gists):
            phrases += [index] * (len(gists) <= len(rows) / 2)
            remarked += [index] * any(" - " in text or DRAFT.match(text) for text in cells)
    return next(iter([index for index in remarked if index in phrases] + remarked + phrases), None)


def _grade_time_column(header: list[str], rows: list[list[str]], grade: int) -> int | None:
    """The submission has a time too, which comes first."""
    after = range(grade + 2, len(header))
    times = [i for i in after if all(_MOMENT.fullmatch(cell(row, i)) for row in rows)]
    return times[1] if len(times) == 2 else None
