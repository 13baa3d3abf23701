"""The problem of a line search: a function f, a point x and a direction d along which f falls.

Two ratios say all that matters about a step t, whatever the units. Its *gain* is the fall in f over
the fall that the slope at x promises, and Armijo's condition is gain ≥ c1. Its *tilt* is the slope
at its end over the steepness at x: −1 at the start, 0 at a minimiser, and positive beyond one.
Wolfe's weak condition is tilt ≥ −c2, and the strong one is |tilt| ≤ c2.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from .._arrays import EPS, Array
from ..generators.formula import Formula, literal, times
from . import iterates, places
from .model import Result, Variant
from .problems import multiple

LEAST_C1, MOST_C2 = 1e-11, 0.999
"""The weakest constants that still ask for something. They stand in for ones that are not known."""


@dataclass(frozen=True, eq=False)
class Ray:
    f: Formula
    grad: Formula
    x: Array
    d: Array
    c1: float = 1e-4
    c2: float = 0.9

    @property
    def n(self) -> int:
        return len(self.x)

    @cached_property
    def slope(self) -> float:
        return float(self.grad(self.x) @ self.d)

    def value(self, t: float) -> float:
        return float(self.f(self.x + t * self.d))

    def gain(self, t: float) -> float:
        return float(np.divide(self.value(t) - self.value(0), t * self.slope))

    def gain_noise(self, t: float) -> float:
        """From the rounding of f, and of the point itself."""
        size = 2 * abs(self.value(0)) + abs(self.grad(self.x)) @ (abs(self.x) + abs(t * self.d))
        return float(np.divide(8 * EPS * size, abs(t * self.slope)))

    def tilt(self, t: float) -> float:
        return float(self.grad(self.x + t * self.d) @ self.d / -self.slope)

    @cached_property
    def best(self) -> float:
        """The first step at which f stops falling."""
        return _first_without(lambda t: self.tilt(t) < 0 and self.value(t) < np.inf, 1e-12)

    @cached_property
    def longest(self) -> float:
        """Every step up to this one meets Armijo's condition."""
        return _first_without(lambda t: self.gain(t) >= self.c1, self.best / 1000)

    def stretched(self, factor: float) -> "Ray":
        """The same picture with every step `factor` times as long, and d = −∇f if it was."""
        by = float(f"{1 / factor:.15g}")
        return replace(
            self, f=multiple(by, self.f), grad=multiple(by, self.grad), d=_tidy(by * self.d)
        )

    def steps_to(self, points: Iterable[Array]) -> list[float]:
        """The t of each of these points that lies on the line, once each, and without x itself."""
        on_line = (p for p in points if iterates.on_line(self.x, self.x + self.d, p))
        found = (float((p - self.x) @ self.d / (self.d @ self.d)) for p in on_line)
        return [t for t in dict.fromkeys(found) if t]

    def given(self, variant: Variant) -> dict[str, Any]:
        """The point is also x0, as it is for every other solver."""
        names = ("f", "grad", "x", "d", "c1", "c2", "n")
        return {name: getattr(self, name) for name in names} | {"x0": self.x}


def _tidy(vector: Array) -> Array:
    """Without the last digit's rounding error, which a finding would print in full."""
    return np.array([float(f"{entry:.15g}") for entry in vector])


def _first_without(holds: Callable[[float], bool], t: float) -> float:
    """By doubling from a t where it holds, and then by bisection to four digits."""
    with np.errstate(all="ignore"):
        while holds(2 * t) and t < 1e30:
            t *= 2
        width = t
        for _ in range(16):
            width /= 2
            t += width * holds(t + width)
    return t


def downhill(f: Formula, grad: Formula, x: Any, **constants: float) -> Ray:
    x = np.array(x, float)
    return Ray(f, grad, x, _tidy(0 - grad(x)), **constants)


def parabola(best: float, x: Any = (1, 2), *, digits: int = 3, **constants: float) -> Ray:
    """Along −∇f on a round bowl, whose minimiser is at t = best. The gain is 1 − t / (2·best).

    Its curvature is rounded to so many digits, to be easy to read in a finding.
    """
    curvature = float(f"{1 / best:.{digits}g}")
    f = Formula("x", times(curvature / 2, "np.sum(x**2)"))
    return downhill(f, Formula("x", f"{literal(curvature)} * x"), x, **constants)


def with_first_step(gain: float, tilt: float, **constants: float) -> Ray:
    """A quartic on which t = 1 has just this gain and this tilt. It is bounded below."""
    a, b = round(5 - 3 * gain - tilt, 13), round(7 - 2 * gain - tilt, 13)
    f = Formula("x", f"np.sum(3 * x**4 - {literal(b)} * x**3 + {literal(a)} * x**2 - x)")
    slope = f"12 * x**3 - {literal(round(3 * b, 13))} * x**2 + {literal(2 * a)} * x - 1"
    return downhill(f, Formula("x", slope), (0, 0), **constants)


def step_in(raw: Any, result: Result, ray: Ray, evaluated: Iterable[Array]) -> float | None:
    """The step that a search chose: the one it returns, the one to its point, or its last trial."""
    if result.step:
        t = places.vector(raw, (result.step,))
        return float(t[0]) if t is not None and len(t) == 1 else None
    if not result.x:
        return next(reversed(ray.steps_to(evaluated)), None)
    point = places.vector(raw, result.x)
    if point is None or len(point) != ray.n:
        return None
    return float((point - ray.x) @ ray.d / (ray.d @ ray.d))
