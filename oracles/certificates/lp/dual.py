"""Multipliers y, and the reduced costs z = c − Aᵀy that they leave."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..._arrays import Array
from .._measures import rounding
from .primal import Point
from .sizes import Sizes, Sums, own_sizes, sizes_of

# A reduced cost below this share of its terms is a tie. Anything more counts in full, since room
# enough turns the least margin into any gain.
TIE = 1e-12


@dataclass(frozen=True, eq=False)
class Multipliers:
    at: Point
    """The point that they were found with, where a quadratic's gradient is taken."""
    y: Array

    @cached_property
    def c(self) -> Array:
        return self.at.lp.gradient(self.at.x)

    @cached_property
    def raw(self) -> Array:
        return self.c - self.y @ self.at.lp.A

    @cached_property
    def terms(self) -> Array:
        return np.abs(self.y) @ self.at.lp.abs_A

    @cached_property
    def noise(self) -> Array:
        lp = self.at.lp
        curved = 0 if lp.P is None else rounding(len(lp.c)) * (abs(lp.P) @ np.abs(self.at.x))
        return rounding(len(self.y)) * (self.terms + np.abs(lp.c)) + curved

    @cached_property
    def costs(self) -> Array:
        """The terms of the gradient, with the origin moved."""
        lp = self.at.lp
        if lp.P is None:
            return np.abs(lp.c)
        return np.abs(lp.gradient(self.at.origin)) + abs(lp.P) @ self.at.magnitudes

    @cached_property
    def z(self) -> Array:
        """The reduced costs, with zero for a tie."""
        tie = TIE * own_sizes(self.terms, self.costs) + 4 * self.noise
        return np.where(np.abs(self.raw) <= tie, 0, self.raw)

    @cached_property
    def sizes(self) -> Sizes:
        """The columns are its `constraints`, and the multipliers its `variables`."""
        at, lp, loose = self.at, self.at.lp, self.at.sizes.loose
        every, size, m = lp.entries.transposed(), np.abs(self.y), len(self.y)
        costs = self.costs if lp.P is None else self.costs + lp.P.diagonal() * at.sizes.variables
        sums = Sums(
            every.only(~loose[every.j]),
            size * ~loose,
            costs,
            np.zeros(len(costs)),
            at.constants * ~loose,
            np.zeros(m),
            np.full(m, np.inf),
            np.zeros(m),
            np.full(m, False),
        )
        found = sizes_of(sums)
        # A loose row's multiplier takes its size from the columns, and gives them none.
        columns = found.constraints
        taken = every.filling(np.where(columns > 0, columns, np.inf))
        multipliers = np.where(loose & (taken < np.inf), taken, found.variables)
        columns = np.where(columns > 0, columns, self.terms + every.times(multipliers))
        return replace(found, constraints=columns, variables=multipliers)

    def without_dust(self, share: float) -> "Multipliers":
        """With zero for each multiplier below this share of its size."""
        dust = np.abs(self.y) <= share * self.sizes.variables
        return replace(self, y=np.where(dust, 0, self.y)) if self.y[dust].any() else self
