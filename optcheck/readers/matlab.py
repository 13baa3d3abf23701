"""MATLAB's .mat up to version 7, read by scipy, and the text that Octave's `save` writes."""

import io
import re
import warnings
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
from scipy.io import loadmat, whosmat
from scipy.io.matlab import MatlabFunction, MatlabObject, MatlabOpaque

from .mat_layout import require_sound
from .table import read_table
from .text import Lines, require_size
from .value import NONE, Value, of_array, of_word, unusable

OCTAVE_NAME = re.compile(r"[#%] name: (\S+)\s*")


def read_mat(path: str, data: bytes) -> dict[str, Value]:
    """A struct's fields have names such as `result.x`."""
    with warnings.catch_warnings(action="ignore"):
        warnings.filterwarnings("error", ".*may be corrupt")
        if data.startswith(b"MATLAB"):
            require_sound(data)
        else:
            for _, shape, kind in whosmat(io.BytesIO(data)):
                require_size(shape, dense=kind != "sparse")
        content = loadmat(io.BytesIO(data), spmatrix=False)
    return {
        field: value
        for name, array in content.items()
        if not name.startswith("__")
        for field, value in _fields(path, name, array)
    }


def _fields(path: str, name: str, array: Any) -> Iterator[tuple[str, Value]]:
    array = array if hasattr(array, "dtype") else np.asarray(array)
    if isinstance(array, MatlabOpaque | MatlabFunction | MatlabObject):
        cause = "is a MATLAB object; save a table by table2array, and text in single quotes"
        yield name, unusable(f"{path}:{name}", cause)
    elif array.dtype.names and array.size == 1:
        for field in array.dtype.names:
            yield from _fields(path, f"{name}.{field}", array[field].item())
    else:
        yield name, of_array(f"{path}:{name}", array)


def read_octave(path: str, lines: Lines) -> dict[str, Value]:
    starts = [k for k, (_, line) in enumerate(lines) if OCTAVE_NAME.fullmatch(line)]
    values: dict[str, Value] = {}
    for start, end in zip(starts, [*starts[1:], len(lines)], strict=True):
        name = lines[start][1].split()[-1]
        source = f"{path}:{name}"
        value = _octave_value(source, lines[start + 1 : end])
        # The fields of a struct are written just like variables.
        values[name] = unusable(source, "is given twice") if name in values else value
    return values


def _octave_value(source: str, lines: Lines) -> Value:
    kind = lines[0][1].partition("type:")[2].strip().removeprefix("global ") if lines else ""
    rows = [(number, line) for number, line in lines if not line.startswith(("#", "%"))]
    plain = not any("ndims:" in line for _, line in lines)
    if kind in ("string", "sq_string"):
        return of_word(source, " ".join(line for _, line in rows))
    if kind == "null_matrix" or (kind == "matrix" and not rows):
        return Value(source, word=NONE)
    if rows and plain and kind in ("scalar", "matrix", "bool", "float scalar", "float matrix"):
        value = read_table(source, [(0, "sep= "), *rows])
        return replace(value, readings=value.readings[:1])
    return unusable(source, f"is Octave's {kind!r} in text; save the file with `save -v7`")
