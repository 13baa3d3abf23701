"""A right solver, handed in on time."""

import numpy as np


def conjugate_gradients(A, b, x0, tol, max_iter):
    x = np.array(x0, dtype=float)
    g = A @ x - b
    d = -g
    steps = 0
    while np.linalg.norm(A @ x - b) > tol:
        if steps == max_iter:
            return x, "max_iterations"
        Ad = A @ d
        t = (g @ g) / (d @ Ad)
        x, g_old, g = x + t * d, g, g + t * Ad
        d = -g + (g @ g) / (g_old @ g_old) * d
        steps += 1
    return x, "converged"
