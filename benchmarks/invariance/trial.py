"""A problem with answers that are known to be right or wrong, and changes that keep them so."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from oracles import Verdict
from oracles.generators import Draw

Judged = Iterator[tuple[bool, Verdict]]
"""For each answer: whether it is right, and its verdict."""


@dataclass(frozen=True)
class Subject:
    """One certificate on one family of problems."""

    make: Callable[[Draw], Any]
    changes: Mapping[str, Callable[[Draw, Any], Any]]
    judge: Callable[[Any], Judged]
    apart: tuple[str, ...] = ()
    """Changes that are not all made at once, since together they turn wrong into nearly right."""

    def changed(self, draw: Draw, names: list[str]) -> Any:
        case = self.make(draw)
        for name in names:
            case = self.changes[name](draw, case)
        return case

    def any_changes(self, draw: Draw) -> list[str]:
        """Each change or not, in the order of the table."""
        left_out = draw.choice(self.apart) if self.apart else None
        return [name for name in self.changes if draw.integer(0, 1) and name != left_out]


def units(draw: Draw, *shape: int) -> Any:
    """Powers of two from about 1e-9 to 1e9, which change no digit of the data."""
    return 2.0 ** draw.integers(-30, 30, *shape)


def far(draw: Draw, *shape: int) -> Any:
    """Powers of ten up to 1e30, for what never binds."""
    return 10.0 ** draw.integers(1, 30, *shape)


def offsets(draw: Draw, *shape: int) -> Any:
    """Whole numbers up to about a million."""
    return draw.integers(-4, 4, *shape) * np.round(2.0 ** draw.integer(0, 18))
