"""One source of choices for both seeded generators and hypothesis strategies.

A generator makes every choice through a `Draw`. Backed by a seed, it is a plain random generator.
Backed by hypothesis, the same code is a strategy, and a failing problem shrinks as its choices do:
integers towards zero, options towards the first. So list the simplest option first.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

T = TypeVar("T")

# Hypothesis can hold only so many choices, and nobody reads a larger array entry by entry.
_MOST_SHRINKABLE_ENTRIES = 100
# Hypothesis mixes literals of 100 or more, from whichever modules are imported, into its integers.
# Asked only for digits below that, it draws the same problems in every process.
_BASE = 64


@dataclass(frozen=True)
class Draw:
    """What `strategies.from_generator` hands to a generator. Only its methods are public."""

    source: Callable[[int, int], int]
    by_digits: bool = True

    def integer(self, low: int, high: int) -> int:
        """An integer from low to high, both included."""
        if not self.by_digits or max(-low, high) < _BASE:
            return self.source(low, high)
        if low < 0:
            negative = high < 0 or self.source(0, 1)
            return -self.integer(max(1, -high), -low) if negative else self.integer(0, high)
        start = _BASE * self.integer(low // _BASE, high // _BASE)
        return start + self.source(max(0, low - start), min(_BASE - 1, high - start))

    def choice(self, options: Sequence[T]) -> T:
        return options[self.integer(0, len(options) - 1)]

    def integers(self, low: int, high: int, *shape: int) -> NDArray[np.float64]:
        """An array of whole numbers, as floats."""
        size = int(np.prod(shape))
        if size > _MOST_SHRINKABLE_ENTRIES:
            return self.rng().integers(low, high, shape, endpoint=True).astype(float)
        return np.array([self.integer(low, high) for _ in range(size)], float).reshape(shape)

    def permutation(self, n: int) -> NDArray[np.intp]:
        """An ordering of range(n) that shrinks to the identity."""
        return np.argsort(self.integers(0, 4 * n, n), kind="stable")

    def rng(self) -> np.random.Generator:
        """Bulk randomness, for data that need not shrink."""
        return np.random.default_rng(self.integer(0, 2**32 - 1))


Seed = int | np.random.Generator | Draw


def as_draw(seed: Seed) -> Draw:
    if isinstance(seed, Draw):
        return seed
    rng = np.random.default_rng(seed)
    return Draw(lambda low, high: int(rng.integers(low, high, endpoint=True)), by_digits=False)


def pick(draw: Draw, name: str, given: str | None, options: Sequence[str]) -> str:
    """The option that the caller asked for, or a drawn one if they left it open."""
    if given is None:
        return draw.choice(options)
    if given not in options:
        raise ValueError(f"{name} must be one of {', '.join(options)}, not {given!r}")
    return given
