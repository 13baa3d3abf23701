"""Updates B ≈ ∇²f and solves with it, with derivative bisection; returns a dataclass."""

from dataclasses import dataclass

import numpy as np


@dataclass
class Result:
    x: np.ndarray
    status: str


def exact_step(f, grad, x, p):
    level = f(x)
    level += 1e-10 * (1 + abs(level))  # a rise within rounding is no hump

    def too_far(t):
        return not (grad(x + t * p) @ p < 0 and f(x + t * p) <= level)

    low, high = 0.0, 0.05
    while not too_far(high):
        low, high = high, 2 * high
    for _ in range(100):
        middle = (low + high) / 2
        if high - low <= 1e-10 * high:
            break
        if too_far(middle):
            high = middle
        else:
            low = middle
    return middle


def bfgs_general(f, grad, x0, tol, max_iter):
    x = np.array(x0, dtype=float)
    B = np.identity(x.size)
    k = 0
    while True:
        g = grad(x)
        if np.linalg.norm(g) <= tol:
            return Result(x, "converged")
        if k == max_iter:
            return Result(x, "max_iterations")
        p = np.linalg.solve(B, -g)
        s = exact_step(f, grad, x, p) * p
        x = x + s
        y, Bs = grad(x) - g, B @ s
        if y @ s > 0:
            B = B + np.outer(y, y) / (y @ s) - np.outer(Bs, Bs) / (s @ Bs)
        k += 1
