"""Proofs that there is no optimum: Farkas vectors and rays.

Both say that some sums vanish or have a sign while another is strictly positive. Each sum is
compared with its own terms, which no change of units affects.
"""

from collections.abc import Callable

import numpy as np

from ..._arrays import TINY, Array
from ...verdict import Measure, Verdict
from .._blocks import Mask
from .._measures import negative, rounding, worst
from .highs import units
from .primal import RTOL, Point
from .program import Program

# The errors must be this far below the margin, or they may be what produces it.
_OF_MARGIN = 1e-2
INFEASIBLE, UNBOUNDED = "no point is feasible", "the objective is unbounded"


def infeasibility(lp: Program, y: Array, rtol: float) -> Verdict:
    """Whether bᵀy exceeds yᵀAx for every x within the bounds, with y ≤ 0 on inequalities.

    A sum that is zero to `rtol` of its terms counts as zero, however far its bound is.
    """
    if (lp.lower > lp.upper).any():
        return Verdict(INFEASIBLE, (negative("upper − lower", float((lp.upper - lp.lower).min())),))
    origin = lp.origin()

    def measures(y: Array) -> tuple[Measure, Measure]:
        z, terms = -(y @ lp.A), np.abs(y) @ lp.abs_A
        bound = lp.bound_facing(z)

        def weighed(unsupported: Mask) -> tuple[Measure, Measure]:
            at = np.where(unsupported, origin, bound)
            margin, size = lp.b @ y + z @ at, np.abs(lp.b) @ np.abs(y) + terms @ np.abs(at)
            share = _share(margin, size, len(y), rtol)
            errors = np.abs(z) * unsupported
            return (
                worst("violation in Aᵀy", errors, share * terms, 0 * terms, where),
                negative("−bᵀy", float(0 - margin), float(4 * rounding(len(y)) * size)),
            )

        def where(j: int) -> str:
            return f"the combined row has {-z[j]:.6g} times {lp.variable(j)}, but must have 0"

        in_full = weighed(np.isinf(bound) | (np.abs(z) <= rounding(len(y)) * terms))
        if all(in_full):
            return in_full
        return weighed(np.isinf(bound) | (np.abs(z) <= rtol * terms) & (bound != origin))

    wrong_sign = (np.arange(len(y)) < lp.k) & (y > 0)
    return _best(INFEASIBLE, y, wrong_sign, units(Point(lp, origin))[0], measures)


def unboundedness(lp: Program, d: Array, rtol: float) -> Verdict:
    """Whether a feasible point can move along d for ever, while the objective falls."""

    def measures(d: Array) -> tuple[Measure, Measure]:
        change, terms = lp.A @ d, lp.abs_A @ np.abs(d)
        margin, size = -float(lp.c @ d), float(np.abs(lp.c) @ np.abs(d))

        def where(i: int) -> str:
            return f"{lp.row(i)} changes by {lp.sign(i) * change[i]:.6g} along the ray, not by 0"

        limits = _share(margin, size, len(d), rtol) * terms
        return (
            worst("violation in Ad", lp.violation(change), limits, 0 * terms, where),
            negative("cᵀd", 0 - margin, 4 * rounding(len(d)) * size),
        )

    wrong_sign = np.isfinite(lp.bound_facing(-d))
    claim = "if any point is feasible, the objective is unbounded"
    free = np.full(len(lp.b), np.inf)
    weights = units(Point(Program(0 * lp.b, lp.A.T, lp.c, 0, -free, free), 0 * lp.b))[0]
    return _best(claim, d, wrong_sign, weights, measures)


def _share(margin: float, size: float, count: int, rtol: float) -> float:
    """How much of its terms a sum that should vanish may keep."""
    return max(min(rtol, _OF_MARGIN * margin / (size + TINY)), 4 * rounding(count))


def _best(
    claim: str,
    vector: Array,
    wrong_sign: Mask,
    weights: Array,
    measures: Callable[[Array], tuple[Measure, Measure]],
) -> Verdict:
    """Judge the vector, and failing that, the vector without the entries that are nearly zero.

    An interior-point method leaves such entries, and a sum of nothing else cannot cancel. Dropping
    them is safe, since whatever then passes is a proof in its own right.
    """
    vector = vector / (np.abs(vector).max(initial=0) or 1.0)
    shares = np.abs(vector) * weights
    shares /= shares.max(initial=0) or 1.0
    signs = Measure("entries of the wrong sign", float(shares[wrong_sign].max(initial=0)), RTOL)
    verdicts = []
    for dust in (0, *np.logspace(-14, -5, 10)):
        cleaned = np.where(wrong_sign | (shares < dust), 0, vector)
        verdicts.append(Verdict(claim, (signs, *measures(cleaned))))
        if verdicts[-1]:
            return verdicts[-1]
    return verdicts[0]
