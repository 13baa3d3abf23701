"""The text that Octave's `save` writes unless it is told otherwise."""

import math
import re
from collections import deque
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np
from scipy import sparse

from .table import read_table
from .text import MAX_DIMENSION, Lines, Text, blame, require_size, require_unpacked
from .value import NONE, Value, of_array, of_word, unusable

OCTAVE_NAME = re.compile(r"[#%] name: (\S+)\s*")
_KEY = re.compile(r"[#%] (\w+): (.*)")
_FULL = re.compile(r"(float |bool |u?int\d+ )?(scalar|matrix)|bool")
_DECLARED = re.compile(
    rb""" [ ]type:[ ] (?P<kind>[\w ]{1,40}) \s+ (?:
        (?:[#%][ ]nnz:[ ]\d+ \s+)? [#%][ ]rows:[ ](?P<m>\d{1,18})
            \s+ [#%][ ]columns:[ ](?P<n>\d{1,18})
        | [#%][ ]ndims:[ ]\d+ \s+ (?P<sizes>\d{1,18}(?:[ ]+\d{1,18}){1,30})
        | [#%][ ]base[\w ,]* \s+ (?P<range>\S+[ ]+\S+[ ]+\S+) )""",
    re.VERBOSE,
)
_MOST_DEPTH = 50


def read_octave(text: Text) -> dict[str, Value]:
    """A struct's fields have names such as `result.x`."""
    with blame(path := str(text.path)):
        _require_small(text)
    lines = list(text)
    starts = [k for k, (_, line) in enumerate(lines) if OCTAVE_NAME.fullmatch(line)]
    blocks = deque(lines[a:b] for a, b in zip(starts, [*starts[1:], len(lines)], strict=True))
    values: dict[str, Value] = {}
    while blocks:
        for name, value in _variable(path, blocks, ()):
            values[name] = unusable(value.source, "is given twice") if name in values else value
    return values


def _require_small(text: Text) -> None:
    """A range or a sparse matrix takes a few bytes here, and memory for each of its rows."""
    unpacked = 0.0
    for found in _DECLARED.finditer(text.data):
        if found["range"]:
            with suppress(ValueError, ArithmeticError):
                unpacked += 8 * max(
                    0, min(_count(*map(float, found["range"].split())), MAX_DIMENSION)
                )
        else:
            shape = [int(size) for size in (found["sizes"] or b"").split() or found.group("m", "n")]
            packed = b"sparse" in found["kind"] or b"diagonal" in found["kind"]
            require_size(shape, dense=not packed)
            unpacked += 8 * shape[0] * packed
        require_unpacked(int(unpacked))


def _count(base: float, limit: float, step: float) -> int:
    """Of a range's entries. With no step, the limit's place holds it."""
    return math.floor((limit - base) / step * (1 + 1e-15)) + 1 if step else int(limit)


def _variable(path: str, blocks: deque[Lines], above: tuple[str, ...]) -> list[tuple[str, Value]]:
    """The next variable. Its fields, cells or captured values follow it as if they were others."""
    first, *lines = blocks.popleft()
    names = (*above, first[1].split()[-1])
    name = ".".join(names)
    keys = {key[1]: key[2].strip() for _, line in lines if (key := _KEY.match(line))}
    kind = keys.get("type", "").removeprefix("global ")
    rows = [(number, line) for number, line in lines if not line.startswith(("#", "%"))]
    try:
        count = _parts(kind, keys, rows) if len(names) < _MOST_DEPTH else 0
        parts = []
        while blocks and (count := count - 1) >= 0:
            parts += _variable(path, blocks, names)
        if kind == "scalar struct":
            return parts
        return [(name, _value(f"{path}:{name}", kind, keys, rows))]
    except (ValueError, LookupError, ArithmeticError) as error:
        return [(name, unusable(f"{path}:{name}", f"is not as Octave writes a {kind} ({error})"))]


def _parts(kind: str, keys: dict[str, str], rows: Lines) -> int:
    if kind == "cell":
        return math.prod(_shape(keys, rows))
    return int(keys.get("length", 0)) if "struct" in kind or kind == "function handle" else 0


def _shape(keys: dict[str, str], rows: Lines) -> tuple[int, ...]:
    sizes = rows[0][1].split() if "ndims" in keys else (keys["rows"], keys["columns"])
    return tuple(map(int, sizes))


def _value(source: str, kind: str, keys: dict[str, str], rows: Lines) -> Value:
    if kind in ("string", "sq_string", "null_string", "null_sq_string"):
        return of_word(source, " ".join(line for _, line in rows))
    if kind == "null_matrix" or (kind == "matrix" and not rows):
        return Value(source, word=NONE)
    if rows and _FULL.fullmatch(kind) and "ndims" not in keys:
        value = read_table(source, [(0, "sep= "), *rows], numbered=False)
        if "rows" in keys and len(rows) != int(keys["rows"]):
            raise ValueError(f"it has {len(rows)} of its {keys['rows']} rows")
        return replace(value, readings=value.readings[:1])
    if (array := _packed(kind.removeprefix("float "), keys, rows)) is not None:
        return of_array(source, array)
    return unusable(source, f"is Octave's {kind!r}, not an array of real numbers")


def _packed(kind: str, keys: dict[str, str], rows: Lines) -> Any:
    """The types that are not written row by row. eye(3) is one, and so is 1:3."""
    if kind in ("range", "double_range"):
        base, limit, step = _numbers(rows)[:3]
        require_size((count := max(0, _count(float(base), float(limit), float(step))),))
        with np.errstate(all="ignore"):
            return base + step * np.arange(count)
    if kind == "permutation matrix":
        order = _places(_numbers(rows))
        n = len(order)
        matrix = sparse.csr_array((np.ones(n), (order, np.arange(n))), (n, n))
        return matrix if keys["orient"] == "c" else matrix.T
    if kind in ("diagonal matrix", "sparse matrix", "sparse bool matrix"):
        require_size(shape := _shape(keys, rows), dense=False)
        if kind == "diagonal matrix":
            places = np.arange(min(shape))
            return sparse.csr_array((_numbers(rows), (places, places)), shape)
        i, j, entries = _numbers(rows).reshape(int(keys["nnz"]), 3).T
        return sparse.csr_array((entries, (_places(i), _places(j))), shape)
    if _FULL.fullmatch(kind):
        return _numbers(rows[1:]).reshape(_shape(keys, rows), order="F")
    return None


def _places(numbers: Any) -> Any:
    """Rows or columns, counted from 0."""
    if not ((numbers >= 1) & (numbers <= MAX_DIMENSION) & (numbers == np.floor(numbers))).all():
        raise ValueError("an index is not a whole number within the matrix")
    return numbers.astype(int) - 1


def _numbers(rows: Lines) -> Any:
    words = (word for _, line in rows for word in line.split())
    return np.array([math.nan if word == "NA" else float(word) for word in words])
