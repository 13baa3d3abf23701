"""The plain primal-dual interior-point method of lab 4, kept as it is taught."""

import numpy as np
from numpy.typing import ArrayLike

from .. import _inputs
from ..result import Array, Iterate, Status
from .result import LPResult


def primal_dual(
    c: ArrayLike,
    A: ArrayLike,
    b: ArrayLike,
    *,
    maximize: bool = False,
    beta: float = 0.999,
    delta: float = 0.1,
    M: float = 1000.0,
    tol: float = 1e-8,
    max_iter: int = 1000,
    history: bool = False,
) -> LPResult:
    """Minimise (or, as the lab does, maximise) cᵀx subject to Ax = b, x ≥ 0. A has full row rank.

    From x = y = z = 1, each step is Newton's towards the point where every xⱼzⱼ is δ·zᵀx/n, and δ
    then shrinks fivefold. The primal and the dual step each go a fraction β of the way to the
    boundary. It stops when ‖b − Ax‖, ‖c − Aᵀy + z‖ (for a maximum) and zᵀx are all below tol.

    max|x| > M is taken for `unbounded` and max|y| > M for `infeasible`. These are guesses that
    depend on units and carry no certificate; `interior_point` proves what it says.
    """
    c = _inputs.vector("c", c)
    A = _inputs.matrix("A", A, columns=c.size)
    b = _inputs.vector("b", b, len(A))
    beta, delta = _inputs.fraction("beta", beta), _inputs.fraction("delta", delta)
    M = _inputs.positive("M", M)
    tol, max_iter = _inputs.limits(tol, max_iter)

    sense = 1.0 if maximize else -1.0
    c = sense * c
    x, y, z = np.ones(c.size), np.ones(b.size), np.ones(c.size)
    entries = []
    with np.errstate(all="ignore"):
        for nit in range(max_iter + 1):
            residuals = np.linalg.norm(b - A @ x), np.linalg.norm(c - A.T @ y + z), z @ x
            fun, error = float(sense * c @ x), float(np.max(residuals))
            if history:
                entries.append(Iterate(x=x, fun=fun, error=error))
            status = Status.CONVERGED if error < tol else _escaped(x, y, M)
            if status or nit == max_iter:
                break

            r = delta * float(z @ x) / x.size
            delta *= 0.2
            direction = _newton_direction(c, A, b, x, y, z, r)
            if direction is None:
                status = Status.STALLED
                break
            dx, dy, dz = direction
            primal_step, dual_step = _step_length(x, dx, beta), _step_length(z, dz, beta)
            x, y, z = x + primal_step * dx, y + dual_step * dy, z + dual_step * dz

    status = status or Status.MAX_ITERATIONS
    return LPResult(x=x, fun=fun, status=status, nit=nit, history=tuple(entries), y=sense * y, z=z)


def _escaped(x: Array, y: Array, M: float) -> Status | None:
    if abs(x).max() > M:
        return Status.UNBOUNDED
    return Status.INFEASIBLE if abs(y).max(initial=0.0) > M else None


def _newton_direction(
    c: Array, A: Array, b: Array, x: Array, y: Array, z: Array, r: float
) -> tuple[Array, Array, Array] | None:
    """Solve [0 A; Aᵀ X⁻¹Z] [Δy; Δx] = [b − Ax; c − Aᵀy + rX⁻¹e], or None if it is singular."""
    m = b.size
    K = np.block([[np.zeros((m, m)), A], [A.T, np.diag(z / x)]])
    try:
        solution = np.linalg.solve(K, np.concatenate([b - A @ x, c - A.T @ y + r / x]))
    except np.linalg.LinAlgError:
        return None
    dy, dx = solution[:m], solution[m:]
    dz = (r - x * z - z * dx) / x
    return (dx, dy, dz) if np.isfinite(solution).all() and np.isfinite(dz).all() else None


def _step_length(v: Array, dv: Array, beta: float) -> float:
    """A fraction β of the way to where an entry of v reaches 0, and at most 1."""
    falling = dv < 0
    return min(1.0, beta * (v[falling] / -dv[falling]).min(initial=np.inf))
