"""Proofs that there is no optimum: Farkas vectors and rays.

Both say that some sums vanish or have a sign while another is strictly positive. Each sum is
compared with its own terms, which no change of units affects.
"""

from collections.abc import Callable

import numpy as np

from ..._arrays import TINY, Array
from ...verdict import Measure, Verdict
from .._measures import negative, rounding, worst
from .kkt import RTOL, dual_sizes, primal_sizes
from .program import Program

# The errors must be this far below the margin, or they may be what produces it.
_OF_MARGIN = 1e-2


def infeasibility(lp: Program, y: Array) -> Verdict:
    """Whether bᵀy exceeds yᵀAx for every x within the bounds, with y ≤ 0 on inequalities."""
    claim = "no point is feasible"
    if (lp.lower > lp.upper).any():
        return Verdict(claim, (negative("upper − lower", float((lp.upper - lp.lower).min())),))

    def measures(y: Array) -> tuple[Measure, Measure]:
        z, terms = -(y @ lp.A), np.abs(y) @ abs(lp.A)
        bound = lp.bound_facing(z)
        unsupported = np.isinf(bound) | (np.abs(z) <= rounding(len(y)) * terms)
        bound = np.where(unsupported, lp.origin(), bound)
        margin, size = lp.b @ y + z @ bound, np.abs(lp.b) @ np.abs(y) + terms @ np.abs(bound)
        return _weigh("Aᵀy", np.abs(z) * unsupported, terms, "−bᵀy", margin, size, len(y))

    wrong_sign = (np.arange(len(y)) < lp.k) & (y > 0)
    return _best(claim, y, wrong_sign, lambda: primal_sizes(lp, 0 * lp.c).constraints, measures)


def unboundedness(lp: Program, d: Array) -> Verdict:
    """Whether a feasible point can move along d for ever, while the objective falls."""

    def measures(d: Array) -> tuple[Measure, Measure]:
        broken, terms = lp.violation(lp.A @ d), abs(lp.A) @ np.abs(d)
        margin, size = -float(lp.c @ d), float(np.abs(lp.c) @ np.abs(d))
        return _weigh("Ad", broken, terms, "cᵀd", margin, size, len(d))

    wrong_sign = np.isfinite(lp.bound_facing(-d))
    claim = "if any point is feasible, the objective is unbounded"
    return _best(claim, d, wrong_sign, lambda: dual_sizes(lp, 0 * lp.b).constraints, measures)


def _weigh(
    sums: str, errors: Array, terms: Array, gain: str, margin: float, size: float, count: int
) -> tuple[Measure, Measure]:
    unit = 4 * rounding(count)
    share = max(min(RTOL, _OF_MARGIN * margin / (size + TINY)), unit)
    return (
        worst(f"violation in {sums}", errors, share * terms, 0 * terms),
        negative(gain, float(0 - margin), float(unit * size)),
    )


def _best(
    claim: str,
    vector: Array,
    wrong_sign: np.ndarray,
    weights: Callable[[], Array],
    measures: Callable[[Array], tuple[Measure, Measure]],
) -> Verdict:
    """Judge the vector, and failing that, the vector without the entries that are nearly zero.

    An interior-point method leaves such entries, and a sum of nothing else cannot cancel. Dropping
    them is safe, since whatever then passes is a proof in its own right.
    """
    vector = vector / (np.abs(vector).max(initial=0) or 1.0)
    shares = np.abs(vector) * weights()
    shares /= shares.max(initial=0) or 1.0
    signs = Measure("entries of the wrong sign", float(shares[wrong_sign].max(initial=0)), RTOL)
    verdicts = []
    for dust in (0, *np.logspace(-14, -5, 10)):
        cleaned = np.where(wrong_sign | (shares < dust), 0, vector)
        verdicts.append(Verdict(claim, (signs, *measures(cleaned))))
        if verdicts[-1]:
            return verdicts[-1]
    return verdicts[0]
