"""Peers for linear programs: HiGHS through scipy, and Clarabel through cvxpy."""

from functools import cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import answer, tolerance
from ..certificates.lp.kkt import allowed_gap, optimality, primal_sizes
from ..certificates.lp.program import Program, general_form, standard_form
from ..certificates.lp.witnesses import (
    Solution,
    has_farkas_vector,
    has_feasible_point,
    has_ray,
    highs,
    natural_units,
    rescaled,
)
from .opinion import Opinion, PeerFailure, certify, clarabel, consult, same_value

_STATUSES = ("optimal", "converged", "infeasible", "unbounded")


def cross_check_lp(
    c: ArrayLike,
    A: Any,
    b: ArrayLike,
    x: ArrayLike | None = None,
    *,
    status: str = "optimal",
    maximize: bool = False,
    tol: float | None = None,
) -> tuple[Opinion, ...]:
    """A peer agrees if it finds the same status and, at an optimum, the objective cᵀx.

    `status` is `optimal` (or `converged`), `infeasible` or `unbounded`; `tol` is the gap claimed.
    """
    return _cross_check(standard_form(c, A, b, maximize), x, status, maximize, tol)


def cross_check_linprog(
    c: ArrayLike,
    A_ub: Any = None,
    b_ub: ArrayLike | None = None,
    A_eq: Any = None,
    b_eq: ArrayLike | None = None,
    bounds: Any = (0, None),
    *,
    x: ArrayLike | None = None,
    status: str = "optimal",
    maximize: bool = False,
    tol: float | None = None,
) -> tuple[Opinion, ...]:
    """`cross_check_lp` for scipy's general form."""
    lp = general_form(c, A_ub, b_ub, A_eq, b_eq, bounds, maximize)
    return _cross_check(lp, x, status, maximize, tol)


def by_scipy(lp: Program) -> Solution:
    return highs(lp, *natural_units(lp))


def by_cvxpy(lp: Program) -> Solution:
    import cvxpy as cp

    rows, columns, cost = natural_units(lp)
    p, k, x = rescaled(lp, rows, columns, cost), lp.k, cp.Variable(len(lp.c))
    constraints = [p.A[:k] @ x <= p.b[:k]] if k else []
    if k < len(p.b):
        constraints.append(p.A[k:] @ x == p.b[k:])
    low, high = np.flatnonzero(np.isfinite(p.lower)), np.flatnonzero(np.isfinite(p.upper))
    bounds = [x[low] >= p.lower[low]] if low.size else []
    if high.size:
        bounds.append(x[high] <= p.upper[high])
    status = clarabel(p.c @ x, constraints + bounds)
    if status != "optimal":
        return Solution(status if status in _STATUSES else "unknown", 0 * lp.c, 0 * lp.b)
    # cvxpy's multipliers have the opposite sign to the optimum's derivatives.
    y = -np.concatenate([[], *(constraint.dual_value for constraint in constraints)])
    return Solution(status, x.value * columns, y * cost / rows)


def _cross_check(
    lp: Program, x: ArrayLike | None, status: str, maximize: bool, tol: float | None
) -> tuple[Opinion, ...]:
    if status not in _STATUSES:
        raise ValueError(f"status must be one of {', '.join(_STATUSES)}, not {status!r}")
    status, tol = "optimal" if status == "converged" else str(status), tolerance(tol)

    @cache
    def provable(claim: str) -> bool:
        if claim == "infeasible":
            return has_farkas_vector(lp)
        return claim == "unbounded" and has_ray(lp) and has_feasible_point(lp)

    def certified(found: Solution) -> Solution:
        if found.status == "optimal":
            certify(optimality(lp, found.x, found.y, None))
        elif not provable(found.status):
            raise PeerFailure(f"its status is {found.status}, of which no proof was found")
        return found

    def compare(theirs: Solution) -> tuple[bool, str]:
        if status != "optimal" or theirs.status != "optimal":
            return status == theirs.status, f"{status}, the peer's status is {theirs.status}"
        limit = 2 * allowed_gap(lp, theirs.x, theirs.y, primal_sizes(lp, theirs.x)) + (tol or 0.0)
        c = -lp.c if maximize else lp.c
        return same_value(float(c @ answer("x", x, c.shape)), float(c @ theirs.x), limit)

    peers = {"scipy": lambda: certified(by_scipy(lp)), "cvxpy": lambda: certified(by_cvxpy(lp))}
    return consult(peers, compare)
