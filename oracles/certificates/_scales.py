"""The length over which each variable of a smooth function matters, as far as f reveals it.

A line fitted against incomes has an intercept near 2 and a slope near 2e-5. Each is measured
against its own size at the minimiser, which a Newton step from x estimates. Two kinds of variable
need more than that: one whose minimiser is zero has no size, and a large one may be a far origin.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from .._arrays import Array, norm
from .._probing import Function, sample

# A small minimiser may be a zero that the data missed, so only two digits of it are asked for.
_SMALL_LEEWAY = 30
# A quadratic whose minimum is zero looks the same in large units and around a far origin. Its
# scale is taken to stop growing here, and to ask for nine digits at most.
_LARGEST, _OF_HUGE = 100.0, 1e-5
# Beyond this, a dense Hessian costs more than the solve that it judges.
MOST_VARIABLES = 2000


@dataclass(frozen=True)
class Scales:
    lengths: Array
    hessian: Any = None
    """By differences, or None if there are too many variables."""


def scales_of(f: Function, grad: Function, x: Array, given: Array | None) -> Scales:
    def gradient(point: Array) -> Array:
        return sample("grad", grad, point, x.shape)

    g = gradient(x)
    if len(x) > MOST_VARIABLES:
        return Scales(_by_norm(gradient, x, g) if given is None else given)
    reach = np.maximum(np.abs(x), 1.0) if given is None else given
    H = np.array([_column(gradient, x, j, 1e-4 * reach[j]) for j in range(len(x))])
    if not np.isfinite(H).all():
        return Scales(_by_norm(gradient, x, g) if given is None else given)
    return Scales(_lengths(f, gradient, x, g, H) if given is None else given, H)


def _column(gradient: Function, x: Array, j: int, h: float) -> Array:
    """Of the Hessian, with a step short enough to agree with a tenth of itself."""

    def difference(h: float) -> Array:
        step = np.zeros(len(x))
        step[j] = (x[j] + h) - x[j]
        return (gradient(x + step) - gradient(x - step)) / (2 * step[j])

    first = None
    for shorter in h * 1e-3 ** np.arange(6):
        if np.isfinite(column := difference(shorter)).all():
            first = column if first is None else first
            if abs(difference(shorter / 10)[j] - column[j]) <= 0.1 * abs(column[j]):
                return column if column[j] or first[j] == 0 else first
    return column if first is None else first


def _lengths(f: Function, gradient: Function, x: Array, g: Array, H: Array) -> Array:
    stiffness = np.abs(np.diag(H))
    best = _minimiser(gradient, x, g, H)
    size, least = np.abs(best), abs(float(sample("f", f, best, ())))
    least = least if least >= 1e-6 * abs(float(sample("f", f, x, ()))) else 0.0
    doubling = np.nan_to_num(np.sqrt(2 * least / stiffness), nan=0.0, posinf=np.inf)

    own = np.minimum(size, np.maximum(np.maximum(doubling, _LARGEST), _OF_HUGE * size))
    for j in np.flatnonzero(size > 1).tolist():
        if (bend := _bend(gradient, best, j, H[j, j], size[j])) < size[j]:
            own[j] = max(bend, _OF_HUGE * size[j])

    # How far a variable must move to do to f what all the others do over their own lengths. If
    # none has a length, the one that f is least sensitive to is taken to be of order 1.
    weight = stiffness @ own**2 + least
    if not weight:
        ahead = [abs(gradient(best + e)[j]) for j, e in enumerate(np.eye(len(x)))]
        weight = float(np.fmax(stiffness, ahead).min())
    equal = np.sqrt((weight or np.inf) / stiffness)
    alike = np.fmin(1.0, 10 * equal)
    # How far it moves when those that it is coupled to move by theirs.
    coupled = np.where(stiffness > 0, np.abs(H - np.diag(np.diag(H))) @ own / stiffness, 0)
    coupled = np.minimum(coupled, np.maximum(1.0, coupled / _SMALL_LEEWAY))
    # An error that only the thirteenth digit of f shows, or of its terms, is none.
    unseen = np.minimum(np.maximum(3e-3 * doubling, 1e-9 * alike), alike)
    small = np.where(size > 0, np.minimum(_SMALL_LEEWAY * size, np.fmin(1.0, 3 * equal)), alike)
    return np.max([own, coupled, unseen, small], axis=0)


def _minimiser(gradient: Function, x: Array, g: Array, H: Array) -> Array:
    """One Newton step, with exactly zero for each variable that is heading there."""
    units = np.sqrt(np.where(np.diag(H) != 0, np.abs(np.diag(H)), 1.0))
    M, step = (H / 2 + H.T / 2) / units / units[:, None], 0 * x
    if np.isfinite(M).all() and np.isfinite(g / units).all():
        step = -np.linalg.lstsq(M, g / units, rcond=1e-12)[0] / units
    best = x + step if np.isfinite(gradient(x + step)).all() else x.copy()
    if (np.abs(gradient(0 * x)) <= 1e-3 * np.abs(g)).all():
        return 0 * x
    for j in np.flatnonzero(np.abs(best) <= 10 * np.abs(step)):
        # Where f is as flat as t⁴ the step falls short, but the slope at zero tells.
        slope = gradient(np.where(np.arange(len(x)) == j, 0, best))[j]
        if abs(slope) <= 1e-2 * abs(H[j, j] * step[j]):
            best[j] = 0
    return best


def _bend(gradient: Function, x: Array, j: int, curvature: float, most: float) -> float:
    """How far from x, but at least 1, the curvature along a variable has clearly changed."""
    unit, length = np.arange(len(x)) == j, 1.0
    slope = gradient(x)[j]
    while length < most:
        for side in (length, -length):
            secant = (gradient(x + side * unit)[j] - slope) / side
            if not abs(secant - curvature) <= abs(curvature) / 4:
                return length
        length *= 2
    return np.inf


def _by_norm(gradient: Function, x: Array, g: Array) -> Array:
    """Without the Hessian, a small variable cannot be told from one that should be zero."""
    length = min(1.0, max(_SMALL_LEEWAY * norm(x), 1e-9))
    if length < 1 and norm(gradient(0 * x)) <= 1e-3 * norm(g):
        length = 1.0
    return np.maximum(np.minimum(np.abs(x), _LARGEST), np.maximum(length, _OF_HUGE * np.abs(x)))
