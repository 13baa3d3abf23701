"""Refuse a text that is past a limit at once, by counting in its bytes.

Reading it would take minutes and gigabytes. These counts are never too high, and each reader still
checks the size of what it has read.
"""

import re
from collections.abc import Iterator

from ..errors import InputError
from .cells import counts
from .text import MAX_DENSE_ENTRIES, MAX_DIMENSION, Text

_ROW = re.compile(r"(?!\s*(?:[#%]|//))\D*+\d")
_NUMBER = re.compile(r"(?<![\w.])\d[\d.]*")
# A row of a million numbers is far shorter, even with all their digits.
_LONGEST_ROW = 64 * 2**20


def too_many(text: Text, what: str) -> InputError:
    limit = MAX_DENSE_ENTRIES if what == "entries" else MAX_DIMENSION
    return InputError(text.path, f"exceeds the limit of {limit} {what}")


def require_rows(text: Text, heading: int = 0) -> int:
    """An upper bound on the rows, which are the lines with a digit that are not comments."""
    if (lines := text.line_count) - heading <= MAX_DIMENSION:
        return lines
    rows = -heading
    for block in text.blocks():
        rows += sum(map(bool, map(_ROW.match, block.split("\n"))))
        if rows > MAX_DIMENSION:
            raise too_many(text, "rows")
    return rows


def require_small_table(text: Text) -> None:
    data = text.data
    if len(data) <= 2 * MAX_DIMENSION:
        return
    for start, end in _stretches(data, b"\n\r])}"):
        if _cells(data, start, end) > MAX_DIMENSION:
            raise too_many(text, "rows or columns")
    if data.count(b"[") > MAX_DIMENSION + 2:
        raise too_many(text, "rows")
    rows = require_rows(text, heading := _heading(text)) - heading
    if len(data) > 2 * MAX_DENSE_ENTRIES:
        # So many entries fit in a file only as single digits, each with one mark after it.
        marks = max(data.count(mark) for mark in (b",", b";", b"\t", b"|"))
        marks = marks or data.count(b" ") * (b"  " not in data[: 2**20])
        if marks + rows - 1 > MAX_DENSE_ENTRIES:
            raise too_many(text, "entries")


def require_small_json(text: Text) -> None:
    data = text.data
    # An array of numbers stands between two colons, and a row of it between two brackets.
    for start, end in _stretches(data, b":"):
        if data.count(b"[", start, end) > MAX_DIMENSION + 1:
            raise too_many(text, "rows")
        if data.count(b",", start, end) > MAX_DENSE_ENTRIES:
            raise too_many(text, "entries")
    for start, end in _stretches(data, b"[]{}"):
        if data.count(b",", start, end) >= MAX_DIMENSION:
            raise too_many(text, "rows or columns")
    if data.count(b"{") - text.head[0].lstrip().startswith("{") > MAX_DIMENSION:
        raise too_many(text, "rows")


def _heading(text: Text) -> int:
    """How many lines above the numbers might be counted as rows."""
    numbers = [_NUMBER.findall(line[:1000]) for line in text.head if _ROW.match(line)]
    if not numbers:
        return 0
    first = next(k for k, found in enumerate(numbers) if len(found) == len(numbers[-1]))
    return first + counts(numbers[first], 0) + ("dtype: " in "".join(text.tail[-1:]))


def _cells(data: bytes, start: int, end: int) -> int:
    """No more than the cells of one long line, or than its rows if semicolons end them."""
    if (semicolons := data.count(b";", start, end)) > 1:
        return semicolons
    marks = max(data.count(mark, start, end) for mark in (b",", b"\t", b"|"))
    if marks > MAX_DIMENSION / 4:
        return marks - 1  # Markdown has a bar at both ends.
    words = data[start : min(end, start + _LONGEST_ROW)].split(None, MAX_DIMENSION + 3)
    return len(words) - 2  # The line may begin with `x =`.


def _stretches(data: bytes, stops: bytes) -> Iterator[tuple[int, int]]:
    """Where none of the stops occurs for long enough to hold a row that is past the limit.

    Such a stretch has two bytes for each number, so it covers a whole window of half that length.
    """
    start, end = 0, len(data)
    while start + MAX_DIMENSION <= end:
        if any(data.find(stop, start, start + MAX_DIMENSION) >= 0 for stop in stops):
            start += MAX_DIMENSION
            continue
        opening = max(data.rfind(stop, max(0, start - MAX_DIMENSION), start) for stop in stops) + 1
        closing = end
        for stop in stops:
            closing = place if (place := data.find(stop, start, closing)) >= 0 else closing
        yield opening, closing
        start = closing
