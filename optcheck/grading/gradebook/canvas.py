"""Canvas's gradebook: as it is exported, and as it may safely be imported."""

import re
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from ...errors import InputError
from ..intake import Student
from ..teacher_files.decoding import Text
from ..teacher_files.sheet import Sheet, cell, folded, number
from .model import Entry, Gradebook

_ASSIGNMENT = re.compile(r"(.*\S)\s*\((\d+)\)", re.DOTALL)
_FORMULA = re.compile(r'^="(.*)"$')
# The importer wants them in this order, and takes a column of any other name for an assignment.
_IDENTITY = (
    *("Student", "LastName", "FirstName", "ID", "SIS User ID", "SIS Login ID"),
    *("Integration ID", "Root Account", "Section"),
)


def is_header(header: list[str]) -> bool:
    names = set(map(folded, header))
    return "id" in names and ("student" in names or {"lastname", "firstname"} <= names)


def read(path: Path, sheet: Sheet, column: str | None, title: str) -> Gradebook:
    headers = [folded(heading) for heading in sheet.header]
    assignments = {
        index: (heading, *match.groups())
        for index, heading in enumerate(headers)
        if (match := _ASSIGNMENT.fullmatch(heading))
    }
    found = [index for index, names in assignments.items() if folded(column or title) in names]
    if not column and len(assignments) == 1:
        found = list(assignments)
    if len(found) != 1:
        known = ", ".join(repr(sheet.header[index]) for index in assignments) or "none"
        raise InputError(path, f"name the assignment to fill with --column; it has {known}")
    names = [headers.index(h) for h in ("student", "lastname", "firstname") if h in headers]
    logins = [i for i, heading in enumerate(headers) if heading.startswith("sis ")]
    maximum, entries = "", []
    for line, row in sheet.body():
        name = ", ".join(cell(row, index) for index in names)
        if text := cell(row, headers.index("id")):
            if not (ident := _whole(text)).isdigit():
                raise InputError(path, f"the ID {text!r} is not a whole number", line)
            aliases = tuple(cell(row, index) for index in logins)
            entries.append(Entry(Student(name, ident), row, aliases, maximum))
        elif not entries and number(cell(row, found[0])) is not None:
            maximum = cell(row, found[0])
    return Gradebook(path, "Canvas", sheet, found[0], entries)


def for_import(book: Gradebook, marks: Mapping[Student, str]) -> Sheet:
    """The identity columns and the graded one, in the rows of those who have a mark.

    Canvas takes each cell that differs from its own for a change, and an empty one too. So any
    other cell would undo what was entered since the export.
    """
    places = {folded(heading): i for i, heading in reversed(list(enumerate(book.sheet.header)))}
    identity = [name for name in _IDENTITY if folded(name) in places or name == "Section"]
    rows = [[*identity, book.sheet.header[book.column].strip()]]
    if book.entries and book.entries[0].maximum:
        rows.append(["    Points Possible", *[""] * (len(identity) - 1), book.entries[0].maximum])
    for entry in (entry for entry in book.entries if entry.student in marks):
        cells = {name: cell(entry.row, places.get(folded(name))) for name in identity}
        # Canvas would read a spreadsheet's 1,234 as user 1.
        cells["ID"] = entry.student.id
        rows.append([*cells.values(), marks[entry.student]])
    # It reads only UTF-8, with commas or semicolons.
    text = book.sheet.text if book.sheet.text.encoding == "utf-8" else Text("")
    delimiter = ";" if book.sheet.delimiter == ";" else ","
    return replace(book.sheet, rows=rows, top=0, delimiter=delimiter, text=text)


def _whole(text: str) -> str:
    """An id, also after a spreadsheet has dressed it as a number."""
    return re.sub(r"[.,]0{1,2}$|[\s,.']", "", _FORMULA.sub(r"\1", text))
