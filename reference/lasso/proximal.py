"""The proximal gradient method and its accelerated form.

Beck and Teboulle, "A fast iterative shrinkage-thresholding algorithm for linear inverse problems",
2009, call them ISTA and FISTA. The restart is the gradient scheme of O'Donoghue and Candès,
"Adaptive restart for accelerated gradient schemes", 2015.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .. import _inputs
from ..result import Array, Iterate, Result, Status
from .problem import Candidate, Problem, checked


@dataclass(frozen=True, kw_only=True, eq=False)
class ProximalResult(Result[Array]):
    gap: float
    """The duality gap at x, which bounds fun − f*."""


def proximal_gradient(
    A: Any,
    b: ArrayLike,
    lam: float,
    tol: float | None = None,
    max_iter: int = 100_000,
    *,
    step: float | None = None,
    x0: ArrayLike | None = None,
    history: bool = False,
) -> ProximalResult:
    """Minimise ½‖Ax − b‖² + lam‖x‖₁ until the duality gap is at most tol.

    Each step goes down the gradient of the first term, and then shrinks every entry towards 0. Its
    length is found by backtracking, unless `step` fixes it; 1/‖A‖₂² is safe. After k steps the
    objective is within O(1/k) of its minimum. tol and x0 default as in `barrier_lasso`.
    """
    return _solve(_plain, A, b, lam, tol, max_iter, step, x0, history)


def fista(
    A: Any,
    b: ArrayLike,
    lam: float,
    tol: float | None = None,
    max_iter: int = 100_000,
    *,
    step: float | None = None,
    x0: ArrayLike | None = None,
    restart: bool = True,
    history: bool = False,
) -> ProximalResult:
    """`proximal_gradient` with momentum, which brings the objective within O(1/k²).

    With `restart` the momentum is dropped whenever it points uphill, which stops the iterates from
    swinging about the minimiser. Turn it off for the method of the paper.
    """
    method = partial(_accelerated, restart=restart)
    return _solve(method, A, b, lam, tol, max_iter, step, x0, history)


def _plain(problem: Problem, point: Candidate, t: float, fixed: bool) -> Iterator[Candidate]:
    while True:
        yield point
        x, t = _step(problem, point.x, point.correlation, t, fixed)
        point = problem.assess(x)


def _accelerated(
    problem: Problem, point: Candidate, t: float, fixed: bool, *, restart: bool
) -> Iterator[Candidate]:
    y, gradient, s = point.x, point.correlation, 1.0
    while True:
        yield point
        x, t = _step(problem, y, gradient, t, fixed)
        old, point = point, problem.assess(x)
        if restart and (y - x) @ (x - old.x) > 0:
            s = 1.0
        s_next = (1 + math.sqrt(1 + 4 * s**2)) / 2
        weight, s = (s - 1) / s_next, s_next
        y = x + weight * (x - old.x)
        # The gradient is linear in x, so that at y needs no product with A.
        gradient = point.correlation + weight * (point.correlation - old.correlation)


def _step(
    problem: Problem, y: Array, gradient: Array, t: float, fixed: bool
) -> tuple[Array, float]:
    """The proximal gradient step from y, and its length.

    Backtracking asks that the squared error lie below its model with curvature 1/t. For a quadratic
    that says t‖Ad‖² ≤ ‖d‖², which unlike a difference of values is not lost to rounding.
    """
    while True:
        z = y - t * gradient
        x = np.sign(z) * np.maximum(abs(z) - t * problem.lam, 0) + 0.0
        d = x - y
        if fixed or not t * np.sum((problem.A @ d) ** 2) > d @ d:
            return x, t
        t /= 2


@np.errstate(all="ignore")
def _solve(
    method: Callable[[Problem, Candidate, float, bool], Iterator[Candidate]],
    A: Any,
    b: ArrayLike,
    lam: float,
    tol: float | None,
    max_iter: int,
    step: float | None,
    x0: ArrayLike | None,
    history: bool,
) -> ProximalResult:
    problem, x, tol, max_iter = checked(A, b, lam, tol, max_iter, x0)
    if problem.lam == 0:
        raise ValueError("lam must be positive: at 0 the gap never falls. Use barrier_lasso")
    # No column's squared length exceeds ‖A‖₂², so backtracking starts from at least 1/‖A‖₂².
    longest = float((problem.A**2).sum(axis=0).max()) or 1.0
    t = 1 / longest if step is None else _inputs.positive("step", step)

    trace: list[Iterate[Array]] = []
    status, idle = Status.MAX_ITERATIONS, 0
    for nit, point in enumerate(method(problem, problem.assess(x), t, step is not None)):
        if history:
            trace.append(Iterate(x=point.x, fun=point.fun, error=point.gap))
        # With momentum x may rest for one step and then move on, but not for two.
        idle, x = idle + 1 if nit and np.array_equal(point.x, x) else 0, point.x
        if not math.isfinite(point.fun):
            status = Status.DIVERGED
        elif point.gap <= tol:
            status = Status.CONVERGED
        elif idle == 2:
            status = Status.STALLED
        elif nit < max_iter:
            continue
        break
    return ProximalResult(
        x=x.copy(), fun=point.fun, gap=point.gap, status=status, nit=nit, history=tuple(trace)
    )
