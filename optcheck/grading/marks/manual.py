"""manual.csv, version 1: what the teacher enters. It is added to, and never overwritten."""

import codecs
import csv
import difflib
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from ... import atomic
from ...errors import InputError
from ...phrases import listed
from ..assignment import Assignment
from ..intake import Student
from ..teacher_files.decoding import AS_UTF8, Text
from ..teacher_files.sheet import Sheet, cell, folded, inert, number, put, read_sheet, spelt

_TABLES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xlsb", ".xls", ".ods", ".numbers")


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
    sheet = _read(path, students)
    columns, warnings = _columns(path, sheet, wanted)
    _require_no_row_in_a_cell(sheet, columns, students)
    owner_of = _finder(students)
    marks: dict[Student, Manual] = {}
    for line, row in sheet.body():
        if any(cell(row, i) for i in range(len(sheet.header), len(row))):
            cause = "has more cells than the header; is a decimal comma or a comment unquoted?"
            raise InputError(path, cause, line)
        values = {name: cell(row, columns.get(name)) for name in wanted}
        try:
            manual = _manual(values, limits)
            student = owner_of(values["student"], values["id"])
            if manual != Manual() and student and marks.get(student, Manual()) != Manual():
                raise ValueError(f"{student} has marks in an earlier row too")
        except ValueError as error:
            raise InputError(path, str(error), line) from None
        if student and (student not in marks or manual != Manual()):
            marks[student] = manual
        elif manual != Manual():
            who = values["student"] or values["id"]
            warnings.append(f"{path.name}, line {line}: nobody here is {who!r}; the row is unused.")
    warnings += _extend(sheet, columns, wanted, [s for s in students if s not in marks])
    return dict.fromkeys(students, Manual()) | marks, [*warnings, *_unread_namesakes(path)]


def _read(path: Path, students: Sequence[Student]) -> Sheet:
    if path.exists():
        names = (student.name for student in students)
        return read_sheet(path, _header_row, "has no header row with the column 'student'", names)
    if path.is_symlink():
        # A shared drive may be away, and its marks must not be taken for none.
        raise InputError(path, f"is a link to {path.readlink()}, which is not there")
    return Sheet([[]], text=Text("", mark=codecs.BOM_UTF8), path=path)


def _unread_namesakes(path: Path) -> Iterator[str]:
    """What a spreadsheet or a shared drive saves in place of the file."""
    for other in sorted(path.parent.iterdir()):
        alike = other.name.lower().startswith(path.stem) and other.suffix.lower() in _TABLES
        if alike and other.exists() and not other.samefile(path):
            yield f"{other.name} is not read. If it holds marks, save it as CSV, named {path.name}."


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
        elif (meant := _meant(heading, names)) and any(cell(r, index) for _, r in sheet.body()):
            unread = f"{path.name}: the column {heading!r} is not read"
            warnings.append(f"{unread}. Did you mean {meant!r}?")
    return columns, warnings


def _meant(heading: str, names: dict[str, str]) -> str | None:
    spellings = names | {"feedback": "comment"}
    near = difflib.get_close_matches(_words(heading), spellings, n=1, cutoff=0.75)
    return spellings[near[0]] if near else None


def _words(heading: str) -> str:
    return folded(heading.replace("_", " ").replace("-", " "))


def _finder(students: Sequence[Student]) -> Callable[[str, str], Student | None]:
    """A function from a row's name and id to its student."""
    by_name, by_id, by_former = defaultdict(list), defaultdict(list), defaultdict(list)
    for known in students:
        by_name[folded(known.name)].append(known)
        by_id[folded(known.id)].append(known)
        for name in {folded(name) for name, _ in known.former}:
            by_former[name].append(known)

    def owner_of(name: str, ident: str) -> Student | None:
        renamed = [s for s in by_former.get(folded(name), []) if s.was_listed_as(name, ident)]
        if len(renamed) == 1:
            return renamed[0]
        found = by_id.get(folded(ident)) if ident else None
        # An id that fits nobody is somebody else's, even if a student here has the same name.
        if not found:
            found = [s for s in by_name.get(folded(name), []) if not (s.id and ident)]
        if len(found) > 1:
            exact = [s for s in found if name in (s.name, inert(s.name))]
            found = [s for s in exact if s.id == ident] or exact or found
        if len(found) > 1:
            raise ValueError(f"{len(found)} students are called {name!r}; give the id")
        return found[0] if found else None

    return owner_of


def _require_no_row_in_a_cell(
    sheet: Sheet, columns: dict[str, int], students: Sequence[Student]
) -> None:
    """An open quote is valid CSV once a stray one closes it, or a spreadsheet has saved it."""
    numeric = [index for name, index in columns.items() if name not in ("student", "id", "comment")]
    ids_by_name = defaultdict(set)
    for student in students:
        ids_by_name[folded(student.name)].add(folded(student.id))

    def is_row(line: str) -> bool:
        row = next(csv.reader([line], delimiter=sheet.delimiter), [])
        if len(row) < 2 or any(cell(row, i) and number(cell(row, i)) is None for i in numeric):
            return False
        if len(row) == len(sheet.header) and cell(row, columns.get("version")) == "1":
            return True
        name, ident = cell(row, columns["student"]), cell(row, columns.get("id"))
        idents = ids_by_name.get(folded(name), ())
        return bool(idents) and (not ident or folded(ident) in idents)

    for position, row in sheet.body():
        for column, text in enumerate(row):
            if swallowed := next(filter(is_row, text.splitlines()[1:]), None):
                cause = f'a quote (") opens here, and takes in the row {swallowed[:40]!r}'
                advice = "close it before that row, or reword the comment"
                raise InputError(sheet.path, f"{cause}; {advice}", sheet.line_of(position, column))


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
) -> list[str]:
    """Add columns and rows to the file, as far as its encoding can spell them. Returns warnings."""
    absent = [name for name in wanted if name not in columns]
    unspelt = [text for text in (*absent, *map(str, newcomers)) if not sheet.can_spell(text)]
    absent = [name for name in absent if name not in unspelt]
    newcomers = [student for student in newcomers if str(student) not in unspelt]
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
    if absent or newcomers:
        data = sheet.to_bytes()
        # Without the mark, Excel would take the first letters beyond ASCII for its own code page.
        plain = sheet.text == Text(sheet.text.content) and sheet.text.content.isascii()
        atomic.amend(sheet.path, codecs.BOM_UTF8 + data if plain and not data.isascii() else data)
    warning = (
        f"{sheet.path.name} is in {sheet.text.encoding}, which cannot spell {listed(unspelt, 3)}. "
        f"To have that added, {AS_UTF8}, and grade again."
    )
    return [warning] if unspelt else []
