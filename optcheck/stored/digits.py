"""How exactly numbers were written down."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

import numpy as np

from ..phrases import count
from .kind import Array

_FULL = 15
COARSEST = 0.01
"""Digits that leave more than this share of an answer open are too few to speak for it."""


@dataclass(frozen=True)
class Digits:
    """The most that any entry shows, since a writer may drop trailing zeros."""

    decimals: int
    significant: int

    def radius(self, array: Array) -> Array:
        """Half a unit in the last place, whether decimals or significant digits were fixed."""
        with np.errstate(divide="ignore"):
            place = np.floor(np.log10(np.abs(array))) + 1 - self.significant
        return 0.5 * 10.0 ** np.maximum(place, -self.decimals)

    def suffice(self, array: Array) -> bool:
        return bool(self.radius(array).max() <= COARSEST * np.abs(array).max())

    def __str__(self) -> str:
        if 0 < self.decimals <= self.significant:
            return count(self.decimals, "decimal")
        return f"{self.significant} significant digits"


def digits_of(array: Array, written: Sequence[str] = ()) -> Digits | None:
    """None for numbers in full precision, and for whole ones, which are taken as exact."""
    if not np.isfinite(array).all():
        return None
    shortest = [repr(float(value)).removesuffix(".0") for value in array.flat[:10_000]]
    # `np.savetxt` pads a rounded number to 19 digits, which its shortest spelling sees through.
    for words in (written[:10_000], shortest):
        if any(not word.lstrip("+-").isdigit() for word in words):
            numbers = [Decimal(word).as_tuple() for word in words]
            significant = max(len(number.digits) for number in numbers)
            if significant < _FULL:
                return Digits(max(-int(number.exponent) for number in numbers), significant)
    return None
