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


def optimality_error(lp: Program, x: Array, y: Array, tol: float = 0.0) -> float:
    """The largest relative error in x ≥ 0, Ax = b, Aᵀy ≤ c and cᵀx = bᵀy: the stop rule.

    A row whose terms are all 1e-30 drowns in the rounding of the rows near 1. So a residual is
    excused if it is below both tol and the rounding of the largest sum of its kind.
    """
    if (x[lp.signed] < 0).any():
        return np.inf
    c, b = abs(lp.c), abs(lp.b)
    rows, columns = _row_misses(lp, x, lp.b), _column_misses(lp, y, lp.c)
    gap = abs(lp.c @ x - lp.b @ y), c @ abs(x) + b @ abs(y)
    largest_gap = c.max() * abs(x).max() + b.max(initial=0.0) * abs(y).max(initial=0.0)
    largest = rows[1].max(initial=0.0), columns[1].max(), largest_gap
    return max(
        _relative(np.where(miss <= min(tol, _ROUNDING * top), 0.0, miss), size).max(initial=0.0)
        for (miss, size), top in zip((rows, columns, gap), largest, strict=True)
    )


def optimum(lp: Program, x: Array, y: Array, tol: float) -> tuple[Array, Array] | None:
    """(x, y) without its noise, if that meets the stop rule unexcused, with each xⱼzⱼ = 0."""
    x = _pruned(_clipped(lp, x), lambda x: _row_errors(lp, x, lp.b) > tol, lp.abs_AT, lp.b)
    if (_row_errors(lp, x, lp.b) > tol).any():
        return None
    y = _pruned(y, lambda y: _column_errors(lp, y, lp.c, x != 0) > tol, lp.abs_A, lp.c)
    if (_column_errors(lp, y, lp.c, x != 0) > tol).any():
        return None
    return (x, y) if optimality_error(lp, x, y) <= tol else None


def farkas_vector(lp: Program, y: Array) -> Array | None:
    """y without its noise, if Aᵀy ≤ 0 and bᵀy > 0. A feasible x would give bᵀy = xᵀAᵀy ≤ 0."""
    y = _pruned(
        y / abs(y).max(initial=0.0), lambda y: _column_errors(lp, y, 0.0) > _ROUNDING, lp.abs_A
    )
    return y if _surely_positive(lp.b, y) else None


def improving_ray(lp: Program, d: Array) -> Array | None:
    """d without its noise, if Ad = 0, d ≥ 0 and cᵀd < 0. Along it, x improves for ever."""
    d = _clipped(lp, d / abs(d).max())
    d = _pruned(d, lambda d: _row_errors(lp, d, 0.0) > _ROUNDING, lp.abs_AT)
    return d if _surely_positive(-lp.c, d) else None


def _pruned(
    v: Array, failing: Callable[[Array], Any], terms: Any, constants: Array | None = None
) -> Array:
    """Zero the entries of v that appear in a failing constraint, until none fails.

    Noise goes and the rest stays if v is accurate enough; otherwise too little is left to prove
    anything. Zeros cannot mend a constraint with a constant, so such a failure ends the attempt.
    """
    while (fails := failing(v)).any() and (constants is None or not constants[fails].any()):
        doomed = (terms @ fails > 0) & (v != 0)
        if not doomed.any():
            break
        v = np.where(doomed, 0.0, v)
    return v


def _row_misses(lp: Program, x: Array, b: Array | float) -> tuple[Array, Array]:
    """By how much each row misses Ax = b, and the size of its terms."""
    return abs(lp.A @ x - b), lp.abs_A @ abs(x) + abs(b)


def _column_misses(
    lp: Program, y: Array, c: Array | float, tight: Any = False
) -> tuple[Array, Array]:
    """The same for Aᵀy ≤ c, which is an equation where the column is free or `tight`."""
    excess = lp.AT @ y - c
    excess = np.where(tight | ~lp.signed, abs(excess), np.maximum(excess, 0.0))
    return excess, lp.abs_AT @ abs(y) + abs(c)


def _row_errors(lp: Program, x: Array, b: Array | float) -> Array:
    return _relative(*_row_misses(lp, x, b))


def _column_errors(lp: Program, y: Array, c: Array | float, tight: Any = False) -> Array:
    return _relative(*_column_misses(lp, y, c, tight))


def _relative(error: Array, size: Array) -> Array:
    """0 for 0/0, and infinite wherever something has overflowed or is NaN."""
    return np.where(np.isfinite(size), error / np.where(size == 0, 1.0, size), np.inf)


def _clipped(lp: Program, x: Array) -> Array:
    return np.where(lp.signed, np.maximum(x, 0.0), x)


def _surely_positive(u: Array, v: Array) -> bool:
    return bool(u @ v > _MARGIN * (abs(u) @ abs(v)))
