"""Lab 2: gradient descent, steepest descent and conjugate gradients.

Each stops at ‖∇f‖ < tol, and returns the point and the number of steps.
"""

import numpy as np

GOLDEN = (np.sqrt(5) - 1) / 2


def best_step(f, x, d):
    """Golden section, on an interval that is doubled until f rises."""
    a, b = 0.0, 1.0
    while f(x + b * d) < f(x + b / 2 * d):
        b *= 2
    while b - a > 1e-7 * (1 + b):
        left, right = b - GOLDEN * (b - a), a + GOLDEN * (b - a)
        a, b = (a, right) if f(x + left * d) < f(x + right * d) else (left, b)
    return (a + b) / 2


def gradient_descent(f, grad, x0, step=100.0, tol=1e-5):
    """The step is halved until f falls."""
    x, steps = np.array(x0, dtype=float), 0
    while np.linalg.norm(g := grad(x)) >= tol and step > 1e-20:
        if f(x - step * g) < f(x):
            x, steps = x - step * g, steps + 1
        else:
            step /= 2
    return x, steps


def steepest_descent(f, grad, x0, tol=1e-5):
    x, steps = np.array(x0, dtype=float), 0
    while np.linalg.norm(g := grad(x)) >= tol:
        x, steps = x - best_step(f, x, -g) * g, steps + 1
    return x, steps


def conjugate_gradients(A, b, x0, tol=1e-5):
    """For ½xᵀAx − bᵀx, restarted every n steps."""
    x, steps = np.array(x0, dtype=float), 0
    g = A @ x - b
    p = -g
    while np.linalg.norm(g) >= tol:
        x, steps = x - (g @ p) / (p @ A @ p) * p, steps + 1
        g, old = A @ x - b, g
        p = -g + (g @ g) / (old @ old) * p * (steps % len(x) != 0)
    return x, steps


def fletcher_reeves(f, grad, x0, tol=1e-5):
    """The same for any f."""
    x, steps = np.array(x0, dtype=float), 0
    g = grad(x)
    p = -g
    while np.linalg.norm(g) >= tol:
        x, steps = x + best_step(f, x, p) * p, steps + 1
        g, old = grad(x), g
        p = -g + (g @ g) / (old @ old) * p * (steps % len(x) != 0)
    return x, steps
