"""Polak-Ribière+, never restarted, with derivative bisection; returns a dataclass."""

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


def nonlinear_cg(f, grad, x0, tol, max_iter):
    x = np.array(x0, dtype=float)
    previous = p = np.zeros_like(x)
    k = 0
    while True:
        g = grad(x)
        if np.linalg.norm(g) <= tol:
            return Result(x, "converged")
        if k == max_iter:
            return Result(x, "max_iterations")
        beta = g @ (g - previous) / (previous @ previous) if k else 0.0
        p = max(beta, 0.0) * p - g
        x += exact_step(f, grad, x, p) * p
        previous = g
        k += 1
