"""Arrays of fractions."""

import math
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._arrays import Array

Rationals = NDArray[Any]


def rationals(array: Array) -> Rationals:
    return np.array([Fraction(v) for v in array.ravel().tolist()], object).reshape(array.shape)


def rounded(value: Fraction) -> float:
    """The nearest float, which for a huge value is infinity."""
    try:
        return float(value)
    except OverflowError:
        return math.inf if value > 0 else -math.inf


def pivot(table: Rationals, row: int, column: int) -> None:
    """One Gauss-Jordan step in place: the column becomes the unit vector of the row."""
    table[row] = table[row] / table[row, column]
    for other in np.flatnonzero(table[:, column]):
        if other != row:
            table[other] = table[other] - table[other, column] * table[row]
