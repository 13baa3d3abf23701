"""Peers for the LASSO."""

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import Array, answer, norm, tolerance
from .._split_lasso import lasso_by_splitting
from ..certificates.lasso import PLAIN_LEEWAY, allowed_excess, check_lasso, read_lasso
from .opinion import Opinions, certify, clarabel, consult, same_value


def cross_check_lasso(
    A: ArrayLike, b: ArrayLike, lam: float, x: ArrayLike, *, tol: float | None = None
) -> Opinions:
    """A peer agrees if it reaches the same objective. `tol` is the gap claimed for x."""
    M, target, lam = read_lasso(A, b, lam)
    tol, n = tolerance(tol), M.shape[1]
    # The peers' tolerances are absolute, so they get unit columns and a unit b.
    lengths, size = np.linalg.norm(M, axis=0), norm(target) or 1.0
    lengths[lengths == 0] = 1
    B, d, weights = M / lengths, target / size, lam / (lengths * size)

    def objective(point: Array) -> float:
        return float(np.sum((M @ point - target) ** 2) / 2 + lam * np.abs(point).sum())

    def certified(scaled: Array) -> float:
        point = scaled * size / lengths
        certify(check_lasso(M, target, lam, point))
        return objective(point)

    def with_scipy() -> float:
        return certified(lasso_by_splitting(B, d, weights))

    def with_cvxpy() -> float:
        import cvxpy as cp

        variable = cp.Variable(n)
        clarabel(cp.sum_squares(B @ variable - d) / 2 + weights @ cp.abs(variable), [])
        return certified(variable.value)

    def compare(theirs: float) -> tuple[bool, str]:
        limit = PLAIN_LEEWAY * allowed_excess(M, target, lam, theirs) + (tol or 0.0)
        return same_value(objective(answer("x", x, (n,))), theirs, limit)

    return consult({"scipy": with_scipy, "cvxpy": with_cvxpy}, compare)
