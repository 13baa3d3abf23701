"""Step rules: how far to go along a direction. Pass one to any descent method as `step=`.

A rule is a function from a `Line` to the step t. It keeps no state, so it can be used again.
Below, φ(t) = f(x + t·d).
"""

import math
from collections.abc import Callable
from typing import Any

from .. import _inputs
from .._operator import symmetric_operator
from ..result import Result
from ..scalar.bracket import enclose
from ..scalar.brent import brent
from ._line import Line, StepRule
from ._strong_wolfe import wolfe_step

__all__ = [
    "Line",
    "StepRule",
    "armijo",
    "constant",
    "exact_quadratic",
    "ray_minimum",
    "search",
    "shrinking",
    "strong_wolfe",
]


def constant(step: float) -> StepRule:
    """Always this step, whether or not f falls."""
    step = _inputs.positive("step", step)
    return lambda line: step


def shrinking(step: float = 1.0, factor: float = 0.5, *, keep: bool = True) -> StepRule:
    """Multiply the step by `factor` until f strictly falls, and keep it for later passes."""
    step, factor = _inputs.positive("step", step), _inputs.fraction("factor", factor)
    return lambda line: _backtrack(line, (keep and line.previous) or step, factor, 0.0)


def armijo(step: float = 1.0, factor: float = 0.5, *, c: float = 1e-4) -> StepRule:
    """From `step` each time, multiply by `factor` until φ(t) ≤ φ(0) + c·t·φ′(0)."""
    step, factor = _inputs.positive("step", step), _inputs.fraction("factor", factor)
    c = _inputs.fraction("c", c)
    return lambda line: _backtrack(line, step, factor, c)


def strong_wolfe(c1: float = 1e-4, c2: float = 0.9) -> StepRule:
    """A step with φ(t) ≤ φ(0) + c1·t·φ′(0) and |φ′(t)| ≤ c2·|φ′(0)|."""
    c1, c2 = _inputs.fraction("c1", c1), _inputs.fraction("c2", c2)
    if c1 >= c2:
        raise ValueError(f"c1 must be less than c2, but they are {c1} and {c2}")
    return lambda line: wolfe_step(line, c1, c2)


def ray_minimum(tol: float = 1e-8) -> StepRule:
    """Minimise along the ray until |φ′(t)| ≤ tol·|φ′(0)|. Slopes locate it better than values."""
    tol = _inputs.fraction("tol", tol)
    return strong_wolfe(tol / 10, tol)


def exact_quadratic(A: Any) -> StepRule:
    """The minimiser −∇fᵀd / dᵀAd, for a quadratic f whose Hessian is A."""
    operator = symmetric_operator("A", A)

    def rule(line: Line) -> float:
        d = line.direction
        if d.size != operator.size:
            raise ValueError(f"A has {operator.size} rows, but x0 has {d.size} entries")
        if not line.slope(0) < 0:
            return 0.0
        curvature = float(d @ operator.times(d))
        return -line.slope(0) / curvature if curvature > 0 else math.inf

    return rule


def search(
    method: Callable[..., Result[float]] = brent, tol: float = 1e-6, *, step: float = 0.05
) -> StepRule:
    """Minimise along the ray with a 1-D search, to within tol, on [0, b] from `bracket(φ, step)`.

    A step found to be under 100·tol has fewer than two right digits, so it is sought again
    with a finer tol.
    """
    method = _inputs.function("method", method)
    tol, step = _inputs.positive("tol", tol), _inputs.positive("step", step)

    def rule(line: Line) -> float:
        if not line.slope(0) < 0:
            return 0.0
        interval = enclose(line.change, step)
        if interval is None:  # Either f falls for ever, or it levels out.
            return wolfe_step(line, 1e-4, 0.1)
        b, accuracy = interval[1], tol
        while line.moves(b):
            found = method(line.change, 0.0, b, tol=accuracy)
            line.inner_nit += found.nit
            if found.fun < 0 and found.x >= 100 * accuracy:
                return found.x
            # A result above φ(0) is in some farther valley, and a lower one lies before it.
            b = min(b, found.x + accuracy) if found.fun < 0 else min(found.x, b / 2)
            accuracy = min(accuracy, b / 1000)
        return 0.0

    return rule


def _backtrack(line: Line, t: float, factor: float, c: float) -> float:
    """Nocedal and Wright, algorithm 3.1. It ends at the latest when t no longer changes x."""
    slope = line.slope(0)
    while slope < 0 and line.moves(t):
        change = line.change(t)
        if change < 0 and change <= c * t * slope and math.isfinite(line.slope(t)):
            return t
        t = min(t * factor, math.nextafter(t, 0))
    return 0.0
