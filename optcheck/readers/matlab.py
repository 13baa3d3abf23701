"""MATLAB's .mat up to version 7, read by scipy, and the text that Octave's `save` writes."""

import io
import re
import struct
import warnings
import zlib
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
from scipy.io import loadmat, whosmat

from .table import read_table
from .text import Lines, require_size, require_unpacked
from .value import NONE, Value, of_array, of_word, unusable

_HEADER, _COMPRESSED = 128, 15
_OPAQUE = ("cell", "object", "function", "opaque", "unknown")
OCTAVE_NAME = re.compile(r"[#%] name: (\S+)\s*")


def read_mat(path: str, data: bytes) -> dict[str, Value]:
    """A struct's fields have names such as `result.x`."""
    if data[_HEADER - 2 : _HEADER] in (b"IM", b"MI"):
        _require_modest(data)
    values, wanted = {}, []
    for name, shape, kind in whosmat(io.BytesIO(data)):
        require_size(shape, dense=kind != "sparse")
        if kind in _OPAQUE or (kind == "struct" and shape != (1, 1)):
            values[name] = unusable(f"{path}:{name}", f"is a MATLAB {kind} array, not a matrix")
        elif not name.startswith("__"):
            wanted.append(name)
    with warnings.catch_warnings(action="ignore"):
        content = loadmat(io.BytesIO(data), variable_names=wanted, spmatrix=False)
    for name in wanted:
        values.update(_fields(path, name, content[name]))
    return values


def _fields(path: str, name: str, array: Any) -> Iterator[tuple[str, Value]]:
    if array.dtype.names and array.size == 1:
        for field in array.dtype.names:
            inner = array[field].item()
            inner = inner if hasattr(inner, "dtype") else np.asarray(inner)
            yield from _fields(path, f"{name}.{field}", inner)
    else:
        yield name, of_array(f"{path}:{name}", array)


def _require_modest(data: bytes) -> None:
    """Each compressed variable declares its size, and must keep to it."""
    tag = struct.Struct("<II" if data[_HEADER - 2 : _HEADER] == b"IM" else ">II")
    position, total = _HEADER, 0
    while position + tag.size <= len(data):
        kind, size = tag.unpack_from(data, position)
        position += tag.size + size
        if position > len(data):
            raise ValueError("is damaged or cut short: its last variable is incomplete")
        if kind == _COMPRESSED:
            stream = zlib.decompressobj()
            _, declared = tag.unpack(stream.decompress(data[position - size : position], tag.size))
            require_unpacked(total := total + declared)
            if len(stream.decompress(stream.unconsumed_tail, declared + 16)) > declared + 8:
                raise ValueError("is damaged: a variable is longer than it declares")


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
