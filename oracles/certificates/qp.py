"""Minimise ½xᵀPx + qᵀx subject to A_ub·x ≤ b_ub, A_eq·x = b_eq and bounds.

The conditions are those of a linear program whose costs are the gradient, Px + q. Multipliers are
derivatives of the optimum with respect to b_ub and b_eq, so y_ub ≤ 0 when minimising, and
Px + q − A_ubᵀy_ub − A_eqᵀy_eq is what the bounds hold back.
"""

from typing import Any

from numpy.typing import ArrayLike

from .._arrays import judge, tolerance
from ..verdict import Verdict
from .lp.general import answer_verdict
from .lp.program import quadratic_form


@judge
def check_qp(
    P: Any,
    q: ArrayLike,
    A_ub: Any = None,
    b_ub: ArrayLike | None = None,
    A_eq: Any = None,
    b_eq: ArrayLike | None = None,
    bounds: Any = (None, None),
    *,
    x: ArrayLike,
    y_ub: ArrayLike | None = None,
    y_eq: ArrayLike | None = None,
    maximize: bool = False,
    tol: float | None = None,
) -> Verdict:
    """Whether x, and the multipliers if given, are optimal. `tol` is as in `check_lp`.

    P is dense or sparse, symmetric, and positive semidefinite, or negative to `maximize`. Unlike
    in `check_linprog`, variables are free unless `bounds` says otherwise.
    """
    qp = quadratic_form(P, q, A_ub, b_ub, A_eq, b_eq, bounds, maximize)
    return answer_verdict(qp, x, y_ub, y_eq, maximize, tolerance(tol))
