"""The functions handed to a solver, which note where they are evaluated."""

from typing import Any

import numpy as np

from ..generators.formula import Formula
from .errors import Interrupted
from .repeatable import Repeatable

# Counting evaluations ends most endless loops at once, and alike on every machine. The slowest
# descent that a suite allows stays under the first limit. An endless backtrack soon evaluates one
# point over and over; shrinking a step by 0.9 until it underflows repeats it 7000 times.
_MOST_EVALUATIONS = 400_000
_MOST_SCALAR_EVALUATIONS = 20_000
_MOST_REPEATS = 10_000
# More than any line search or finite difference on a small problem needs.
_MOST_KEPT = 1000


class Probe:
    """A formula as the solver sees it: f, grad or hess."""

    def __init__(self, name: str, formula: Formula, size: int | None) -> None:
        """`size` is the number of variables, or None for a function of a plain number."""
        self.points: list[float] = []
        """For a function of a plain number, every argument so far."""
        self.visited: list[Any] = []
        """For a function of a vector, its first arguments."""
        self._name, self._formula, self._size = name, formula, size
        self.count = self._repeats = 0
        self._last = b""

    @property
    def repeatable(self) -> Repeatable:
        return Repeatable((self._formula, self._size), self._note)

    def __call__(self, point: Any) -> Any:
        x = self._note(point)
        if self._size is None:
            if x.ndim == 0:
                return np.float64(self._formula(x[()]))
            return np.reshape([np.float64(self._formula(t)) for t in x.flat], x.shape)
        value = self._formula(x.ravel())
        # A solver that works in column vectors gets its gradient as a column.
        return value.reshape(x.shape) if x.ndim > 1 and np.ndim(value) == 1 else value

    def _note(self, point: Any) -> Any:
        x = np.asarray(point, dtype=float)
        if self._size is None:
            for t in x.flat:
                self._tally(t, _MOST_SCALAR_EVALUATIONS)
                self.points.append(float(t))
        elif x.size != self._size:
            raise ValueError(
                f"{self._name} takes {self._size} numbers, but was given the shape {x.shape}"
            )
        else:
            self._count(x)
        return x

    def _count(self, x: Any) -> None:
        self._tally(x, _MOST_EVALUATIONS)
        if self.count <= _MOST_KEPT:
            self.visited.append(x.flatten())

    def _tally(self, x: Any, limit: int) -> None:
        key = x.tobytes()
        self._repeats = self._repeats + 1 if key == self._last else 0
        self._last = key
        self.count += 1
        if self._repeats >= _MOST_REPEATS:
            raise Interrupted(f"evaluated {self._name} at {x} {_MOST_REPEATS} times in a row")
        if self.count > limit:
            raise Interrupted(f"was still running after {limit} evaluations of {self._name}")
