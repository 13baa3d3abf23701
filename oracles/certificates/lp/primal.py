"""A point of a program: its sizes, and whether it is feasible."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..._arrays import Array, norm
from ...verdict import Measure
from .._blocks import Mask
from .._measures import rounding, worst
from .program import Program
from .sizes import ROUNDED_ZERO, Sizes, Sums, sizes_of

# Solvers stop at 1e-7 to 1e-9 of the data's norm; a single row needs the digits to spare.
RTOL = 1e-6


@dataclass(frozen=True, eq=False)
class Point:
    lp: Program
    x: Array

    @cached_property
    def origin(self) -> Array:
        """What each variable is measured from, so that a shift of its range changes nothing.

        That is zero if zero is one of its bounds, and else the nearest of zero and its bounds.
        """
        marks = np.array([0 * self.x, self.lp.lower, self.lp.upper])
        nearest = np.choose(np.abs(marks - self.x).argmin(axis=0), marks)
        return np.where((self.lp.lower == 0) | (self.lp.upper == 0), 0, nearest)

    @cached_property
    def magnitudes(self) -> Array:
        return np.abs(self.x - self.origin)

    @cached_property
    def constants(self) -> Array:
        """|b| with the origin moved."""
        b = np.abs(self.lp.b - self.lp.A @ self.origin)
        return b * (b > ROUNDED_ZERO * (self.lp.abs_A @ np.abs(self.origin)))

    @cached_property
    def residual(self) -> Array:
        return self.lp.A @ self.x - self.lp.b

    @cached_property
    def slacks(self) -> Array:
        return np.maximum(-self.residual, 0) * (np.arange(len(self.lp.b)) < self.lp.k)

    @cached_property
    def noise(self) -> Array:
        """The rounding in each residual."""
        return rounding(len(self.x)) * (self.lp.abs_A @ np.abs(self.x) + np.abs(self.lp.b))

    @cached_property
    def sizes(self) -> Sizes:
        lp = self.lp
        curvatures = np.zeros(len(lp.c)) if lp.P is None else np.abs(lp.P.diagonal())
        sums = Sums(
            lp.entries,
            self.magnitudes,
            self.constants,
            self.slacks,
            np.abs(lp.gradient(self.origin)),
            curvatures,
            lp.widths,
            np.abs(self.origin),
            self._absorbing() & (curvatures == 0),
        )
        return sizes_of(sums)

    def _absorbing(self) -> Mask:
        """Slack variables, which make a loose inequality look like an equation."""
        lp = self.lp
        single = np.bincount(lp.entries.j, minlength=len(self.x)) == 1
        inside = np.minimum(self.x - lp.lower, lp.upper - self.x) >= self.magnitudes / 2
        return single & inside & (lp.c == 0)

    def feasibility(self, tol: float | None) -> list[Measure]:
        lp, x = self.lp, self.x
        broken, noise = lp.violation(self.residual), np.maximum(self.noise - self.slacks, 0)
        outside = np.maximum(np.maximum(lp.lower - x, x - lp.upper), 0)
        if tol is None:
            rows = RTOL * self.sizes.shifted_constraints
            limits = RTOL * self.sizes.shifted_variables + rounding(1) * np.abs(x)
            return [
                worst("primal residual", broken, rows, noise, self._row),
                worst("bounds", outside, limits, 0 * x, self._bound),
            ]
        place = self._row(int(broken.argmax())) if norm(broken) > tol else ""
        return [
            Measure("primal residual", norm(broken), tol, norm(noise), place),
            worst("bounds", outside, np.full(len(x), tol), 0 * x, self._bound),
        ]

    def activity(self, i: int) -> str:
        value = float((self.lp.A @ self.x)[i])
        return f"{self.lp.row(i)} is {self.lp.sign(i) * value + 0:.10g}"

    def _row(self, i: int) -> str:
        lp = self.lp
        relation = "" if i >= lp.k else "at most " if lp.sign(i) > 0 else "at least "
        return f"{self.activity(i)}, but must be {relation}{lp.sign(i) * lp.b[i] + 0:.10g}"

    def _bound(self, j: int) -> str:
        lp, value = self.lp, self.x[j]
        side, bound = ("least", lp.lower[j]) if value < lp.lower[j] else ("most", lp.upper[j])
        return f"{lp.variable(j)} is {value:.10g}, but must be at {side} {bound:.10g}"
