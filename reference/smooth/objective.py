"""The caller's function and derivatives, checked and counted."""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from .. import _inputs
from ..result import Array
from . import differences

Function = Callable[[Array], float]
Derivative = Callable[[Array], ArrayLike]


class Objective:
    """Each call gets a copy of x, so a function that writes to its argument does no harm."""

    def __init__(self, f: Function, grad: Derivative | None, hess: Derivative | None = None):
        self._f = _inputs.function("f", f)
        self._grad = None if grad is None else _inputs.function("grad", grad)
        self._hess = None if hess is None else _inputs.function("hess", hess)
        self.nfev = self.ngev = self.nhev = 0
        self._unit: float | None = None

    def value(self, x: Array) -> float:
        """f(x), or +∞ wherever f is not a finite number, so that a step rule backs away."""
        self.nfev += 1
        try:
            value = _inputs.returned_number("f", self._f(x.copy()))
        except OverflowError:  # The math module's way of saying ∞.
            return math.inf
        return value if math.isfinite(value) else math.inf

    def gradient(self, x: Array) -> Array:
        self.ngev += 1
        if self._grad is None:
            return differences.gradient(self.value, x, self._unit_of(x))
        return _inputs.returned_array("grad", self._grad(x.copy()), x.shape)

    def steepest(self, x: Array, fun: float, gradient: Array) -> Array:
        """The largest that ∇f may be. Differences read 0 where f's rounding hides a slope."""
        if self._grad is not None:
            return gradient
        return gradient + np.copysign(differences.resolution(x, fun, self._unit_of(x)), gradient)

    def hessian(self, x: Array) -> Array:
        self.nhev += 1
        if self._hess is not None:
            H = _inputs.returned_array("hess", self._hess(x.copy()), (x.size, x.size))
            # Loose enough for a Hessian that the caller made by forward differences.
            if abs(H - H.T).max() > 1e-3 * abs(H).max():
                raise ValueError("hess must return a symmetric matrix")
        elif self._grad is not None:
            H = differences.hessian_from_gradient(self.gradient, x, self._unit_of(x))
        else:
            H = differences.hessian_from_values(self.value, x, self._unit_of(x))
        return H / 2 + H.T / 2

    def noise(self, x: Array) -> float:
        """Measure f's rounding error near x, which cancellation can put far above ε|f|.

        Over so short a stretch a smooth f has no third differences, so what is seen is noise
        (Moré and Wild, "Estimating computational noise", 2011).
        """
        offset = 1e-11 * x * np.cos(np.arange(x.size))
        values = [self.value(x + k * offset) for k in range(-4, 5)]
        noise = float(abs(np.diff(values, 3)).max())
        return 2 * noise if math.isfinite(noise) else 0.0

    def _unit_of(self, x: Array) -> float:
        """The length that difference steps are measured in, settled at the first point."""
        if self._unit is None:
            self._unit = differences.natural_unit(self.value, x)
        return self._unit
