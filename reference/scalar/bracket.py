"""Bracketing a minimiser by doubling the step (Swann, 1964)."""

import math

from .. import _inputs
from .search import Function, evaluate

MAX_DOUBLINGS = 200


def bracket(
    f: Function, step: float = 0.05, *, max_iter: int = MAX_DOUBLINGS
) -> tuple[float, float]:
    """An interval (a, b) that holds the minimiser of a unimodal f over t ≥ 0.

    Walks from 0, doubling the step until f rises. Raises ValueError if it has not risen after
    max_iter steps.
    """
    f, step = _inputs.function("f", f), _inputs.positive("step", step)
    interval = enclose(f, step, _inputs.count("max_iter", max_iter))
    if interval is None:
        raise ValueError(
            f"f has no minimiser to enclose: it never rose in {max_iter} doublings of step={step}"
        )
    return interval


def enclose(f: Function, step: float, max_iter: int = MAX_DOUBLINGS) -> tuple[float, float] | None:
    """As `bracket`, but None if f never rises."""
    a = best = t = 0.0
    lowest = evaluate(f, t)
    for _ in range(max_iter):
        t, step = t + step, 2 * step
        if math.isinf(t) or (value := evaluate(f, t)) == -math.inf:
            break
        # A difference within rounding is neither a rise nor a fall: the step is still too short.
        rounding = 4 * math.ulp(min(value, lowest))
        if value > lowest + rounding:
            return a, t
        if value < lowest - rounding:
            a, best, lowest = best, t, value
    return None
