"""Finding the half of a certificate that an answer came without.

Solvers propose and the certificates decide, so their mistakes can only make a verdict inconclusive.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from ..._arrays import Array
from . import highs, quadratic
from .dual import TIE, Multipliers
from .kkt import Conditions
from .primal import Point
from .program import Program
from .rays import infeasibility, unboundedness

# A point that we rely on must be feasible with this share of the usual limits, or it might owe
# its objective to its violations.
_STRICTLY = 1e-3


def proposals(lp: Program, start: Array | None = None) -> Iterator[tuple[Multipliers, bool]]:
    """Answers to the program, each with whether it is a proven optimum."""
    for found in (highs if lp.P is None else quadratic).solutions(lp, start):
        if found.status == "optimal" and np.isfinite(np.r_[found.x, found.y]).all():
            dual = Multipliers(Point(lp, found.x), found.y)
            if not (proven := _is_optimum(dual)) and (clean := dual.without_dust(TIE)) is not dual:
                dual, proven = clean, _is_optimum(clean)
            yield dual, proven


def optimum(lp: Program) -> Multipliers | None:
    return next((dual for dual, proven in proposals(lp) if proven), None)


def _is_optimum(dual: Multipliers) -> bool:
    conditions = Conditions(dual.at, dual)
    if conditions.overlooked.any() or not _is_feasible(dual.at):
        return False
    gap = conditions.gap()
    return gap.value <= _STRICTLY * gap.limit + gap.noise and not conditions.verdict().failed


def _is_feasible(at: Point) -> bool:
    return all(m.value <= _STRICTLY * m.limit + m.noise for m in at.feasibility(None))


def feasible_point(lp: Program) -> Array | None:
    for found in highs.solutions(replace(lp, c=0 * lp.c, P=None)):
        at = Point(lp, found.x)
        if found.status == "optimal" and _is_feasible(at) and all(at.feasibility(None)):
            return found.x
    return None


def ray(lp: Program) -> Array | None:
    """The best direction of recession within a box, if it passes as a ray."""
    lp = without_curvature(lp)
    columns = highs.units(Point(replace(lp, b=0 * lp.b), 0 * lp.c))[1]
    lower, upper = -columns * np.isinf(lp.lower), columns * np.isinf(lp.upper)
    for dual, proven in proposals(Program(lp.c, lp.A, 0 * lp.b, lp.k, lower, upper)):
        if unboundedness(lp, dual.at.x, TIE):
            return dual.at.x
        if proven:
            break
    return None


def without_curvature(lp: Program) -> Program:
    """A linear program with the same rays: along them, Pd = 0."""
    from scipy import sparse

    if lp.P is None:
        return lp
    A = sparse.vstack([sparse.csr_array(lp.A), lp.P], format="csr")
    return Program(lp.c, A, np.r_[lp.b, 0 * lp.c], lp.k, lp.lower, lp.upper)


def farkas_vector(lp: Program) -> Array | None:
    """The multipliers of the least total violation of the rows, if they pass as a Farkas vector."""
    from scipy import sparse

    if (lp.lower > lp.upper).any():
        return 0 * lp.b
    m, rows = len(lp.b), highs.units(Point(lp, lp.origin()))[0]
    give: Any = sparse.eye_array(m, format="csc")
    elastic = Program(
        np.r_[0 * lp.c, 1 / rows[lp.k :], 1 / rows],
        sparse.hstack([sparse.csr_array(lp.A), give[:, lp.k :], -give], format="csr"),
        lp.b,
        lp.k,
        np.r_[lp.lower, np.zeros(2 * m - lp.k)],
        np.r_[lp.upper, np.full(2 * m - lp.k, np.inf)],
    )
    for dual, proven in proposals(elastic):
        if infeasibility(lp, dual.y, TIE):
            return dual.y
        if proven:
            break
    return None
