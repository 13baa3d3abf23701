"""The LASSO's duality gap without rounding: a rigorous bound on how far x is from optimal."""

from fractions import Fraction

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import data, non_negative
from .rational import Rationals, pivot, rationals


def lasso_gap(
    A: ArrayLike, b: ArrayLike, lam: float, x: ArrayLike, *, dual: ArrayLike | None = None
) -> Fraction:
    """½‖r‖² + λ‖x‖₁ + ½‖μ‖² + bᵀμ, where r = Ax − b.

    μ is `dual`, by default r, shrunk until ‖Aᵀμ‖∞ ≤ λ. For λ = 0 it is the best there is: the
    residual of least squares.
    """
    M = rationals(data("A", A, (None, None)))
    target, point = rationals(data("b", b, M.shape[:1])), rationals(data("x", x, M.shape[1:]))
    weight = Fraction(non_negative("lam", lam))
    r = M @ point - target
    if weight == 0:
        mu = r - M @ _least_squares(M, r)
    else:
        mu = r if dual is None else rationals(data("dual", dual, r.shape))
        mu = mu * (weight / max([weight, *np.abs(mu @ M)]))
    return Fraction(r @ r + mu @ mu) / 2 + weight * np.abs(point).sum() + target @ mu


def _least_squares(A: Rationals, b: Rationals) -> Rationals:
    table = A.T @ np.column_stack([A, b])
    # AᵀA is semidefinite, so a zero on the diagonal means that its whole row is zero.
    for k in range(len(table)):
        if table[k, k]:
            pivot(table, k, k)
    return table[:, -1]
