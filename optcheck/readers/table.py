"""Numbers in CSV, TSV or plain text.

Nothing is guessed here. The text is read in every dialect, and each reading that succeeds is
returned, for the expected shape to choose from.
"""

import re
from collections.abc import Iterator

import numpy as np

from ..errors import InputError
from .display import Layout, layouts
from .grid import BLANKS, Grid, Misfit, read_grid
from .text import Lines
from .value import Reading, Value, of_word

_DECLARED = re.compile(r'"?sep=([^\w"])"?[;,]*\s*', re.IGNORECASE)
_WORD = re.compile(r'\s*"?(?!(nan|inf|infinity)\b)([A-Za-z_]+|(?=\[\s*\]))(\[\s*\])?"?\s*', re.I)
_INDEX = re.compile(r"(index|idx|id|i|no|nr|lp|l\.p|№|¹|row|unnamed: 0)\.?", re.IGNORECASE)
_TWO_NAMES = re.compile(r"[^\s,]+,[^\s,]+")
_SEPARATORS = (";", "\t", "|", ",", BLANKS)


def read_table(source: str, lines: Lines) -> Value:
    if len(lines) == 1 and (word := _WORD.fullmatch(lines[0][1])):
        return of_word(source, word[2])
    declared = _DECLARED.fullmatch(lines[0][1])
    readings: list[Reading] = []
    misfits: list[Misfit] = []
    for layout in layouts(source, lines[1:] if declared else lines):
        dialects = _dialects(layout.rows, declared[1] if declared else None)
        for separator, decimal in dialects:
            if separator == BLANKS and _has_empty_cell(layout.rows, misfits):
                continue
            try:
                grid = read_grid(layout.rows, separator, decimal)
                readings += _readings(grid, layout, separator, decimal, bool(declared))
            except Misfit as failure:
                misfits.append(failure)

    distinct: list[Reading] = []
    for reading in sorted(readings, key=lambda reading: (reading.rank, len(reading.notes))):
        if not any(np.array_equal(reading.array, r.array, equal_nan=True) for r in distinct):
            distinct.append(reading)
    # The dialect that got furthest is the one that was meant.
    misfit = max(misfits, key=lambda misfit: misfit.progress, default=None)
    if misfit is None or (distinct and not _rivals(misfit, distinct[0])):
        return Value(source, tuple(distinct))
    return Value(source, tuple(distinct), fault=InputError(source, misfit.cause, misfit.line))


def _rivals(misfit: Misfit, reading: Reading) -> bool:
    """The lines `1,2` and `3` may be a column, or a matrix with a short row."""
    return reading.array.shape[1] == 1 and misfit.progress > reading.array.size / 2 > 0.5


def _dialects(rows: Lines, declared: str | None) -> list[tuple[str, str]]:
    def has(mark: str) -> bool:
        return any(mark in line for _, line in rows)

    separators = [declared]
    if not declared:
        separators = [mark for mark in _SEPARATORS if has(mark) or (mark == BLANKS and has("\t"))]
        # Without semicolons to cut at, that dialect reads a single column.
        separators += [";"] * (";" not in separators)
    return [
        (separator, decimal)
        for separator in separators
        for decimal in (".," if has(",") and (separator != "," or has('"')) else ".")
        if separator
    ]


def _has_empty_cell(rows: Lines, misfits: list[Misfit]) -> bool:
    """Whether two tabs in a row are a gap in a table, which splitting at blanks would close."""
    tabs = {line.count("\t") for _, line in rows} - {0}
    return len(tabs) == 1 and any(misfit.cause.endswith("is empty") for misfit in misfits)


def _readings(
    grid: Grid, layout: Layout, separator: str, decimal: str, declared: bool
) -> Iterator[Reading]:
    array, written = np.array(grid.rows), grid.written
    notes, rank = [], layout.rank
    header = grid.titles[-1][1] if grid.titles else []
    # A header such as `i,x` shows that the comma separates.
    if decimal == ",":
        notes.append("decimal commas")
        if array.shape[1] == 1 and not declared and _TWO_NAMES.fullmatch(" ".join(header)):
            return
    elif separator == "," and _TWO_NAMES.fullmatch(",".join(header)):
        rank -= 1
    if grid.group_marks:
        notes.append("thousands separators")
        rank += " " in grid.group_marks and array.shape[1] == 1
        _require_groups(grid, separator, declared)
    if layout.power:
        written = [[_scaled(word, layout.power) for word in row] for row in written]
        complete = len(written) == len(array)
        array = np.array(written, float) if complete else array * 10.0**layout.power
        notes.append(f"a common factor of 1e{layout.power}")
    if grid.titles:
        first, last = grid.titles[0][0], grid.titles[-1][0]
        lines = f"line {first}" if first == last else f"lines {first} to {last}"
        notes.append(f"{lines} skipped as a heading")
    if grid.labels:
        notes.append("column 1 skipped as names")

    for top, left, doubt in _frames(grid, header):
        cuts = ["row 1 skipped as column numbers"] * top + ["column 1 skipped as an index"] * left
        words = [word for row in written[top:] for word in row[left:]]
        yield Reading(array[top:, left:], (*notes, *cuts), rank + doubt, words, grid.labels)


def _require_groups(grid: Grid, separator: str, declared: bool) -> None:
    """Beside 2.5, a 1,234 may as well be a slip of the hand, unless quotes protect its comma."""
    if grid.proves_groups or separator == "," or not grid.group_marks & {".", ","}:
        return
    semicolons = separator == ";" and (declared or len(grid.rows[0]) > 1)
    if semicolons or "." in grid.group_marks or any("." in "".join(row) for row in grid.written):
        cause = "mixes decimal points and commas, or has thousands separators; remove those"
        raise Misfit(cause, None, 2 * len(grid.rows) * len(grid.rows[0]))


def _frames(grid: Grid, header: list[str]) -> Iterator[tuple[int, int, int]]:
    """How many rows and columns may be mere numbering, and how doubtful each cut is."""
    height, width = len(grid.rows), len(grid.rows[0])
    column = np.array([row[0] for row in grid.rows])
    indexed = width > 1 and not grid.labels and all(row[0].isdigit() for row in grid.written)
    if indexed and len(header) == width and not header[0]:
        yield 0, 1, 0
        return
    counts = indexed and height > 1 and column[0] in (0, 1) and (np.diff(column) == 1).all()
    announced = counts and len(header) == width and bool(_INDEX.fullmatch(header[0]))
    yield 0, 0, int(announced)
    # Whole numbers beside the count would as likely be a matrix of the wrong size.
    fractional = any(not word.lstrip("-").isdigit() for row in grid.written for word in row)
    if counts and (header or fractional):
        yield 0, 1, 0 if announced else 2
    numbered = grid.written[0] == [str(k) for k in range(width)]
    if numbered and height > 1 and not header and (fractional or width > 2):
        yield 1, 0, 2


def _scaled(word: str, power: int) -> str:
    """In text, so that the digits shown stay the digits known."""
    digits, _, exponent = word.lower().partition("e")
    return f"{digits}e{int(exponent or 0) + power}" if digits[-1] not in "nfy" else word
