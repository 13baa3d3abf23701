"""Linear programs in standard form."""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .. import _inputs
from .main_loop import solve
from .program import Program, checked_rows
from .result import LPResult


def interior_point(
    c: ArrayLike,
    A: Any,
    b: ArrayLike,
    *,
    maximize: bool = False,
    tol: float = 1e-9,
    max_iter: int = 200,
    history: bool = False,
) -> LPResult:
    """Minimise (or maximise) cᵀx subject to Ax = b and x ≥ 0. A is dense or sparse, of any rank.

    The method is homogeneous and self-dual, with Mehrotra's predictor and corrector. It returns
    `converged` when x ≥ 0, z ≥ 0 and, entry by entry and with −z for z when maximising,

        |Ax − b| ≤ tol (|A|x + |b|)
        |Aᵀy + z − c| ≤ tol (|A|ᵀ|y| + |c|)
        |cᵀx − bᵀy| ≤ tol (|c|ᵀx + |b|ᵀ|y|).

    A left side also passes if it is below tol and is mere rounding beside the largest of its kind.
    `infeasible` comes with `.farkas`; `unbounded` with `.ray` and a feasible x.
    """
    c = _inputs.vector("c", c)
    A, b = checked_rows(A, b, c.size)
    lp = Program(-c if maximize else c, A, b, np.ones(c.size, dtype=bool))
    result = solve(lp, *_inputs.limits(tol, max_iter), history)
    if not maximize:
        return result
    entries = tuple(replace(entry, fun=0.0 - entry.fun) for entry in result.history)
    return replace(result, fun=0.0 - result.fun, y=0.0 - result.y, history=entries)
