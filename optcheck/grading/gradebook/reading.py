"""Finding the students and the grade column in an exported gradebook."""

import re
from collections import Counter
from dataclasses import dataclass
from datetime import timedelta
from pathlib import Path

from ...errors import InputError
from ..files.sheet import Sheet, cell, folded, number, read_sheet
from ..intake import Student

# Moodle translates its headers and the word "Participant", so its sheet is told by its shape.
_PARTICIPANT = re.compile(r"[^\W\d_][^\d,;\t|]*?(\d+)")
_CANVAS_ASSIGNMENT = re.compile(r"(.*\S)\s*\((\d+)\)", re.DOTALL)
_SECONDS = {"year": 365 * 86400, "day": 86400, "hour": 3600, "min": 60, "sec": 1}
_SPAN = re.compile(r"(\d{1,4})\s+(year|day|hour|min|sec)(?:ute|ond)?s?,?\s+")
_MOODLE_LATE = re.compile(rf"\b(?:{_SPAN.pattern}){{1,5}}late\b")
_FORMULA = re.compile(r'^="(.*)"$')


@dataclass(frozen=True)
class Entry:
    student: Student
    row: list[str]
    aliases: tuple[str, ...]
    """Logins and addresses, by which a folder may be named."""
    maximum: str
    late_by: timedelta | None = None


@dataclass(frozen=True)
class Gradebook:
    path: Path
    platform: str
    sheet: Sheet
    column: int
    entries: list[Entry]
    drafts: bool = False
    """Whether work that Moodle calls a draft gets its mark too."""

    @property
    def students(self) -> list[Student]:
        return [entry.student for entry in self.entries]


def read_gradebook(path: Path, column: str | None, title: str, drafts: bool = False) -> Gradebook:
    """`column` is the header of the grades. Without it, Canvas's is looked for under `title`."""
    wanted = "is not a Moodle grading worksheet or a Canvas gradebook, saved as CSV"
    sheet = read_sheet(path, _header_row, wanted)
    for line, row in sheet.body():
        if any(cell(row, i) for i in range(len(sheet.header), len(row))):
            raise InputError(path, "has more cells than the header", line)
    try:
        read = _canvas if _is_canvas(sheet.header) else _moodle
        platform, index, entries = read(sheet, column, title)
    except ValueError as error:
        raise InputError(path, str(error)) from None
    # A maximum that is misread would put a grade on the wrong scale.
    for entry in entries if any(number(entry.maximum) for entry in entries) else ():
        if (number(entry.maximum) or 0) <= 0:
            cause = f"the maximum grade of {entry.student} is {entry.maximum!r}"
            raise InputError(path, f"{cause}, which is not a positive number")
    return Gradebook(path, platform, sheet, index, entries, drafts)


def _header_row(rows: list[list[str]]) -> int | None:
    """Canvas's by its words. Moodle's is the last with any text above the first participant."""
    above = None
    for index, row in enumerate(rows):
        if _is_canvas(row):
            return index
        if sum(bool(text.strip()) for text in row) > 2:
            if above is not None and _PARTICIPANT.fullmatch(cell(row, _first(rows[above]))):
                return above
            above = index
    return None


def _first(header: list[str]) -> int:
    return next(index for index, text in enumerate(header) if text.strip())


def _is_canvas(header: list[str]) -> bool:
    names = set(map(folded, header))
    return "id" in names and ("student" in names or {"lastname", "firstname"} <= names)


def _canvas(sheet: Sheet, column: str | None, title: str) -> tuple[str, int, list[Entry]]:
    headers = [folded(heading) for heading in sheet.header]
    assignments = {
        index: (heading, *match.groups())
        for index, heading in enumerate(headers)
        if (match := _CANVAS_ASSIGNMENT.fullmatch(heading))
    }
    found = [index for index, names in assignments.items() if folded(column or title) in names]
    if not column and len(assignments) == 1:
        found = list(assignments)
    if len(found) != 1:
        known = ", ".join(repr(sheet.header[index]) for index in assignments) or "none"
        raise ValueError(f"name the assignment to fill with --column; it has {known}")
    names = [headers.index(h) for h in ("student", "lastname", "firstname") if h in headers]
    logins = [i for i, heading in enumerate(headers) if heading.startswith("sis ")]
    maximum, entries = "", []
    for line, row in sheet.body():
        name = ", ".join(cell(row, index) for index in names)
        if ident := _whole(cell(row, headers.index("id")), line):
            aliases = tuple(cell(row, index) for index in logins)
            entries.append(Entry(Student(name, ident), row, aliases, maximum))
        elif not entries and number(cell(row, found[0])) is not None:
            maximum = cell(row, found[0])
    return "Canvas", found[0], entries


def _whole(text: str, line: int) -> str:
    """An id, also after a spreadsheet has dressed it as a number."""
    digits = re.sub(r"[.,]0{1,2}$|[\s,.']", "", _FORMULA.sub(r"\1", text))
    if text and not digits.isdigit():
        raise ValueError(f"line {line}: the ID {text!r} is not a whole number")
    return digits


def _moodle(sheet: Sheet, column: str | None, title: str) -> tuple[str, int, list[Entry]]:
    first = _first(sheet.header)
    people = [(m[1], r) for _, r in sheet.body() if (m := _PARTICIPANT.fullmatch(cell(r, first)))]
    index = _moodle_grade(sheet.header, [row for _, row in people], column)
    entries = []
    for ident, row in people:
        # With anonymous marking there are no names, and the status comes second.
        name = cell(row, first + 1 if index > first + 2 else first)
        details = [cell(row, i) for i in range(first + 2, index)]
        aliases = (*details, *(text.partition("@")[0] for text in details))
        late = _late_by(" | ".join(row[first + 1 : index]))
        entries.append(Entry(Student(name, ident), row, aliases, cell(row, index + 1), late))
    return "Moodle", index, entries


def _late_by(status: str) -> timedelta | None:
    """From words such as `Submitted for grading - 3 days 2 hours late`."""
    if not (found := _MOODLE_LATE.search(status)):
        return None
    return timedelta(seconds=sum(int(n) * _SECONDS[unit] for n, unit in _SPAN.findall(found[0])))


def _moodle_grade(header: list[str], rows: list[list[str]], column: str | None) -> int:
    """In any language the grade stands just before the maximum, which is one number throughout."""
    headers = [folded(heading) for heading in header]
    if folded(column or "grade") in headers:
        if "scale" in headers:
            raise ValueError("grades by a scale of words; optcheck gives points")
        return headers.index(folded(column or "grade"))
    for index in reversed(range(3, len(header)) if not column else ()):
        values = Counter(number(cell(row, index)) for row in rows)
        grades = (cell(row, index - 1) for row in rows)
        if len(values) == 1 and all(values) and all(number(g) is not None for g in grades if g):
            return index - 1
    known = ", ".join(map(repr, header))
    raise ValueError(f"name the column of grades with --column; it has {known}")
