"""Read rows of text as a matrix, given the separator and the decimal mark."""

import csv
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import chain, islice

import numpy as np
from numpy.typing import NDArray

from .cells import complaint, is_number, is_text, spelling
from .text import Lines

BLANKS = " "
# Digits are kept for answers, which are far smaller than this.
_MOST_WRITTEN = 10**6
# A whole row of ordinary numbers is matched at once, which is what makes large files quick.
_PLAIN = {
    mark: re.compile(
        rf"(?:[+-]?[0-9]++(?:[{mark}][0-9]*+)?(?:[eE][+-]?[0-9]{{1,4}}+)?(?:;(?!$)|$))++"
    )
    for mark in ".,"
}
_PROSE = re.compile(r"\s[^\W\d]{4}")

Row = tuple[int, list[str]]


class Misfit(Exception):
    """The text is no table of this dialect. `progress` counts the cells that were."""

    def __init__(self, cause: str, line: int | None, progress: int) -> None:
        self.cause, self.line, self.progress = cause, line, progress


@dataclass
class Grid:
    rows: list[NDArray[np.float64]] = field(default_factory=list)
    titles: list[Row] = field(default_factory=list)
    labels: list[str] = field(default_factory=list)
    written: list[list[str]] = field(default_factory=list)
    group_marks: set[str] = field(default_factory=set)
    proves_groups: bool = False
    """Whether a cell such as 1.234,5 shows that its first mark is not the decimal one."""


def read_grid(lines: Lines, separator: str, decimal: str) -> Grid:
    last = [cells for _, cells in islice(_rows(lines[::-1], separator), 2)]
    if not last:
        raise Misfit("has no numbers", None, 0)
    margin = 0
    if not last[0][0]:
        numeric = (cells for _, cells in _rows(lines, separator) if any(map(is_number, cells)))
        margin = min((next(k for k, cell in enumerate(row) if cell) for row in numeric), default=0)
    model = _trimmed(last[0][margin:])
    named = [len(row) > margin + 1 and is_text(row[margin]) for row in last]
    labelled = named[0] and (all(named) or not any(map(is_number, last[-1])))

    grid, rows = Grid(), _rows(lines, separator)
    for number, cells in rows:
        if not _is_title(cells, margin, len(model), labelled):
            _fill(grid, chain([(number, cells)], rows), margin, labelled, decimal)
            _require_columns(grid, cells[margin:], len(model), number)
            return grid
        grid.titles.append((number, _trimmed(cells[margin:])))
    shown = " ".join(last[0])[:40]
    raise Misfit(f"has no row of numbers; its last line is {shown!r}", None, 0)


def _require_columns(grid: Grid, first: list[str], width: int, line: int) -> None:
    """Empty cells at the end of every row are nothing, unless they have a heading."""
    if grid.titles and 1 < width < len(header := grid.titles[-1][1]) <= len(first) and all(header):
        cause = f"row 1, column {width + 1}, under {header[width][:40]!r}, is empty"
        raise Misfit(cause, line, len(grid.rows) * width)


def _rows(lines: Lines, separator: str) -> Iterator[Row]:
    for number, line in lines:
        if separator != ";":
            line = line.rstrip("; ")
        if separator == BLANKS:
            line = line.replace("\t", " ").strip()
        if '"' in line:
            try:
                cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
            except csv.Error:
                cells = [line]
        else:
            cells = line.split(separator)
            cells = list(filter(None, cells)) if separator == BLANKS else cells
        if any(cells := list(map(str.strip, cells))):
            yield number, cells


def _trimmed(cells: list[str]) -> list[str]:
    end = len(cells)
    while end and not cells[end - 1]:
        end -= 1
    return cells[:end]


def _is_title(cells: list[str], margin: int, width: int, labelled: bool) -> bool:
    """A row of names is one; a row of numbers with a bad cell is not."""
    inner = _trimmed(cells[margin:])
    if not inner or not any(map(str.isalnum, "".join(cells))):
        return True
    # pandas numbers the columns, and leaves the corner above its index empty.
    corner = not inner[0] or (is_text(inner[0]) and not labelled)
    if corner and inner[1:] == [str(k) for k in range(width - 1)]:
        return True
    if len(inner) > width > 1 and all(map(is_number, inner[-width:])):
        return False
    if len(inner) != width:
        worded = any(is_text(cell) or _PROSE.search(cell) for cell in cells)
        return worded and (is_text(cells[0]) or not _mostly_numbers(inner))
    data = inner[labelled:]
    return any(map(is_text, data)) and not _mostly_numbers(data)


def _mostly_numbers(cells: list[str]) -> bool:
    return 2 * sum(map(is_number, cells)) + is_number(cells[0]) > len(cells)


def _fill(grid: Grid, rows: Iterator[Row], margin: int, labelled: bool, decimal: str) -> None:
    top, first = next(rows)
    start, width = margin + labelled, len(_trimmed(first))
    for count, (number, cells) in enumerate(chain([(top, first)], rows)):
        row, progress = f"row {count + 1}", count * width
        if labelled:
            grid.labels.append(cells[margin])
            if is_number(cells[margin]):
                raise Misfit(f"{row} has no name in column 1, as the last row has", number, 0)
        cells = cells[: max(width, len(_trimmed(cells)))]
        words = _words(grid, cells[start:], decimal)
        if (column := start + len(words)) < len(cells):
            cause = f"{row}, column {column + 1} {complaint(cells[column], decimal)}"
            raise Misfit(cause, number, progress + len(words))
        if width < len(cells) <= len(first):
            raise Misfit(f"row 1, column {width + 1} is empty", top, progress + len(words))
        if len(cells) != width:
            fate = "is missing" if len(cells) < width else "is one too many"
            cause = f"{row}, column {min(len(cells), width) + 1} {fate}"
            cause += f": this row has length {len(cells)}, and row 1 has length {width}"
            raise Misfit(cause, number, progress + len(words))
        grid.rows.append(np.array(words, float))
        if progress < _MOST_WRITTEN:
            grid.written.append(words)


def _words(grid: Grid, cells: list[str], decimal: str) -> list[str]:
    """The cells as Python spells numbers, up to the first that is none."""
    if _PLAIN[decimal].fullmatch(joined := ";".join(cells)) and joined.count(";") < len(cells):
        return joined.replace(",", ".").split(";")
    words = []
    for cell in cells:
        if not (found := spelling(cell, decimal)):
            break
        word, mark = found
        words.append(word)
        if mark:
            grid.group_marks.add(mark)
            grid.proves_groups |= mark in ".," and (decimal in cell or cell.count(mark) > 1)
    return words
