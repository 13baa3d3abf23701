"""The barrier method (Boyd and Vandenberghe, Convex Optimization, algorithm 11.1).

Its use on the LASSO follows Kim, Koh, Lustig, Boyd and Gorinevsky, "An interior-point method for
large-scale ℓ₁-regularized least squares", 2007.
"""

import math
import time
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, islice
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .. import _inputs
from ..result import Array, Iterate, Result, Status
from .centring import MAX_NEWTON_STEPS, centre, position
from .exact import least_squares, on_support
from .problem import Candidate, Problem, checked
from .start import central_slacks, first_t, phase_one
from .working_set import on_working_sets


@dataclass(frozen=True, kw_only=True, eq=False)
class LassoIterate(Iterate[Array]):
    inner_nit: int
    """Newton steps so far."""
    seconds: float
    """Time since the call."""

    @property
    def gap(self) -> float:
        return self.error


@dataclass(frozen=True, kw_only=True, eq=False)
class LassoResult(Result[Array]):
    gap: float
    """The duality gap at x, which bounds fun − f*."""
    inner_nit: int
    """Newton steps in all. `nit` counts the outer steps."""
    history: tuple[LassoIterate, ...] = ()


@np.errstate(all="ignore")
def barrier_lasso(
    A: Any,
    b: ArrayLike,
    lam: float,
    tol: float | None = None,
    max_iter: int = 200,
    *,
    gamma: float = 10.0,
    inner_tol: float = 1e-5,
    t0: float | None = None,
    x0: ArrayLike | None = None,
    u0: ArrayLike | None = None,
    polish: bool = True,
    history: bool = False,
) -> LassoResult:
    """Minimise ½‖Ax − b‖² + lam‖x‖₁ until the duality gap is at most tol.

    With |x| ≤ u as constraints, an outer step minimises the barrier function φₜ until
    ‖∇φ‖² ≤ inner_tol·‖∇φ at its start‖², and multiplies t by gamma. A start (x0, u0) that is not
    strictly feasible goes through phase I. By default x0 = 0, and t0 and u0 suit the data's units.

    tol defaults to 1e-5, or to 1e-8 of ½‖b‖² if that is less, since on small data even x = 0 has a
    small gap. With `polish`, each outer step also solves exactly on the support that it suggests,
    and ends there if that meets tol, with true zeros in x. From the default start, a problem of
    64 columns or more is then first tried on a few sets of likely columns, and each set counts as
    one outer step. Turn `polish` off to study the barrier alone.
    """
    started = time.perf_counter()
    problem, x, tol, max_iter = checked(A, b, lam, tol, max_iter, x0)
    if (gamma := _inputs.number("gamma", gamma)) <= 1:
        raise ValueError(f"gamma must be greater than 1, not {gamma}")
    inner_tol = _inputs.fraction("inner_tol", inner_tol)
    t0 = None if t0 is None else _inputs.positive("t0", t0)
    u = None if u0 is None else _inputs.vector("u0", u0, x.size)

    def follow(part: Problem) -> Iterator[tuple[Candidate, int]]:
        zero = np.zeros(part.A.shape[1])
        return islice(_central_path(part, zero, None, t0, gamma, inner_tol, tol), max_iter + 1)

    path: Iterator[tuple[Candidate, int]]
    if problem.lam == 0:
        path = ((point, min(k, 1)) for k, point in enumerate(least_squares(problem, x)))
    else:
        path = _central_path(problem, x, u, t0, gamma, inner_tol, tol if polish else None)
        if polish and x0 is None and u0 is None:
            start = next(path)
            path = chain([start], on_working_sets(problem, start[0], tol, follow), path)

    trace: list[LassoIterate] = []
    inner_nit = 0
    for nit, (point, taken) in enumerate(path):
        inner_nit += taken
        seconds = time.perf_counter() - started
        last = LassoIterate(
            x=point.x, fun=point.fun, error=point.gap, inner_nit=inner_nit, seconds=seconds
        )
        trace.append(last)
        if not math.isfinite(point.gap) or point.gap <= tol or nit == max_iter:
            status = Status.MAX_ITERATIONS if math.isfinite(point.gap) else Status.DIVERGED
            break
    else:
        status, last = Status.STALLED, min(trace, key=lambda entry: entry.gap)
    return LassoResult(
        x=last.x.copy(),
        fun=last.fun,
        gap=last.gap,
        status=Status.CONVERGED if last.gap <= tol else status,
        nit=nit,
        inner_nit=inner_nit,
        history=tuple(trace) if history else (),
    )


def _central_path(
    problem: Problem,
    x: Array,
    u: Array | None,
    t: float | None,
    gamma: float,
    inner_tol: float,
    polish_tol: float | None,
) -> Iterator[tuple[Candidate, int]]:
    """The start, then each outer step's point and Newton steps, until rounding stops the gap."""
    point = problem.assess(x)
    yield point, 0
    if abs(problem.A.T @ problem.b).max() <= problem.lam:  # λ ≥ λ_max, so the minimiser is 0.
        yield problem.assess(np.zeros_like(x)), 0
        return

    constraints = 2 * x.size  # On the central path, f − f* ≤ constraints / t.
    t = first_t(problem, point.gap) if t is None else t
    weight = t * problem.lam
    slacks = central_slacks(x, weight) if u is None else phase_one(x, u, margin=2 / weight)
    best, idle, on_path = point.gap, 0, True
    while idle < 3:
        # The inner rule can be met by moving u alone. Once x has fallen behind, centre in full.
        slacks, taken = centre(problem, slacks, point.correlation, t, inner_tol if on_path else 0)
        point = problem.assess(position(slacks))
        if polish_tol is None:
            yield point, taken
        else:
            exact = (guess for guess in on_support(problem, point) if guess.gap <= polish_tol)
            yield next(exact, point), taken
        # A gap that stays far above what t promises is made of rounding.
        idle = idle + 1 if point.gap > max(0.9 * best, 1e4 * constraints / t) else 0
        best, on_path = min(best, point.gap), point.gap <= 10 * constraints / t
        if taken < MAX_NEWTON_STEPS:  # Otherwise this centring is still under way.
            t *= gamma
