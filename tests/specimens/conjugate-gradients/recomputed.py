"""Recomputes the gradient at each step and makes directions A-orthogonal; returns a dataclass."""

from dataclasses import dataclass

import numpy as np


@dataclass
class Result:
    x: np.ndarray
    status: str
    nit: int


def conjugate_gradients(A, b, x0, tol, max_iter):
    x = np.asarray(x0, dtype=float)
    g = A @ x - b
    d = -g
    k = 0
    while not np.linalg.norm(g) <= tol:
        if k >= max_iter:
            return Result(x, "max_iterations", k)
        Ad = A @ d
        curvature = d @ Ad
        x = x - (g @ d) / curvature * d
        g = A @ x - b
        d = -g + (g @ Ad) / curvature * d
        k += 1
    return Result(x, "converged", k)
