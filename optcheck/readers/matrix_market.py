"""Real matrices in Matrix Market's format.

scipy builds the matrix. Each line is checked first, because scipy reads `1,5` as 1, overlooks
surplus numbers and adds up repeated entries.
"""

import io
from typing import Any

import numpy as np
from scipy.io import mmread
from scipy.sparse import csr_array

from ..errors import InputError
from .text import MAX_DIMENSION, FilePath, blame, read_lines, real, require_size, whole

_BANNER = (
    ("%%matrixmarket", "%matrixmarket"),
    ("matrix",),
    ("coordinate", "array"),
    ("real", "double", "integer", "pattern"),
    ("general", "symmetric", "skew-symmetric"),
)


def read_matrix_market(path: FilePath) -> Any:
    """A float `csr_array` from a coordinate file, or a float numpy array from an array file."""
    (number, banner), *rest = read_lines(path)
    with blame(path, number):
        layout, field, symmetry = _banner(banner.lower().split())
    lines = [(number, words) for number, line in rest if (words := line.partition("%")[0].split())]
    if not lines:
        raise InputError(path, "ends before the line that gives the size")
    (number, size), *entries = lines
    with blame(path, number):
        m, n, count = _size(size, layout, symmetry)
        if len(entries) != count:
            raise ValueError(f"the size calls for {count} entries, but {len(entries)} follow")

    clean = [f"%%MatrixMarket matrix {layout} real {symmetry}"]
    clean.append(f"{m} {n}" if layout == "array" else f"{m} {n} {count}")
    seen: set[tuple[int, int]] = set()
    for number, words in entries:
        with blame(path, number):
            if layout == "array":
                _expect(words, "value")
                clean.append(repr(real(words[0])))
            else:
                _expect(words, "row column" if field == "pattern" else "row column value")
                clean.append(_coordinate(words, m, n, symmetry, seen))
    A = mmread(io.StringIO("\n".join(clean) + "\n"), spmatrix=False)
    return A if isinstance(A, np.ndarray) else csr_array(A)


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


def _coordinate(words: list[str], m: int, n: int, symmetry: str, seen: set[tuple[int, int]]) -> str:
    i, j = whole(words[0], "the row", 1, m), whole(words[1], "the column", 1, n)
    value = real(words[2]) if len(words) == 3 else 1.0
    place = (i, j) if symmetry == "general" else (max(i, j), min(i, j))
    if place in seen:
        hint = "" if symmetry == "general" else f"; a {symmetry} file holds one triangle"
        raise ValueError(f"entry ({i}, {j}) is given twice{hint}")
    if symmetry == "skew-symmetric" and i == j and value:
        raise ValueError("a skew-symmetric matrix has zeros on its diagonal")
    seen.add(place)
    return f"{i} {j} {value!r}"


def _expect(words: list[str], form: str) -> None:
    if len(words) != len(form.split()):
        raise ValueError(f"expected `{form}`, not {' '.join(words)[:60]!r}")
