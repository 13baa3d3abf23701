"""Nonlinear conjugate gradients (Fletcher and Reeves, 1964; Nocedal and Wright, algorithm 5.4)."""

import numpy as np
from numpy.typing import ArrayLike

from .. import _inputs, steps, stops
from .descent_loop import MAX_ITER, TOL, Descent, DescentResult
from .objective import Derivative, Function, Objective


@np.errstate(all="ignore")
def nonlinear_cg(
    f: Function,
    grad: Derivative | None,
    x0: ArrayLike,
    tol: float = TOL,
    max_iter: int = MAX_ITER,
    *,
    step: steps.StepRule | None = None,
    stop: stops.StopRule = stops.gradient_norm,
    restart: int | None = None,
    history: bool = False,
) -> DescentResult:
    """Minimise f along d ← −∇f + βd, with β = ‖∇fₖ₊₁‖² / ‖∇fₖ‖², until ‖∇f‖₂ ≤ tol.

    The direction goes back to −∇f every `restart` steps (n by default; 1 is steepest descent), and
    whenever d leads no lower. The default step is `steps.ray_minimum()`. With grad=None the
    gradient is numerical.
    """
    step = steps.ray_minimum() if step is None else step
    run = Descent(Objective(f, grad), x0, tol, max_iter, step, stop, history)
    period = run.x.size if restart is None else _inputs.count("restart", restart, least=1)
    d, age = -run.gradient, 0
    while run.unfinished():
        g = run.gradient
        if not (age % period and g @ d < 0 and run.move(d)):
            d, age = -g, 0
            run.move(d)
        beta = (run.gradient @ run.gradient) / (g @ g)
        d, age = -run.gradient + beta * d, age + 1
    return run.result()
