"""Conjugate gradients with one slip. `optcheck check conjugate-gradients my_cg.py` finds it."""

import numpy as np


def conjugate_gradients(A, b, x0, tol, max_iter):
    x = np.array(x0, dtype=float)
    g = A @ x - b
    d = -g
    for _ in range(max_iter):
        if np.linalg.norm(g) <= tol:
            break
        alpha = -(g @ d) / (d @ A @ d)
        x += alpha * d
        g_old = g
        g += alpha * (A @ d)
        d = -g + (g @ g) / (g_old @ g_old) * d
    solved = np.linalg.norm(A @ x - b) <= tol
    return {"x": x, "status": "converged" if solved else "max_iterations"}
