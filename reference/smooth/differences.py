"""Derivatives by central differences, for callers who supply none."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from ..result import Array


def gradient(f: Callable[[Array], float], x: Array) -> Array:
    """Sixth-order differences, refined until they settle. The stop rule depends on them."""
    return _jacobian(f, x, np.maximum(1e-2, 1e-5 * abs(x)), order=6, maxiter=6)


def hessian_from_gradient(grad: Callable[[Array], Array], x: Array) -> Array:
    """Second-order differences are enough here: an error only slows Newton's method down."""
    return _jacobian(grad, x, np.maximum(1e-5, 1e-8 * abs(x)), order=2, maxiter=1)


def hessian_from_values(f: Callable[[Array], float], x: Array) -> Array:
    """Differences of differences. Rounding is divided by the step twice, so the step is longer."""
    step = np.maximum(1e-3, 1e-5 * abs(x))
    return _jacobian(partial(_jacobian, f, step=step, order=2, maxiter=1), x, step, 2, 1)


def _jacobian(f: Callable[[Array], Any], x: Array, step: Array, order: int, maxiter: int) -> Array:
    from scipy.differentiate import jacobian  # Slow to import, and seldom needed.

    at_columns = partial(np.apply_along_axis, f, 0)
    for _ in range(4):
        J = jacobian(at_columns, x, initial_step=step, order=order, maxiter=maxiter).df
        if np.isfinite(J).all():
            break
        step = step / 100  # The stencil may have left f's domain.
    return J
