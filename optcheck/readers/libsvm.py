"""Regression data in LIBSVM's format: a sample a line, as `target index:value ...`."""

from array import array

import numpy as np
from numpy.typing import NDArray

from ..errors import InputError
from .oversize import require_rows
from .text import MAX_DIMENSION, FilePath, Text, blame, read_text, real, require_size, whole

# Bytes to search at once, so that their colons' places stay in the cache.
_BLOCK = 2**18


def read_libsvm(source: FilePath | Text) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """The dense matrix A and the targets b. Features count from 1, unless one is numbered 0."""
    text = read_text(source)
    require_rows(text)
    m = sum(1 for _, line in text if not line.lstrip().startswith("#"))
    with blame(text.path):
        require_size((m, min(_widest(text.data), MAX_DIMENSION)))
    targets, lengths, indices, values = array("d"), array("i"), array("i"), array("d")
    for number, line in text:
        if words := line.partition("#")[0].split(None, MAX_DIMENSION + 2):
            with blame(text.path, number):
                if ":" in words[0]:
                    raise ValueError(f"the target is missing before {words[0][:40]!r}")
                require_size((1, max(0, len(words) - 2)))
                targets.append(real(words[0]))
                features = _features(words[1:])
            lengths.append(len(features))
            indices.extend(features)
            values.extend(features.values())

    if not indices:
        raise InputError(text.path, "has no features; expected lines such as `1.5 1:0.3 2:7`")
    columns = np.asarray(indices)
    first = min(1, int(columns.min()))
    with blame(text.path):
        require_size(shape := (m, int(columns.max()) - first + 1))
    A = np.zeros(shape)
    A[np.repeat(np.arange(m, dtype=np.int32), lengths), columns - first] = values
    return A, np.array(targets)


def _widest(data: bytes) -> int:
    """The largest number before a colon, without reading the lines. 0 if there are comments."""
    codes, widest = np.frombuffer(data, np.uint8), 0
    for start in range(0, 0 if b"#" in data else len(data), _BLOCK):
        places = start + np.flatnonzero(codes[start : start + _BLOCK] == ord(":"))
        numbers = np.zeros(len(places), np.int32)
        for power in range(len(str(MAX_DIMENSION))):
            digits = codes[np.maximum(places - 1 - power, 0)] - np.uint8(ord("0"))
            longer = digits < 10
            if not longer.all():
                places, numbers, digits = places[longer], numbers[longer], digits[longer]
            numbers += digits * np.int32(10**power)
            widest = max(widest, int(numbers.max(initial=0)))
    return widest


def _features(words: list[str]) -> dict[int, float]:
    features: dict[int, float] = {}
    for word in words:
        name, colon, value = word.partition(":")
        if not colon:
            raise ValueError(f"expected index:value, not {word[:40]!r}")
        if name != "qid":
            index = whole(name, "a feature's index", 0, MAX_DIMENSION)
            if index in features:
                raise ValueError(f"feature {index} is given twice")
            features[index] = real(value)
    return features
