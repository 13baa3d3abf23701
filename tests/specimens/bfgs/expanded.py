"""The inverse update multiplied out into rank-one terms, with y = As; returns a dataclass."""

from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True)
class Result:
    x: np.ndarray
    status: str
    hess_inv: np.ndarray


def update(H, s, y):
    Hy = H @ y
    sy = s @ y
    cross = np.outer(Hy, s) + np.outer(s, Hy)
    return H + (sy + y @ Hy) / sy**2 * np.outer(s, s) - cross / sy


def bfgs(A, b, x0, tol, max_iter):
    x = np.asarray(x0, dtype=float)
    H = np.identity(x.size)
    steps = 0
    while True:
        residual = b - A @ x
        if np.linalg.norm(residual) <= tol:
            return Result(x, "converged", H)
        if steps >= max_iter:
            return Result(x, "max_iterations", H)
        p = H @ residual
        s = (residual @ p) / (p @ (A @ p)) * p
        x = x + s
        H = update(H, s, A @ s)
        steps += 1
