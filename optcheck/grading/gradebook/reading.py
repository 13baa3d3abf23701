"""Finding the students and the grade column in an exported gradebook."""

from collections import Counter
from dataclasses import replace
from pathlib import Path

from ...errors import InputError
from ..teacher_files.sheet import cell, number, read_sheet
from . import canvas, moodle
from .model import Gradebook


def read_gradebook(path: Path, column: str | None, title: str, drafts: bool = False) -> Gradebook:
    """`column` is the header of the grades. Without it, Canvas's is looked for under `title`."""
    wanted = "is not a Moodle grading worksheet or a Canvas gradebook, saved as CSV"
    sheet = read_sheet(path, _header_row, wanted)
    for line, row in sheet.body():
        if any(cell(row, i) for i in range(len(sheet.header), len(row))):
            raise InputError(path, "has more cells than the header", line)
    if canvas.is_header(sheet.header):
        book = canvas.read(path, sheet, column, title)
    else:
        book = moodle.read(path, sheet, column)
    # A maximum that is misread would put a grade on the wrong scale.
    for entry in book.entries if any(number(entry.maximum) for entry in book.entries) else ():
        if (number(entry.maximum) or 0) <= 0:
            cause = f"the maximum grade of {entry.student} is {entry.maximum!r}"
            raise InputError(path, f"{cause}, which is not a positive number")
    for ident, rows in Counter(student.id for student in book.students).items():
        if rows > 1:
            raise InputError(path, f"has {rows} rows for the id {ident}; export it again")
    return replace(book, drafts=drafts)


def _header_row(rows: list[list[str]]) -> int | None:
    """Canvas's by its words. Moodle's is the last with any text above the first participant."""
    above = None
    for index, row in enumerate(rows):
        if canvas.is_header(row):
            return index
        if sum(bool(text.strip()) for text in row) > 2:
            if above is not None and moodle.participant(row, rows[above]):
                return above
            above = index
    return None
