"""The optimality conditions: x is feasible, and its multipliers leave no gap.

The gap is the sum of each multiplier times the room that its row or variable has left. It is
judged in each independent block of the program, so that none can hide behind a larger one.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..._arrays import TINY, Array, norm
from ...verdict import Measure, Verdict
from .._blocks import Indices, Mask, blocks, entries_of, greatest, least, totals
from .._measures import LEEWAY, NO_SCALE, worst
from .dual import Multipliers
from .primal import RTOL, Point

OPTIMAL = "x is optimal"
# The product of a multiplier and its room, each as a share of its own size. The gap already bounds
# their sum; this finds a wrong choice among variables that cost little next to the rest.
COMPLEMENTARY = LEEWAY * RTOL
# At a quadratic's minimum the objective is level, so its digits leave half as many for x. A solver
# does better than that unless a constraint is only just active.
_DISPLACED, _DISPLACED_NEAR_A_CONSTRAINT = 1e-5, 3e-4
_NEAR = 1e-2
# A solver spreads its gap over all variables, so a small block gets some of a large one's share,
# and so does one whose objective is mostly a constant.
_GAP_LEEWAY = 10


@dataclass(frozen=True, eq=False)
class Conditions:
    """Arrays with no other description have an entry for each variable, then for each row."""

    point: Point
    dual: Multipliers
    tol: float | None = None
    lenient: bool = False
    """Whether to overlook multipliers that are as small as a solver's errors.

    That shows whether y is good, but proves nothing about x.
    """

    def verdict(self) -> Verdict:
        measures = [*self.point.feasibility(self.tol), self.dual_residual(), self.gap()]
        if self.tol is not None:
            return Verdict(OPTIMAL, tuple(measures))
        measures.append(self._complementarity())
        if self.point.lp.P is not None and self.dual.at is not self.point:
            measures.append(self._displacement())
        return Verdict(OPTIMAL, tuple(measures), (NO_SCALE,) * self.point.sizes.guessed)

    @cached_property
    def multipliers(self) -> Array:
        return np.concatenate([self.dual.z, self.dual.y])

    @cached_property
    def rooms(self) -> Array:
        """Each multiplier times this is its part of the gap. Infinite for a wrong sign."""
        lp, y, z = self.point.lp, self.dual.y, self.dual.z
        variables = np.where(z == 0, 0, self.point.x - lp.bound_facing(z))
        rows = np.where((np.arange(len(y)) < lp.k) & (y > 0), np.inf, self.point.residual)
        return np.concatenate([variables, rows * (y != 0)])

    @cached_property
    def sizes(self) -> Array:
        return np.concatenate([self.point.sizes.variables, self.point.sizes.constraints])

    @cached_property
    def dual_sizes(self) -> Array:
        return np.concatenate([self.dual.sizes.constraints, self.dual.sizes.variables])

    @cached_property
    def overlooked(self) -> Mask:
        """The multipliers that count as errors in the dual, and not in the gap."""
        size, room = np.abs(self.multipliers), np.abs(self.rooms)
        if not self.lenient:
            return np.isinf(room)
        if self.tol is None:
            return np.isinf(room) | (size <= RTOL * self.dual_sizes) & (room > RTOL * self.sizes)
        far = room > np.concatenate([np.abs(self.point.x), 0 * self.dual.y])
        far[len(self.point.x) :] &= self.point.sizes.loose
        return np.isinf(room) | far & (size <= self.tol)

    @cached_property
    def parts(self) -> Array:
        return np.where(self.overlooked, 0, self.multipliers * self.rooms)

    def dual_residual(self) -> Measure:
        errors = np.abs(self.multipliers) * self.overlooked
        unsure = self.overlooked[: len(self.dual.z)] | (self.dual.z == 0)
        noise = np.concatenate([self.dual.noise * unsure, 0 * self.dual.y])
        if self.tol is None:
            return worst("dual residual", errors, RTOL * self.dual_sizes, noise, self._sign)
        place = self._sign(int(errors.argmax())) if norm(errors) > self.tol else ""
        return Measure("dual residual", norm(errors), self.tol, norm(noise), place)

    def gap(self) -> Measure:
        at, dual, parts = self.point, self.dual, self.parts.copy()
        n = len(at.x)
        reach = np.where(self.overlooked[:n], 0, np.abs(self.rooms[:n]))
        noise = np.concatenate(
            [dual.noise * reach, np.abs(dual.y) * at.noise * ~self.overlooked[n:]]
        )
        if at.lp.P is not None:
            step = at.x - dual.at.x
            parts[:n] += step * (at.lp.P @ step) / 2
        if self.tol is not None:
            gap = abs(float(parts.sum()))
            place = self._room(int(np.abs(parts).argmax())) if gap > self.tol else ""
            return Measure("duality gap", gap, self.tol, float(noise.sum()), place)

        count, block = self._blocks
        gaps, noise = totals(block, parts, count), totals(block, noise, count)
        return worst(
            "duality gap",
            np.abs(np.append(gaps.sum(), gaps)),
            self.allowed_gaps,
            np.append(noise.sum(), noise),
            lambda k: self._room(int(np.abs(parts * ((block == k - 1) | (k == 0))).argmax())),
        )

    @cached_property
    def allowed_gaps(self) -> Array:
        """For the whole, then for each block: a share of the objective's terms."""
        at, dual, (count, block) = self.point, self.dual, self._blocks
        lp, n, size = at.lp, len(at.x), np.abs(self.multipliers) * ~self.overlooked
        bound = np.where(size[:n] > 0, lp.bound_facing(dual.z), at.origin)
        curved = 0 * at.x if lp.P is None else dual.at.magnitudes * (abs(lp.P) @ dual.at.magnitudes)
        # The objective is the sum of cⱼxⱼ, and also of each multiplier times its bound. Terms that
        # cancel in one sum may not be in the other, so the smaller counts.
        own = totals(block[:n], np.abs(dual.c) * at.magnitudes, count)
        for corner in (at.origin, np.where(np.isfinite(lp.lower), lp.lower, at.origin)):
            bounds = np.abs(np.concatenate([bound - corner, lp.b - lp.A @ corner]))
            own = np.minimum(own, totals(block, size * bounds, count))
        own += totals(block[:n], curved, count) + self._least_objective()
        shifted = totals(block[:n], np.abs(dual.c * at.origin), count)
        limits = np.minimum(np.maximum(own.sum(), shifted), _GAP_LEEWAY * own)
        return RTOL * np.append(max(own.sum(), limits.max()), limits)

    def _least_objective(self) -> Array:
        """What a block's objective could be, for one whose terms all vanish."""
        lp, n, (count, block) = self.point.lp, len(self.point.x), self._blocks
        costs = np.abs(lp.c) if lp.P is None else self.dual.costs + lp.P.diagonal() * self.sizes[:n]
        priced = least(block[:n], np.where(costs > 0, costs * self.sizes[:n], np.inf), count)
        # A block of nothing but dust has no term to protect, so its dearest variable counts.
        dust = totals(block[:n], self.point.sizes.real, count) == 0
        dearest = greatest(block[:n], costs * self.sizes[:n], count)
        priced = np.where(dust & (dearest > 0), dearest, priced)
        if self.lenient:
            unpriced = greatest(block, self.dual_sizes * self.sizes, count)
            return np.where(priced < np.inf, priced, unpriced)
        # Where costs nearly cancel, it is only their margin that can be won or lost.
        stakes = np.abs(self.multipliers) * self.sizes
        if lp.P is not None:
            stakes[:n] += lp.P.diagonal() * self.sizes[:n] ** 2
        margin = greatest(block[: n + lp.k], stakes[: n + lp.k], count)
        return np.minimum(priced, np.where(margin > 0, margin, greatest(block, stakes, count)))

    @cached_property
    def _blocks(self) -> tuple[int, Indices]:
        lp = self.point.lp
        ties = ~self.point.sizes.loose | (self.dual.y != 0) & ~self.overlooked[len(lp.c) :]
        square = None if lp.P is None else entries_of(lp.P)
        count, rows, columns = blocks(lp.entries.only(ties[lp.entries.i]), square)
        return count, np.concatenate([columns, rows])

    def _complementarity(self) -> Measure:
        lp = self.point.lp
        end = len(lp.c) + lp.k
        rounding = np.concatenate([0 * self.point.x, self.point.noise])
        room = np.abs(self.rooms) - rounding
        # At the wrong end of its range, a variable is as wrong as it can be.
        widths = np.concatenate([lp.widths, lp.b + np.inf])
        room = np.where(2 * room >= widths, 1, (room / (self.sizes + TINY)).clip(0, 1))
        push = np.minimum(np.abs(self.multipliers) / (self.dual_sizes + TINY), 1)
        both = np.where(self.overlooked, 0, room * push)[:end]
        return worst("complementarity", both, np.full(end, COMPLEMENTARY), 0 * both, self._room)

    def _displacement(self) -> Measure:
        """Px is the same at all optima. Its error is judged in each entry, and in each block."""
        best, lp, (count, block) = self.dual.at, self.point.lp, self._blocks
        n, step, sizes = len(lp.c), self.point.x - best.x, best.sizes
        to_bound = np.minimum(best.x - lp.lower, lp.upper - best.x)
        near = np.r_[to_bound <= _NEAR * sizes.variables, ~sizes.loose[: lp.k]]
        crowded = totals(block[: n + lp.k], near, count) > 0
        share = np.where(crowded, _DISPLACED_NEAR_A_CONSTRAINT, _DISPLACED)[block[:n]]
        error, terms = lp.P @ step, abs(lp.P) @ sizes.variables
        energy = totals(block[:n], step * error, count).clip(0)
        energy /= totals(block[:n], sizes.variables * terms, count) + TINY
        shares = np.maximum(np.abs(error) / (terms + TINY), np.sqrt(energy)[block[:n]])

        def where(k: int) -> str:
            moved = np.abs(step) / sizes.variables * (block[:n] == block[k]) * (terms > 0)
            return self._moved(int(moved.argmax()))

        noise = np.where(terms > 0, self.dual.noise / terms, 0)
        return worst("relative error in Px", shares, share, noise, where)

    def _moved(self, j: int) -> str:
        name, value = self.point.lp.variable(j), self.point.x[j]
        return f"{name} is {value:.10g}, but {self.dual.at.x[j] + 0:.10g} at an optimum"

    def _sign(self, k: int) -> str:
        lp, n, size = self.point.lp, len(self.point.x), abs(self.multipliers[k])
        if k >= n:
            return f"the multiplier of {lp.row(k - n)} has the wrong sign, and is {size:.6g} from 0"
        way = "less" if self.multipliers[k] > 0 else "more"
        name = lp.variable(k)
        return f"by these multipliers each unit {way} of {name} gains {size:.6g}, but must gain 0"

    def _room(self, k: int) -> str:
        at, lp, size = self.point, self.point.lp, abs(self.multipliers[k])
        if (i := k - len(at.x)) >= 0:
            target = lp.sign(i) * lp.b[i] + 0
            return f"{at.activity(i)}, but its multiplier of size {size:.6g} needs {target:.10g}"
        if not size or np.isinf(self.rooms[k]):
            return self._moved(k)
        name, target = lp.variable(k), lp.bound_facing(self.dual.z)[k]
        return (
            f"{name} is {at.x[k]:.10g}, but its reduced cost of size {size:.6g} needs {target:.10g}"
        )
