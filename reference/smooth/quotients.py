"""Derivatives by the textbook's difference quotients.

J. Nocedal and S. J. Wright, Numerical Optimization, 2nd edition, section 8.1. A formula's error
shrinks with the step h, while the rounding of f, divided by h, grows. Each default h balances the
two for an f and an x of the size of 1. The solvers use differences.py, which chooses its own steps.
"""

from collections.abc import Callable
from itertools import combinations_with_replacement

import numpy as np
from numpy.typing import ArrayLike

from .._inputs import positive, vector
from ..result import Array

Function = Callable[[Array], float]


def forward_gradient(f: Function, x: ArrayLike, h: float = 1e-8) -> Array:
    """n + 1 values of f give an error of the order of h."""
    x, steps = _steps(x, h)
    here = f(x.copy())
    return np.array([f(x + s) - here for s in steps]) / h


def central_gradient(f: Function, x: ArrayLike, h: float = 1e-5) -> Array:
    """2n values of f give an error of the order of h²: the two sides' errors of order h cancel."""
    x, steps = _steps(x, h)
    return np.array([f(x + s) - f(x - s) for s in steps]) / (2 * h)


def forward_hessian(f: Function, x: ArrayLike, h: float = 1e-5) -> Array:
    """The forward difference of a forward difference, with an error of the order of h."""
    x, steps = _steps(x, h)
    here, ahead = f(x.copy()), [f(x + s) for s in steps]
    H = np.empty(steps.shape)
    for i, j in combinations_with_replacement(range(len(x)), 2):
        H[i, j] = H[j, i] = f(x + steps[i] + steps[j]) - ahead[i] - ahead[j] + here
    return H / h**2


def central_hessian(f: Function, x: ArrayLike, h: float = 1e-4) -> Array:
    """The central difference of a central difference, with an error of the order of h²."""
    x, steps = _steps(x, h)
    H = np.empty(steps.shape)
    for i, j in combinations_with_replacement(range(len(x)), 2):
        s, t = steps[i], steps[j]
        H[i, j] = H[j, i] = f(x + s + t) - f(x + s - t) - f(x - s + t) + f(x - s - t)
    return H / (2 * h) ** 2


def _steps(x: ArrayLike, h: float) -> tuple[Array, Array]:
    """x as floats, and the steps h·eᵢ as rows."""
    x = vector("x", x)
    return x, positive("h", h) * np.eye(len(x))
