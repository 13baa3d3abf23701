"""manual.csv, version 1: what the teacher enters. It is added to, and never overwritten."""

import codecs
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from ... import atomic
from ...errors import InputError
from ..assignment import Assignment
from ..files.decoding import Text
from ..files.sheet import Sheet, cell, folded, inert, number, put, read_sheet, spelt
from ..intake import Student


@dataclass(frozen=True, slots=True)
class Manual:
    points: dict[str, float] = field(default_factory=dict)
    """For manual components, and for tasks whose automatic score is overruled."""
    days_late: float | None = None
    adjustment: float = 0.0
    comment: str = ""


def sync_manual(
    path: Path, assignment: Assignment, students: Sequence[Student]
) -> tuple[dict[Student, Manual], list[str]]:
    """Read the marks, and add any row or column that is missing. Also returns warnings."""
    limits = {item.name: item.points for item in assignment.items}
    wanted = ["student", "id", *limits, "days_late", "adjustment", "comment", "version"]
    if path.exists():
        sheet = read_sheet(path, _header_row, "has no header row with the column 'student'")
    else:
        # Without the mark, Excel takes UTF-8 for its local code page.
        sheet = Sheet([[]], text=Text("", mark=codecs.BOM_UTF8))
    columns, warnings = _columns(path, sheet, wanted)
    by_name, by_id, by_former = defaultdict(list), defaultdict(list), defaultdict(list)
    for known in students:
        by_name[folded(known.name)].append(known)
        by_id[folded(known.id)].append(known)
        if known.former:
            by_former[folded(known.former[0])].append(known)
    marks: dict[Student, Manual] = {}
    for line, row in sheet.body():
        if any(cell(row, i) for i in range(len(sheet.header), len(row))):
            cause = "has more cells than the header; is a decimal comma or a comment unquoted?"
            raise InputError(path, cause, line)
        values = {name: cell(row, columns.get(name)) for name in wanted}
        try:
            manual = _manual(values, limits)
            renamed = by_former.get(folded(values["student"]), [])
            renamed = [s for s in renamed if s.was_listed_as(values["student"], values["id"])]
            student = renamed[0] if len(renamed) == 1 else _owner(values, by_name, by_id)
            if manual != Manual() and student and marks.get(student, Manual()) != Manual():
                raise ValueError(f"{student} has marks in an earlier row too")
        except ValueError as error:
            raise InputError(path, str(error), line) from None
        if student and (student not in marks or manual != Manual()):
            marks[student] = manual
        elif manual != Manual():
            who = values["student"] or values["id"]
            warnings.append(f"{path.name}, line {line}: nobody here is {who!r}; the row is unused.")
    if _extend(sheet, columns, wanted, [s for s in students if s not in marks]):
        atomic.write(path, sheet.to_bytes())
    return dict.fromkeys(students, Manual()) | marks, warnings


def _header_row(rows: list[list[str]]) -> int | None:
    found = (i for i, row in enumerate(rows) if len(row) > 1 and "student" in map(folded, row))
    return next(found, None)


def _columns(path: Path, sheet: Sheet, wanted: list[str]) -> tuple[dict[str, int], list[str]]:
    names = {_words(name): name for name in wanted} | {folded(name): name for name in wanted}
    columns, warnings = {}, []
    for index, heading in enumerate(sheet.header):
        name = names.get(folded(heading)) or names.get(_words(heading))
        if name in columns:
            raise InputError(path, f"has two columns named {name!r}", sheet.top + 1)
        if name:
            columns[name] = index
        elif any(number(cell(row, index)) is not None for _, row in sheet.body()):
            warnings.append(f"{path.name}: the assignment has no {heading!r}; it is not counted.")
    return columns, warnings


def _words(heading: str) -> str:
    return folded(heading.replace("_", " ").replace("-", " "))


def _owner(
    values: dict[str, str], by_name: dict[str, list[Student]], by_id: dict[str, list[Student]]
) -> Student | None:
    found = by_id.get(folded(values["id"])) if values["id"] else None
    # An id that fits nobody is somebody else's, even if a student here has the same name.
    if not found:
        namesakes = by_name.get(folded(values["student"]), [])
        found = [s for s in namesakes if not (s.id and values["id"])]
    if len(found) > 1:
        exact = [s for s in found if values["student"] in (s.name, inert(s.name))]
        found = [s for s in exact if s.id == values["id"]] or exact or found
    if len(found) > 1:
        raise ValueError(f"{len(found)} students are called {values['student']!r}; give the id")
    return found[0] if found else None


def _manual(values: dict[str, str], limits: dict[str, float]) -> Manual:
    if values["version"] and number(values["version"]) != 1:
        raise ValueError(f"version: this optcheck reads version 1, not {values['version']!r}")
    numbers = {}
    for name in (*limits, "days_late", "adjustment"):
        if not values[name]:
            continue
        if (value := number(values[name])) is None:
            raise ValueError(f"{name}: {values[name][:40]!r} is not a number")
        if value < 0 and name != "adjustment":
            raise ValueError(f"{name}: {values[name]} is negative")
        if value > limits.get(name, value):
            most = f"{spelt(limits[name])}; give extra points under adjustment"
            raise ValueError(f"{name}: {values[name]} is over the maximum of {most}")
        numbers[name] = value
    days_late, adjustment = numbers.pop("days_late", None), numbers.pop("adjustment", 0.0)
    return Manual(numbers, days_late, adjustment, values["comment"])


def _extend(
    sheet: Sheet, columns: dict[str, int], wanted: list[str], newcomers: list[Student]
) -> bool:
    absent = [name for name in wanted if name not in columns]
    for name in absent:
        columns[name] = len(sheet.header)
        sheet.header.append(inert(name))
    for student in newcomers:
        sheet.rows.append(row := [""])
        put(row, columns["student"], inert(student.name))
        put(row, columns["id"], inert(student.id))
    for _, row in sheet.body():
        put(row, columns["version"], "1")
        row += [""] * (len(sheet.header) - len(row))
    return bool(absent or newcomers)
