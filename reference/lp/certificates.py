"""The stop rule, and the step from a noisy iterate to a certificate that has been verified.

Each sum is measured against the sum of its terms' magnitudes, so no test depends on units. Such
a test is failed by a sum of nothing but noise, which is why noise is first set to exactly zero.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from ..result import Array
from .program import Program

# A Farkas vector or a ray must hold to within the rounding of long sums, whatever tol is...
_ROUNDING = 1e-13
# ... and its strict inequality by a margin that such rounding cannot explain.
_MARGIN = 1e-11


def optimality_error(lp: Program, x: Array, y: Array) -> float:
    """The largest relative error in x ≥ 0, Ax = b, Aᵀy ≤ c and cᵀx = bᵀy: the stop rule."""
    if (x[lp.signed] < 0).any():
        return np.inf
    gap = _relative(abs(lp.c @ x - lp.b @ y), abs(lp.c) @ abs(x) + abs(lp.b) @ abs(y))
    return np.hstack([_row_errors(lp, x, lp.b), _column_errors(lp, y, lp.c), gap]).max()


def optimum(lp: Program, x: Array, y: Array, tol: float) -> tuple[Array, Array] | None:
    """A pair near (x, y) that meets the stop rule, if there is one."""
    x = _pruned(_clipped(lp, x), lambda x: _row_errors(lp, x, lp.b) > tol, lp.abs_AT, lp.b)
    if x is None:
        return None
    y = _pruned(y, lambda y: _column_errors(lp, y, lp.c, x != 0) > tol, lp.abs_A, lp.c)
    return (x, y) if y is not None and optimality_error(lp, x, y) <= tol else None


def farkas_vector(lp: Program, y: Array) -> Array | None:
    """A vector near y with Aᵀy ≤ 0 and bᵀy > 0. Any feasible x would give bᵀy = xᵀAᵀy ≤ 0."""
    if not _surely_positive(lp.b, y):
        return None
    y = _pruned(y, lambda y: _column_errors(lp, y, 0.0) > _ROUNDING, lp.abs_A, 0 * lp.c)
    return y / abs(y).max() if _surely_positive(lp.b, y) else None


def improving_ray(lp: Program, d: Array) -> Array | None:
    """A vector near d with Ad = 0, d ≥ 0 and cᵀd < 0, along which a feasible x improves for ever."""
    if not _surely_positive(-lp.c, d):
        return None
    d = _pruned(_clipped(lp, d), lambda d: _row_errors(lp, d, 0.0) > _ROUNDING, lp.abs_AT, 0 * lp.b)
    return d / abs(d).max() if _surely_positive(-lp.c, d) else None


def _pruned(v, failing, incidence, constants):
    for _ in range(v.size + 1):
        fails = failing(v)
        if not fails.any():
            return v
        if constants[fails].any():
            return None
        v = np.where(incidence @ fails > 0, 0.0, v)
    return v


def _row_errors(lp: Program, x: Array, b: Array | float) -> Array:
    """By how much each row misses Ax = b."""
    return _relative(abs(lp.A @ x - b), lp.abs_A @ abs(x) + abs(b))


def _column_errors(lp: Program, y: Array, c: Array | float, tight: Any = False) -> Array:
    """By how much each column misses Aᵀy ≤ c, which is an equation if it is free or `tight`."""
    excess = lp.AT @ y - c
    excess = np.where(tight | ~lp.signed, abs(excess), np.maximum(excess, 0.0))
    return _relative(excess, lp.abs_AT @ abs(y) + abs(c))


def _relative(error: Array, size: Array) -> Array:
    return error / np.where(size == 0, 1.0, size)


def _clipped(lp: Program, x: Array) -> Array:
    return np.where(lp.signed, np.maximum(x, 0.0), x)


def _surely_positive(u: Array, v: Array) -> bool:
    return bool(u @ v > _MARGIN * (abs(u) @ abs(v)))
