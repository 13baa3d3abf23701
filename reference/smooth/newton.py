"""Newton's method with a modified Hessian (Nocedal and Wright, algorithm 3.2)."""

import math
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike
from scipy import linalg

from .. import steps, stops
from ..result import Array, Status
from .descent_loop import MAX_ITER, TOL, Descent, DescentResult
from .objective import Derivative, Function, Objective

_FLAT = 1e-12  # An eigenvalue this much smaller than the largest may be all rounding.


@np.errstate(all="ignore")
def newton(
    f: Function,
    grad: Derivative | None,
    hess: Derivative | None,
    x0: ArrayLike,
    tol: float = TOL,
    max_iter: int = MAX_ITER,
    *,
    step: steps.StepRule | None = None,
    stop: stops.StopRule = stops.gradient_norm,
    history: bool = False,
) -> DescentResult:
    """Minimise f along d = −H⁻¹∇f until ‖∇f‖₂ ≤ tol.

    The default step is `steps.armijo()`, which backtracks from the full step. Where H is not
    positive definite, its eigenvalues are replaced by their sizes. A point that meets the stop
    rule is not accepted while f visibly curves down from it: the method leaves a maximum or a
    saddle along that curvature. With grad=None or hess=None that derivative is numerical.
    """
    step = steps.armijo() if step is None else step
    run = Descent(Objective(f, grad, hess), x0, tol, max_iter, step, stop, history)
    while True:  # Every pass takes one of the max_iter steps, or is the last.
        if run.unfinished():
            d = _direction(run.objective.hessian(run.x), run.gradient)
            if not run.move(d, guess=1.0) and run.failure is Status.STALLED:
                run.move(-run.gradient)
        elif run.status is not Status.CONVERGED or (escape := _escape(run)) is None:
            return run.result()
        elif run.nit == run.max_iter or not run.take(*escape):
            return replace(run.result(), status=run.failure or Status.MAX_ITERATIONS)


def _direction(H: Array, g: Array) -> Array:
    if not np.isfinite(H).all() or not H.any():
        return -g
    try:
        d = -linalg.cho_solve(linalg.cho_factor(H, check_finite=False), g, check_finite=False)
    except linalg.LinAlgError:
        curvatures, Q = _diagonalise(H)
        sizes = np.maximum(abs(curvatures), _FLAT * abs(curvatures).max())
        d = -Q @ (Q.T @ g / sizes)
    return d if np.isfinite(d).all() else -g


def _diagonalise(H: Array) -> tuple[Array, Array]:
    """Rising curvatures c and directions Q with QᵀHQ = diag(c).

    These are the eigenpairs once H's rows are scaled alike. Unscaled, a stiff variable would
    drown another's negative curvature in rounding.
    """
    largest = abs(H).max(axis=1)
    scale = np.sqrt(np.where(largest > 0, largest, largest.max() or 1.0))[:, None]
    curvatures, Q = np.linalg.eigh(H / scale / scale.T)
    return curvatures, Q / scale


def _escape(run: Descent) -> tuple[steps.Line, float] | None:
    """A step down from a stationary point along its most negative curvature, if f bears it out."""
    H = run.objective.hessian(run.x)
    if not np.isfinite(H).all() or linalg.lapack.dpotrf(H)[1] == 0:
        return None
    curvatures, Q = _diagonalise(H)
    if curvatures[0] >= -_FLAT * abs(curvatures).max():
        return None
    length = float(np.linalg.norm(Q[:, 0]))
    lowest, d = float(curvatures[0]) / length / length, Q[:, 0] / length
    run.measure_noise()
    line = run.line(-d if run.gradient @ d > 0 else d)
    t = max(1.0, math.sqrt(1000 * line.noise / -lowest))
    while t < math.inf and -lowest * t * t > 10 * line.noise and line.moves(t):
        # The second difference is free of the slope, which would lower f on one side anyway.
        bend = line.value(t) + line.value(-t) - 2 * run.fun
        if bend < min(lowest * t * t / 10, -4 * line.noise) and line.value(t) < run.fun:
            return line, t
        t /= 2
    return None
