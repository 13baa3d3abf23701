"""Steepest descent (Cauchy, 1847; Nocedal and Wright, section 3.3)."""

import numpy as np
from numpy.typing import ArrayLike

from .. import steps, stops
from .descent_loop import MAX_ITER, TOL, Descent, DescentResult
from .objective import Derivative, Function, Objective


@np.errstate(all="ignore")
def steepest_descent(
    f: Function,
    grad: Derivative | None,
    x0: ArrayLike,
    tol: float = TOL,
    max_iter: int = MAX_ITER,
    *,
    step: steps.StepRule | None = None,
    stop: stops.StopRule = stops.gradient_norm,
    history: bool = False,
) -> DescentResult:
    """Minimise f along each ray x − t∇f in turn, until ‖∇f‖₂ ≤ tol.

    On a quadratic of condition number κ, each step multiplies f − f* by at most ((κ−1)/(κ+1))².
    The default step is `steps.ray_minimum()`; `steps.search` and `steps.exact_quadratic` also
    minimise along the ray. With grad=None the gradient is numerical.
    """
    step = steps.ray_minimum() if step is None else step
    run = Descent(Objective(f, grad), x0, tol, max_iter, step, stop, history)
    while run.unfinished():
        run.move(-run.gradient)
    return run.result()
