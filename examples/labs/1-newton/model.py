"""Lab 1: gradient descent and Newton's method, with numerical derivatives.

Each takes its step and then tests max|d| ≤ tol, so the last pass counts. Each returns whether it
converged, the point, and the number of passes.
"""

import numpy as np


def gradient(f, x, h=1e-5):
    return np.array([(f(x + e) - f(x - e)) / (2 * h) for e in h * np.eye(len(x))])


def hessian(f, x, h=1e-4):
    return np.array(
        [(gradient(f, x + e) - gradient(f, x - e)) / (2 * h) for e in h * np.eye(len(x))]
    )


def gradient_descent(f, x0, step=0.01, tol=1e-4, max_passes=5000):
    """The step is multiplied by 0.8 until f falls, and stays that short."""
    x = np.array(x0, dtype=float)
    for passes in range(1, max_passes + 1):
        d = gradient(f, x)
        while step > 1e-20 and not f(x - step * d) < f(x):
            step *= 0.8
        x = x - step * d
        if abs(d).max() <= tol:
            return True, x, passes
    return False, x, max_passes


def newton_constant(f, x0, step=0.01, tol=1e-4, max_passes=5000):
    x = np.array(x0, dtype=float)
    for passes in range(1, max_passes + 1):
        d = np.linalg.solve(hessian(f, x), gradient(f, x))
        x = x - step * d
        if abs(d).max() <= tol:
            return True, x, passes
    return False, x, max_passes


def newton_backtracking(f, x0, step=0.01, tol=1e-4, max_passes=5000):
    """Each pass starts from `step`, and multiplies it by 0.8 until Armijo's condition holds."""
    x = np.array(x0, dtype=float)
    for passes in range(1, max_passes + 1):
        g = gradient(f, x)
        d = np.linalg.solve(hessian(f, x), g)
        t = step
        while t > 1e-20 and f(x - t * d) > f(x) - 0.4 * t * g @ d:
            t *= 0.8
        x = x - t * d
        if abs(d).max() <= tol:
            return True, x, passes
    return False, x, max_passes
