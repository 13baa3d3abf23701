"""Peers for Ax = b."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import Array, answer, is_sparse, norm, tolerance
from ..certificates.linear_system import allowed_residual, check_linear_system, read_system
from .opinion import Opinions, PeerFailure, certify, clarabel, consult


def cross_check_linear_system(
    A: Any, b: ArrayLike, x: ArrayLike, *, tol: float | None = None
) -> Opinions:
    """A peer agrees if A maps its solution and x to the same point, as it must even if singular.

    `tol` is the residual claimed for x.
    """
    A, rhs = read_system(A, b)
    tol = tolerance(tol)

    def certified(point: Array) -> Array:
        certify(check_linear_system(A, rhs, point))
        return point

    def with_scipy() -> Array:
        from scipy import linalg
        from scipy.sparse.linalg import gmres, spsolve

        if isinstance(A, np.ndarray):
            return certified(linalg.lstsq(A, rhs)[0])
        return certified(spsolve(A, rhs) if is_sparse(A) else gmres(A, rhs, rtol=1e-10)[0])

    def with_cvxpy() -> Array:
        import cvxpy as cp

        if hasattr(A, "matvec"):
            raise PeerFailure("it needs A as a matrix")
        # Dividing by the geometric middle of the data keeps its regularisation out of the way.
        size, unit = (abs(A).max() or 1.0) * 1e-5, (norm(rhs) or 1.0) * 1e-5
        variable = cp.Variable(A.shape[1])
        if clarabel(0, [(A / size) @ variable == rhs / unit]) != "optimal":
            raise PeerFailure("it found no solution")
        return certified(variable.value * unit / size)

    def compare(theirs: Array) -> tuple[bool, str]:
        apart = norm(A @ (answer("x", x, theirs.shape) - theirs))
        limit = (allowed_residual(A, rhs) if tol is None else tol) + 2 * norm(A @ theirs - rhs)
        limit += 1e-14 * norm(rhs)
        return apart <= limit, f"‖A(x − the peer's x)‖ = {apart:.3g}"

    return consult({"scipy": with_scipy, "cvxpy": with_cvxpy}, compare)
