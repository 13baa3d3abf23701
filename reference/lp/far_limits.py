"""Leaving out limits that are far beyond the rest of the data, until one proves to matter.

Modellers write x ≤ 1e9 for "no limit". An interior-point method starts midway between such bounds,
and spends its steps on coming back. An answer found without them that happens to respect them is
an answer with them too.
"""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ..result import Array, Status
from .result import LinprogResult, Multipliers

# Limits are far if all the smaller ones are at least this many times smaller.
_JUMP = 100


class Constraints(NamedTuple):
    A_ub: Any
    b_ub: Array
    A_eq: Any
    b_eq: Array
    lower: Array
    upper: Array


def near_ones_first(
    given: Constraints, solve: Callable[[Constraints, int], LinprogResult], max_iter: int
) -> LinprogResult:
    """`solve` takes constraints and a number of steps. The steps of all its runs add up."""
    k, distances = len(given.b_ub), _distances(given)
    levels, reach, earlier = _levels(given, distances), 0.0, None
    while True:
        reach = next(level for level in levels if level >= reach)
        rows, below, above = np.split(distances <= reach, [k, k + len(given.lower)])
        kept = given._replace(
            A_ub=given.A_ub[rows],
            b_ub=given.b_ub[rows],
            lower=np.where(below, given.lower, -np.inf),
            upper=np.where(above, given.upper, np.inf),
        )
        result = solve(kept, max_iter - (0 if earlier is None else earlier.nit))
        if earlier is not None:
            history = earlier.history + result.history[1:]
            result = replace(result, nit=earlier.nit + result.nit, history=history)
        broken = _broken(given, result) & (distances > reach) & np.isfinite(distances)
        if not broken.any() or result.status is Status.MAX_ITERATIONS:
            farkas = None if result.farkas is None else _widened(result.farkas, rows)
            x = np.clip(result.x, given.lower, given.upper)
            return replace(
                result, x=x, multipliers=_widened(result.multipliers, rows), farkas=farkas
            )
        reach, earlier = distances[broken].min(), result


def _distances(given: Constraints) -> Array:
    """How far zero is inside each inequality, lower bound and upper bound; negative outside."""
    return np.concatenate([_per_unit(given.A_ub, given.b_ub), -given.lower, given.upper])


def _per_unit(A: Any, b: Array) -> Array:
    largest = abs(A).max(axis=1).toarray().ravel() if len(b) else b
    return b / np.where(largest > 0, largest, 1)


def _levels(given: Constraints, distances: Array) -> list[float]:
    """The distances after which comes a jump, from the size that x must have upwards."""
    needed = np.concatenate([-distances, np.abs(_per_unit(given.A_eq, given.b_eq))]).max(initial=0)
    sizes = np.unique(np.append(distances[np.isfinite(distances) & (distances > needed)], needed))
    sizes = sizes[sizes > 0]
    return [*sizes[:-1][sizes[1:] / _JUMP >= sizes[:-1]], np.inf]


def _broken(given: Constraints, result: LinprogResult) -> Any:
    """The limits that the answer breaks, or that its ray runs into. If it has no proof, all."""
    x, d = result.x, np.zeros(len(result.x)) if result.ray is None else result.ray
    at = np.concatenate([given.A_ub @ x > given.b_ub, x < given.lower, x > given.upper])
    along = np.concatenate([given.A_ub @ d > 0, d < 0, d > 0])
    return at | along | (result.status is Status.STALLED)


def _widened(multipliers: Multipliers, rows: Any) -> Multipliers:
    """With zero for each row that was left out, or NaN if that is what the others have."""
    ub = np.full(len(rows), 0 * multipliers.lower[0] + 0.0)
    ub[rows] = multipliers.ub
    return replace(multipliers, ub=ub)
