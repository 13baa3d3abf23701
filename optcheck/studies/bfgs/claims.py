"""Lab 3's four claims."""

from collections.abc import Mapping, Sequence

import numpy as np

from ..claim import Claim, decide, spread
from ..measurements import distinct, where
from ..words import listing, number, span
from .runs import EXACT, FIXED, GOLDEN, TOL, Accuracy, Cluster

_LINEAR = (0.8, 1.2)
_STRAIGHT = 0.9


def _exponent(points: Sequence[Accuracy] | Sequence[Cluster]) -> float:
    """The p of the best fit iterations ∝ nᵖ."""
    n, iterations = np.log([(p.n, p.iterations) for p in points]).T
    return float(np.polyfit(n, iterations, 1)[0])


def linear_in_n(points: list[Accuracy], clusters: list[Cluster]) -> Claim:
    families = {(c.width, c.centre) for c in clusters}
    exponents = {
        "widely spread, as in DᵀD": [_exponent(where(points, rule=EXACT))],
        "clustered": [_exponent(where(clusters, width=w, centre=c)) for w, c in families],
    }
    low, high = _LINEAR
    wide, narrow = (span(round(p, 2) for p in found) for found in exponents.values())
    return decide(
        "Iterations grow linearly with n.",
        {name: all(low <= p <= high for p in found) for name, found in exponents.items()},
        "the eigenvalues are {}",
        f"""Fitting iterations ∝ nᵖ gives p = {wide} for DᵀD and {narrow} for the clusters.
        Linear is taken to mean {low} to {high}.""",
    )


def exact_steps_are_more_accurate(points: list[Accuracy]) -> Claim:
    pairs = list(zip(where(points, rule=EXACT), where(points, rule=GOLDEN), strict=True))
    # An error of exactly 0 is luck in the last digit.
    least = np.finfo(float).eps / 100
    in_x = [golden.error_in_x / max(exact.error_in_x, least) for exact, golden in pairs]
    in_H = [golden.error_in_H / max(exact.error_in_H, least) for exact, golden in pairs]
    typical = {"x": float(np.median(in_x)), "H": float(np.median(in_H))}
    return decide(
        "Exact steps give errors smaller by orders of magnitude.",
        {name: factor >= 100 for name, factor in typical.items()},
        "the error is that of {}",
        f"""With golden section the error in x is typically {number(typical["x"])} times as large
        ({span(in_x)}, depending on n), and that in H {number(typical["H"])} times ({span(in_H)}).
        A median factor of 100 is asked.""",
    )


def spread_matters_more(clusters: list[Cluster]) -> Claim:
    own = where(clusters, width=FIXED)
    ns = distinct(own, "n")
    by_n = max(spread(c.iterations for c in where(own, centre=c.centre)) for c in own)
    by_spread = {n: spread(c.iterations for c in where(own, n=n)) for n in ns}
    return decide(
        "The spread of the eigenvalues matters more than n.",
        {n: factor > by_n for n, factor in by_spread.items()},
        "n is {}",
        f"""At width 10, going from n = {ns[0]} to {ns[-1]} changes the count by a factor of at most
        {number(by_n)}. Changing the ratio of the cluster's ends over
        {span(c.condition for c in own)} changes it by a factor of
        {listing(f"{number(factor)} (n = {n})" for n, factor in by_spread.items())}.""",
    )


def _straightness(norms: Sequence[float]) -> float:
    """R² of a line through log ‖∇f‖, or 0 if that line does not fall.

    It is fitted down to tol. How far the last step overshoots says nothing of the rate.
    """
    logs = np.log(np.maximum(norms, TOL))
    return min(float(np.corrcoef(np.arange(len(logs)), logs)[0, 1]), 0) ** 2


def falls_exponentially(clustered: Mapping[str, list[float]], wide: list[float]) -> Claim:
    fits = [_straightness(norms) for norms in clustered.values()]
    rates = [float(np.median(np.divide(norms[1:], norms[:-1]))) for norms in clustered.values()]
    return decide(
        "The gradient norm falls exponentially.",
        {
            "clustered": min(fits) >= _STRAIGHT,
            "widely spread, as in DᵀD": _straightness(wide) >= _STRAIGHT,
        },
        "the eigenvalues are {}",
        f"""Down to the tolerance, a falling line fits log ‖∇f‖ with R² = {span(fits)} for the
        clusters, where a typical step multiplies ‖∇f‖ by {span(rates)}, and with
        R² = {number(_straightness(wide))} for DᵀD. At least {_STRAIGHT} is asked.""",
    )
