"""What is sent to the client, as raw bytes, which Octave reads several times as fast as text.

Each frame begins with two doubles: its kind, and then a number or a count.
"""

import struct
from typing import Any

import numpy as np

_HEAD = struct.Struct("dd")
_NUMBER, _LIKE_POINT, _VECTOR, _MATRIX = 0, 1, 2, 3
_SEVERAL, _TEXT, _STOP = -1, -2, -3

STOP = _HEAD.pack(_STOP, 0)


def value(returned: Any, size: int) -> bytes:
    """What a function returned at a point of this size. A tuple holds several outputs."""
    if isinstance(returned, tuple):
        return _HEAD.pack(_SEVERAL, len(returned)) + b"".join(value(r, size) for r in returned)
    array = np.asarray(returned, dtype=float)
    if array.size == 1:
        return _HEAD.pack(_NUMBER, array.item())
    if array.ndim == 1:
        kind = _LIKE_POINT if len(array) == size else _VECTOR
        return _HEAD.pack(kind, len(array)) + array.tobytes()
    matrix = array.reshape(len(array), -1)
    return _HEAD.pack(_MATRIX, 0) + _HEAD.pack(*matrix.shape) + matrix.tobytes("F")


def text(words: str) -> bytes:
    """A call to make, or the message of an error in an evaluation."""
    data = words.encode(errors="replace")
    return _HEAD.pack(_TEXT, len(data)) + data
