"""Real matrices in Matrix Market's format.

scipy's reader is not used, because it reads `1,5` as 1, overlooks surplus numbers and adds up
repeated entries.
"""

from array import array
from collections.abc import Iterator
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_array, csr_array, tril, triu

from ..errors import InputError
from .text import MAX_DIMENSION, FilePath, Text, blame, read_text, real, require_size, whole

_SIGNS = {"symmetric": 1, "skew-symmetric": -1}
_BANNER = (
    ("%%matrixmarket", "%matrixmarket"),
    ("matrix",),
    ("coordinate", "array"),
    ("real", "double", "integer", "pattern"),
    ("general", "symmetric", "skew-symmetric"),
)


def read_matrix_market(source: FilePath | Text) -> Any:
    """A float `csr_array` from a coordinate file, or a float numpy array from an array file."""
    text = read_text(source)
    path, lines = text.path, _words(text)
    number, banner = next(iter(text))
    with blame(path, number):
        layout, field, symmetry = _banner(banner.lower().split(None, len(_BANNER)))
    if not (size := next(lines, None)):
        raise InputError(path, "ends before the line that gives the size")
    with blame(path, size[0]):
        m, n, count = _size(size[1], layout, symmetry)
        if count > text.line_count > MAX_DIMENSION:  # It would take long to count them.
            raise ValueError(f"the size calls for {count} entries, but the file has fewer lines")
        if (found := sum(1 for _ in lines)) != count:
            raise ValueError(f"the size calls for {count} entries, but {found} follow")

    form = "value" if layout == "array" else "row column" + " value" * (field != "pattern")
    numbers, rows, columns, values = array("i"), array("i"), array("i"), array("d")
    try:
        for number, words in islice(_words(text), 1, None):
            _expect(words, form)
            if layout == "coordinate":
                numbers.append(number)
                rows.append(whole(words[0], "the row", 1, m) - 1)
                columns.append(whole(words[1], "the column", 1, n) - 1)
            values.append(real(words[-1]) if form.endswith("value") else 1.0)
    except ValueError as error:
        raise InputError(path, str(error), number) from None
    if layout == "array":
        return _dense(np.asarray(values), m, n, symmetry)
    entries = coo_array((np.asarray(values), (np.asarray(rows), np.asarray(columns))), (m, n))
    if fault := _misplaced(entries, symmetry):
        raise InputError(path, fault[1], numbers[fault[0]])
    return csr_array(_mirrored(entries, symmetry))


def _words(text: Text) -> Iterator[tuple[int, list[str]]]:
    """Of each line but the comments, of which the banner is one."""
    for number, line in text:
        if words := line.partition("%")[0].split(None, 20):
            yield number, words


def _banner(words: list[str]) -> list[str]:
    if len(words) != len(_BANNER) or words[0] not in _BANNER[0]:
        raise ValueError("expected a header like `%%MatrixMarket matrix coordinate real general`")
    for word, allowed in zip(words, _BANNER, strict=True):
        if word not in allowed:
            raise ValueError(f"{word!r} is not supported, only {', '.join(allowed)}")
    return words[2:]


def _size(words: list[str], layout: str, symmetry: str) -> tuple[int, int, int]:
    """Rows, columns and the number of entries that must follow."""
    _expect(words, "rows columns" if layout == "array" else "rows columns entries")
    m, n = (whole(word, "a dimension", 1, MAX_DIMENSION) for word in words[:2])
    if symmetry != "general" and m != n:
        raise ValueError(f"a {symmetry} matrix must be square, not {m} × {n}")
    if layout == "coordinate":
        return m, n, whole(words[2], "the number of entries", 0, m * n)
    require_size((m, n))
    stored = {"general": m * n, "symmetric": n * (n + 1) // 2, "skew-symmetric": n * (n - 1) // 2}
    return m, n, stored[symmetry]


def _dense(values: NDArray[np.float64], m: int, n: int, symmetry: str) -> NDArray[np.float64]:
    """The values go down each column, and begin at the diagonal or below it if A has symmetry."""
    if symmetry == "general":
        return values.reshape((m, n), order="F")
    A = np.zeros((n, n))
    A.T[~np.tri(n, k=-(symmetry == "symmetric"), dtype=bool)] = values
    return A + _SIGNS[symmetry] * np.tril(A, -1).T


def _mirrored(entries: Any, symmetry: str) -> Any:
    if symmetry == "general":
        return entries
    return entries + _SIGNS[symmetry] * (tril(entries, -1) + triu(entries, 1)).T


def _misplaced(entries: Any, symmetry: str) -> tuple[int, str] | None:
    """The first entry that may not stand where it does, and why."""
    i, j = entries.coords
    diagonal = np.flatnonzero((i == j) & (entries.data != 0))
    if symmetry == "skew-symmetric" and len(diagonal):
        return int(diagonal[0]), "a skew-symmetric matrix has zeros on its diagonal"
    row, column = (i, j) if symmetry == "general" else (np.maximum(i, j), np.minimum(i, j))
    places = row.astype(np.int64) * entries.shape[1] + column
    order = np.argsort(places, kind="stable")
    if not len(repeats := order[1:][np.diff(places[order]) == 0]):
        return None
    k = int(repeats.min())
    hint = "" if symmetry == "general" else f"; a {symmetry} file holds one triangle"
    return k, f"entry ({i[k] + 1}, {j[k] + 1}) is given twice{hint}"


def _expect(words: list[str], form: str) -> None:
    if len(words) != len(form.split()):
        raise ValueError(f"expected `{form}`, not {' '.join(words)[:60]!r}")
