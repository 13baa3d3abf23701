"""Derivatives by central differences, for callers who supply none."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import differentiate

from ..result import Array

Estimate = Callable[[Any, Array], Array]


def natural_unit(f: Callable[[Array], float], x0: Array) -> float:
    """1, unless x0 is small and f visibly bends over that length, so that x has small units."""
    size = float(abs(x0).max())
    if not 0 < size < 1e-2:
        return 1.0
    left, middle, right = f(x0 / 2), f(x0), f(1.5 * x0)
    bend = abs(left - 2 * middle + right)
    return size if bend > 1e-3 * abs(right - left) + 1e-10 * abs(middle) else 1.0


def gradient(f: Callable[[Array], float], x: Array, unit: float) -> Array:
    """Sixth-order differences, refined until they settle, because the stop rule rests on them."""
    # Estimates that agree to within f's rounding have settled: shorter steps would only add noise.
    settled = {"atol": 32 * math.ulp(f(x))}

    def estimate(g: Any, h: Array) -> Array:
        scaled = differentiate.jacobian(
            g, np.zeros_like(x), initial_step=1.0, order=6, maxiter=6, tolerances=settled
        )
        return scaled.df / h

    return _within_domain(estimate, f, x, _steps(x, unit))


def resolution(x: Array, fun: float, unit: float) -> Array:
    """The error that rounding f(x) = fun leaves in each entry of `gradient`."""
    return 4 * math.ulp(fun) / _steps(x, unit)


def hessian_from_gradient(grad: Callable[[Array], Array], x: Array, unit: float) -> Array:
    """One round of differences is enough: an error here only slows Newton's method down."""

    def estimate(g: Any, h: Array) -> Array:
        scaled = differentiate.jacobian(g, np.zeros_like(x), initial_step=1.0, order=2, maxiter=1)
        return scaled.df / h

    return _within_domain(estimate, grad, x, _steps(x, unit) / 1000)


def hessian_from_values(f: Callable[[Array], float], x: Array, unit: float) -> Array:
    """Rounding is divided by the step twice, so the step is long and the order higher."""

    def estimate(g: Any, h: Array) -> Array:
        scaled = differentiate.hessian(g, np.zeros_like(x), initial_step=1.0, order=4, maxiter=1)
        return scaled.ddf / np.outer(h, h)

    return _within_domain(estimate, f, x, _steps(x, unit))


def _steps(x: Array, unit: float) -> Array:
    return np.maximum(unit, abs(x) / 1000) / 100


def _within_domain(estimate: Estimate, f: Callable[[Array], Any], x: Array, h: Array) -> Array:
    """Differentiate g(z) = f(x + hz) at 0, shortening the steps h while they leave f's domain."""

    def g(columns: Array) -> Array:
        return np.apply_along_axis(lambda z: f(x + h * z), 0, columns)

    for _ in range(8):
        derivative = estimate(g, h)
        if np.isfinite(derivative).all():
            break
        h /= 16
    return derivative
