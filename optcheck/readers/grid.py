"""Read rows of text as a matrix, given the separator and the decimal mark."""

import csv
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import islice, takewhile

import numpy as np
from numpy.typing import NDArray

from .cells import complaint, counts, is_date, is_label, is_number, is_text, spelling
from .text import MAX_DIMENSION, Lines

BLANKS = " "
# Cells to read at once. The first block keeps its digits, and is larger than any rounded answer.
_BLOCK = 20_000
# A whole row of ordinary numbers is matched at once.
_PLAIN = {
    mark: re.compile(
        rf"(?:[+-]?[0-9]++(?:[{mark}][0-9]*+)?(?:[eE][+-]?[0-9]{{1,4}}+)?(?:;(?!$)|$))++"
    )
    for mark in ".,"
}
# csv would read "1",5 as the one cell 1,5 where the comma is no separator.
_QUOTE_AND_COMMA = re.compile(r'\s*"[^"]*",')
_PROSE = re.compile(r"\s[^\W\d]{4}")

Row = tuple[int, list[str]]


class Misfit(Exception):
    """The text is no table of this dialect. `progress` counts the cells that were."""

    def __init__(self, cause: str, line: int | None, progress: int) -> None:
        self.cause, self.line, self.progress = cause, line, progress


@dataclass
class Grid:
    blocks: list[NDArray[np.float64]] = field(default_factory=list)
    """Of rows, from the top down."""
    titles: list[Row] = field(default_factory=list)
    labels: list[str] = field(default_factory=list)
    written: list[list[str]] = field(default_factory=list)
    """The first rows, with their digits."""
    ends: tuple[str, str] = ("", "")
    """The first line of numbers and the last, as they stand in the file."""
    gaps: int = 0
    """How many rows of empty cells stand between others."""
    group_marks: set[str] = field(default_factory=set)
    proves_groups: bool = False
    """Whether a cell such as 1.234,5 shows that its first mark is not the decimal one."""


@dataclass(frozen=True)
class _Shape:
    """What the first row of numbers sets for the others."""

    separator: str
    decimal: str
    margin: int
    labelled: bool
    first: Row
    width: int


def read_grid(lines: Lines, separator: str, decimal: str) -> Grid:
    ending = list(islice(_rows(reversed(lines), separator), 2))
    if not (last := [cells for _, cells in ending]):
        raise Misfit("has no numbers", None, 0)
    margin = 0
    if not last[0][0]:
        numeric = (cells for _, cells in _rows(lines, separator) if any(map(is_number, cells)))
        margin = min((next(k for k, cell in enumerate(row) if cell) for row in numeric), default=0)
    model = _trimmed(last[0][margin:])
    named = [len(row) > margin + 1 and is_label(row[margin]) for row in last]
    labelled = named[0] and (all(named) or not any(map(is_number, last[-1])))
    if len(model) - labelled > MAX_DIMENSION:
        cause = f"has a row that exceeds the limit of {MAX_DIMENSION} columns"
        raise Misfit(cause, ending[0][0], len(model))

    grid = Grid()
    for k, entry in enumerate(lines):
        for number, cells in _rows([entry], separator):
            # 1, 2 above rows of three is a short row, unless those rows are numbered from 1 too.
            numbered = len(lines) - k > 2 and model[:1] == [str(len(lines) - k - 1)]
            from_one = numbered and len(cells) == len(model) - 1 and counts(cells, 1)
            if from_one or _is_title(cells, margin, len(model), labelled):
                title = _trimmed(cells[margin:])
                # If the header's last cell is empty, the column without a name is not the first.
                padded = len(title) == len(model) - 1 < len(cells) - margin
                grid.titles.append((number, title + [""] * padded))
                continue
            end = next(j for j in range(len(lines), 0, -1) if lines[j - 1][0] == ending[0][0])
            grid.ends = entry[1], lines[end - 1][1]
            width = len(_trimmed(cells))
            _fill(
                grid,
                lines[k:end],
                _Shape(separator, decimal, margin, labelled, (number, cells), width),
            )
            _require_columns(grid, cells[margin:], len(model), number)
            return grid
    shown = " ".join(last[0])[:40]
    raise Misfit(f"has no row of numbers; its last line is {shown!r}", None, 0)


def _require_columns(grid: Grid, first: list[str], width: int, line: int) -> None:
    """Empty cells at the end of every row are nothing, unless they have a heading."""
    header = grid.titles[-1][1] if grid.titles else []
    if 1 < width < len(header) <= len(first) and all(header[1:]):
        cause = f"row 1, column {width + 1}, under {header[width][:40]!r}, is empty"
        raise Misfit(cause, line, sum(map(len, grid.blocks)) * width)


def _rows(lines: Iterable[tuple[int, str]], separator: str) -> Iterator[Row]:
    for number, line in lines:
        if separator != ";":
            line = line.rstrip("; ")
        if separator == BLANKS:
            line = line.replace("\t", " ").strip()
        if '"' in line and (separator == "," or not _QUOTE_AND_COMMA.match(line)):
            try:
                cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
            except csv.Error:
                cells = [line]
        else:
            cells = line.split(separator)
            cells = list(filter(None, cells)) if separator == BLANKS else cells
        # pandas writes a NaN that is alone in its row as "".
        if any(cells := list(map(str.strip, cells))) or line == '""':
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
        return cells != [""]
    if _numbers_columns(inner, width, labelled):
        return True
    if len(inner) > width > 1 and all(map(is_number, inner[-width:])):
        return False
    if len(inner) != width:
        worded = any(is_text(cell) or _PROSE.search(cell) for cell in cells)
        return worded and (is_text(cells[0]) or not _mostly_numbers(inner))
    data = inner[labelled:]
    return any(map(is_text, data)) and not _mostly_numbers(data)


def _numbers_columns(cells: list[str], width: int, labelled: bool) -> bool:
    """pandas numbers the columns. Above its index it writes a name, an empty cell or none."""
    corner = len(list(takewhile(lambda cell: not cell or is_text(cell), cells)))
    numbers = cells[corner:]
    if len(cells) == width - 1:
        return counts(numbers, 0)
    if len(cells) != width or not corner:
        return False
    if labelled and corner == 1 and cells[0]:  # It may as well be a row with a name.
        return False
    return counts(numbers, 0) or (counts(numbers, 1) and not cells[0])


def _mostly_numbers(cells: list[str]) -> bool:
    return 2 * sum(map(is_number, cells)) + is_number(cells[0]) > len(cells)


def _fill(grid: Grid, lines: Lines, shape: _Shape) -> None:
    step, height = 1 + _BLOCK // max(1, shape.width), 0
    for start in range(0, len(lines), step):
        part = lines[start : start + step]
        # Two rows with their digits tell a header from data, however wide they are.
        first = len(grid.written) < 2
        if first or (block := _plain_block(part, shape)) is None:
            rows = _rows(part, shape.separator)
            words = [_row(grid, row, count, shape) for count, row in enumerate(rows, height)]
            grid.written += words if first else []
            block = np.array(words, float)
        if len(block):
            grid.blocks.append(block)
            height += len(block)
    grid.gaps = len(lines) - height
    if len(grid.labels) > 1 and is_text(grid.labels[-1]) and all(map(is_date, grid.labels[:-1])):
        cause = (
            f"row {height} is called {grid.labels[-1][:40]!r}, unlike the others; is it a total?"
        )
        raise Misfit(cause, lines[-1][0], height * shape.width)


def _plain_block(lines: Lines, shape: _Shape) -> NDArray[np.float64] | None:
    """numpy reads rows of ordinary numbers ten times as fast. None if they are anything else."""
    text = "\n".join(line for _, line in lines)
    ordinary = f'0123456789eE+-" \n{shape.decimal}{shape.separator}'.encode()
    special = shape.margin or shape.labelled or shape.separator == shape.decimal
    if special or text.encode(errors="replace").translate(None, ordinary):
        return None
    rows = text.replace(shape.decimal, ".").split("\n")
    separator = None if shape.separator == BLANKS else shape.separator
    try:
        block = np.loadtxt(rows, delimiter=separator, comments=None, quotechar='"', ndmin=2)
    except ValueError:
        return None
    return block if block.shape == (len(lines), shape.width) else None


def _row(grid: Grid, row: Row, count: int, shape: _Shape) -> list[str]:
    """The numbers of the row that follows `count` others."""
    (number, cells), (top, first), width = row, shape.first, shape.width
    name, start = f"row {count + 1}", shape.margin + shape.labelled
    if shape.labelled:
        grid.labels.append(label := "".join(cells[shape.margin : start]))
        if is_number(label):
            raise Misfit(f"{name} has no name in column 1, as the last row has", number, 0)
    cells = cells[: max(width, len(_trimmed(cells)), 1)]
    words = _words(grid, cells[start:], shape.decimal)
    progress = count * width + len(words)
    if (column := start + len(words)) < len(cells):
        cause = f"{name}, column {column + 1} {complaint(cells[column], shape.decimal)}"
        raise Misfit(cause, number, progress)
    if width < len(cells) <= len(first):
        raise Misfit(f"row 1, column {width + 1} is empty", top, progress)
    if len(cells) != width or not words:
        fate = "is one too many" if len(cells) > width else "is missing"
        cause = f"{name}, column {min(len(cells), width) + 1} {fate}"
        cause += f": this row has length {len(cells)}, and row 1 has length {width}"
        raise Misfit(cause, number, progress)
    return words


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
