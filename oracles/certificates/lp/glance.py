"""The optimality conditions in standard form, for an answer that passes with room to spare.

Every row and column is held to its own terms, with none of the leeway of the full check. So a pass
here is a pass, at a fraction of the cost.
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


def at_a_glance(lp: Program, x: Array, y: Array) -> Verdict | None:
    """A verdict that has passed, or None if it takes a closer look."""
    A, b, c, size_x, size_y = abs(lp.A), abs(lp.b), abs(lp.c), abs(x), abs(y)
    row_terms, column_terms = A @ size_x, size_y @ A
    rows, columns = own_sizes(row_terms, b), own_sizes(column_terms, c)
    z, unit, residual = lp.c - y @ lp.A, rounding(len(x) + len(y)), abs(lp.A @ x - lp.b)
    if not len(b) or not _most(-x) <= 0:
        return None
    stakes = z * (z > TIE * columns) * x
    gap = float(stakes.sum() + size_y.dot(residual))
    # The gap of the whole speaks for every block if there is one block, or no gap in any.
    exact = not np.count_nonzero(stakes) and _most(residual - TIE * rows) <= 0
    if not (exact or _is_one_block(A, c)):
        return None
    limit = RTOL * float(min(c.dot(size_x), b.dot(size_y)))
    if not _most(-z - TIE * columns) <= 0 and not _proved_by_a_basis(lp, A, x, z, limit):
        return None
    variables = size_x if exact else np.fmin.reduce(rows[:, None] / A, axis=0)
    measures = (
        worst("primal residual", residual, RTOL * rows, unit * (row_terms + b)),
        Measure("bounds", 0.0, 0.0),
        worst("dual residual", np.maximum(-z, 0), RTOL * columns, unit * (column_terms + c)),
        Measure("duality gap", gap, limit, unit * float(row_terms.dot(size_y))),
        Measure("complementarity", _most(stakes / (variables * columns + TINY)), COMPLEMENTARY),
    )
    verdict = Verdict(OPTIMAL, measures)
    return verdict if verdict.passed else None


def _is_one_block(A: Any, c: Array) -> bool:
    """Whether all rows are near the first, with no slack variable that could make one loose."""
    if is_sparse(A) or np.count_nonzero(A @ (A[0] @ A.T @ A)) < len(A):
        return False
    return np.count_nonzero(c) == len(c) or not np.count_nonzero((A[:, c == 0] > 0).sum(0) == 1)


def _proved_by_a_basis(lp: Program, A: Any, x: Array, z: Array, limit: float) -> bool:
    """Whether the multipliers of the basis that x points to do what the given ones nearly do."""
    if is_sparse(A) or len(A) > len(x):
        return False
    basis = (abs(z) / x).argsort()[: len(A)]
    try:
        y = np.linalg.solve(lp.A[:, basis].T, lp.c[basis])
    except np.linalg.LinAlgError:
        return False
    z = lp.c - y @ lp.A
    signs_hold = _most(-z - TIE * own_sizes(abs(y) @ A, abs(lp.c))) <= 0
    return signs_hold and bool(abs(lp.c.dot(x) - lp.b.dot(y)) <= limit)


def _most(values: Array) -> float:
    """As `max`, which takes three times as long on a short array."""
    return float(values[values.argmax()])
