"""Lab 2's rule: from step 100, halve until f falls, and keep the step; returns a dataclass."""

from dataclasses import dataclass

import numpy as np


@dataclass
class Result:
    x: np.ndarray
    status: str


def gradient_descent(f, grad, x0, tol, max_iter):
    x = np.asarray(x0, dtype=float)
    value = f(x)
    step = 100.0
    taken = 0
    while True:
        d = grad(x)
        if np.linalg.norm(d) <= tol:
            return Result(x, "converged")
        if taken == max_iter:
            return Result(x, "max_iterations")
        while not f(x - step * d) < value:
            step *= 0.5
            if step < 1e-18:
                return Result(x, "stalled")
        x = x - step * d
        value = f(x)
        taken += 1
