"""Minimise cᵀx subject to A_ub·x ≤ b_ub, A_eq·x = b_eq and bounds, as scipy's `linprog` does.

Multipliers are scipy's marginals: derivatives of the optimum with respect to b_ub and b_eq. So
y_ub ≤ 0 when minimising. Those of the bounds follow from them, and are not asked for.
"""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..._arrays import Array, answer, judge, tolerance
from ...verdict import Measure, Verdict
from .._measures import undecided
from .kkt import feasibility, optimality, primal_sizes
from .program import Program, general_form
from .rays import infeasibility, unboundedness
from .witnesses import has_farkas_vector, has_feasible_point, optimality_of_x


@judge
def check_linprog(
    c: ArrayLike,
    A_ub: Any = None,
    b_ub: ArrayLike | None = None,
    A_eq: Any = None,
    b_eq: ArrayLike | None = None,
    bounds: Any = (0, None),
    *,
    x: ArrayLike,
    y_ub: ArrayLike | None = None,
    y_eq: ArrayLike | None = None,
    maximize: bool = False,
    tol: float | None = None,
) -> Verdict:
    """Whether x, and the multipliers if given, are optimal. `tol` is as in `check_lp`."""
    lp, tol = general_form(c, A_ub, b_ub, A_eq, b_eq, bounds, maximize), tolerance(tol)
    x = answer("x", x, lp.c.shape)
    if y_ub is None and y_eq is None:
        return optimality_of_x(lp, x, tol)
    y = _multipliers(lp, y_ub, y_eq)
    return optimality(lp, x, -y if maximize else y, tol)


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
    return infeasibility(lp, _multipliers(lp, y_ub, y_eq))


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
    return ray_verdict(general_form(c, A_ub, b_ub, A_eq, b_eq, bounds, maximize), ray, x)


def ray_verdict(lp: Program, ray: ArrayLike, x: ArrayLike | None) -> Verdict:
    direction = unboundedness(lp, answer("ray", ray, lp.c.shape))
    measures, notes = list(direction.measures), []
    if x is not None:
        x = answer("x", x, lp.c.shape)
        measures += feasibility(lp, x, None, primal_sizes(lp, x))
    elif not direction.failed and not has_feasible_point(lp):
        refuted = has_farkas_vector(lp)
        name = "primal residual"
        measures.append(Measure(name, np.inf, 0) if refuted else undecided(name))
        notes.append("the program is infeasible" if refuted else "no feasible point was found")
    return Verdict("the objective is unbounded", tuple(measures), tuple(notes))


def _multipliers(lp: Program, y_ub: ArrayLike | None, y_eq: ArrayLike | None) -> Array:
    parts = (("y_ub", y_ub, lp.k), ("y_eq", y_eq, len(lp.b) - lp.k))
    return np.concatenate(
        [answer(name, [] if y is None and not rows else y, (rows,)) for name, y, rows in parts]
    )
