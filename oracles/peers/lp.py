"""Peers for linear and quadratic programs: HiGHS through scipy, and Clarabel through cvxpy."""

from functools import cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import answer, tolerance
from ..certificates.lp import witnesses
from ..certificates.lp.claims import optimality, status_verdict
from ..certificates.lp.dual import Multipliers
from ..certificates.lp.highs import Solution, no_solution, rescaled, solutions, units
from ..certificates.lp.kkt import Conditions
from ..certificates.lp.primal import Point
from ..certificates.lp.program import Program, general_form, quadratic_form, standard_form
from .opinion import Opinions, PeerFailure, certify, clarabel, consult, same_value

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
) -> Opinions:
    """A peer agrees if it finds the same status and, at an optimum, the objective cᵀx.

    `status` is `optimal` (or `converged`), `infeasible` or `unbounded`; `tol` is the gap claimed.
    """
    return _cross_check(standard_form(c, A, b, maximize), x, status, tol)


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
) -> Opinions:
    """`cross_check_lp` for scipy's general form."""
    lp = general_form(c, A_ub, b_ub, A_eq, b_eq, bounds, maximize)
    return _cross_check(lp, x, status, tol)


def cross_check_qp(
    P: Any,
    q: ArrayLike,
    A_ub: Any = None,
    b_ub: ArrayLike | None = None,
    A_eq: Any = None,
    b_eq: ArrayLike | None = None,
    bounds: Any = (None, None),
    *,
    x: ArrayLike | None = None,
    status: str = "optimal",
    maximize: bool = False,
    tol: float | None = None,
) -> Opinions:
    """`cross_check_linprog` for a convex quadratic program, for which scipy has no solver."""
    qp = quadratic_form(P, q, A_ub, b_ub, A_eq, b_eq, bounds, maximize)
    return _cross_check(qp, x, status, tol)


def by_scipy(lp: Program) -> Solution:
    if (best := witnesses.optimum(lp)) is not None:
        return Solution("optimal", best.at.x, best.y)
    # Its word on the program as given comes last. A rescaled one may have been boxed in.
    statuses = [found.status for found in solutions(lp) if found.status in _STATUSES[2:]]
    return no_solution(lp, statuses[-1] if statuses else "unknown")


def by_cvxpy(lp: Program) -> Solution:
    import cvxpy as cp

    # Clarabel is given the program in the units of an optimum, but not the optimum itself.
    best = witnesses.optimum(lp) if lp.c.any() or lp.P is not None else None
    rows, columns = units(Point(lp, lp.origin()) if best is None else best.at)
    curved = 0 if lp.P is None else lp.P.diagonal() * columns**2
    costs = np.abs(lp.c * columns) + curved
    cost = float(np.median(costs[costs > 0])) if costs.any() else 1.0
    p, k, x = rescaled(lp, rows, columns, cost), lp.k, cp.Variable(len(lp.c))
    objective = p.c @ x
    if lp.P is not None:
        objective += cp.quad_form(x, cp.psd_wrap(lp.P * columns * columns[:, None] / cost)) / 2
    constraints = [p.A[:k] @ x <= p.b[:k]] if k else []
    if k < len(p.b):
        constraints.append(p.A[k:] @ x == p.b[k:])
    low, high = np.flatnonzero(np.isfinite(p.lower)), np.flatnonzero(np.isfinite(p.upper))
    bounds = [x[low] >= p.lower[low]] if low.size else []
    if high.size:
        bounds.append(x[high] <= p.upper[high])
    status = clarabel(objective, constraints + bounds)
    if status != "optimal":
        return no_solution(lp, status if status in _STATUSES else "unknown")
    # cvxpy's multipliers have the opposite sign to the optimum's derivatives.
    y = -np.concatenate([[], *(constraint.dual_value for constraint in constraints)])
    return Solution(status, x.value * columns, y * cost / rows)


def _cross_check(lp: Program, x: ArrayLike | None, status: str, tol: float | None) -> Opinions:
    if status not in _STATUSES:
        raise ValueError(f"status must be one of {', '.join(_STATUSES)}, not {status!r}")
    status, tol = "optimal" if status == "converged" else str(status), tolerance(tol)

    @cache
    def provable(claim: str) -> bool:
        return claim != "unknown" and status_verdict(lp, claim).passed

    def certified(found: Solution) -> Solution:
        if found.status == "optimal":
            certify(optimality(lp, found.x, found.y, None))
        elif not provable(found.status):
            raise PeerFailure(f"its status is {found.status}, of which no proof was found")
        return found

    def compare(theirs: Solution) -> tuple[bool, str]:
        if status != "optimal" or theirs.status != "optimal":
            return status == theirs.status, f"{status}, the peer's status is {theirs.status}"
        at = Point(lp, theirs.x)
        allowed = Conditions(at, Multipliers(at, theirs.y), lenient=True).allowed_gaps[0]
        return same_value(
            lp.objective(answer("x", x, lp.c.shape)), lp.objective(at.x), 2 * allowed + (tol or 0)
        )

    peers = {"scipy": lambda: certified(by_scipy(lp))} if lp.P is None else {}
    peers["cvxpy"] = lambda: certified(by_cvxpy(lp))
    return consult(peers, compare)
