"""What a step rule sees: the function along one ray."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Protocol

import numpy as np

from ..result import Array


class Smooth(Protocol):
    """A function of several variables, whose value is +∞ wherever it is not finite."""

    def value(self, x: Array) -> float: ...

    def gradient(self, x: Array) -> Array: ...


@dataclass(eq=False)
class Line:
    """φ(t) = f(x + t·direction). Values and slopes are remembered, so asking twice is free."""

    x: Array
    direction: Array
    guess: float
    """A first trial that suits the method: 1 for Newton, else judged from the last step."""
    previous: float | None
    """The last step that this run took."""
    noise: float
    """Values of f that differ by no more than this cannot be told apart."""
    _ceiling: float
    _objective: Smooth
    _values: dict[float, float]
    _gradients: dict[float, Array]
    inner_nit: int = field(default=0, init=False)
    """A rule that runs a 1-D search adds that search's iterations here."""

    @classmethod
    def along(cls, function: Smooth, x: Array, direction: Array) -> "Line":
        """A ray that belongs to no run: the first trial is 1, and values of f count as they are."""
        return cls(x, direction, 1.0, None, 0.0, math.inf, function, {}, {})

    def point(self, t: float) -> Array:
        return self.x + t * self.direction if t else self.x

    def value(self, t: float) -> float:
        """φ(t), or +∞ where f is not finite."""
        if t not in self._values:
            x = self.point(t)
            self._values[t] = self._objective.value(x) if np.isfinite(x).all() else math.inf
        return self._values[t]

    def gradient(self, t: float) -> Array:
        if t not in self._gradients:
            self._gradients[t] = self._objective.gradient(self.point(t))
        return self._gradients[t]

    def slope(self, t: float) -> float:
        """φ′(t), or NaN where f is not finite."""
        return float(self.gradient(t) @ self.direction) if self.value(t) < math.inf else math.nan

    def change(self, t: float, since: float = 0.0) -> float:
        """φ(t) − φ(since), even when f's rounding hides it.

        Near a minimum f changes as ‖∇f‖², so values stop being informative long before slopes do.
        The trapezoid rule on the slopes then stands in (Hager and Zhang, "A new conjugate gradient
        method with guaranteed descent and an efficient line search", 2005). It is believed only
        while it agrees with the values, and f has not crept up, as under a wrong gradient.
        """
        seen = self.value(t) - self.value(since)
        if abs(seen) <= self.noise and (since or self.value(t) <= self._ceiling):
            inferred = (t - since) * (self.slope(t) + self.slope(since)) / 2
            if abs(inferred - seen) <= 2 * self.noise:
                return inferred
        return seen

    def moves(self, t: float, since: float = 0.0) -> bool:
        """Whether the two steps lead to different floating-point points."""
        return bool((self.point(t) != self.point(since)).any())

    @property
    def trials(self) -> int:
        """How many steps have been tried."""
        return len(self._values) - 1


StepRule = Callable[[Line], float]
"""Returns the step t: 0 if it finds none, ∞ if f falls without limit along the ray."""
