"""A quasi-Newton matrix H for the quadratic with Hessian A.

With A = LLᵀ errors are measured on M = LᵀHL, which is the identity when H = A⁻¹ and does not
depend on the units of the variables.
"""

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import EPS, TINY, Array, answer, data, judge, tolerance
from ..verdict import Measure, Verdict
from ._measures import negative, worst

# H is built from differences of gradients, and so has about half the digits that x has.
RTOL = 1e-4


@judge
def check_inverse_hessian(
    A: ArrayLike, H: ArrayLike, *, steps: ArrayLike | None = None, tol: float | None = None
) -> Verdict:
    """Whether H = A⁻¹, which BFGS promises only after n exact steps.

    Given the `steps` after which H was updated, as rows and oldest first, the claim is what holds
    for any run: H is symmetric and positive definite, and HAs = s for the last step and for each
    step to which all later ones are conjugate, as exact steps are. `tol` replaces the limit of
    1e-4 on these relative errors.
    """
    L, condition = _factor(A)
    n, tol = len(L), tolerance(tol)
    limit = RTOL if tol is None else tol
    H = answer("H", H, (n, n))
    M = answer("H, in the units of A,", L.T @ H @ L, (n, n))
    units = np.sqrt(np.abs(np.diag(H)) + TINY)
    asymmetry = float((np.abs(H - H.T) / units / units[:, None]).max())
    size = float(np.linalg.norm(M, 2))
    noise = n * EPS * condition * size
    S = np.zeros((0, n)) if steps is None or _is_empty(steps) else answer("steps", steps, (None, n))
    S = S[S.any(axis=1)] / np.abs(S).max(initial=TINY)
    slant = float(_slant(L, S).max(initial=1))
    lowest = float(np.linalg.eigvalsh(M / 2 + M.T / 2)[0])
    shape = (
        Measure("asymmetry", asymmetry, limit, n * EPS * condition * slant),
        negative("negative curvature", -lowest, n * EPS * size),
    )
    if steps is None:
        error = Measure("error in H", float(np.linalg.norm(M - np.eye(n), 2)), limit, noise)
        advice = "only n exact steps make H = A⁻¹; pass steps= to judge any other run"
        return Verdict("H is the inverse of A", (*shape, error), (advice,) * error.failed)

    claim = "H is a quasi-Newton inverse of A for these steps"
    if not len(S):
        return Verdict(claim, shape, ("with no steps, only symmetry and definiteness are judged",))
    secant, count = _secant(M, L, S, limit, condition)
    note = f"HAs = s is promised for {count} of {len(S)} steps; later ones undo it for the others"
    return Verdict(claim, (*shape, secant), (note,) * (count < len(S)))


def _secant(M: Array, L: Array, S: Array, limit: float, condition: float) -> tuple[Measure, int]:
    lengths = np.linalg.norm(S @ L, axis=1)
    U = S @ L / lengths[:, None]
    growth = max(float(np.linalg.norm(M, 2)), condition)
    # A short step's change of gradient is the difference of two much larger numbers.
    blur = 2 * EPS * np.abs(L @ L.T) @ np.abs(S).sum(axis=0)
    noise = np.linalg.norm(M @ np.linalg.inv(L) * blur) / lengths
    noise += EPS * len(M) * growth * _slant(L, S)
    # Each later update disturbs a secant equation by as much as its step is not conjugate.
    disturbance = np.triu(np.abs(U @ U.T), 1).sum(axis=1) * growth
    promised = disturbance + noise <= limit / 10
    promised[-1] = True
    errors = np.linalg.norm(U @ M.T - U, axis=1)[promised]
    limits = np.full(len(errors), limit)
    return worst("secant equation", errors, limits, noise[promised]), len(errors)


def _slant(L: Array, S: Array) -> Array:
    """‖s‖‖As‖ / sᵀAs for each step, at a unit diagonal. Its update magnifies rounding that much."""
    units, U = np.linalg.norm(L, axis=1), S @ L
    both = np.linalg.norm(S * units, axis=1) * np.linalg.norm(U @ L.T / units, axis=1)
    return both / (U * U).sum(axis=1)


def _is_empty(steps: object) -> bool:
    return hasattr(steps, "__len__") and np.ndim(np.array(steps, object)) > 0 and not len(steps)


def _factor(matrix: ArrayLike) -> tuple[Array, float]:
    """Cholesky's L, and the condition number that is left when A has a unit diagonal."""
    A = data("A", matrix, (None, None))
    if not A.size or A.shape[0] != A.shape[1]:
        raise ValueError(f"A must be square and not empty, but has shape {A.shape}")
    units = np.sqrt(np.abs(np.diag(A)))
    if (np.abs(A - A.T) > 1e-10 * np.outer(units, units)).any():
        raise ValueError("A must be symmetric")
    try:
        L = np.asarray(np.linalg.cholesky(A), float)
    except np.linalg.LinAlgError:
        raise ValueError("A must be positive definite") from None
    return L, float(np.linalg.cond(L / units[:, None])) ** 2
