"""Cholesky, with lab 1's factor 0.8 and c = 0.4 and room for rounding; returns a dataclass."""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import cho_factor, cho_solve


@dataclass
class Result:
    x: np.ndarray
    status: str
    nit: int


def damping(f, x, d, decrement):
    ceiling = f(x)
    ceiling += 1e-14 * abs(ceiling)
    step = 1.0
    while step > 0 and not f(x - step * d) <= ceiling - 0.4 * step * decrement:
        step = 0.8 * step if step > 1e-30 else 0.0
    return step


def newton(f, grad, hess, x0, tol, max_iter):
    x = np.array(x0, dtype=float)
    nit = 0
    while True:
        g = grad(x)
        if np.linalg.norm(g) <= tol:
            return Result(x, "converged", nit)
        if nit == max_iter:
            return Result(x, "max_iterations", nit)
        d = cho_solve(cho_factor(hess(x)), g)
        x -= damping(f, x, d, g @ d) * d
        nit += 1
