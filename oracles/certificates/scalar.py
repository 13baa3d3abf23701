"""The minimiser of a unimodal function on an interval."""

import math
from collections.abc import Callable
from functools import cache

import numpy as np

from .._arrays import EPS, answer, data, judge, tolerance
from .._probing import Function, require_callable, sample
from ..verdict import Measure, Verdict
from .advice import advised

# Of the minimiser's own scale. Values of f locate a smooth minimum to about 1e-8 at best, and
# library searches stop at 1e-5.
RTOL = 1e-4
_GRID = 9
_CLOSE = 30
Curve = Callable[[float], float]


@judge
def check_scalar_minimum(
    f: Function, a: float, b: float, x: float, *, tol: float | None = None
) -> Verdict:
    """Whether x is in [a, b] and near a minimiser of f over it; with `tol`, within tol of one.

    By default "near" is 1e-4 of the length over which f varies there, and at most 1e-4·(b − a).
    """
    require_callable(f=f)
    (a, b), tol = read_interval(a, b), tolerance(tol)
    x = float(answer("x", x, ()))
    bottom = Bottom(f, a, b, x)
    if tol is not None:
        return bottom.verdict(x, tol)
    verdict, end = bottom.verdict(x, bottom.limit), min(max(x, a), b)
    # A point that is computed from the two ends can miss one by the rounding of the other.
    grain = 4 * EPS * abs(end) + min(4 * EPS * (b - a), 1e-9 * abs(end))
    if abs(x - end) > grain:
        where = f"x is {x:.10g}, but must be at {'least' if x < a else 'most'} {end:.10g}"
        outside = Measure("distance from the interval", abs(x - end), grain, where=where)
        return Verdict(verdict.claim, (*verdict.measures, outside), verdict.notes)
    return advised(verdict, _CLOSE, lambda tol: bottom.verdict(x, tol))


def read_interval(a: float, b: float) -> tuple[float, float]:
    a, b = float(data("a", a, ())), float(data("b", b, ()))
    if a > b:
        raise ValueError(f"a must not exceed b, but a = {a} and b = {b}")
    return a, b


class Bottom:
    """The lowest part of f that a search of [a, b], and of the surroundings of a hint, finds."""

    def __init__(self, f: Function, a: float, b: float, hint: float) -> None:
        seen = set()

        @cache
        def value(t: float) -> float:
            result = float(sample("f", f, t, ()))
            seen.add(result := math.inf if math.isnan(result) else result)
            return result

        self.f, self.a, self.b = value, a, b
        self.best = _lowest_point(value, _scan(a, b, min(max(hint, a), b)))
        self.least = value(self.best)
        if not math.isfinite(self.least):
            raise ValueError(f"f has no finite minimum on [{a}, {b}]")
        # After cancellation f moves in steps far coarser than its last digit. Finding where it
        # first rises puts the smallest step among the samples.
        self._edges(self.best, self.least)
        gaps = np.diff(sorted(seen - {math.inf}))
        self.blur = 4 * max(EPS * abs(self.least), float(gaps.min()) if gaps.size else 0.0)
        # No search can be asked for more than the values of f resolve.
        self.resolution = 4 * self._flat_part(self.best)[2]
        self.limit = min(RTOL * (b - a), max(RTOL * self._length(), self.resolution))

    def verdict(self, x: float, limit: float) -> Verdict:
        best = self._nearest_minimiser(x, limit)
        level, (left, right, doubt) = self.f(best), self._flat_part(best)
        nearest = max(left - x, x - right, 0.0)
        if left < x < right and self.f(x) > level + 16 * self.blur:  # a hill between two minima
            doubt, nearest = 0.0, abs(x - _edge(self.f, best, x, level + self.blur))
        measure = Measure("distance to the minimiser", nearest + doubt, limit, doubt)
        note = f"f is {self.f(best):.10g} at {best:.10g}"
        if self.a <= x <= self.b:
            note += f", but {self.f(x):.10g} at x = {x:.10g}"
        claim = f"x minimises f over [{self.a:g}, {self.b:g}]"
        return Verdict(claim, (measure,), (note,) * measure.failed)

    def _flat_part(self, best: float) -> tuple[float, float, float]:
        """The ends of the points that are as low as `best`, and how far rounding may move them."""
        left, right = self._edges(best, self.f(best) + self.blur)
        outer = self._edges(best, self.f(best) + 16 * self.blur)
        # A truly flat bottom, where every point is a minimiser, does not widen with the level.
        widening = math.inf if outer == (self.a, self.b) else left - outer[0] + outer[1] - right
        return left, right, min(right - left, abs(widening)) / 2

    def _nearest_minimiser(self, x: float, limit: float) -> float:
        """The one beside x, if f has a second minimum there that is as low as the first."""
        low, high = max(self.a, x - 2 * limit), min(self.b, x + 2 * limit)
        if low > high or low <= self.best <= high:
            return self.best
        other = _lowest_point(self.f, [low, min(max(x, low), high), high])
        rises = [self.f(end) - self.f(other) for end in (low, high) if self.a < end < self.b]
        depth = min(rises, default=0.0)
        tie = 0 < depth < math.inf and self.f(other) <= self.least + self.blur + 1e-6 * depth
        return other if tie else self.best

    def _length(self) -> float:
        """The scale of the minimiser, which the width of the interval says nothing about."""
        size, zero = abs(self.best), min(max(0.0, self.a), self.b)
        if zero == 0 and self.f(zero) <= self.least + self.blur:
            size = 0.0
        # The distance over which f rises by its own least value.
        ends = self._edges(self.best, self.least + abs(self.least))
        doubling = max(abs(end - self.best) for end in ends)
        vanishes = abs(self.least) <= self.blur or doubling <= 1e-9 * (size or 1.0)
        doubling = 0.0 if vanishes else min(doubling, max(size, 1.0, doubling / 100))
        if size == 0:
            return doubling if not vanishes and doubling > 1 else 1.0
        # Two digits of a small minimiser. A large one may be a far origin, so five, or seven where
        # f shows that it varies faster than that.
        return max(doubling, min(1.0, 100 * size), size * (0.1 if vanishes else 1e-3))

    def _edges(self, inside: float, level: float) -> tuple[float, float]:
        return _edge(self.f, inside, self.a, level), _edge(self.f, inside, self.b, level)


def _scan(a: float, b: float, hint: float) -> list[float]:
    """Even points, and points at every magnitude, for a narrow well in a wide interval."""
    top = math.ceil(math.log10(max(abs(a), abs(b), 1e-300)))
    powers = [side * 10.0**k for k in range(max(top - 40, -12), min(top, 308)) for side in (1, -1)]
    points = {*np.linspace(a, b, _GRID).tolist(), hint, 0.0, *powers}
    return sorted(t for t in points if a <= t <= b)


def _lowest_point(f: Curve, points: list[float]) -> float:
    """Refine a grid around its lowest point, which on a unimodal f never loses the minimiser."""
    best = min(points, key=f)
    finest = 1e-24 * min(points[-1] - points[0], 1.0)
    while True:  # each round keeps at most a quarter
        # Points that tie with the lowest may be rounding, and do not bound the minimiser.
        a = max((t for t in points if t < best and f(t) > f(best)), default=points[0])
        b = min((t for t in points if t > best and f(t) > f(best)), default=points[-1])
        if b - a > (points[-1] - points[0]) / 2 and len(points) <= _GRID + 1:
            spacing = (points[-1] - points[0]) / (_GRID - 1)
            a, b = max(a, best - spacing), min(b, best + spacing)
        if not b - a > max(finest, 2 * math.ulp(best)):
            return best
        points = sorted({best, *np.linspace(a, b, _GRID).tolist()})
        best = min([best, *points], key=f)


def _edge(f: Curve, inside: float, end: float, level: float) -> float:
    """The last point on the way to `end` at which f is at most `level`."""
    if f(end) <= level:
        return end
    finest = 1e-20 * min(abs(end - inside), 1.0)
    while abs(end - inside) > finest and (middle := inside / 2 + end / 2) not in (inside, end):
        inside, end = (middle, end) if f(middle) <= level else (inside, middle)
    return inside
