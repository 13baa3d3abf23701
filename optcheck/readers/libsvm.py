"""Regression data in LIBSVM's format: a sample a line, as `target index:value ...`."""

import numpy as np
from numpy.typing import NDArray

from ..errors import InputError
from .text import MAX_DIMENSION, FilePath, blame, read_lines, real, require_size, whole


def read_libsvm(path: FilePath) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """The dense matrix A and the targets b. Features count from 1, unless one is numbered 0."""
    targets, samples = [], []
    for number, line in read_lines(path):
        if words := line.partition("#")[0].split():
            with blame(path, number):
                if ":" in words[0]:
                    raise ValueError(f"the target is missing before {words[0][:40]!r}")
                targets.append(real(words[0]))
                samples.append(_features(words[1:]))

    indices = {index for sample in samples for index in sample}
    if not indices:
        raise InputError(path, "has no features; expected lines such as `1.5 1:0.3 2:7`")
    first = min(1, *indices)
    m, n = len(samples), max(indices) - first + 1
    with blame(path):
        require_size((m, n))
    A = np.zeros((m, n))
    for row, sample in zip(A, samples, strict=True):
        row[[index - first for index in sample]] = list(sample.values())
    return A, np.array(targets)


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
