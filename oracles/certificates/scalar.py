"""The minimiser of a unimodal function on an interval."""

import math
from collections.abc import Callable
from functools import cache

import numpy as np

from .._arrays import EPS, answer, data, judge, tolerance
from .._probing import Function, require_callable, sample
from ..verdict import Measure, Verdict

# Of the interval's width. Values of f locate a smooth minimum to about 1e-8 at best, and library
# searches stop at 1e-5.
RTOL = 1e-4
_GRID = 9


@judge
def check_scalar_minimum(
    f: Function, a: float, b: float, x: float, *, tol: float | None = None
) -> Verdict:
    """Whether x is within `tol`, by default 1e-4·(b − a), of a minimiser of f over [a, b]."""
    require_callable(f=f)
    (a, b), tol = read_interval(a, b), tolerance(tol)
    x = float(answer("x", x, ()))
    seen = set()

    @cache
    def value(t: float) -> float:
        result = float(sample("f", f, t, ()))
        seen.add(result := math.inf if math.isnan(result) else result)
        return result

    best = _lowest_point(value, a, b, min(max(x, a), b))
    if not math.isfinite(value(best)):
        raise ValueError(f"f has no finite minimum on [{a}, {b}]")
    # After cancellation f moves in steps far coarser than its last digit. Finding where it first
    # rises puts the smallest step among the samples.
    for end in (a, b):
        _edge(value, best, end, value(best))
    gaps = np.diff(sorted(seen - {math.inf}))
    blur = 4 * max(EPS * abs(value(best)), float(gaps.min()) if gaps.size else 0.0)

    left, right = (_edge(value, best, end, value(best) + blur) for end in (a, b))
    outer = [_edge(value, best, end, value(best) + 16 * blur) for end in (a, b)]
    # A truly flat bottom, where every point is a minimiser, does not widen with the level.
    widening = math.inf if outer == [a, b] else left - outer[0] + outer[1] - right
    doubt = min(right - left, widening) / 2
    nearest = max(left - x, x - right, 0.0)
    limit = RTOL * (b - a) if tol is None else tol
    measure = Measure("distance to the minimiser", nearest + doubt, limit, doubt)
    notes = (f"f is {value(best):.10g} at {best:.10g}",) * measure.failed
    return Verdict(f"x minimises f over [{a:g}, {b:g}]", (measure,), notes)


def read_interval(a: float, b: float) -> tuple[float, float]:
    a, b = float(data("a", a, ())), float(data("b", b, ()))
    if a > b:
        raise ValueError(f"a must not exceed b, but a = {a} and b = {b}")
    return a, b


def _lowest_point(f: Callable[[float], float], a: float, b: float, best: float) -> float:
    """Refine a grid around its lowest point, which on a unimodal f never loses the minimiser."""
    for _ in range(40):  # each round keeps at most a quarter
        grid = np.linspace(a, b, _GRID).tolist()
        best = min([best, *grid], key=f)
        spacing = (b - a) / (_GRID - 1)
        a, b = max(a, best - spacing), min(b, best + spacing)
    return best


def _edge(f: Callable[[float], float], inside: float, end: float, level: float) -> float:
    """The last point on the way to `end` at which f is at most `level`."""
    if f(end) <= level:
        return end
    for _ in range(64):
        middle = inside + (end - inside) / 2
        inside, end = (middle, end) if f(middle) <= level else (inside, middle)
    return inside
