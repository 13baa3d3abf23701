"""Limited-memory BFGS (Nocedal, "Updating quasi-Newton matrices with limited storage", 1980).

This is Nocedal and Wright's algorithm 7.5.
"""

from collections import deque
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from .. import _inputs, steps, stops
from ..result import Array
from .descent_loop import MAX_ITER, TOL, Descent, DescentResult
from .objective import Derivative, Function, Objective


@np.errstate(all="ignore")
def lbfgs(
    f: Function,
    grad: Derivative | None,
    x0: ArrayLike,
    tol: float = TOL,
    max_iter: int = MAX_ITER,
    memory: int = 10,
    *,
    step: steps.StepRule | None = None,
    stop: stops.StopRule = stops.gradient_norm,
    history: bool = False,
) -> DescentResult:
    """Minimise f along d = −H∇f until ‖∇f‖₂ ≤ tol, with H made from the last `memory` steps.

    H is never formed, so a step takes O(memory·n) work and storage. The default step is
    `steps.strong_wolfe()`. Should d lead no lower, the method forgets its steps and starts again
    along −∇f. With grad=None the gradient is numerical.
    """
    step = steps.strong_wolfe() if step is None else step
    pairs: deque[tuple[Array, Array]] = deque(maxlen=_inputs.count("memory", memory, least=1))
    run = Descent(Objective(f, grad), x0, tol, max_iter, step, stop, history)
    while run.unfinished():
        x, g = run.x, run.gradient
        if not (pairs and g @ (d := -_two_loops(pairs, g)) < 0 and run.move(d, guess=1.0)):
            pairs.clear()
            run.move(-g)
        s, y = run.x - x, run.gradient - g
        if s @ y > 0:  # Otherwise no positive definite H has Hy = s.
            pairs.append((s, y))
    return run.result()


def _two_loops(pairs: Sequence[tuple[Array, Array]], q: Array) -> Array:
    """Hq, where H is γI after the BFGS update by each pair (s, y) in turn (algorithm 7.4)."""
    alphas = []
    for s, y in reversed(pairs):
        alphas.append(s @ q / (s @ y))
        q = q - alphas[-1] * y
    s, y = pairs[-1]
    r = (s @ y) / (y @ y) * q  # γ, by equation 7.20.
    for (s, y), alpha in zip(pairs, reversed(alphas), strict=True):
        beta = y @ r / (s @ y)
        r = r + (alpha - beta) * s
    return r
