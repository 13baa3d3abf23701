"""Numbers in CSV, TSV or plain text.

Nothing is guessed here. The text is read in every dialect, and each reading that succeeds is
returned, for the expected shape to choose from.
"""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from ..errors import InputError
from ..phrases import count
from .display import layouts
from .grid import BLANKS, Grid, Misfit, read_grid
from .layout import Layout
from .numbering import Frame, frames, header_of
from .printed import looks_printed
from .text import Lines
from .value import Reading, Value, of_word

_DECLARED = re.compile(r'"?sep=([^\w"])"?[;,]*\s*', re.IGNORECASE)
_WORD = re.compile(r'\s*"?(?!(nan|inf|infinity)\b)([A-Za-z_]+|(?=\[\s*\]))(\[\s*\])?"?\s*', re.I)
_TWO_NAMES = re.compile(r"[^\s,]+,[^\s,]+|,[^,]+")
_PRINTED = ". If pandas or R printed this, save it with to_csv or write.csv"
_SEPARATORS = (";", "\t", "|", ",", BLANKS)


def read_table(source: str, lines: Lines, *, numbered: bool = True) -> Value:
    """`numbered` is whether the rows and columns may be numbered, as they are not when typed."""
    if len(lines) == 1 and (word := _WORD.fullmatch(lines[0][1])):
        return of_word(source, word[2])
    if declared := _DECLARED.fullmatch(lines[0][1]):
        found = [replace(layout, separator=declared[1]) for layout in layouts(source, lines[1:])]
    else:
        found = layouts(source, lines)
    return read_layouts(source, found if numbered else [replace(x, bare=True) for x in found])


def read_layouts(source: str, found: list[Layout]) -> Value:
    readings: list[Reading] = []
    spare: list[Reading] = []
    misfits: list[Misfit] = []
    for layout in found:
        for reading, likely in _in_each_dialect(layout, misfits):
            (readings if likely else spare).append(reading)

    distinct: list[Reading] = []
    for reading in sorted(readings, key=lambda reading: (reading.rank, len(reading.notes))):
        if not any(np.array_equal(reading.array, r.array, equal_nan=True) for r in distinct):
            distinct.append(reading)
    value = Value(source, tuple(distinct), spare=tuple(spare))
    # The dialect that got furthest is the one that was meant.
    misfit = max(misfits, key=lambda misfit: misfit.progress, default=None)
    if misfit is None or (distinct and not _rivals(misfit, distinct[0])):
        return value
    return replace(value, fault=InputError(source, misfit.cause, misfit.line))


def _in_each_dialect(layout: Layout, misfits: list[Misfit]) -> Iterator[tuple[Reading, bool]]:
    tabbed = False
    for separator, decimal in _dialects(layout.rows, layout.separator):
        if separator == BLANKS and (tabbed or _has_empty_cell(layout.rows, misfits)):
            continue
        try:
            grid = read_grid(layout.rows, separator, decimal)
            yield from _readings(grid, layout, separator, decimal)
            # Between tabs, a blank is part of a name or of a number.
            tabbed |= separator == "\t" and all("\t" in line.strip() for line in grid.ends)
        except Misfit as failure:
            hint = _PRINTED if separator == BLANKS and looks_printed(layout.rows) else ""
            misfits.append(Misfit(failure.cause + hint, failure.line, failure.progress))


def _rivals(misfit: Misfit, reading: Reading) -> bool:
    """The lines `1,2` and `3` may be a column, or a matrix with a short row."""
    return min(reading.array.shape) == 1 and misfit.progress > reading.array.size / 2 > 0.5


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
    grid: Grid, layout: Layout, separator: str, decimal: str
) -> Iterator[tuple[Reading, bool]]:
    """Each with whether it is likely enough to be taken for its shape."""
    array, written = np.concatenate(grid.blocks), grid.written
    grid.blocks.clear()
    notes, rank = list(layout.notes), layout.rank
    header = list(layout.header) or header_of(grid, array.shape[1])
    # A header such as `i,x` shows that the comma separates.
    if decimal == ",":
        notes.append("decimal commas")
        if array.shape[1] == 1 and not layout.separator and _TWO_NAMES.fullmatch(" ".join(header)):
            raise Misfit("has two names above one column", None, 0)
    elif separator == "," and _TWO_NAMES.fullmatch(",".join(header)):
        rank -= 1
    if grid.group_marks:
        notes.append("thousands separators")
        rank += " " in grid.group_marks and array.shape[1] == 1
        _require_groups(grid, separator, array, bool(layout.separator))
    if layout.power:
        written = [[_scaled(word, layout.power) for word in row] for row in written]
        complete = len(written) == len(array)
        array = np.array(written, float) if complete else array * float(f"1e{layout.power}")
        notes.append(f"a common factor of 1e{layout.power}")
    notes += _skipped(grid)

    labels = layout.labels or grid.labels
    for frame in [Frame()] if layout.bare else frames(array, grid, header, separator):
        words = [word for row in written[frame.top :] for word in row[frame.left :]]
        reading = Reading(
            array[frame.top :, frame.left :],
            (*notes, *frame.notes),
            rank + frame.rank,
            words,
            labels[frame.top :],
            cut=frame.cut,
            doubt=layout.doubt,
        )
        yield reading, frame.likely


def _skipped(grid: Grid) -> Iterator[str]:
    if grid.titles:
        first, last = grid.titles[0][0], grid.titles[-1][0]
        lines = f"line {first}" if first == last else f"lines {first} to {last}"
        yield f"{lines} skipped as a heading"
    if grid.labels:
        yield "column 1 skipped as names"
    if grid.gaps:
        yield f"{count(grid.gaps, 'empty row')} skipped"


def _require_groups(grid: Grid, separator: str, array: NDArray[np.float64], declared: bool) -> None:
    """Beside 2.5, a 1,234 may as well be a slip of the hand, unless quotes protect its comma."""
    if grid.proves_groups or separator == "," or not grid.group_marks & {".", ","}:
        return
    semicolons = separator == ";" and (declared or array.shape[1] > 1)
    pointed = any("." in "".join(row) for row in grid.written) or (np.modf(array)[0] > 0).any()
    if semicolons or "." in grid.group_marks or pointed:
        cause = "mixes decimal points and commas, or has thousands separators; remove those"
        raise Misfit(cause, None, 2 * array.size)


def _scaled(word: str, power: int) -> str:
    """In text, so that the digits shown stay the digits known."""
    digits, _, exponent = word.lower().partition("e")
    return f"{digits}e{int(exponent or 0) + power}" if digits[-1] not in "nfy" else word
