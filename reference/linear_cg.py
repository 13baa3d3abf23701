"""Conjugate gradients (Hestenes and Stiefel, 1952; Nocedal and Wright, algorithm 5.2)."""

import math
import sys
from collections.abc import Iterator
from itertools import count, islice
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg.blas import daxpy, dnrm2

from . import _inputs
from ._operator import Operator, symmetric_operator
from .result import Array, Iterate, Result, Status

_ROUNDING = 100 * sys.float_info.epsilon  # A residual this much smaller than b is mostly noise.
_PATIENCE = 4  # Confirmations that fail to improve the true residual before giving up.
_RUNAWAY = 1e12  # ‖r‖ grows by at most √κ, so this much takes a matrix that is singular in effect.


@np.errstate(all="ignore")
def conjugate_gradients(
    A: Any,
    b: ArrayLike,
    x0: ArrayLike | None = None,
    tol: float = 1e-8,
    max_iter: int | None = None,
    *,
    restart: int | None = None,
    history: bool = False,
) -> Result[Array]:
    """Solve Ax = b, that is minimise ½xᵀAx − bᵀx, until ‖Ax − b‖₂ ≤ tol.

    A is symmetric positive definite: dense, sparse or a LinearOperator. A direction with pᵀAp ≤ 0
    or a residual that runs away shows that it is not, and ends the run as `unbounded`. `restart=N`
    forgets the direction every N steps, so N = 1 is steepest descent. max_iter defaults to
    10000 + 100n, since rounding spoils the promise of n steps. `nhev` counts the products with A.

    The updated residual drifts from b − Ax, so it only says when to compute the true one. If that
    is still above tol, the iteration starts afresh from it for as long as this helps.
    """
    operator = symmetric_operator("A", A)
    n = operator.size
    b = _inputs.vector("b", b, n)
    x = np.zeros(n) if x0 is None else _inputs.vector("x0", x0, n)
    tol, max_iter = _inputs.limits(tol, 10_000 + 100 * n if max_iter is None else max_iter)
    period = math.inf if restart is None else _inputs.count("restart", restart, least=1)

    def iterate(r: Array) -> Iterate[Array]:
        return Iterate(x=x.copy(), fun=-float(x @ (b + r)) / 2, error=dnrm2(r))

    r = b.copy() if x0 is None else b - operator.times(x)
    now = best = iterate(r)
    trace = [now]
    target = max(tol, _ROUNDING / 2 * now.error)
    nit, residuals, idle, curved = 0, int(x0 is not None), 0, True
    while tol < now.error < math.inf and nit < max_iter and idle < _PATIENCE and curved:
        for estimate in islice(_steps(operator, x, r, period), max_iter - nit):
            nit += 1
            if history:
                trace.append(iterate(b - operator.times(x)))
            if not estimate > target:
                break
        else:
            curved = nit == max_iter
        r = b - operator.times(x)
        residuals += 1
        now = iterate(r)
        idle = 0 if now.error < 0.9 * best.error else idle + 1
        best = min(best, now, key=lambda entry: entry.error)
        target = max(min(tol, now.error / 4), now.error / 1000)

    if now.error <= tol:
        status = Status.CONVERGED
    elif not math.isfinite(now.error):
        status = Status.DIVERGED
    elif not curved and best.error > _ROUNDING * dnrm2(b):
        status = Status.UNBOUNDED
    elif not curved or idle == _PATIENCE:
        status, now = Status.STALLED, best
    else:
        status = Status.MAX_ITERATIONS
    return Result(
        x=now.x,
        fun=now.fun,
        status=status,
        nit=nit,
        nhev=nit + residuals + (not curved),
        history=tuple(trace) if history else (),
    )


def _steps(A: Operator, x: Array, r: Array, period: float) -> Iterator[float]:
    """The method itself: from r = b − Ax, update x in place and yield ‖r‖ while A allows."""
    # In units of about ‖r‖ no square overflows, and a power of two changes no digit.
    unit = math.ldexp(0.5, math.frexp(dnrm2(r))[1])
    r = np.array(r / unit, dtype=float)
    p = r.copy()
    rr = least = r.dot(r)
    for k in count(1):
        Ap = A.fast_times(p)
        curvature = p.dot(Ap)
        if curvature <= 0 or rr > _RUNAWAY**2 * least:
            return
        alpha = rr / curvature
        # BLAS does these in place, which saves making α·p as a new array in every step.
        daxpy(p, x, a=alpha * unit)  # x += α·p
        daxpy(Ap, r, a=-alpha)  # r −= α·Ap
        rr, previous = r.dot(r), rr
        least = min(least, rr)
        yield unit * math.sqrt(rr)
        p *= rr / previous if k % period else 0.0
        p += r
