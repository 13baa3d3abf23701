"""Tell a table's data from the numbers that pandas and R write above it and to its left.

    0,1             "V1" "V2"           0,1.5,-2.0
    1.5,-2.0        "1" 1.5 -2          1,3.0,4.5
    3.0,4.5         "2" 3 4.5

Each is one 2 × 2 matrix, but only the second says so: the others may be 3 × 2 and 2 × 3. So every
frame that may hold the data is offered, with how likely it is, and the other values choose.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto

import numpy as np
from numpy.typing import NDArray

from .cells import counts
from .grid import Grid
from .value import UNCUT, Cut

# What pandas, readr and R call the row numbers of a file that they have read and saved again.
_UNNAMED = re.compile(r"|Unnamed:[ _]\d+(\.\d+)?|\.\.\.\d+|X\.\d+")
_INDEX = re.compile(r"(index|idx|id|i|no|nr|lp|l\.p|№|¹|row|rn|level_\d+)\.?", re.IGNORECASE)
_QUOTED_FIRST = re.compile(r'\s*"\d+"[^"]+')
_QUOTED_ALL = re.compile(r'(?>(?:[\s,;]*+"\d+")+)[\s,;]*')
# So many numbers are seldom all fractional, or all different, by chance.
_TELLING_CELLS = 12
# A column 1, 2, 3 beside other whole numbers is common in an exercise. A longer count is not.
_TELLING_ROWS = 4

_Array = NDArray[np.float64]


class _Odds(Enum):
    """That an edge of the table is numbering."""

    LIKELY = auto()
    EVEN = auto()
    POSSIBLE = auto()
    """Skipped if the shapes fit no other way."""
    FAINT = auto()
    """Skipped on request, or if another file has the same index; else worth a word."""
    NONE = auto()
    """As FAINT, and not worth a word."""


_RANKS = {_Odds.LIKELY: (2, 0), _Odds.EVEN: (0, 0)}
"""Of keeping the edge and of skipping it. For lower odds they are 0 and 2."""


@dataclass(frozen=True)
class Frame:
    """The data begin after `top` rows and `left` columns."""

    top: int = 0
    left: int = 0
    rank: int = 0
    likely: bool = True
    cut: Cut = UNCUT
    notes: tuple[str, ...] = ()


def header_of(grid: Grid, width: int) -> list[str]:
    """The last title that has about a cell for each column. The index's name may follow it."""
    titles = [cells for _, cells in grid.titles if any(map(str.isalnum, "".join(cells)))]
    return next((row for row in titles[::-1] if len(row) >= width - 1 or _are_names(row)), [])


def _are_names(cells: Sequence[str]) -> bool:
    """Whether a program made them up, as V1, V2, so that they are no title."""
    own = [cell for cell in cells if not _UNNAMED.fullmatch(cell) and cell != "index"]
    stems = {cell.rstrip("0123456789") for cell in own}
    several = len(cells) > 1 or list(cells) == ["V1"]
    return several and all(cells) and len(stems) <= 1 and stems.isdisjoint(own)


def frames(array: _Array, grid: Grid, header: Sequence[str], separator: str) -> Iterator[Frame]:
    for top in _tops(array, grid, header):
        below = replace(grid, written=grid.written[top.top :])
        for left in _lefts(array[top.top :], below, header, separator):
            cut = replace(left.cut, header=top.cut.header)
            # A cut is only as suspect as the less suspect of its two edges.
            suspect = all(edge.cut.suspect for edge in (top, left) if edge.cut != UNCUT)
            yield Frame(
                top.top,
                left.left,
                top.rank + left.rank,
                top.likely and left.likely,
                replace(cut, suspect=suspect and cut != UNCUT),
                top.notes + left.notes,
            )


def _both(kept: Frame, skipped: Frame, odds: _Odds, edge: str) -> Iterator[Frame]:
    keep, skip = _RANKS.get(odds, (0, 2))
    noted = (f"{edge} read as data",) * (odds is _Odds.LIKELY)
    yield replace(kept, rank=keep, notes=kept.notes + noted)
    cut = replace(skipped.cut, suspect=odds is not _Odds.NONE)
    yield replace(skipped, rank=skip, likely=odds not in (_Odds.FAINT, _Odds.NONE), cut=cut)


def _tops(array: _Array, grid: Grid, header: Sequence[str]) -> Iterator[Frame]:
    skipped = Frame(top=1, notes=("row 1 skipped as column numbers",))
    first, last = grid.ends
    if len(array) == 1 or len(header) >= max(2, array.shape[1]):
        yield Frame()
    elif _QUOTED_ALL.fullmatch(first) and '"' not in last:
        yield skipped
    else:
        odds = _Odds.NONE if len(header) == array.shape[1] else _header_odds(grid.written)
        skipped = replace(skipped, cut=Cut(header=True))
        yield from _both(Frame(), skipped, odds, "row 1")


def _header_odds(written: list[list[str]]) -> _Odds:
    """pandas writes every float with a point, even 1.0, and its column numbers without."""
    first, below = written[0], [word for row in written[1:] for word in row]
    floats = not any(map(_is_whole, below))
    telling = floats and (len(below) >= _TELLING_CELLS or any(x.endswith(".0") for x in below))
    if counts(first, 0):
        return _Odds.LIKELY if telling and len(first) > 1 else _Odds.EVEN
    if counts(first, 1):
        return _Odds.EVEN if telling else _Odds.FAINT
    return _Odds.NONE


def _lefts(array: _Array, grid: Grid, header: Sequence[str], separator: str) -> Iterator[Frame]:
    width = array.shape[1]
    names = list(header[-width:]) if len(header) >= width else []
    # A title such as `My data` is one cell short of two columns by chance.
    short = 0 < len(header) < width and not grid.labels and (width > 2 or " " not in header[0])
    if short:
        names = ["" if _are_names(header) else "?"] * (width - len(header)) + list(header)
    left = 0
    while left < width - 1 and _is_marked(grid, names, left):
        left += 1
    kept = Frame(left=left, notes=_index_note(grid, left))
    if left == width - 1:
        yield kept
        return
    name = names[left] if names else None
    odds = _index_odds(
        array[:, left], [row[left:] for row in grid.written], name, short and not left
    )
    if odds is _Odds.NONE and (left or grid.labels):  # Not even --index means a second index.
        yield kept
        return
    alike = separator, name, array[:, left].tobytes()
    skipped = Frame(left=left + 1, cut=Cut(index=alike), notes=_index_note(grid, left + 1))
    yield from _both(kept, skipped, odds, f"column {left + 1 + bool(grid.labels)}")


def _is_marked(grid: Grid, names: Sequence[str], column: int) -> bool:
    """Whether the file itself says that this column is no data."""
    if not all(_is_whole(row[column]) for row in grid.written):
        return False
    if names and _UNNAMED.fullmatch(names[column]):
        return not names[column].startswith("X") or "X" in names[column:]
    if column or grid.labels:
        return names[column - 1 : column + 1] == ["X.1", "X"]
    return all(map(_QUOTED_FIRST.fullmatch, grid.ends))


def _index_odds(column: _Array, written: list[list[str]], name: str | None, short: bool) -> _Odds:
    if name == "":
        return _Odds.LIKELY
    whole = all(row[0].isdigit() for row in written)
    if not whole or len(np.unique(column)) < len(column):
        return _Odds.FAINT if (short and whole) or _is_steady(column) else _Odds.NONE
    others = [not _is_whole(word) for row in written for word in row[1:]]
    counting = column[0] in (0, 1) and (np.diff(column) == 1).all()
    # A title such as `Matrix A` may be one cell short by chance.
    if short:
        telling = len(column) >= _TELLING_ROWS or len(written[0]) > 2
        apart = counting or 2 * sum(others) > len(others)
        return _Odds.LIKELY if telling and apart and len(column) > 1 else _Odds.POSSIBLE
    if len(column) == 1:
        return _Odds.NONE
    if name and _INDEX.fullmatch(name):
        return _Odds.LIKELY
    if counting:
        telling = bool(name) or any(others) or len(column) >= _TELLING_ROWS or len(written[0]) == 2
        return _Odds.POSSIBLE if telling else _Odds.FAINT
    if len(column) > 2 and 2 * sum(others) > len(others):
        return _Odds.POSSIBLE if len(written[0]) == 2 else _Odds.FAINT
    return _Odds.FAINT if len(column) >= _TELLING_CELLS else _Odds.NONE


@np.errstate(all="ignore")
def _is_steady(column: _Array) -> bool:
    """Whether it rises in equal steps or stays, as times do and an index's outer level."""
    steps = np.diff(column)
    rises = steps[steps != 0]
    even = len(rises) > 0 and rises[0] > 0 and np.allclose(rises, rises[0], atol=0)
    return len(column) >= _TELLING_ROWS and even and (column[0] == 0 or len(rises) == len(steps))


def _index_note(grid: Grid, count: int) -> tuple[str, ...]:
    first = 1 + bool(grid.labels)
    columns = f"column {first}" if count == 1 else f"columns {first} to {first + count - 1}"
    return (f"{columns} skipped as an index",) * bool(count)


def _is_whole(word: str) -> bool:
    return word.lstrip("+-").isdigit()
