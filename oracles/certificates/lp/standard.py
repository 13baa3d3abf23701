"""Minimise, or maximise, cᵀx subject to Ax = b, x ≥ 0. A may be sparse."""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..._arrays import Array, answer, judge, tolerance
from ...exact.rational import rationals, rounded
from ...exact.simplex import solve_lp
from ...verdict import Measure, Verdict
from .claims import farkas_verdict, optimality, without_multipliers
from .dual import Multipliers
from .general import direction_verdict
from .kkt import OPTIMAL, Conditions
from .primal import Point
from .program import Program, standard_form
from .witnesses import proposals


@judge
def check_lp(
    c: ArrayLike,
    A: Any,
    b: ArrayLike,
    x: ArrayLike,
    y: ArrayLike | None = None,
    *,
    maximize: bool = False,
    tol: float | None = None,
    exact: bool = False,
) -> Verdict:
    """Whether x, and y if given, are optimal: Ax = b, x ≥ 0, Aᵀy ≤ c and bᵀy = cᵀx.

    When maximising, Aᵀy ≥ c. With `tol`, the 2-norms of both residuals, the most negative xⱼ and
    the gap must each be at most tol. With `exact`, a small program is also solved in fractions,
    and cᵀx is compared with its true optimum.
    """
    lp, tol = standard_form(c, A, b, maximize), tolerance(tol)
    x = answer("x", x, lp.c.shape)
    if y is not None:
        y = answer("y", y, lp.b.shape)
        y = -y if maximize else y
    if exact:
        return _against_exact_optimum(lp, x, y, tol, maximize)
    return optimality(lp, x, y, tol)


@judge
def check_farkas(A: Any, b: ArrayLike, y: ArrayLike) -> Verdict:
    """Whether Aᵀy ≤ 0 and bᵀy > 0, which proves that no x ≥ 0 has Ax = b."""
    lp = standard_form(None, A, b)
    return farkas_verdict(lp, answer("y", y, lp.b.shape))


@judge
def check_ray(
    c: ArrayLike,
    A: Any,
    b: ArrayLike,
    ray: ArrayLike,
    *,
    x: ArrayLike | None = None,
    maximize: bool = False,
) -> Verdict:
    """Whether the program is unbounded: Ad = 0, d ≥ 0 and the objective improves along d = ray.

    That takes a feasible point too, which is searched for unless `x` gives one.
    """
    return direction_verdict(standard_form(c, A, b, maximize), ray, x)


@judge
def check_strong_duality(
    c: ArrayLike,
    A: Any,
    b: ArrayLike,
    x: ArrayLike,
    *,
    maximize: bool = False,
    tol: float | None = None,
) -> Verdict:
    """Whether x is feasible and attains the optimum of the dual, built and solved on its own."""
    lp, tol = standard_form(c, A, b, maximize), tolerance(tol)
    x = answer("x", x, lp.c.shape)
    if not lp.b.size:
        return optimality(lp, x, lp.b, tol)
    free = np.full(len(lp.b), np.inf)
    dual = Program(-lp.b, lp.A.T, lp.c, len(lp.c), -free, free)
    for found, proven in proposals(dual):
        # The dual's own multipliers are a primal optimum, which certifies it.
        if proven and optimality(lp, -found.y, y := found.at.x, None):
            verdict = optimality(lp, x, y, tol)
            note = f"the dual's optimum is {(-1 if maximize else 1) * lp.b @ y:.12g}"
            return replace(verdict, notes=(note, *verdict.notes))
    return without_multipliers(lp, Point(lp, x).feasibility(tol))


def _against_exact_optimum(
    lp: Program, x: Array, y: Array | None, tol: float | None, maximize: bool
) -> Verdict:
    truth, name = solve_lp(lp.c, lp.A, lp.b), "distance from the exact optimum"
    if truth.value is None:
        note = f"in exact arithmetic the program is {truth.status}"
        return Verdict(OPTIMAL, (Measure(name, np.inf, 0),), (note,))
    best_y = np.array([rounded(v) for v in truth.y])
    at = Point(lp, x)
    limit = float(Conditions(at, Multipliers(at, best_y)).allowed_gaps[0]) if tol is None else tol
    error = Measure(name, rounded(abs(rationals(lp.c) @ rationals(x) - truth.value)), limit)
    measures = optimality(lp, x, best_y if y is None else y, tol).measures
    note = f"the optimum is exactly {-truth.value if maximize else truth.value}"
    return Verdict(OPTIMAL, (*measures, error), (note,))
