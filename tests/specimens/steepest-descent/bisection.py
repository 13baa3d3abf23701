"""Bisects on the sign of the directional derivative; returns a dataclass."""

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


def steepest_descent(f, grad, x0, tol, max_iter):
    x = np.array(x0, dtype=float)
    k = 0
    while True:
        p = -grad(x)
        if np.linalg.norm(p) <= tol:
            return Result(x, "converged")
        if k == max_iter:
            return Result(x, "max_iterations")
        x += exact_step(f, grad, x, p) * p
        k += 1
