"""Common points and separating planes of two solid, closed tetrahedra, with vertices as rows."""

from fractions import Fraction

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import EPS, Array, MalformedAnswer, answer, data, judge, norm, tolerance
from ..exact.rational import rationals, rounded
from ..exact.tetrahedra import distance, separation, tetrahedra_meet
from ..verdict import Measure, Verdict
from ._measures import negative

# An LP solver's usual 1e-8, with two digits to spare.
RTOL = 1e-6


@judge
def check_intersection(
    P: ArrayLike, Q: ArrayLike, point: ArrayLike | None, *, tol: float | None = None
) -> Verdict:
    """Whether the point lies in both, or, if it is None, whether they are disjoint.

    With `tol` the rule for a point is that it is at most that far from each.
    """
    P, Q, tol = data("P", P, (4, 3)), data("Q", Q, (4, 3)), tolerance(tol)
    grain = _grain(P, Q)
    if point is None:
        depth = 0 - separation(P, Q)
        # Exact contact is no accident of rounding, but a sliver of overlap may well be.
        overlap = negative("overlap", depth, grain if depth > 0 else 0.0)
        return Verdict("P and Q are disjoint", (overlap,), ("they touch",) if depth == 0 else ())

    point = answer("point", point, (3,))
    sizes = {"P": norm(np.ptp(P, axis=0)), "Q": norm(np.ptp(Q, axis=0))}
    measures = []
    for name, body in (("P", P), ("Q", Q)):
        # The digits to spare are all that a small body can ask of a solver that sees both.
        limit = RTOL * max(sizes[name], max(sizes.values()) / 100) if tol is None else tol
        away = distance(body, point)
        measures.append(Measure(f"distance to {name}", away, limit, grain if away > limit else 0.0))
    if tol is None and any(m.value for m in measures) and not tetrahedra_meet(P, Q):
        measures.append(Measure("gap between P and Q", separation(P, Q), grain))
    return Verdict("the point lies in both P and Q", tuple(measures))


@judge
def check_separating_plane(P: ArrayLike, Q: ArrayLike, normal: ArrayLike, offset: float) -> Verdict:
    """Whether normal·p < offset < normal·q for all p in P and q in Q, in exact arithmetic."""
    P, Q = data("P", P, (4, 3)), data("Q", Q, (4, 3))
    normal, level = answer("normal", normal, (3,)), rationals(answer("offset", offset, ()))
    if not normal.any():
        raise MalformedAnswer("normal is zero")
    largest = np.abs(normal).max()
    length = Fraction(largest) * Fraction(norm(normal / largest))
    measures = []
    for name, body, side in (("P", P, 1), ("Q", Q, -1)):
        beyond = rounded(max(side * (rationals(body) @ rationals(normal) - level) / length))
        # Rounding can excuse a plane that grazes a vertex only if some plane does separate.
        noise = _grain(P, Q) if beyond >= 0 and not tetrahedra_meet(P, Q) else 0.0
        measures.append(negative(f"reach of {name} beyond the plane", beyond, noise))
    return Verdict("the plane has P strictly below it and Q strictly above", tuple(measures))


def _grain(P: Array, Q: Array) -> float:
    """How far a few roundings of the coordinates move a vertex."""
    return 8 * EPS * float(max(np.abs(P).max(), np.abs(Q).max()))
