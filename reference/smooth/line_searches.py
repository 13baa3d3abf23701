"""One line search, from x along d. Within a descent method, pass a rule of `steps` instead."""

import math

import numpy as np
from numpy.typing import ArrayLike

from .. import _inputs, steps
from .objective import Derivative, Function, Objective


@np.errstate(all="ignore")
def armijo(
    f: Function,
    grad: Derivative | None,
    x: ArrayLike,
    d: ArrayLike,
    c1: float = 1e-4,
    *,
    factor: float = 0.5,
) -> float:
    """The first t of 1, factor, factor², … with f(x + td) ≤ f(x) + c1·t·∇f(x)ᵀd.

    Armijo, "Minimization of functions having Lipschitz continuous first partial derivatives", 1966.
    A step to where f is infinite or NaN is refused like any other that is too long. The result is 0
    if no step that changes x is accepted, as happens when grad is wrong.
    """
    return steps.armijo(factor=factor, c=_inputs.fraction("c1", c1))(_line(f, grad, x, d))


@np.errstate(all="ignore")
def wolfe(
    f: Function,
    grad: Derivative | None,
    x: ArrayLike,
    d: ArrayLike,
    c1: float = 1e-4,
    c2: float = 0.9,
) -> float:
    """A t that meets Armijo's condition, and has |∇f(x + td)ᵀd| ≤ c2·|∇f(x)ᵀd|.

    These are the strong conditions of Wolfe, "Convergence conditions for ascent methods", 1969. The
    first trial is 1. The result is ∞ if f falls without limit along d. If rounding or a wrong grad
    leaves no such step, it is the best that was seen, which may be 0.
    """
    return steps.strong_wolfe(c1, c2)(_line(f, grad, x, d))


def _line(f: Function, grad: Derivative | None, x: ArrayLike, d: ArrayLike) -> steps.Line:
    x = _inputs.vector("x", x)
    line = steps.Line.along(Objective(f, grad), x, _inputs.vector("d", d, x.size))
    if line.value(0) == math.inf:
        raise ValueError("f must be finite at x")
    if not np.isfinite(line.gradient(0)).all():
        raise ValueError("grad must be finite at x")
    if not line.slope(0) < 0:
        raise ValueError(f"d must point downhill, with ∇f(x)ᵀd < 0, but that is {line.slope(0):g}")
    return line
