"""The BFGS method (Nocedal and Wright, algorithm 6.1)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg.blas import dsymv, dsyr2

from .. import steps, stops
from ..result import Array
from .descent_loop import MAX_ITER, TOL, Descent, DescentResult
from .objective import Derivative, Function, Objective


@dataclass(frozen=True, kw_only=True, eq=False)
class BfgsResult(DescentResult):
    hess_inv: Array
    """H after the last step. It is a quadratic's A⁻¹ only after n exact steps."""


@np.errstate(all="ignore")
def bfgs(
    f: Function,
    grad: Derivative | None,
    x0: ArrayLike,
    tol: float = TOL,
    max_iter: int = MAX_ITER,
    *,
    step: steps.StepRule | None = None,
    stop: stops.StopRule = stops.gradient_norm,
    history: bool = False,
) -> BfgsResult:
    """Minimise f along d = −H∇f until ‖∇f‖₂ ≤ tol. H starts as I and learns from every step.

    The default step is `steps.strong_wolfe()`, which keeps H positive definite. Should rounding
    spoil H so that d leads no lower, it starts again from a step along −∇f. With grad=None the
    gradient is numerical.
    """
    step = steps.strong_wolfe() if step is None else step
    run = Descent(Objective(f, grad), x0, tol, max_iter, step, stop, history)
    H = np.eye(run.x.size, order="F")  # Only the upper triangle is kept up to date.
    while run.unfinished():
        x, g = run.x, run.gradient
        d = -dsymv(1.0, H, g)
        afresh = not (g @ d < 0 and run.move(d, guess=1.0 if run.nit else None))
        if afresh and not run.move(-g):
            break
        s, y = run.x - x, run.gradient - g
        if s @ y > 0:  # Otherwise no positive definite H has Hy = s.
            if afresh:
                H = np.eye(x.size, order="F") * (s @ y) / (y @ y)  # Equation 6.20.
            H = _update(H, s, y)
    return BfgsResult(**run.fields(), hess_inv=np.triu(H) + np.triu(H, 1).T)


def _update(H: Array, s: Array, y: Array) -> Array:
    """(I − ρsyᵀ) H (I − ρysᵀ) + ρssᵀ with ρ = 1/sᵀy, in place and in O(n²).

    Multiplied out, it is H + swᵀ + wsᵀ, where w = ρ(½(1 + ρyᵀHy)s − Hy).
    """
    rho, Hy = 1 / (s @ y), dsymv(1.0, H, y)
    w = rho * ((1 + rho * (y @ Hy)) / 2 * s - Hy)
    return dsyr2(1.0, s, w, a=H, overwrite_a=True) if np.isfinite(w).all() else H
