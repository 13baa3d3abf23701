"""Minimise cᵀx subject to A_ub·x ≤ b_ub, A_eq·x = b_eq and bounds, as scipy's `linprog` does.

Multipliers are scipy's marginals: derivatives of the optimum with respect to b_ub and b_eq. So
y_ub ≤ 0 when minimising. Those of the bounds follow from them, and are not asked for.
"""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..._arrays import Array, answer, judge, tolerance
from ...verdict import Verdict
from .claims import farkas_verdict, optimality, ray_verdict
from .program import Program, general_form
from .results import result_verdict

# None will not do: it is the x of a solver that failed, and fails as an answer.
_NOT_GIVEN: Any = object()


@judge
def check_linprog(
    c: ArrayLike,
    A_ub: Any = None,
    b_ub: ArrayLike | None = None,
    A_eq: Any = None,
    b_eq: ArrayLike | None = None,
    bounds: Any = (0, None),
    *,
    x: ArrayLike | None = _NOT_GIVEN,
    y_ub: ArrayLike | None = None,
    y_eq: ArrayLike | None = None,
    result: Any = None,
    maximize: bool = False,
    tol: float | None = None,
) -> Verdict:
    """Whether x, and the multipliers if given, are optimal. `tol` is as in `check_lp`.

    Or give the `result` of scipy's `linprog` or of `reference.linprog`, and what its status claims
    is judged: an optimum, that no point is feasible, or that the objective is unbounded.
    """
    lp, tol = general_form(c, A_ub, b_ub, A_eq, b_eq, bounds, maximize), tolerance(tol)
    if result is None:
        if x is _NOT_GIVEN:
            raise TypeError("check_linprog needs an answer: give x= or result=")
        return answer_verdict(lp, x, y_ub, y_eq, maximize, tol)
    if x is not _NOT_GIVEN or y_ub is not None or y_eq is not None:
        raise TypeError("result= holds the whole answer, so leave out x, y_ub and y_eq")
    return result_verdict(lp, result, maximize, tol)


@judge
def check_linprog_farkas(
    c: ArrayLike,
    A_ub: Any = None,
    b_ub: ArrayLike | None = None,
    A_eq: Any = None,
    b_eq: ArrayLike | None = None,
    bounds: Any = (0, None),
    *,
    y_ub: ArrayLike | None = None,
    y_eq: ArrayLike | None = None,
) -> Verdict:
    """Whether y_ub ≤ 0 and bᵀy > yᵀAx for all x within the bounds, so that none is feasible."""
    lp = general_form(c, A_ub, b_ub, A_eq, b_eq, bounds)
    return farkas_verdict(lp, _multipliers(lp, y_ub, y_eq))


@judge
def check_linprog_ray(
    c: ArrayLike,
    A_ub: Any = None,
    b_ub: ArrayLike | None = None,
    A_eq: Any = None,
    b_eq: ArrayLike | None = None,
    bounds: Any = (0, None),
    *,
    ray: ArrayLike,
    x: ArrayLike | None = None,
    maximize: bool = False,
) -> Verdict:
    """Whether the program is unbounded along the ray, from `x` or else from any feasible point."""
    return direction_verdict(general_form(c, A_ub, b_ub, A_eq, b_eq, bounds, maximize), ray, x)


def answer_verdict(
    lp: Program,
    x: ArrayLike | None,
    y_ub: ArrayLike | None,
    y_eq: ArrayLike | None,
    maximize: bool,
    tol: float | None,
) -> Verdict:
    point = answer("x", x, lp.c.shape)
    if y_ub is None and y_eq is None:
        return optimality(lp, point, None, tol)
    y = _multipliers(lp, y_ub, y_eq)
    return optimality(lp, point, -y if maximize else y, tol)


def direction_verdict(lp: Program, ray: ArrayLike, x: ArrayLike | None) -> Verdict:
    d = answer("ray", ray, lp.c.shape)
    return ray_verdict(lp, d, None if x is None else answer("x", x, lp.c.shape))


def _multipliers(lp: Program, y_ub: ArrayLike | None, y_eq: ArrayLike | None) -> Array:
    parts = (("y_ub", y_ub, lp.k), ("y_eq", y_eq, len(lp.b) - lp.k))
    return np.concatenate(
        [answer(name, [] if y is None and not rows else y, (rows,)) for name, y, rows in parts]
    )
