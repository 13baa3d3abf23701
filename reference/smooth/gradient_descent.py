"""Gradient descent (Boyd and Vandenberghe, Convex Optimization, algorithm 9.3)."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg.blas import dnrm2

from .. import steps, stops
from .descent_loop import MAX_ITER, TOL, Descent, DescentResult
from .objective import Derivative, Function, Objective


@np.errstate(all="ignore")
def gradient_descent(
    f: Function,
    grad: Derivative | None,
    x0: ArrayLike,
    tol: float = TOL,
    max_iter: int = MAX_ITER,
    *,
    step: steps.StepRule | None = None,
    stop: stops.StopRule = stops.gradient_norm,
    unit_direction: bool = False,
    history: bool = False,
) -> DescentResult:
    """Minimise f along d = −∇f, or with `unit_direction` along −∇f/‖∇f‖, until ‖∇f‖₂ ≤ tol.

    The default step is `steps.strong_wolfe(c2=0.5)`, which adapts to the units of f and x.
    With grad=None the gradient is numerical.
    """
    step = steps.strong_wolfe(c2=0.5) if step is None else step
    run = Descent(Objective(f, grad), x0, tol, max_iter, step, stop, history)
    while run.unfinished():
        length = dnrm2(run.gradient) if unit_direction else 1.0
        run.move(-run.gradient / (length or 1.0))
    return run.result()
