"""The optimality conditions in standard form, for an answer that passes with room to spare.

Every row and column is held to its own terms, if it has any, with none of the leeway of the full
check. So a pass here is a pass, at a fraction of the cost.
"""

from typing import Any

import numpy as np

from ..._arrays import TINY, Array, is_sparse
from ...verdict import Measure, Verdict
from .._measures import rounding, worst
from .dual import TIE
from .kkt import COMPLEMENTARY, OPTIMAL
from .primal import RTOL
from .program import Program
from .sizes import own_sizes


def quick_pass(lp: Program, x: Array, y: Array) -> Verdict | None:
    """A verdict that has passed, or None if it takes a closer look."""
    A, b, c, size_x, size_y = abs(lp.A), abs(lp.b), abs(lp.c), abs(x), abs(y)
    row_terms, column_terms = A.dot(size_x), A.T.dot(size_y)
    rows, columns = own_sizes(row_terms, b), own_sizes(column_terms, c)
    excess, residual = lp.A.T.dot(y) - lp.c, abs(lp.A.dot(x) - lp.b)
    z, ties, unit = -excess, TIE * columns, rounding(len(x) + len(y))
    if not len(b) or not x[x.argmin()] >= 0:
        return None
    gains = np.where(z > ties, z, 0.0)
    stakes = gains * x
    gap = float(gains.dot(x) + size_y.dot(residual))
    # The gap of the whole speaks for every block if there is one block, or no gap in any.
    exact = not np.count_nonzero(stakes) and _most(residual - TIE * rows) <= 0
    if not (exact or _is_one_block(A, c)):
        return None
    limit = RTOL * float(min(c.dot(size_x), b.dot(size_y)))
    if not _most(excess - ties) <= 0:
        if (best := _multipliers_of_a_basis(lp, x, z)) is None:
            return None
        # These must prove x, where the given ones nearly do.
        terms = np.minimum(abs(best).dot(A) + c, columns)
        signs_hold = _most(best.dot(lp.A) - lp.c - TIE * terms) <= 0
        if not (signs_hold and abs(lp.c.dot(x) - lp.b.dot(best)) <= limit):
            return None
        if not _most(excess - RTOL * columns) <= 0:
            columns = np.fmax(columns, _sizes_of_dust(A, columns, terms))
    variables = size_x if exact else np.fmin.reduce(rows[:, None] / A, axis=0)
    measures = (
        worst("primal residual", residual, RTOL * rows, unit * (row_terms + b)),
        Measure("bounds", 0.0, 0.0),
        worst("dual residual", np.maximum(excess, 0), RTOL * columns, unit * (column_terms + c)),
        Measure("duality gap", gap, limit, unit * float(row_terms.dot(size_y))),
        Measure("complementarity", _most(stakes / (variables * columns + TINY)), COMPLEMENTARY),
    )
    passed = all(m.value + m.noise <= m.limit < np.inf for m in measures)
    return Verdict(OPTIMAL, measures) if passed else None


def _is_one_block(A: Any, c: Array) -> bool:
    """Whether all rows are near the first, with no slack variable that could make one loose."""
    if is_sparse(A) or np.count_nonzero(A.dot(A.dot(A[0]).dot(A))) < len(A):
        return False
    return np.count_nonzero(c) == len(c) or 1 not in np.add.reduce(A > 0)[c == 0].tolist()


def _multipliers_of_a_basis(lp: Program, x: Array, z: Array) -> Array | None:
    """Those of the basis that x and its reduced costs point to."""
    if is_sparse(lp.A) or len(lp.b) > len(x):
        return None
    basis = (abs(z) / x).argsort()[: len(lp.b)]
    try:
        return np.linalg.solve(lp.A.take(basis, axis=1).T, lp.c[basis])
    except np.linalg.LinAlgError:
        return None


def _sizes_of_dust(A: Array, columns: Array, exact: Array) -> Array:
    """For a column whose exact terms vanish, the least size that it could inherit; else zero."""
    dust = exact <= RTOL * columns
    multipliers = np.fmin.reduce(np.where(dust, np.inf, columns) / A, axis=1)
    inherited = np.where(A > 0, A * multipliers[:, None], np.inf).min(axis=0)
    return np.where(dust & (inherited < np.inf), inherited, 0)


def _most(values: Array) -> float:
    """As `max`, which takes three times as long on a short array."""
    return float(values[values.argmax()])
