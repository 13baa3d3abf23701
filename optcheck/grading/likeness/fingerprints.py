"""A number for each run of tokens, which is the same whatever the variables are called.

Within a run, a name counts only by where it stood last. So `x = x + a * p` matches `y = y + t * d`,
but not `y = z + t * d`.
"""

import zlib
from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from .tokens import Piece

Runs = NDArray[np.uint64]

LENGTH = 12
"""About a line and a half. A single line of a formula is the same for everyone who is right."""

# Any odd multiplier with well-mixed bits serves. This is 2⁶⁴ over the golden ratio.
_MIXER = np.uint64(0x9E3779B97F4A7C15)


def runs_of(piece: Piece) -> Runs:
    """Item i stands for tokens i to i + LENGTH − 1."""
    count = max(len(piece.tokens) - LENGTH + 1, 0)
    last: dict[str, int] = {}
    kinds, distances = [], []
    for index, (text, is_name, _) in enumerate(piece.tokens):
        kinds.append(0 if is_name else LENGTH + zlib.crc32(text.encode(errors="replace")))
        distances.append(index - last.get(text, index) if is_name else 0)
        if is_name:
            last[text] = index
    kind, back = np.array(kinds, np.uint64), np.array(distances, np.uint64)
    runs = np.zeros(count, np.uint64)
    for offset in range(LENGTH):
        here = slice(offset, offset + count)
        runs = (runs + kind[here] + back[here] * (back[here] <= offset) + np.uint64(1)) * _MIXER
    return runs


def distinct(runs: Iterable[Runs]) -> Runs:
    return np.unique(np.concatenate([np.zeros(0, np.uint64), *runs]))
