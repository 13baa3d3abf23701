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


@dataclass(frozen=True)
class Draw:
    integer: Callable[[int, int], int]
    """An integer from low to high, both included."""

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
    return Draw(lambda low, high: int(rng.integers(low, high, endpoint=True)))


def pick(draw: Draw, name: str, given: str | None, options: Sequence[str]) -> str:
    """The option that the caller asked for, or a drawn one if they left it open."""
    if given is None:
        return draw.choice(options)
    if given not in options:
        raise ValueError(f"{name} must be one of {', '.join(options)}, not {given!r}")
    return given
